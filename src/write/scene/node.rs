//! The look of a node: its shape and its paint.

use orthopipe_schemas::{
    Axis, Contour, Coord, Form, Ink, LineStyle, NodeId, PX, PathStep, Point, Rect, Shape, Side, Size, Span,
};

use super::palette::{Backdrop, given};
use super::{Caption, Colour, DOT_RADIUS, Mark, Panel, Pen, Picture, Scene};

/// The corner radius of a rounded box. Edges attach at least this far from a corner where the box allows.
const CORNER_RADIUS: Coord = 6 * PX;

/// A node as it is drawn.
#[derive(Clone)]
pub(crate) struct DrawnNode<'a> {
    /// Its box and its paint; for a junction, its dot.
    pub panel: Panel,
    pub shape: Shape,
    pub is_frame: bool,
    /// Its text, if it has no cells; for a frame, its title.
    pub caption: Option<Caption>,
    /// The fields of a record or table, with their texts.
    pub cells: Vec<(Panel, Option<Caption>)>,
    pub picture: Option<Picture<'a>>,
}

impl<'a> Scene<'a> {
    /// The fill of `node`, which is none by default for a shape that encloses nothing.
    pub(super) fn fill(&self, node: NodeId) -> Colour {
        let style = &self.notes.nodes[node].style;
        let is_open = |shape: &Shape| shape.contours(Size::new(PX, PX))[0].ink == Ink::Backing;
        match given(&style.fill) {
            _ if style.line == Some(LineStyle::Invisible) => Colour::NONE,
            Some(fill) => fill,
            None if self.tree.is_frame(node) => self.palette.frame_fill(self.tree.depth(node)),
            None if self.outlines.shapes.get(&node).is_some_and(is_open) => Colour::NONE,
            None => self.palette.node_fill,
        }
    }

    /// A node with its contents. `clearance` is the distance of its edges from its corners.
    pub(super) fn drawn_node(&self, node: NodeId, clearance: Coord) -> DrawnNode<'a> {
        let (area, notes, is_frame) = (self.drawing.boxes[node], &self.notes.nodes[node], self.tree.is_frame(node));
        let (style, fill, shape) = (&notes.style, self.fill(node), self.outlines.shape(node));
        let mut drawn = DrawnNode { is_frame, ..DrawnNode::bare(Panel::plain(area, fill)) };
        if style.line == Some(LineStyle::Invisible) {
            return drawn;
        }
        let has_filled_cells = notes.fields.iter().any(|field| field.style.fill.is_some());
        if (self.options.rounded || style.rounded) && !has_filled_cells && shape.form == Form::Box {
            drawn.panel.radius = CORNER_RADIUS.min(area.width.min(area.height) / 3).min(clearance);
        }
        drawn.shape = shape;
        drawn.panel.pen = self.palette.border_pen(style, is_frame, fill, self.ground(self.tree.parent(node)));
        let is_chosen = given(&style.fill).is_some_and(Colour::is_visible);
        let backdrop = Backdrop { colour: self.ground(Some(node)), is_chosen };
        if !notes.fields.is_empty() {
            drawn.cells = self.cells(node, drawn.panel.pen, backdrop);
        } else if !is_frame && shape.holds_text() {
            (drawn.caption, drawn.picture) = self.text_and_image(node, backdrop);
        }
        drawn
    }
}

impl DrawnNode<'_> {
    fn bare(panel: Panel) -> Self {
        DrawnNode { panel, shape: Shape::BOX, is_frame: false, caption: None, cells: Vec::new(), picture: None }
    }

    /// The junction of a hyperedge, whose branches meet at `hub`.
    pub(super) fn junction(hub: Point, colour: Colour) -> Self {
        DrawnNode::bare(Panel::dot(hub, DOT_RADIUS, colour))
    }

    /// Its shape, without what lies in it.
    pub(crate) fn shape_marks(&self) -> Vec<Mark<'static>> {
        let Panel { area, fill, pen, .. } = self.panel;
        let class = if self.is_frame { "frame" } else { "box" };
        if self.shape == Shape::BOX {
            return vec![Mark::Panel(if self.panel.is_dot() { "junction" } else { class }, self.panel)];
        }
        let mark = |contour: Contour| {
            let (class, fill, pen) = match contour.ink {
                Ink::Line => ("detail", Colour::NONE, pen),
                Ink::Solid => ("solid", if pen.is_visible() { pen.colour } else { fill }, pen),
                Ink::Backing => (class, fill, Pen::NONE),
                _ => (class, fill, pen),
            };
            match contour.steps[0] {
                PathStep::Move(corner) if self.shape.form == Form::Box => {
                    let radius = (self.panel.radius - corner.x / 2).max(0);
                    Mark::Panel(class, Panel { area: area.inflated(-corner.x), radius, fill, pen })
                }
                _ => Mark::Path(
                    class,
                    contour.steps.iter().map(|step| step.map(|at| at + area.min())).collect(),
                    fill,
                    pen,
                ),
            }
        };
        self.shape.contours(area.size()).into_iter().map(mark).collect()
    }

    /// Its shape and what lies on top, in the order of painting.
    pub(crate) fn marks(&self) -> Vec<Mark<'_>> {
        let mut marks = self.shape_marks();
        for (cell, _) in self.cells.iter().filter(|(cell, _)| cell.fill.is_visible()) {
            // Keeps clear of the box's border, which is painted already.
            let inside = self.panel.area.inflated(-self.panel.pen.width / 2);
            let clipped = |axis: Axis| {
                let (span, limit) = (cell.area.span(axis), inside.span(axis));
                Span::between(span.low.max(limit.low), span.high.min(limit.high))
            };
            let area = Rect::from_spans(Axis::X, clipped(Axis::X), clipped(Axis::Y));
            marks.push(Mark::Panel("field", Panel::plain(area, cell.fill)));
        }
        // Neighbours share a border, which would look heavier if they painted it one after the other.
        for alike in self.cells.chunk_by(|(a, _), (b, _)| a.pen == b.pen) {
            let (pen, steps) =
                (alike[0].0.pen, Vec::from_iter(alike.iter().flat_map(|(cell, _)| self.rules(cell.area))));
            marks.extend((pen.is_visible() && !steps.is_empty()).then_some(Mark::Path(
                "rule",
                steps,
                Colour::NONE,
                pen,
            )));
        }
        marks.extend(self.picture.map(Mark::Picture));
        marks.extend(self.captions().flat_map(Caption::marks));
        marks
    }

    /// The borders of `cell`, except those that the border of the box shows.
    fn rules(&self, cell: Rect) -> impl Iterator<Item = PathStep> {
        let is_shown = move |side: Side| self.panel.pen.is_visible() && cell.side(side) == self.panel.area.side(side);
        Side::ALL.into_iter().filter(move |&side| !is_shown(side)).flat_map(move |side| {
            let (along, at) = (side.axis().other(), cell.side(side));
            let Span { low, high } = cell.span(along);
            [PathStep::Move(Point::on(along, low, at)), PathStep::Line(Point::on(along, high, at))]
        })
    }

    /// Its text, or those of its cells.
    pub(crate) fn captions(&self) -> impl Iterator<Item = &Caption> {
        self.caption.iter().chain(self.cells.iter().filter_map(|(_, caption)| caption.as_ref()))
    }
}
