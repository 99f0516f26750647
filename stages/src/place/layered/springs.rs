//! Positions on a line that keep least distances and are pulled together by springs of constant force.

use orthopipe_schemas::Coord;

use super::GAP;
use super::groups::{Groups, topological_order};
use crate::solver::MinCostFlow;

const RELAXING_ROUNDS: usize = 12;
const REWEIGHTING_ROUNDS: usize = 2;
/// How many times stiffer an aligning spring becomes once it is at rest.
const STIFFENING: i64 = 4;

/// A variable plus a constant.
#[derive(Clone, Copy, Default)]
pub(super) struct Term {
    variable: usize,
    offset: Coord,
}

impl Term {
    pub(super) fn plus(self, offset: Coord) -> Term {
        Term { offset: self.offset + offset, ..self }
    }

    pub(super) fn value(self, solution: &[Coord]) -> Coord {
        solution[self.variable] + self.offset
    }
}

/// Two variables and a distance from the first to the second.
type Distance = (usize, usize, Coord);

#[derive(Default)]
pub(super) struct Springs {
    variables: usize,
    least: Vec<Distance>,
    /// The distance at rest, and the force.
    springs: Vec<(Distance, i64)>,
    /// The positions in `springs` of those that align.
    aligning: Vec<usize>,
}

impl Springs {
    pub(super) fn variable(&mut self) -> Term {
        self.variables += 1;
        Term { variable: self.variables - 1, offset: 0 }
    }

    /// Demands `low <= high`.
    pub(super) fn require(&mut self, low: Term, high: Term) {
        self.least.extend(distance(low, high));
    }

    /// Charges `force` for each unit between `a` and `b`.
    pub(super) fn attract(&mut self, a: Term, b: Term, force: i64) {
        self.springs.extend(distance(a, b).map(|distance| (distance, force)));
    }

    /// Like `attract`, where it matters more whether `a` and `b` differ than by how much.
    pub(super) fn align(&mut self, a: Term, b: Term, force: i64) {
        self.aligning.extend(distance(a, b).map(|_| self.springs.len()));
        self.attract(a, b, force);
    }

    /// An optimum. Aligning springs that are nearly at rest are then stiffened and the others slackened, which
    /// brings more of them to rest. The demands must not contradict each other.
    pub(super) fn solve(mut self) -> Vec<Coord> {
        self.drop_repeated_demands();
        let mut forces: Vec<i64> = self.springs.iter().map(|&(_, force)| force).collect();
        let mut at = self.optimum(&forces);
        for _ in 0..REWEIGHTING_ROUNDS {
            let mut is_settled = true;
            for &spring in &self.aligning {
                let ((a, b, rest), force) = self.springs[spring];
                let stretch = (at[b] - at[a] - rest).abs();
                forces[spring] = (force * STIFFENING * GAP / (GAP + stretch)).max(1);
                is_settled &= stretch == 0;
            }
            if is_settled {
                break;
            }
            at = self.optimum(&forces);
        }
        at
    }

    /// The prices of a cheapest circulation.
    fn optimum(&self, forces: &[i64]) -> Vec<Coord> {
        let mut network = MinCostFlow::new(self.variables);
        for &(low, high, gap) in &self.least {
            network.add_arc(low, high, MinCostFlow::UNLIMITED, -gap);
        }
        for (&((a, b, rest), _), &force) in self.springs.iter().zip(forces) {
            network.add_arc(a, b, force, -rest);
            network.add_arc(b, a, force, rest);
        }
        let flow = network.solve().expect("layers and pins are ordered, so their distances can be kept");
        flow.prices.into_iter().map(|price| -price).collect()
    }

    /// A good solution in linear time, if the demands form no cycle: the mean of the leftmost and the rightmost,
    /// after which each variable in turn moves towards the median of its springs.
    pub(super) fn relax(mut self) -> Vec<Coord> {
        self.drop_repeated_demands();
        let count = self.variables;
        let after = Groups::new(count, self.least.iter().map(|&(low, high, gap)| (low, (high, gap))));
        let before = Groups::new(count, self.least.iter().map(|&(low, high, gap)| (high, (low, gap))));
        let pulls =
            self.springs.iter().flat_map(|&((a, b, rest), force)| [(a, (b, -rest, force)), (b, (a, rest, force))]);
        let pulls = Groups::new(count, pulls);
        let order = topological_order(&after, |(high, _)| high);
        let floor = |at: &[Coord], variable: usize| before[variable].iter().map(|&(low, gap)| at[low] + gap).max();
        let ceiling = |at: &[Coord], variable: usize| after[variable].iter().map(|&(high, gap)| at[high] - gap).min();

        let (mut leftmost, mut rightmost) = (vec![0; count], vec![0; count]);
        order.iter().for_each(|&variable| leftmost[variable] = floor(&leftmost, variable).unwrap_or(0));
        order.iter().rev().for_each(|&variable| rightmost[variable] = ceiling(&rightmost, variable).unwrap_or(0));
        let mut at: Vec<Coord> =
            leftmost.iter().zip(rightmost).map(|(left, right)| (left + right).div_euclid(2)).collect();

        let mut targets: Vec<(Coord, i64)> = Vec::new();
        for &variable in (0..RELAXING_ROUNDS).flat_map(|_| order.iter().chain(order.iter().rev())) {
            targets.clear();
            targets.extend(pulls[variable].iter().map(|&(other, rest, force)| (at[other] + rest, force)));
            targets.sort_unstable();
            let mut balance: i64 = targets.iter().map(|&(_, force)| force).sum();
            let median = targets.iter().find(|(_, force)| {
                balance -= 2 * force;
                balance <= 0
            });
            let wanted = median.map_or(at[variable], |&(target, _)| target);
            let (low, high) = (floor(&at, variable), ceiling(&at, variable));
            at[variable] = wanted.clamp(low.unwrap_or(Coord::MIN), high.unwrap_or(Coord::MAX));
        }
        at
    }

    fn drop_repeated_demands(&mut self) {
        self.least.sort_unstable_by_key(|&(low, high, gap)| (low, high, -gap));
        self.least.dedup_by_key(|&mut (low, high, _)| (low, high));
    }
}

fn distance(from: Term, to: Term) -> Option<Distance> {
    (from.variable != to.variable).then_some((from.variable, to.variable, from.offset - to.offset))
}
