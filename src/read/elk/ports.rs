//! ELK's ports.

use orthopipe_schemas::{
    Axis, Coord, LabelOwner, LabelPlace, NodeId, Point, PortConstraint, PortNotes, Rect, Side, Size,
};

use super::nodes::LABEL_PADDING;
use super::options::{self, Flags, parsed};
use super::{Reader, Scope, ids};
use crate::read::draft::{LabelDraft, PortDraft, nearest_side};
use crate::read::error::Parsed;
use crate::read::tree::Value;

impl Reader<'_, '_> {
    /// Adds `port` of `owner`, which has become `node`.
    pub(super) fn port(&mut self, port: &Value<'_>, owner: &Value<'_>, node: NodeId, scope: Scope) -> Parsed<()> {
        options::warn_of_unfollowed(port, &mut self.draft);
        let id = port.optional_id("id")?;
        let corner = self.corner(port)?.map(|point| point + scope.shape_origin());
        let [width, height] = self.extent(port)?.map(Option::unwrap_or_default);
        let whole_number = |text: &str| text.strip_suffix(".0").unwrap_or(text).parse().ok();
        let new = PortDraft {
            notes: PortNotes { id: String::new(), elk: Some(port.to_json(&[])?) },
            size: Size::new(width, height),
            side: options::port_side(port, &mut self.draft),
            index: parsed(port, ids::PORT_INDEX, &mut self.draft, whole_number),
            position: corner.map(|corner| corner - scope.origin),
            ..PortDraft::new(node, if id.is_empty() { "port" } else { id })
        };
        let standoff = parsed(port, ids::PORT_STANDOFF, &mut self.draft, options::offset).or(self.drawn_standoff(&new));
        let anchor = parsed(port, ids::PORT_ANCHOR, &mut self.draft, options::vector);
        self.warn_of_limits(&new, standoff, anchor, id);
        let added = self.draft.add_port(new, port.at)?;
        self.draft.rules.port_standoffs.extend(standoff.filter(|&by| by != 0).map(|by| (added, by)));
        self.draft.rules.port_anchors.extend(anchor.map(|at| (added, at)));
        if !id.is_empty() {
            self.ports.entry((node, id.into())).or_insert(added);
        }
        let origin = Scope { origin: corner.unwrap_or(scope.origin), ..scope }.shape_origin();
        for label in self.labels_of(port) {
            let is_inside = Flags::of(&[label, port, owner], ids::PORT_LABEL_PLACE).has("INSIDE");
            let new = LabelDraft { place: is_inside.then_some(LabelPlace::InsideAtPort), ..self.label(label, origin)? };
            self.draft.add_label(LabelOwner::Port(added), new, label.at)?;
        }
        Ok(())
    }

    fn warn_of_limits(&mut self, port: &PortDraft, standoff: Option<Coord>, anchor: Option<Point>, id: &str) {
        if anchor.is_some_and(|at| Axis::BOTH.into_iter().any(|axis| !(0..=port.size[axis]).contains(&at[axis]))) {
            self.draft.warn("a `port.anchor` outside its port is moved onto it, at", id);
        }
        let depth = port.side.map_or(port.size.width.max(port.size.height), |side| port.size[side.axis()]);
        if standoff.is_some_and(|by| by < -depth) {
            self.draft
                .warn("a `port.borderOffset` takes a port no deeper into its box than to touch the border, at", id);
        }
    }

    /// Keeps the text of `node` clear of the labels, from `first_label` on, that its ports have inside the box.
    pub(super) fn make_room_for_port_labels(&mut self, node: NodeId, first_label: usize) {
        let mut deepest = Size::default();
        for (owner, label) in self.draft.labels.iter().skip(first_label) {
            let (&LabelOwner::Port(port), Some(LabelPlace::InsideAtPort), Ok(size)) =
                (owner, label.place, label.size())
            else {
                continue;
            };
            let axis = self.draft.ports[port].side.map_or(Axis::X, Side::axis);
            deepest[axis] = deepest[axis].max(size[axis] + LABEL_PADDING);
        }
        // The text stands in the middle, so it needs as much room on either side.
        let content = &mut self.draft.nodes[node].content;
        Axis::BOTH.into_iter().for_each(|axis| content[axis] += 2 * deepest[axis]);
    }

    /// How far a port with a fixed position stands off its box, if it lies outside or on the border.
    fn drawn_standoff(&self, port: &PortDraft) -> Option<Coord> {
        let node = &self.draft.nodes[port.node];
        let size = node.drawn_size().filter(|_| node.constraint == Some(PortConstraint::FixedPos))?;
        // Writers give ports that they have not placed the position 0, 0.
        let area = Rect::new(port.position.filter(|&corner| corner != Point::default())?, port.size);
        let side = port.side.unwrap_or_else(|| nearest_side(area.centre(), size));
        let standoff = (area.side(side.opposite()) - Rect::new(Point::default(), size).side(side)) * side.sign();
        Some(standoff).filter(|&by| by >= -port.size[side.axis()])
    }

    /// Gives the ports their ids. Where a node has the same id, the node keeps it; of two ports the later, as in ELK.
    pub(super) fn name_ports(&mut self) {
        let mut named: Vec<_> = self.ports.iter().map(|((_, id), &port)| (port, id)).collect();
        named.sort_unstable();
        named.into_iter().rev().for_each(|(port, id)| self.draft.name_port(port, id));
    }
}
