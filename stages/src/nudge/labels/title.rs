//! Finds the place of a frame's title, among the edges that cross the top of the frame.

use orthopipe_schemas::{Coord, Point, Rect, Size, Span};

use super::obstacles::Obstacles;
use crate::model::TITLE_MARGIN;

/// The leftmost gap that is wide enough; else the middle of the one that has to widen least, where the left corner
/// is worth a third of the title's width.
pub(super) fn spot(frame: Rect, size: Size, obstacles: &Obstacles, spacing: Coord) -> Rect {
    let band = Rect::new(frame.min() + Point::new(0, TITLE_MARGIN), Size::new(frame.width, size.height));
    let in_the_way = obstacles.meeting(band).filter(|rect| rect.y < band.max().y && band.y < rect.max().y);
    let mut taken: Vec<Span> = in_the_way.map(|rect| Span { low: rect.x, high: rect.max().x }).collect();
    taken.extend([frame.x, frame.max().x].map(|at| Span::between(at, at)));
    taken.sort_unstable();
    let mut reached = frame.x;
    let gaps = taken.into_iter().filter_map(|span| {
        let gap = Span { low: reached, high: span.low.min(frame.max().x) };
        reached = reached.max(span.high);
        (gap.length() > 0).then_some(gap)
    });
    let missing = |gap: &Span| (size.width + spacing - gap.length()).max(0);
    let cost = |gap: &Span| (missing(gap) > 0, missing(gap) + if gap.low > frame.x { size.width / 3 } else { 0 });
    let gap = gaps.min_by_key(cost).unwrap_or(Span { low: frame.x, high: frame.max().x });
    Rect::new(Point::new((gap.low + spacing).min(gap.middle() - size.width / 2), band.y), size)
}
