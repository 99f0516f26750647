//! The nodes, edges, ports and labels of a draft.

use orthopipe_schemas::{
    Arrowhead, Coord, Edge, EdgeNotes, GroupId, LabelNotes, LabelPlace, NodeId, NodeNotes, Point, PortConstraint,
    PortNotes, Rect, RichText, Shape, Side, Size, Style,
};

use crate::read::error::Offset;

#[derive(Clone, Default)]
pub(in crate::read) struct NodeDraft {
    pub(in crate::read) at: Offset,
    pub(in crate::read) notes: NodeNotes,
    /// The text of the notes, where it has formatting.
    pub(in crate::read) formatted: Option<RichText>,
    /// Likewise, that of each field.
    pub(in crate::read) cell_texts: Vec<RichText>,
    /// The name of its image.
    pub(in crate::read) image: Option<String>,
    /// `None` for a plain box.
    pub(in crate::read) shape: Option<Shape>,
    /// Whether the extent holds only as long as the text fits in.
    pub(in crate::read) grows: bool,
    /// The width and the height where the file fixes them. Zero counts as not given.
    pub(in crate::read) extent: [Option<Coord>; 2],
    /// The room that the file says the text needs.
    pub(in crate::read) content: Size,
    /// What the box measures at least, whatever its extent and text.
    pub(in crate::read) least: Size,
    pub(in crate::read) position: Option<Position>,
    pub(in crate::read) is_pinned: bool,
    pub(in crate::read) constraint: Option<PortConstraint>,
    pub(in crate::read) role: Role,
    pub(in crate::read) group: Option<GroupId>,
}

impl NodeDraft {
    pub(super) fn given_area(&self) -> Option<Rect> {
        self.position.and_then(|_| self.area(self.drawn_size().or_else(|| self.size(Size::default()).ok())?))
    }

    pub(in crate::read) fn text(&self) -> RichText {
        self.formatted.clone().unwrap_or_else(|| RichText::plain(&self.notes.text))
    }

    pub(in crate::read) fn set_text(&mut self, text: RichText) {
        (self.notes.text, self.formatted) = (text.to_plain(), formatted(text));
    }

    /// Removes the text and the fields, and returns the text.
    pub(in crate::read) fn take_text(&mut self) -> RichText {
        let text = self.text();
        self.set_text(RichText::default());
        (self.notes.fields, self.cell_texts) = Default::default();
        text
    }

    /// A node that shows its id.
    pub(in crate::read) fn named(id: &str, at: Offset) -> NodeDraft {
        NodeDraft { at, notes: NodeNotes { id: id.into(), text: id.into(), ..NodeNotes::default() }, ..Self::default() }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::read) enum Role {
    #[default]
    Plain,
    /// Joins the branches of a hyperedge.
    Junction,
    /// Stands for a group. Its extent and position are those of the frame as the file has drawn it.
    Container,
}

#[derive(Clone, Copy)]
pub(in crate::read) enum Position {
    TopLeft(Point),
    Centre(Point),
}

pub(in crate::read) struct EdgeDraft {
    pub(in crate::read) edge: Edge,
    /// An empty id is generated later.
    pub(in crate::read) notes: EdgeNotes,
    /// From source to target. It may start and end inside the boxes.
    pub(in crate::read) route: Vec<Point>,
    /// What the arrows of the notes look like, where they are not the usual ones.
    pub(in crate::read) heads: Option<[Arrowhead; 2]>,
    /// The straight lengths at its ends, where the file gives them.
    pub(in crate::read) end_lengths: Option<[Coord; 2]>,
}

impl EdgeDraft {
    /// Gives the edge these arrowheads at its source and its target.
    pub(in crate::read) fn set_heads(&mut self, heads: [Option<Arrowhead>; 2]) {
        let heads = heads.map(|head| head.filter(|head| head.length() > 0));
        [self.notes.source_arrow, self.notes.target_arrow] = heads.each_ref().map(Option::is_some);
        self.heads = Some(heads.map(Option::unwrap_or_default)).filter(|heads| *heads != <[Arrowhead; 2]>::default());
    }
}

#[derive(Clone)]
pub(in crate::read) struct PortDraft {
    pub(in crate::read) node: NodeId,
    /// An empty id is generated later, from the node's id and `name`.
    pub(in crate::read) notes: PortNotes,
    pub(in crate::read) name: String,
    pub(in crate::read) size: Size,
    pub(in crate::read) side: Option<Side>,
    pub(in crate::read) index: Option<i32>,
    /// Its top left corner, from that of its node.
    pub(in crate::read) position: Option<Point>,
}

impl PortDraft {
    pub(in crate::read) fn new(node: NodeId, name: &str) -> PortDraft {
        let (notes, size) = Default::default();
        PortDraft { node, notes, name: name.into(), size, side: None, index: None, position: None }
    }
}

#[derive(Clone, Default)]
pub(in crate::read) struct LabelDraft {
    pub(in crate::read) notes: LabelNotes,
    /// As for a node.
    pub(in crate::read) formatted: Option<RichText>,
    pub(in crate::read) extent: [Option<Coord>; 2],
    /// Its top left corner in the drawing.
    pub(in crate::read) position: Option<Point>,
    pub(in crate::read) place: Option<LabelPlace>,
    /// Whether it is the title of the frame that owns it.
    pub(in crate::read) is_title: bool,
}

impl LabelDraft {
    pub(in crate::read) fn new(text: &str, style: Style) -> LabelDraft {
        LabelDraft { notes: LabelNotes { text: text.into(), style, elk: None }, ..LabelDraft::default() }
    }

    pub(in crate::read) fn rich(text: RichText, style: Style) -> LabelDraft {
        LabelDraft { formatted: formatted(text.clone()), ..LabelDraft::new(&text.to_plain(), style) }
    }

    pub(in crate::read) fn text(&self) -> RichText {
        self.formatted.clone().unwrap_or_else(|| RichText::plain(&self.notes.text))
    }

    pub(in crate::read) fn set_text(&mut self, text: RichText) {
        (self.notes.text, self.formatted) = (text.to_plain(), formatted(text));
    }
}

/// The part of an element's look that its labels share.
pub(in crate::read) fn text_style(style: &Style) -> Style {
    Style { text_colour: style.text_colour.clone(), font_size: style.font_size, ..Style::default() }
}

/// `text`, if it says more than its characters.
fn formatted(text: RichText) -> Option<RichText> {
    Some(text).filter(|text| !text.is_plain() && !text.lines.is_empty())
}
