//! The look of a node: its box, its cells and its text.

use orthopipe_schemas::{Axis, Coord, Field, LineStyle, NodeNotes, PX, Point, Rect, Side, Span, Style};

use super::palette::{given, text_colour};
use super::{Caption, Colour, DOT_RADIUS, Mark, Palette, Pen, Step};
use crate::text::FONT_SIZE;

/// The room that text keeps from the left and right border of its box.
const PADDING: Coord = PX;

/// The corner radius of a rounded box. Edges attach at least this far from a corner where the box allows.
const CORNER_RADIUS: Coord = 6 * PX;

/// A rectangle with a border.
#[derive(Clone, Copy)]
pub(crate) struct Panel {
    pub area: Rect,
    pub radius: Coord,
    pub fill: Colour,
    pub pen: Pen,
}

impl Panel {
    /// A rectangle of one colour.
    pub(crate) fn plain(area: Rect, fill: Colour) -> Panel {
        Panel { area, radius: 0, fill, pen: Pen::NONE }
    }

    /// A disc.
    pub(crate) fn dot(centre: Point, radius: Coord, fill: Colour) -> Panel {
        Panel { radius, ..Panel::plain(Rect::between(centre, centre).inflated(radius), fill) }
    }

    pub(crate) fn is_visible(&self) -> bool {
        self.fill.is_visible() || self.pen.is_visible()
    }

    pub(crate) fn is_dot(&self) -> bool {
        self.radius > 0 && [self.area.width, self.area.height] == [2 * self.radius; 2]
    }
}

/// A node as it is drawn.
pub(crate) struct NodeShape {
    /// Its box; for a junction, its dot.
    pub panel: Panel,
    /// Its text, if it has no cells.
    pub caption: Option<Caption>,
    /// The fields of a record or table, with their texts.
    pub cells: Vec<(Panel, Option<Caption>)>,
}

impl NodeShape {
    /// The junction of a hyperedge, whose branches meet at `hub`.
    pub(super) fn junction(hub: Point, colour: Colour) -> NodeShape {
        NodeShape { panel: Panel::dot(hub, DOT_RADIUS, colour), caption: None, cells: Vec::new() }
    }

    /// A box with its text or its fields. `clearance` is the distance of its edges from its corners.
    pub(super) fn boxed(
        area: Rect,
        notes: &NodeNotes,
        palette: &Palette,
        rounded: bool,
        clearance: Coord,
    ) -> NodeShape {
        let style = &notes.style;
        if style.line == Some(LineStyle::Invisible) {
            return NodeShape { panel: Panel::plain(area, Colour::NONE), caption: None, cells: Vec::new() };
        }
        let has_filled_cells = notes.fields.iter().any(|field| field.style.fill.is_some());
        let radius = match (rounded || style.rounded) && !has_filled_cells {
            true => CORNER_RADIUS.min(area.width.min(area.height) / 3).min(clearance),
            false => 0,
        };
        let fill = given(&style.fill).unwrap_or(palette.node_fill);
        let panel = Panel { area, radius, fill, pen: palette.node_pen(style, fill) };
        let backdrop = fill.over(palette.background);
        let caption = |text: &str, area: Rect, own: &Style, backdrop: Colour| {
            let colour = text_colour(given(&own.text_colour).or(given(&style.text_colour)), backdrop);
            let padding = PADDING.min(area.width / 10);
            let room = Rect { x: area.x + padding, width: area.width - 2 * padding, ..area };
            Caption::fitted(text, room, own.font_size.or(style.font_size).unwrap_or(FONT_SIZE), colour)
        };
        let Some(content) = Rect::around(notes.fields.iter().map(|field| field.area)) else {
            return NodeShape { panel, caption: caption(&notes.text, area, style, backdrop), cells: Vec::new() };
        };
        let cell = |field: &Field| {
            let area = cell_area(field.area, content, area);
            let fill = given(&field.style.fill).unwrap_or(Colour::NONE);
            let pen = if panel.pen.colour.is_visible() { panel.pen } else { Pen::solid(palette.node_stroke, PX) };
            let panel = Panel { area, radius: 0, fill, pen: pen.styled(&field.style) };
            (panel, caption(&field.text, area, &field.style, fill.over(backdrop)))
        };
        NodeShape { panel, caption: None, cells: notes.fields.iter().map(cell).collect() }
    }

    /// Its box and what lies on top, in the order of painting.
    pub(crate) fn marks(&self) -> Vec<Mark<'_>> {
        let mut marks = vec![Mark::Panel(if self.panel.is_dot() { "junction" } else { "box" }, self.panel)];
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
            marks.extend((pen.is_visible() && !steps.is_empty()).then_some(Mark::Line("rule", steps, pen)));
        }
        marks.extend(self.captions().map(Mark::Text));
        marks
    }

    /// The borders of `cell`, except those that the border of the box shows.
    fn rules(&self, cell: Rect) -> impl Iterator<Item = Step> {
        let is_shown = move |side: Side| self.panel.pen.is_visible() && cell.side(side) == self.panel.area.side(side);
        Side::ALL.into_iter().filter(move |&side| !is_shown(side)).flat_map(move |side| {
            let (along, at) = (side.axis().other(), cell.side(side));
            let Span { low, high } = cell.span(along);
            [Step::Move(Point::on(along, low, at)), Step::Line(Point::on(along, high, at))]
        })
    }

    /// Its text, or those of its cells.
    pub(crate) fn captions(&self) -> impl Iterator<Item = &Caption> {
        self.caption.iter().chain(self.cells.iter().filter_map(|(_, caption)| caption.as_ref()))
    }
}

/// Where `field` lies in a box: the last cells take extra room, and all shrink in a box that is too small.
fn cell_area(field: Rect, content: Rect, node_box: Rect) -> Rect {
    let span = |axis: Axis| {
        let (extent, room) = (content.max()[axis].max(1), node_box.size()[axis]);
        let place = |at: Coord| match at {
            _ if at >= extent => room,
            _ if room < extent => (i128::from(at) * i128::from(room) / i128::from(extent)) as Coord,
            _ => at,
        };
        Span::between(place(field.min()[axis]), place(field.max()[axis]))
    };
    Rect::from_spans(Axis::X, span(Axis::X), span(Axis::Y)).moved(node_box.min())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_cell_takes_the_room_by_which_the_box_grew() {
        let content = Rect { x: 0, y: 0, width: 50, height: 20 };
        let cells = [Rect { width: 20, ..content }, Rect { x: 20, width: 30, ..content }];
        let grown = Rect { x: 100, y: 100, width: 80, height: 30 };
        let expected = [Rect { width: 20, ..grown }, Rect { x: 120, width: 60, ..grown }];
        assert_eq!(cells.map(|cell| cell_area(cell, content, grown)), expected);
    }
}
