//! ELK's nodes, with their labels and sizes. One with children is a group.

use orthopipe_schemas::{Align, Coord, LabelOwner, LabelPlace, NodeNotes, PX, Point, Side, Size, Style};

use super::options::{self, Flags, parsed};
use super::{Reader, Scope, attributes, ids, own, parents};
use crate::read::draft::{LabelDraft, NodeDraft, Position, Role, text_size};
use crate::read::error::Parsed;
use crate::read::limits;
use crate::read::tree::Value;

/// What ELK leaves between a node's labels and its border.
pub(super) const LABEL_PADDING: Coord = 5 * PX;

impl<'v, 'a> Reader<'v, 'a> {
    pub(super) fn node(&mut self, element: &'v Value<'a>, outer: Scope) -> Parsed<()> {
        let mut node = self.bare_node(element, outer)?;
        let id = node.notes.id.clone();
        let origin = if let Some(Position::TopLeft(corner)) = node.position { corner } else { outer.origin };
        let mut inner = Scope { origin, ..outer }.with_options_of(element);
        let mut labels = Vec::new();
        for label in self.labels_of(element) {
            let place = options::node_label_place(label, element);
            labels.push(LabelDraft { place, ..self.label(label, inner.shape_origin())? });
        }
        let is_container = node.role == Role::Container;
        let all_text = lines(labels.iter());
        let title = if is_container && !self.draft.options.flatten {
            take_title(&mut labels)
        } else {
            let is_bare = labels.is_empty() && node.extent == [None; 2] && node.role != Role::Junction;
            node.notes.text = if is_bare { id.clone() } else { lines(labels.iter().filter(|l| l.place.is_none())) };
            own::text(element, "text", &node.notes.text, &mut self.draft)
                .into_iter()
                .for_each(|text| node.set_text(text));
            node.content = room_for(labels.iter().filter(|label| !is_outside(label)), &node.notes.style);
            labels.retain(|label| label.place.is_some());
            None
        };
        self.apply_size_constraints(element, &mut node);
        let added = if !is_container || self.has_box(element, &id)? { Some(self.draft.add_node(node)?) } else { None };
        if is_container {
            let group = match added {
                Some(frame) => self.draft.add_group_framed_by(frame),
                None => self.draft.add_group(outer.group, &id, ""),
            };
            (self.draft.groups[group].notes.text, self.draft.groups[group].title) = (all_text, title);
            parents::apply_to_group(element, group, &mut self.draft);
            self.origins.insert(id, origin);
            inner.group = Some(group);
        }
        if let Some(added) = added {
            labels
                .into_iter()
                .try_for_each(|label| self.draft.add_label(LabelOwner::Node(added), label, element.at))?;
            let first_label = self.draft.labels.len();
            element.maps("ports")?.iter().try_for_each(|port| self.port(port, element, added, inner))?;
            self.make_room_for_port_labels(added, first_label);
        }
        self.contents(element, inner)
    }

    /// The node without its labels, ports and children.
    fn bare_node(&mut self, element: &Value<'_>, outer: Scope) -> Parsed<NodeDraft> {
        options::warn_of_unfollowed(element, &mut self.draft);
        let id = element.require("id", "node")?;
        let asked = parsed(element, ids::POSITION, &mut self.draft, options::vector);
        let is_marked = |name| own::own_text(element, name) == Some("true");
        let is_pinned = is_marked("pin") || options::switch(element, ids::PINNED, &mut self.draft) == Some(true);
        let stays = is_pinned || self.draft.rules.keeps_boxes;
        if asked.is_some() && !stays {
            self.draft.warn_unfollowed("elk.position");
        }
        let corner = asked.filter(|_| stays).or(self.corner(element)?);
        let is_leaf = element.maps("children")?.is_empty();
        let corner = corner.or((outer.implies_origin && is_leaf).then(Point::default));
        let corner = corner.map(|point| limits::position(point + outer.shape_origin(), element.at)).transpose()?;
        let role = match is_leaf {
            false => Role::Container,
            _ if is_marked("frame") && !self.draft.options.flatten => Role::Container,
            _ if is_marked("junction") => Role::Junction,
            _ => Role::Plain,
        };
        let notes = NodeNotes {
            id: id.id()?.into(),
            style: own::style(element, &mut self.draft)?,
            attributes: attributes(element)?,
            elk: Some(element.to_json(&["children", "edges", "ports"])?),
            ..NodeNotes::default()
        };
        Ok(NodeDraft {
            at: id.at,
            notes,
            extent: self.extent(element)?,
            position: corner.map(Position::TopLeft),
            is_pinned,
            constraint: options::port_constraint(element, &mut self.draft),
            role,
            shape: own::shape(element, &mut self.draft),
            image: own::image(element, &mut self.draft)?,
            group: outer.group.or(self.listed_group(element)),
            ..NodeDraft::default()
        })
    }

    /// Boxes grow for their ports in any case.
    fn apply_size_constraints(&mut self, element: &Value<'_>, node: &mut NodeDraft) {
        let constraints = Flags::of(&[element], ids::SIZE_CONSTRAINTS);
        if let Some(least) = parsed(element, ids::LEAST_SIZE, &mut self.draft, options::vector)
            && (constraints.has("MINIMUM_SIZE") || node.role == Role::Container)
        {
            node.least = Size::new(least.x.max(0), least.y.max(0));
        }
        if constraints.has("NODE_LABELS") && node.content != Size::default() {
            node.least.width = node.least.width.max(node.content.width + 2 * LABEL_PADDING);
            node.least.height = node.least.height.max(node.content.height + 2 * LABEL_PADDING);
        }
    }

    fn has_box(&self, container: &Value<'_>, id: &str) -> Parsed<bool> {
        let Some(ends) = &self.drawn_ends else { return Ok(true) };
        let mut ports = container.maps("ports")?.iter().filter_map(|port| port.text("id"));
        Ok(ends.contains(id) || ports.any(|port| ends.contains(port)))
    }
}

/// Takes the first of a frame's `labels` that has text and stands inside. The others stay at the top unless placed,
/// since a frame has no middle to write in.
fn take_title(labels: &mut Vec<LabelDraft>) -> Option<LabelDraft> {
    const USUAL: LabelPlace = LabelPlace::Inside(Side::North, Align::Start);
    let first = labels.iter().position(|label| !label.notes.text.is_empty() && !is_outside(label));
    let title = first.map(|first| labels.remove(first));
    labels
        .iter_mut()
        .for_each(|label| label.place = label.place.or(Some(LabelPlace::Inside(Side::North, Align::Centre))));
    title.map(|title| LabelDraft { place: title.place.filter(|&place| place != USUAL), ..title })
}

fn is_outside(label: &LabelDraft) -> bool {
    matches!(label.place, Some(LabelPlace::Outside(..)))
}

fn lines<'l>(labels: impl Iterator<Item = &'l LabelDraft>) -> String {
    labels.map(|label| &*label.notes.text).filter(|text| !text.is_empty()).collect::<Vec<_>>().join("\n")
}

/// The size of `labels` when stacked.
fn room_for<'l>(labels: impl Iterator<Item = &'l LabelDraft>, style: &Style) -> Size {
    labels.fold(Size::default(), |room, label| {
        let text = text_size(&label.text(), style);
        let [width, height] = label.extent.map(|length| length.filter(|&length| length > 0));
        Size::new(room.width.max(width.unwrap_or(text.width)), room.height + height.unwrap_or(text.height))
    })
}
