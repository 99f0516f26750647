//! Folds a drawing that is too long in the direction of its flow, as text is set in columns.
//!
//! Postcondition: no crossing is new. Only the edges that are cut lead against the flow, from the end of one piece to the
//! start of the next.

use orthopipe_schemas::{Axis, Coord, Direction, Point, Span, simplify};

use crate::model::{GAP, Layout};
use crate::support::Sort;

/// Each cut edge makes the piece at its cut count as this much longer than it should be.
const CUT_EDGE: Coord = 8 * GAP;

/// Folds `layout` into the number of pieces that brings its width over height closest to `aspect`.
pub(super) fn fold(mut layout: Layout, flow: Direction, aspect: f64) -> Layout {
    let (along, sign) = (flow.side().axis(), flow.side().sign());
    layout.transform(|point| Point::new(point[along.other()], sign * point[along]));
    let bounds = layout.bounds();
    let wanted = if along == Axis::Y { aspect } else { 1.0 / aspect };
    let pieces = libm::sqrt(wanted * bounds.height as f64 / (bounds.width + 3 * GAP) as f64).round() as Coord;
    let lines = open_lines(&layout);
    let best_near = |piece: Coord| {
        let (even, reach) = (bounds.y + bounds.height * piece / pieces, bounds.height / pieces / 2);
        let near = lines.iter().copied().filter(|line| (line - even).abs() < reach);
        near.min_by_key(|&line| (line - even).abs() + CUT_EDGE * passages(&layout, line).len() as Coord)
    };
    let cuts: Vec<Cut> =
        (1..pieces).filter_map(best_near).map(|line| Cut { line, passages: passages(&layout, line) }).collect();

    let widest = cuts.iter().map(|cut| cut.passages.len() as Coord).max().unwrap_or(0);
    let offset = |piece: usize| {
        let start = piece.checked_sub(1).map_or(bounds.y, |before| cuts[before].line);
        Point::new(piece as Coord * (bounds.width + (widest + 1) * GAP), bounds.y - start)
    };
    let piece_of = |y: Coord| cuts.partition_point(|cut| cut.line < y);
    // The way from the end of `piece` to the start of the next, for the edge that passes the cut at `x`.
    let detour = |piece: usize, x: Coord| {
        let Cut { line, passages } = &cuts[piece];
        let from_left = passages.partition_point(|&other| other < x) as Coord + 1;
        let from_right = passages.len() as Coord + 1 - from_left;
        let (bottom, top) = (line + offset(piece).y + from_right * GAP, bounds.y - from_left * GAP);
        let corridor = bounds.max().x + offset(piece).x + from_right * GAP;
        [(x + offset(piece).x, bottom), (corridor, bottom), (corridor, top), (x + offset(piece + 1).x, top)]
            .map(|(x, y)| Point::new(x, y))
    };
    for route in layout.routes.iter_mut() {
        let mut folded: Vec<Point> = Vec::new();
        for (at, &corner) in route.iter().enumerate() {
            let (from, to) = (piece_of(route[at.saturating_sub(1)].y), piece_of(corner.y));
            folded.extend((from..to).flat_map(|piece| detour(piece, corner.x)));
            folded.extend((to..from).flat_map(|piece| detour(piece, corner.x)).rev());
            folded.push(corner + offset(to));
        }
        *route = simplify(folded);
    }
    layout.boxes.iter_mut().for_each(|rect| *rect = rect.moved(offset(piece_of(rect.y))));
    layout.transform(|point| Point::on(along, sign * point.y, point.x));
    layout
}

struct Cut {
    line: Coord,
    /// Where edges pass it, in rising order.
    passages: Vec<Coord>,
}

/// A `y` in each gap that boxes and horizontal segments leave.
fn open_lines(layout: &Layout) -> Vec<Coord> {
    let corners = layout.routes.iter().flatten().map(|corner| Span::between(corner.y, corner.y));
    let mut taken: Vec<Span> = layout.boxes.iter().map(|rect| rect.span(Axis::Y)).chain(corners).collect();
    taken.order_unstable_by_key(|span| span.low);
    let mut reached = taken.first().map_or(0, |span| span.high);
    let gap_before = |span: &Span| {
        let gap = (span.low > reached + 1).then(|| Span::between(reached, span.low).middle());
        reached = reached.max(span.high);
        gap
    };
    taken.iter().filter_map(gap_before).collect()
}

fn passages(layout: &Layout, line: Coord) -> Vec<Coord> {
    let segments = layout.routes.iter().flat_map(|route| route.windows(2));
    let mut passages: Vec<Coord> =
        segments.filter(|ends| (ends[0].y < line) != (ends[1].y < line)).map(|ends| ends[0].x).collect();
    passages.order();
    passages.dedup();
    passages
}
