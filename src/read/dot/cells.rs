//! Lays out the cells of a record or table.
//!
//! Postcondition: the fields tile the box, but for the holes of a ragged table, and each holds its text.

use std::ops::Range;

use orthopipe_schemas::{Axis, Coord, Field, PX, Point, Rect, Size, Span, Style};

use crate::read::draft::text_size;

/// The most levels of cells inside cells.
pub(super) const MAX_NESTING: usize = 32;
const PADDING: Size = Size::new(8 * PX, 5 * PX);
/// Leaves room for an edge at an empty cell.
const LEAST_EXTENT: Coord = 20 * PX;

#[derive(Default)]
pub(super) struct Cell {
    /// Shown if there are no `parts`.
    pub(super) text: String,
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
pub(super) struct Layout {
    pub(super) fields: Vec<Field>,
    pub(super) ports: Vec<(String, Rect)>,
}

impl Cell {
    /// Works out the least sizes, from the inside out. Text without a size of its own has that of `node`.
    pub(super) fn measure(&mut self, node: &Style) {
        self.parts.iter_mut().for_each(|(_, part)| part.measure(node));
        self.style.font_size = self.style.font_size.or(node.font_size);
        let text = text_size(&self.text, &self.style);
        for axis in Axis::BOTH {
            let content = (text[axis] + 2 * PADDING[axis]).max(self.tracks(axis).iter().sum());
            self.size[axis] = self.size[axis].max(content).max(LEAST_EXTENT);
        }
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
            layout.fields.push(Field { text: self.text, area, style: self.style });
        }
        for (place, part) in self.parts {
            let [x, y] = [0, 1].map(|k| Span::between(lines[k][place[k].start], lines[k][place[k].end]));
            part.place(Rect::from_spans(Axis::X, x, y), layout);
        }
    }

    /// The layout in a box of `size`. In a box that is too small, the cells shrink in proportion.
    pub(super) fn lay_out(self, size: Size) -> Layout {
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
