//! The docks at which a search ends, and a lower bound on the way to them.

use orthopipe_schemas::{Axis, Coord, Point, Side, Span};

use super::costs::Cost;
use super::maze::{Dock, Leg, Maze};
use crate::support::Sort;

/// A dock that is open to an edge, and its toll.
pub(super) type Offer = (Dock, Cost);

pub(super) struct Goal {
    /// By leg.
    offers: Vec<Offer>,
    /// For each heading, the ways to finish.
    approaches: [Vec<Approach>; 4],
}

/// A way into one side of the goal's box, for a route with a certain heading.
struct Approach {
    /// The cheapest dock of the side.
    middle: Point,
    /// No dock of the side costs less than the toll in here plus its distance from `middle`.
    toll_and_bends: Cost,
    /// The area, by axis, from which that few bends suffice.
    from: [Span; 2],
}

impl Goal {
    pub(super) fn new(maze: &Maze, bend: Cost, mut offers: Vec<Offer>) -> Goal {
        offers.order_unstable_by_key(|offer| offer.0.outwards);
        let mut approaches: [Vec<Approach>; 4] = Default::default();
        for side in Side::ALL {
            let (axis, along) = (side.axis(), side.axis().other());
            let docks = offers.iter().filter(|offer| maze.heading(offer.0.outwards) == side);
            let docks = docks.map(|&(dock, toll)| (toll, maze.point(dock.outwards.reversed())));
            let Some((mut toll, middle)) = docks.clone().min() else { continue };
            let mut span = Span::between(middle[along], middle[along]);
            for (own, point) in docks {
                toll = toll.min(own - point.manhattan(middle));
                span = Span { low: span.low.min(point[along]), high: span.high.max(point[along]) };
            }

            let beyond = |at: Coord, way: Side| Span::between(at, way.sign() * Coord::MAX);
            let (before, anywhere) = (beyond(middle[axis], side), Span::between(Coord::MIN, Coord::MAX));
            let mut add = |heading: Side, bends: Cost, on_axis: Span, across: Span| {
                let from = if axis == Axis::X { [on_axis, across] } else { [across, on_axis] };
                approaches[heading as usize].push(Approach { middle, toll_and_bends: toll + bends * bend, from });
            };
            add(side.opposite(), 0, before, span);
            add(side.opposite(), 2, before, anywhere);
            add(side.opposite(), 4, anywhere, anywhere);
            add(side, 2, anywhere, anywhere);
            for (positive, last) in [(false, span.low), (true, span.high)] {
                add(Side::facing(along, positive), 1, before, beyond(last, Side::facing(along, !positive)));
                add(Side::facing(along, positive), 3, anywhere, anywhere);
            }
        }
        Goal { offers, approaches }
    }

    /// The toll of the dock that `inwards` ends at, if it is one of the goal's.
    pub(super) fn toll(&self, inwards: Leg) -> Option<Cost> {
        let found = self.offers.binary_search_by_key(&inwards.reversed(), |offer| offer.0.outwards);
        found.ok().map(|index| self.offers[index].1)
    }

    /// The cost of the rest of the way if nothing were in it.
    pub(super) fn estimate(&self, at: Point, heading: Side) -> Cost {
        let via = |way: &Approach| {
            let [x, y] = way.from;
            let applies = (x.low <= at.x) & (at.x <= x.high) & (y.low <= at.y) & (at.y <= y.high);
            let cost = way.toll_and_bends + (at.x - way.middle.x).abs() + (at.y - way.middle.y).abs();
            if applies { cost } else { Cost::MAX }
        };
        self.approaches[heading as usize].iter().map(via).min().unwrap_or(0)
    }
}
