//! Paths through nodes of degree two. Only the sum of a chain's turns matters to the faces beside it.

use super::Form;
use crate::place::planar::map::{Dart, Map};

/// The darts from a vertex of another degree to the next one, or round a core that is one cycle.
pub(super) struct Chain(pub(super) Vec<Dart>);

/// Whether `dart` leaves a vertex of degree two.
pub(super) fn is_inner(map: &Map, dart: Dart) -> bool {
    map.opposite(dart) == dart && map.next(dart) != dart
}

/// Each chain of the map in one direction. A core that is one cycle has none.
pub(super) fn chains(map: &Map) -> Vec<Chain> {
    let from = |start: Dart| {
        let onward = |&dart: &Dart| Some(map.onward(dart)).filter(|&next| is_inner(map, next));
        Chain(std::iter::successors(Some(start), onward).collect())
    };
    let all = map.darts().filter(|&dart| !is_inner(map, dart)).map(from);
    all.filter(|chain| chain.ends()[0] < chain.ends()[1]).collect()
}

impl Chain {
    /// The darts by which it leaves its two ends.
    pub(super) fn ends(&self) -> [Dart; 2] {
        [self.0[0], self.0[self.0.len() - 1].twin()]
    }

    /// Makes `turns` right turns at its nodes, at even distances and at most two at each. Returns the rest.
    pub(super) fn spread(&self, form: &mut Form, turns: i64) -> i64 {
        let is_cycle = is_inner(&form.map, self.0[0]);
        let corners = &self.0[usize::from(!is_cycle)..];
        let (length, taken) = (corners.len(), (turns.unsigned_abs() as usize).min(2 * corners.len()));
        let mut counts = vec![0; length];
        for index in 0..taken {
            let evenly = if is_cycle || taken > length {
                index * length / taken
            } else {
                (index + 1) * (length + 1) / (taken + 1) - 1
            };
            counts[evenly] += turns.signum();
        }
        for (&corner, count) in corners.iter().zip(counts) {
            form.angles[corner] = (2 - count) as u8;
            form.angles[form.map.next(corner)] = (2 + count) as u8;
        }
        turns - turns.signum() * taken as i64
    }
}
