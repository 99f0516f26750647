//! The room that a node's own labels take inside its box.

use std::borrow::Cow;
use std::collections::BTreeMap;

use orthopipe_schemas::{Axis, Coord, NodeId, PortId, Rect, Shape, Side, Size, Span};

use super::PADDING;
use super::obstacles::overhang;
use super::tags::{Place, Tag, tags};
use crate::model::{Binding, Model, PortRules, TITLE_MARGIN};

/// The tags against the four sides of one box. Those at the top and the bottom have its whole width.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Lining {
    /// How far the tags of each side reach into the box, with the padding behind them.
    depths: [Coord; 4],
    /// The same along the side, for all of them in a row.
    lengths: [Coord; 4],
    /// How far ports reach into the box.
    rim: Coord,
    /// Whether labels of ports stand inside too. They stand at the box, so the tags cannot follow its outline.
    has_company: bool,
}

impl Lining {
    /// That of each box that has one. Frames have none: their labels push members aside.
    pub(super) fn of_boxes(model: &Model, tags: &[Tag]) -> BTreeMap<NodeId, Lining> {
        let mut linings: BTreeMap<NodeId, Lining> = BTreeMap::new();
        for tag in tags {
            if let Place::Inside(node, side, _) = tag.place
                && !model.is_frame(node)
            {
                let Lining { depths, lengths, .. } = linings.entry(node).or_default();
                depths[side as usize] = depths[side as usize].max(tag.size[side.axis()] + PADDING);
                lengths[side as usize] += tag.size[side.axis().other()] + PADDING;
            }
        }
        for (id, port) in model.ports.entries() {
            let Some(lining) = linings.get_mut(&port.node) else { continue };
            for side in Side::ALL.into_iter().filter(|&side| model.fixed_side(id).is_none_or(|fixed| fixed == side)) {
                lining.rim = lining.rim.max(-side.sign() * model.port_body(id, side).rect.side(side.opposite()));
            }
        }
        for (port, _) in at_ports_inside(tags) {
            linings.get_mut(&model.ports[port].node).into_iter().for_each(|lining| lining.has_company = true);
        }
        linings
    }

    /// How far from `side` of the box its tags end, at most.
    pub(super) fn depth(&self, side: Side) -> Coord {
        if self.depths[side as usize] > 0 { self.rim + TITLE_MARGIN + self.depths[side as usize] } else { 0 }
    }

    /// The least area that holds the tags.
    fn size(&self) -> Size {
        let ([north, east, south, west], [top, right, bottom, left]) = (self.depths, self.lengths);
        let extra = 2 * self.rim - PADDING;
        Size::new(top.max(bottom).max(west + east) + extra, north + left.max(right) + south + extra)
    }

    /// The stretch of `area` along `side` that the tags there have to themselves.
    pub(super) fn stretch(&self, area: Rect, side: Side) -> Span {
        let (whole, [north, _, south, _]) = (area.span(side.axis().other()), self.depths);
        let between = Span { low: whole.low + north, high: whole.high - south };
        if side.axis() == Axis::X && between.length() > 0 { between } else { whole }
    }

    /// The area in `node_box` whose sides the tags stand against. The margin is given up before they overlap.
    pub(super) fn area(&self, shape: Shape, node_box: Rect) -> Rect {
        let needed = self.size();
        let holds = |area: &Rect| Axis::BOTH.into_iter().all(|axis| area.size()[axis] >= needed[axis]);
        let in_outline = Some(shape.text_area(node_box.size(), needed).moved(node_box.min()));
        let in_outline = in_outline.filter(|area| shape != Shape::BOX && !self.has_company && holds(area));
        // The room in a triangle lies at its base, but a label at the top must not stand below the middle.
        let middle = Rect::between(node_box.centre(), node_box.centre()).inflated(self.rim + TITLE_MARGIN);
        let whole = in_outline.map(|area| area.union(middle)).filter(|&area| overhang(area, node_box) == 0);
        let whole = whole.unwrap_or(node_box);
        let [x, y] = Axis::BOTH.map(|axis| self.rim + ((whole.size()[axis] - needed[axis]) / 2).clamp(0, TITLE_MARGIN));
        Rect { x: whole.x + x, y: whole.y + y, width: whole.width - 2 * x, height: whole.height - 2 * y }
    }
}

/// The ports that have a tag inside their box, with its size.
fn at_ports_inside(tags: &[Tag]) -> impl Iterator<Item = (PortId, Size)> {
    tags.iter().filter_map(|tag| match tag.place {
        Place::Port { port, is_inside: true } => Some((port, tag.size)),
        _ => None,
    })
}

/// `model` with every box large enough for the labels inside it.
pub(in crate::nudge) fn with_room_inside(model: &Model) -> Cow<'_, Model> {
    let (mut roomy, tags) = (Cow::Borrowed(model), tags(model));
    let mut make_room = |node: NodeId, axis: Axis, needed: Coord| {
        let mut least = roomy.nodes[node].size;
        if least[axis] < needed {
            least[axis] = needed + 2 * TITLE_MARGIN;
            roomy.to_mut().graph_mut().nodes[node].size = model.size_covering(node, least);
        }
    };
    let linings = Lining::of_boxes(model, &tags);
    for (&node, lining) in &linings {
        Axis::BOTH.into_iter().for_each(|axis| make_room(node, axis, lining.size()[axis]));
    }
    // A fixed port cannot move away from the tags at the top or the left, so its own has to fit in beside them.
    for (port, size) in at_ports_inside(&tags) {
        let node = model.ports[port].node;
        let (Some(lining), Some(Binding { side, offset: Some(offset), .. })) =
            (linings.get(&node), model.binding(port))
        else {
            continue;
        };
        let (axis, before) = (side.axis(), Side::facing(side.axis().other(), false));
        if lining.depth(before) > 0 && offset < lining.depth(before) + size[axis.other()] + 2 * TITLE_MARGIN {
            let beside = lining.depth(side).max(lining.rim) + size[axis] + 2 * TITLE_MARGIN;
            make_room(node, axis, lining.lengths[before as usize] + 2 * beside);
        }
    }
    roomy
}
