//! Finds the crossings at which a horizontal segment hops, by one sweep from left to right.

use std::collections::BTreeSet;

use orthopipe_schemas::{Axis, Coord, EdgeId, IdVec, Point};

use super::stretch;

/// What the sweep meets. At one abscissa the order is this one, so that touching is no crossing.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    Closes(Coord, EdgeId),
    Vertical(Coord, Coord),
    Opens(Coord, EdgeId),
}

/// For each edge, the points at which it properly crosses a vertical segment, ordered by `y` and then by `x`.
pub(super) fn crossings(
    routes: &IdVec<EdgeId, Vec<Point>>,
    is_shown: impl Fn(EdgeId) -> bool,
) -> IdVec<EdgeId, Vec<Point>> {
    let mut events = Vec::new();
    for (edge, route) in routes.entries().filter(|&(edge, _)| is_shown(edge)) {
        for (axis, at, span) in route.windows(2).filter_map(stretch) {
            match axis {
                Axis::X => events.extend([(span.low, Event::Opens(at, edge)), (span.high, Event::Closes(at, edge))]),
                Axis::Y => events.push((at, Event::Vertical(span.low, span.high))),
            }
        }
    }
    events.sort_unstable();
    let mut crossings: IdVec<EdgeId, Vec<Point>> = IdVec::filled(Vec::new(), routes.len());
    let mut open = BTreeSet::new();
    for (x, event) in events {
        match event {
            Event::Opens(y, edge) => drop(open.insert((y, edge))),
            Event::Closes(y, edge) => drop(open.remove(&(y, edge))),
            Event::Vertical(top, bottom) => {
                for &(y, edge) in open.range((top + 1, EdgeId(0))..(bottom, EdgeId(0))) {
                    crossings[edge].push(Point::new(x, y));
                }
            }
        }
    }
    for points in crossings.iter_mut() {
        points.sort_unstable_by_key(|point| (point.y, point.x));
        points.dedup();
    }
    crossings
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_proper_crossings_count() {
        let segments = [[(0, 5), (20, 5)], [(8, 0), (8, 9)], [(12, 5), (12, 9)], [(20, 0), (20, 9)], [(3, 9), (3, 0)]];
        let routes = segments.iter().map(|ends| ends.map(|(x, y)| Point::new(x, y)).to_vec()).collect();
        let found = crossings(&routes, |_| true);
        assert_eq!(found[EdgeId(0)], [Point::new(3, 5), Point::new(8, 5)]);
        assert_eq!(found.concat().len(), 2);
    }
}
