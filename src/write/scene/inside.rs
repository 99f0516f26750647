//! What lies inside a node: its text and its image, or its cells.

use orthopipe_schemas::{Align, Axis, Coord, Field, NodeId, PX, Point, Rect, RichText, Size, Span, Style};

use super::labels::text_of;
use super::palette::{Backdrop, given};
use super::{Caption, Colour, Panel, Pen, Picture, Scene};
use crate::text::{FONT_SIZE, measure_rich};

/// The room that text keeps from the left and right border of its box: at least, and where there is enough.
const PADDING: Span = Span { low: PX, high: 8 * PX };

/// The room that text at the top or the bottom keeps from there, and from an image.
const LEADING: Coord = 4 * PX;

impl<'a> Scene<'a> {
    pub(super) fn text_and_image(&self, node: NodeId, backdrop: Backdrop) -> (Option<Caption>, Option<Picture<'a>>) {
        let (area, notes) = (self.drawing.boxes[node], &self.notes.nodes[node]);
        let mut text = text_of(self.styling.node_texts.get(&node), &notes.text);
        let font_size = notes.style.font_size.unwrap_or(FONT_SIZE);
        let size = measure_rich(&text, font_size);
        let whole = self.outlines.shape(node).text_area(area.size(), size).moved(area.min());
        let leading = leading(whole, size);
        let mut room = padded(whole, padding(whole, size), text.vertical, size);
        let named = self.styling.node_images.get(&node).and_then(|name| self.styling.images.get_key_value(name));
        let picture = named.map(|(name, image)| {
            let text_height = if size.height > 0 { (size.height + 2 * leading).min(whole.height / 2) } else { 0 };
            let fitted = scaled_down(image.size, Size::new(whole.width, whole.height - text_height));
            let top = whole.y + (whole.height - fitted.height - text_height) / 2;
            let (image_top, text_top) =
                if text.vertical == Align::Start { (top + text_height, top) } else { (top, top + fitted.height) };
            (room.y, room.height, text.vertical) = (text_top, text_height, Align::Centre);
            let left = whole.x + (whole.width - fitted.width) / 2;
            Picture { area: Rect::new(Point::new(left, image_top), fitted), name, image }
        });
        let caption = Caption::fitted(text, room, font_size, given(&notes.style.text_colour), backdrop);
        (caption, picture.filter(|picture| picture.area.width > 0 && picture.area.height > 0))
    }

    pub(super) fn cells(&self, node: NodeId, border: Pen, backdrop: Backdrop) -> Vec<(Panel, Option<Caption>)> {
        let (notes, rich) = (&self.notes.nodes[node], self.styling.cell_texts.get(&node));
        let (area, shape) = (self.drawing.boxes[node], self.outlines.shape(node));
        let content = Rect::around(notes.fields.iter().map(|field| field.area)).unwrap_or_default();
        let table = shape.text_area(area.size(), content.size()).moved(area.min());
        let font_size = |own: &Style| own.font_size.or(notes.style.font_size).unwrap_or(FONT_SIZE);
        let placed = |(index, field): (usize, &Field)| {
            (text_of(rich.and_then(|texts| texts.get(index)), &field.text), cell_area(field.area, content, table))
        };
        let placed: Vec<(RichText, Rect)> = notes.fields.iter().enumerate().map(placed).collect();
        // All cells have one padding, so that their aligned lines start below each other.
        let is_aligned = |text: &RichText| text.lines.iter().any(|line| line.align != Align::Centre);
        let aligned = placed.iter().zip(&notes.fields).filter(|((text, _), _)| is_aligned(text));
        let common =
            aligned.map(|((text, area), field)| padding(*area, measure_rich(text, font_size(&field.style)))).min();
        let pen = if border.colour.is_visible() { border } else { Pen::solid(self.palette.node_stroke, PX) };
        let cell = |((text, area), Field { style, .. }): ((RichText, Rect), &Field)| {
            let fill = given(&style.fill).unwrap_or(Colour::NONE);
            let padding = common.filter(|_| is_aligned(&text)).unwrap_or(PADDING.low.min(area.width / 10));
            let room = padded(area, padding, text.vertical, measure_rich(&text, font_size(style)));
            let colour = given(&style.text_colour).or(given(&notes.style.text_colour));
            let caption = Caption::fitted(text, room, font_size(style), colour, backdrop.under(fill));
            (Panel { area, radius: 0, fill, pen: pen.styled(style) }, caption)
        };
        placed.into_iter().zip(&notes.fields).map(cell).collect()
    }
}

/// The room on either side of text of `size` in `area`.
fn padding(area: Rect, size: Size) -> Coord {
    ((area.width - size.width) / 2).clamp(PADDING.low.min(area.width / 10), PADDING.high)
}

/// The room above and below text of `size` in `area`.
fn leading(area: Rect, size: Size) -> Coord {
    ((area.height - size.height) / 2).clamp(0, LEADING)
}

/// The part of `area` for text of `size`. It is never empty, so that text without room is reported and not dropped.
fn padded(area: Rect, padding: Coord, vertical: Align, size: Size) -> Rect {
    let inset = Point::new(padding, if vertical == Align::Centre { 0 } else { leading(area, size) });
    Rect::new(area.min() + inset, Size::new((area.width - 2 * inset.x).max(1), (area.height - 2 * inset.y).max(1)))
}

fn scaled_down(size: Size, room: Size) -> Size {
    let scale = Axis::BOTH.iter().map(|&axis| room[axis] as f64 / size[axis].max(1) as f64).fold(1.0, f64::min);
    Size::new((size.width as f64 * scale) as Coord, (size.height as f64 * scale) as Coord)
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
