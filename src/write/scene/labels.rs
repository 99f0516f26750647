//! The text outside the boxes: labels, the titles of frames and the title of the graph.

use orthopipe_schemas::{Align, Coord, EdgeId, IdVec, LabelId, LabelOwner, LineStyle, NodeId, PX, Rect, RichText};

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

impl Scene<'_> {
    /// The labels of each node, with those of its ports but without its title, and the labels of each edge.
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
        Some(Caption { backing, ..Caption::fitted(text, area, font_size, colour, backdrop.under(backing))? })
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
