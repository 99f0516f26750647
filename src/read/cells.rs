//! Lays out the cells of a record or table.
//!
//! Postcondition: the fields tile the box, but for the holes of a ragged table, and each holds its text.

use std::ops::Range;

use orthopipe_schemas::{Axis, Coord, Field, PX, Point, Rect, RichText, Size, Span, Style, TextLine};

use super::draft::{NodeDraft, font_size, text_size};
use crate::text::wrap;

/// The most levels of cells inside cells.
pub(super) const MAX_NESTING: usize = 32;
const PADDING: Size = Size::new(8 * PX, 5 * PX);
/// Leaves room for an edge at an empty cell.
const LEAST_EXTENT: Coord = 20 * PX;

#[derive(Default)]
pub(super) struct Cell {
    /// Shown if there are no `parts`.
    pub(super) text: RichText,
    /// The cells inside, each with its columns and rows.
    pub(super) parts: Vec<([Range<usize>; 2], Cell)>,
    /// Its names for edges.
    pub(super) ports: Vec<String>,
    /// Its least size; after [`Cell::measure`], with its content.
    pub(super) size: Size,
    pub(super) style: Style,
}

/// The cells at their places.
#[derive(Default)]
struct Layout {
    fields: Vec<Field>,
    texts: Vec<RichText>,
    ports: Vec<(String, Rect)>,
}

impl Cell {
    /// Works out the least sizes, from the inside out. Text without a size of its own has that of `node`.
    pub(super) fn measure(&mut self, node: &Style, wrap_width: Option<Coord>) {
        self.parts.iter_mut().for_each(|(_, part)| part.measure(node, wrap_width));
        self.style.font_size = self.style.font_size.or(node.font_size);
        if let Some(width) = wrap_width {
            self.text = wrap(&self.text, font_size(&self.style), width);
        }
        let text = text_size(&self.text, &self.style);
        for axis in Axis::BOTH {
            let content = (text[axis] + 2 * PADDING[axis]).max(self.tracks(axis).iter().sum());
            self.size[axis] = self.size[axis].max(content).max(LEAST_EXTENT);
        }
    }

    /// The lines of all its cells, one below the other.
    pub(super) fn into_lines(self) -> Vec<TextLine> {
        self.text.lines.into_iter().chain(self.parts.into_iter().flat_map(|(_, part)| part.into_lines())).collect()
    }

    /// Adds `part` after the others, which all lie in one line along `axis`.
    pub(super) fn append(&mut self, part: Cell, axis: Axis) {
        let mut place = [0..1, 0..1];
        place[axis as usize] = self.parts.len()..self.parts.len() + 1;
        self.parts.push((place, part));
    }

    /// The least widths of the columns, or heights of the rows.
    fn tracks(&self, axis: Axis) -> Vec<Coord> {
        let mut needs: Vec<_> =
            self.parts.iter().map(|(place, part)| (&place[axis as usize], part.size[axis])).collect();
        let mut tracks = vec![0; needs.iter().map(|(range, _)| range.end).max().unwrap_or(0)];
        needs.sort_by_key(|(range, _)| range.len());
        for (range, need) in needs {
            stretch(&mut tracks[range.clone()], need);
        }
        tracks
    }

    fn place(self, area: Rect, layout: &mut Layout) {
        let lines = Axis::BOTH.map(|axis| {
            let mut tracks = self.tracks(axis);
            stretch(&mut tracks, area.size()[axis]);
            let mut lines = vec![area.min()[axis]];
            tracks.iter().for_each(|track| lines.push(lines[lines.len() - 1] + track));
            lines
        });
        layout.ports.extend(self.ports.into_iter().map(|name| (name, area)));
        if self.parts.is_empty() {
            layout.fields.push(Field { text: self.text.to_plain(), area, style: self.style });
            layout.texts.push(self.text);
        }
        for (place, part) in self.parts {
            let [x, y] = [0, 1].map(|k| Span::between(lines[k][place[k].start], lines[k][place[k].end]));
            part.place(Rect::from_spans(Axis::X, x, y), layout);
        }
    }

    /// Makes the measured cells the fields of `node`, which gets `size`. Returns the areas that have names.
    pub(super) fn fill(self, node: &mut NodeDraft, size: Size) -> Vec<(String, Rect)> {
        let Layout { fields, texts, ports } = self.lay_out(size);
        let shown = fields.iter().map(|field| &*field.text).filter(|text| !text.is_empty());
        node.set_text(RichText::plain(&shown.collect::<Vec<_>>().join("\n")));
        (node.notes.fields, node.cell_texts, node.extent) = (fields, texts, [Some(size.width), Some(size.height)]);
        ports
    }

    /// The layout in a box of `size`. In a box that is too small, the cells shrink in proportion.
    fn lay_out(self, size: Size) -> Layout {
        let roomy = Size::new(size.width.max(self.size.width), size.height.max(self.size.height));
        let mut layout = Layout::default();
        self.place(Rect::new(Point::default(), roomy), &mut layout);
        let scaled =
            |at: Coord, axis: Axis| (i128::from(at) * i128::from(size[axis]) / i128::from(roomy[axis])) as Coord;
        let scaled = |point: Point| Point::new(scaled(point.x, Axis::X), scaled(point.y, Axis::Y));
        let areas =
            layout.fields.iter_mut().map(|field| &mut field.area).chain(layout.ports.iter_mut().map(|(_, area)| area));
        areas.for_each(|area| *area = Rect::between(scaled(area.min()), scaled(area.max())));
        layout
    }
}

/// Shares out evenly what `tracks` lack of `total`.
fn stretch(tracks: &mut [Coord], total: Coord) {
    let mut lacking = (total - tracks.iter().sum::<Coord>()).max(0);
    for (left, track) in (1..=tracks.len() as Coord).rev().zip(tracks) {
        *track += lacking / left;
        lacking -= lacking / left;
    }
}
