//! Estimates what has to give way for a tag at a spot.

use std::collections::BTreeMap;

use orthopipe_schemas::{Axis, Coord, LabelId, Point, Rect, Side, Subject};

use super::obstacles::{Obstacle, depth};
use super::opening::Opening;

/// What it costs to make the drawing a unit wider, and a unit higher, in sixteenths.
pub(super) type Prices = Point;

/// Room that moves with the lines through `root`.
pub(super) struct Push<'a> {
    pub(super) rect: Rect,
    /// A point, or a row of ports.
    pub(super) root: Rect,
    pub(super) prices: Prices,
    /// The root of each tag so far.
    pub(super) roots: &'a BTreeMap<LabelId, Point>,
}

/// What becomes of one obstacle.
enum Shove {
    /// It passes through the root.
    Stuck,
    /// It moves that way, that far, with its line at that coordinate.
    Towards(Side, Coord, Coord),
}

impl Push<'_> {
    /// `None` if an obstacle cannot give way. Each comes with the distance that it must keep.
    pub(super) fn cost(&self, obstacles: impl Iterator<Item = (Obstacle, Coord)>) -> Option<Coord> {
        let mut furthest = [0; 4];
        for shove in obstacles.filter_map(|(obstacle, distance)| self.shove(obstacle, distance)) {
            let Shove::Towards(way, by, _) = shove else { return None };
            furthest[way as usize] = by.max(furthest[way as usize]);
        }
        Some(Side::ALL.into_iter().map(|way| furthest[way as usize] * self.prices[way.axis()] / 16).sum())
    }

    /// The openings that move those of `obstacles` which go up or down.
    pub(super) fn openings(&self, obstacles: impl Iterator<Item = (Obstacle, Coord)>) -> Vec<Opening> {
        let opening = |(obstacle, distance)| match self.shove(obstacle, distance)? {
            Shove::Towards(way, by, at) if way.axis() == Axis::Y => {
                let own = self.root.side(way);
                Some(Opening { low: own.min(at), high: own.max(at), least: (at - own).abs() + by })
            }
            _ => None,
        };
        obstacles.filter_map(opening).collect()
    }

    /// The cheapest way out of the room. Lines keep their order, so it leads away from the root.
    fn shove(&self, (rect, subject): Obstacle, distance: Coord) -> Option<Shove> {
        let room = self.rect.union(self.root).inflated(distance);
        if depth(room, rect) == 0 {
            return None;
        }
        let their_root = match subject {
            Subject::Label(label) => self.roots.get(&label).map_or(rect, |&root| Rect::between(root, root)),
            _ => rect,
        };
        let ways = Side::ALL.into_iter().filter_map(|way| {
            let at = their_root.side(way.opposite());
            let by = (room.side(way) - rect.side(way.opposite())) * way.sign();
            // Of two tags with one root, the earlier goes first.
            let is_tie_ahead = matches!(subject, Subject::Label(_)) && way.sign() < 0;
            ((at - self.root.side(way)) * way.sign() + Coord::from(is_tie_ahead) > 0).then_some((way, by, at))
        });
        let cheapest = ways.min_by_key(|&(way, by, _)| by * self.prices[way.axis()]);
        Some(cheapest.map_or(Shove::Stuck, |(way, by, at)| Shove::Towards(way, by, at)))
    }
}
