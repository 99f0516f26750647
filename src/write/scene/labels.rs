//! The text outside the boxes: labels, the titles of frames and the title of the graph.

use orthopipe_schemas::{
    Align, Coord, EdgeId, Frame, IdVec, LabelId, LabelOwner, LineStyle, NodeId, PX, Rect, RichText, Side,
};

use super::palette::{Backdrop, given};
use super::{Caption, Colour, Scene};
use crate::text::{FONT_SIZE, measure_rich};

const TITLE_SIZE: Coord = 16 * PX;

/// Between the graph and its title.
const TITLE_GAP: Coord = 12 * PX;

/// Some captions for each node or edge.
type Captions<'a, Owner> = IdVec<Owner, Vec<&'a Caption>>;

/// `rich` where there is such a text, else `plain`.
pub(super) fn text_of(rich: Option<&RichText>, plain: &str) -> RichText {
    rich.cloned().unwrap_or_else(|| RichText::plain(plain))
}

/// The side of `owner` that `label` lies beyond or nearest to, and its place along that side.
pub(crate) fn place_at(owner: Rect, label: Rect) -> (Side, Align) {
    let beyond = |side: &Side| side.sign() * (label.side(side.opposite()) - owner.side(*side)) >= 0;
    let nearer = if label.centre().y <= owner.centre().y + PX { Side::North } else { Side::South };
    let side = [Side::North, Side::South, Side::East, Side::West].into_iter().find(beyond).unwrap_or(nearer);
    let align = match (label.centre() - owner.centre())[side.axis().other()] {
        offset if offset < -PX => Align::Start,
        offset if offset > PX => Align::End,
        _ => Align::Centre,
    };
    (side, align)
}

impl Scene<'_> {
    /// The labels of each node, with those of its ports but without its title, and the labels of each edge, with those
    /// at its ends last.
    pub(crate) fn labels_by_owner(&self) -> (Captions<'_, NodeId>, Captions<'_, EdgeId>) {
        let mut nodes: Captions<'_, NodeId> = IdVec::filled(Vec::new(), self.graph.nodes.len());
        let mut edges: Captions<'_, EdgeId> = IdVec::filled(Vec::new(), self.graph.edges.len());
        for (label, caption) in self.graph.labels.iter().zip(&self.labels) {
            match label.owner {
                LabelOwner::Node(node) => nodes[node].extend(caption),
                LabelOwner::Port(port) => nodes[self.graph.ports[port].node].extend(caption),
                LabelOwner::Edge(edge) => edges[edge].extend(caption),
            }
        }
        edges.iter_mut().for_each(|labels| labels.sort_by_key(|label| label.place.is_some()));
        (nodes, edges)
    }

    pub(super) fn label_caption(&self, label: LabelId) -> Option<Caption> {
        let (notes, area) = (&self.notes.labels[label], self.drawing.labels[label]);
        let of_node = |node: NodeId| (&self.notes.nodes[node].style, [node; 2]);
        let (owner, near) = match self.graph.labels[label].owner {
            LabelOwner::Edge(edge) => {
                (&self.notes.edges[edge].style, self.graph.edges[edge].ends().map(|end| end.node))
            }
            LabelOwner::Port(port) => of_node(self.graph.ports[port].node),
            LabelOwner::Node(node) => of_node(node),
        };
        if owner.line == Some(LineStyle::Invisible) {
            return None;
        }
        let mut backdrop = Backdrop::page(self.ground_at(area.centre(), &near));
        if near[0] == near[1] && self.drawing.boxes[near[0]].contains(area.centre()) {
            backdrop.is_chosen = given(&owner.fill).is_some_and(Colour::is_visible);
        }
        let backing = given(&notes.style.fill).unwrap_or(Colour::NONE);
        let text = text_of(self.styling.label_texts.get(&label), &notes.text);
        let (font_size, colour) = (notes.style.font_size.unwrap_or(FONT_SIZE), given(&notes.style.text_colour));
        let place = self.rules.label_places.get(&label).copied();
        Some(Caption { backing, place, ..Caption::fitted(text, area, font_size, colour, backdrop.under(backing))? })
    }

    /// The title of `frame`. Its centred lines are flush with the side of the frame at which it stands.
    pub(super) fn take_title(&mut self, frame: &Frame) -> Option<Caption> {
        let mut title = self.labels[frame.title?].take()?;
        let styles = [&self.notes.labels[frame.title?].style, &self.notes.nodes[frame.node].style];
        if styles.iter().all(|style| style.text_colour.is_none() && style.fill.is_none() && style.stroke.is_none()) {
            title.colour = self.palette.title_colour(self.ground(Some(frame.node))).unwrap_or(title.colour);
        }
        let (_, align) = place_at(self.drawing.boxes[frame.node], title.area);
        if title.text.lines.len() > 1 && title.align() == Some(Align::Centre) {
            title.text.lines.iter_mut().for_each(|line| line.align = align);
        }
        Some(title)
    }

    /// The title of the graph, above or below `content`.
    pub(super) fn title_caption(&self, content: Rect) -> Option<Caption> {
        let text = self.styling.title.clone()?;
        let size = measure_rich(&text, TITLE_SIZE);
        let width = size.width.max(content.width);
        let y = match text.vertical {
            Align::End => content.max().y + TITLE_GAP,
            Align::Start | Align::Centre => content.y - TITLE_GAP - size.height,
        };
        let area = Rect { x: content.x - (width - content.width) / 2, y, width, height: size.height };
        Caption::fitted(text, area, TITLE_SIZE, None, Backdrop::page(self.palette.background))
    }
}
