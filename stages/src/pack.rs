//! Packs rectangles side by side.

use orthopipe_schemas::{Coord, Point, Rect};

/// The offset that moves each of `bounds` to its place, `gap` apart, in a whole whose top left corner is the
/// origin and whose width over height is near `aspect`.
pub(crate) fn pack(bounds: &[Rect], gap: Coord, aspect: f64) -> Vec<Point> {
    let area: f64 = bounds.iter().map(|rect| (rect.width + gap) as f64 * (rect.height + gap) as f64).sum();
    let width = (area * aspect).sqrt() as Coord;
    let mut tallest_first: Vec<usize> = (0..bounds.len()).collect();
    tallest_first.sort_by_key(|&at| -bounds[at].height);

    let mut offsets = vec![Point::default(); bounds.len()];
    let (mut next, mut shelf_height) = (Point::default(), 0);
    for at in tallest_first {
        let rect = bounds[at];
        if next.x > 0 && next.x + rect.width > width {
            (next, shelf_height) = (Point::new(0, next.y + shelf_height + gap), 0);
        }
        offsets[at] = next - rect.min();
        next.x += rect.width + gap;
        shelf_height = shelf_height.max(rect.height);
    }
    offsets
}
