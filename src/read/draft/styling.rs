//! Gathers the shapes, arrowheads, formatted texts and images of the elements.

use orthopipe_schemas::{Arrowhead, Coord, LineStyle, Outlines, PX, RichText, Shape, Styling};

use super::{Draft, NodeDraft, Role};

/// The line that shows behind an arrowhead where room is scarce.
const SHAFT: Coord = 4 * PX;

impl Draft {
    /// The outlines, unless all are plain boxes and no arrowhead needs room.
    ///
    /// Who gives sizes has settled the proportions of the drawing: the usual arrowhead then takes what room there is.
    pub(super) fn outlines(&self) -> Option<Outlines> {
        let mut outlines = Outlines::default();
        let is_shaped = |node: &NodeDraft| node.shape.filter(|&shape| shape != Shape::BOX && node.role == Role::Plain);
        outlines.shapes = self.nodes.entries().filter_map(|(id, node)| Some((id, is_shaped(node)?))).collect();
        let is_sized = |node: &NodeDraft| node.drawn_size().is_some() && !node.grows;
        let gives_sizes = self.nodes.iter().filter(|node| node.role == Role::Plain).all(is_sized);
        for (id, edge) in self.edges.entries().filter(|(_, edge)| edge.notes.style.line != Some(LineStyle::Invisible)) {
            let room = |head: Arrowhead| match (gives_sizes, &edge.heads) {
                (true, None) => 0,
                (true, Some(_)) => head.length() + SHAFT,
                (false, _) => head.room(),
            };
            let [source, target] = edge.heads.clone().unwrap_or_default();
            let ends = [(edge.notes.source_arrow, source), (edge.notes.target_arrow, target)];
            let lengths =
                edge.end_lengths.unwrap_or(ends.map(|(is_drawn, head)| if is_drawn { room(head) } else { 0 }));
            outlines.end_lengths.extend((lengths != [0; 2]).then_some((id, lengths)));
        }
        Some(outlines).filter(|outlines| *outlines != Outlines::default())
    }

    /// The styling, unless it adds nothing to the annotations.
    pub(super) fn take_styling(&mut self) -> Option<Styling> {
        let mut styling = std::mem::take(&mut self.styling);
        for (id, node) in self.nodes.ids().zip(self.nodes.iter_mut()) {
            styling.node_texts.extend(node.formatted.take().map(|text| (id, text)));
            styling.node_images.extend(node.image.take().map(|name| (id, name)));
            if !node.cell_texts.iter().all(RichText::is_plain) {
                styling.cell_texts.insert(id, std::mem::take(&mut node.cell_texts));
            }
        }
        for (id, (_, label)) in self.labels.ids().zip(self.labels.iter_mut()) {
            styling.label_texts.extend(label.formatted.take().map(|text| (id, text)));
        }
        for (id, edge) in self.edges.ids().zip(self.edges.iter_mut()) {
            styling.arrowheads.extend(edge.heads.take().map(|heads| (id, heads)));
        }
        Some(styling).filter(|styling| *styling != Styling::default())
    }
}
