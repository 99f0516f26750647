//! Distance variables: moves lines apart as far as the unmovable ones allow.
//!
//! The constraint graph is cut at the unmovable lines, and the arcs of each component share one distance variable,
//! which is maximised. That fixes only the tightest chain of the component, so the rest is cut and widened again.
//!
//! Precondition: the lines keep the `base` of every spring.
//! Postcondition: they still do, and the smallest distances are as large as they can be.

use orthopipe_schemas::{Coord, IdVec};
use petgraph::unionfind::UnionFind;

use super::rig::{LineId, Rig};
use crate::solver::Solver;
use crate::support::Sort;

/// Springs are looked at about this often in all, on average, before the lines that are left merely keep the distance
/// that was last reached.
const ROUNDS: usize = 64;

/// Further than any coordinate.
const FAR: Coord = Coord::MAX / 4;

/// Demands that `high` lies `base + rate * distance` after `low`, for the distance of its component.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spring {
    pub(super) low: LineId,
    pub(super) high: LineId,
    pub(super) base: Coord,
    pub(super) rate: f64,
}

impl Spring {
    fn length(&self, distance: Coord) -> Coord {
        self.base + (self.rate * distance as f64 + 1e-6) as Coord
    }
}

/// Moves the lines that are `movable`. No distance variable exceeds `most`.
pub(super) fn widen(
    rig: &mut Rig<'_>,
    mut springs: Vec<Spring>,
    movable: IdVec<LineId, bool>,
    most: Coord,
    solver: Solver,
) {
    springs.retain(|spring| movable[spring.low] || movable[spring.high]);
    springs.order_by_key(|spring| rig.key(spring.high));
    let lines = rig.lines.len();
    let mut work_left = ROUNDS * springs.len().max(1 << 14);
    let mut state = Widening {
        rig,
        movable,
        earliest: IdVec::filled((0, 0.0), lines),
        latest: IdVec::filled(0, lines),
        first_spring: IdVec::filled(None, lines),
    };
    let mut components = state.split(&springs);
    let mut bounds = match solver {
        #[cfg(feature = "highs")]
        Solver::Highs => state.maximise(&components, most).unwrap_or_default(),
        _ => Vec::new(),
    };
    while !components.is_empty() {
        work_left = work_left.saturating_sub(components.iter().map(Vec::len).sum());
        let mut rest = Vec::new();
        for (at, springs) in components.iter().enumerate() {
            let distance = state.greatest_distance(springs, bounds.get(at).copied().unwrap_or(most));
            state.find_latest(springs, distance);
            if distance == most || work_left == 0 {
                state.settle_all(springs, distance);
            } else {
                state.settle_tightest(springs);
                rest.extend(state.split(springs));
            }
        }
        (components, bounds) = (rest, Vec::new());
    }
}

/// Every list of springs is sorted by their high ends, so that a scan meets the lines in topological order.
struct Widening<'a, 'b> {
    rig: &'a mut Rig<'b>,
    movable: IdVec<LineId, bool>,
    /// The least position of each line, and the sum of the rates on the chain that holds it there.
    earliest: IdVec<LineId, (Coord, f64)>,
    latest: IdVec<LineId, Coord>,
    first_spring: IdVec<LineId, Option<usize>>,
}

impl Widening<'_, '_> {
    fn movable_ends(&self, springs: &[Spring]) -> Vec<LineId> {
        springs.iter().flat_map(|spring| [spring.low, spring.high]).filter(|&line| self.movable[line]).collect()
    }

    fn split(&mut self, springs: &[Spring]) -> Vec<Vec<Spring>> {
        let mut sets = UnionFind::new(springs.len());
        for (at, spring) in springs.iter().enumerate() {
            for line in [spring.low, spring.high].into_iter().filter(|&line| self.movable[line]) {
                sets.union(at, *self.first_spring[line].get_or_insert(at));
            }
        }
        let mut components = vec![Vec::new(); springs.len()];
        for (at, spring) in springs.iter().enumerate() {
            (self.first_spring[spring.low], self.first_spring[spring.high]) = (None, None);
            if self.movable[spring.low] || self.movable[spring.high] {
                components[sets.find_mut(at)].push(*spring);
            }
        }
        components.retain(|springs| !springs.is_empty());
        components
    }

    /// The paper's linear program, for the components that have several movable lines: the greatest distance of each.
    #[cfg(feature = "highs")]
    fn maximise(&self, components: &[Vec<Spring>], most: Coord) -> Option<Vec<Coord>> {
        let mut problem = highs::RowProblem::new();
        let mut shifts = IdVec::<LineId, _>::filled(None, self.rig.lines.len());
        let mut variables = Vec::new();
        for springs in components {
            let is_plural = springs.iter().any(|spring| self.movable[spring.low] && self.movable[spring.high]);
            let distance = is_plural.then(|| problem.add_column(-1.0, 0.0..=most as f64));
            variables.push(distance);
            for (spring, distance) in springs.iter().zip(std::iter::repeat(distance).map_while(|column| column)) {
                let mut factors = vec![(distance, -spring.rate)];
                for (line, sign) in [(spring.low, -1.0), (spring.high, 1.0)] {
                    if self.movable[line] {
                        factors
                            .push((*shifts[line].get_or_insert_with(|| problem.add_column::<f64, _>(0.0, ..)), sign));
                    }
                }
                problem.add_row((spring.base + self.rig.at(spring.low) - self.rig.at(spring.high)) as f64.., factors);
            }
        }
        let solution = (problem.num_rows() > 0).then(|| crate::solver::solve_quietly(problem.into()))??;
        let rounded = |column: highs::Col| (solution.columns()[column.index()].round() as Coord).clamp(0, most);
        Some(variables.into_iter().map(|column| column.map_or(most, rounded)).collect())
    }

    /// Lowers `distance` until the springs fit, by Newton's method on the chain that overshoots most. This is also what
    /// snaps the linear program's result to integers. Leaves the earliest positions behind.
    fn greatest_distance(&mut self, springs: &[Spring], mut distance: Coord) -> Coord {
        loop {
            for line in springs.iter().flat_map(|spring| [spring.low, spring.high]) {
                self.earliest[line] = (if self.movable[line] { -FAR } else { self.rig.at(line) }, 0.0);
            }
            let mut excess = 0;
            for spring in springs {
                let (from, rate) = self.earliest[spring.low];
                let reached = (from + spring.length(distance), rate + spring.rate);
                let overshoot = reached.0 - self.earliest[spring.high].0;
                if overshoot > 0 && self.movable[spring.high] {
                    self.earliest[spring.high] = reached;
                } else if overshoot > 0 {
                    excess = excess.max((overshoot as f64 / reached.1).ceil() as Coord);
                }
            }
            if excess == 0 || distance == 0 {
                return distance;
            }
            distance = (distance - excess).max(0);
        }
    }

    fn find_latest(&mut self, springs: &[Spring], distance: Coord) {
        for line in springs.iter().flat_map(|spring| [spring.low, spring.high]) {
            self.latest[line] = if self.movable[line] { FAR } else { self.rig.at(line) };
        }
        for spring in springs.iter().rev().filter(|spring| self.movable[spring.low]) {
            self.latest[spring.low] = self.latest[spring.low].min(self.latest[spring.high] - spring.length(distance));
        }
    }

    /// Fixes the lines that have the least play, in the middle of it.
    fn settle_tightest(&mut self, springs: &[Spring]) {
        let lines = self.movable_ends(springs);
        let play = |line: LineId| self.latest[line] - self.earliest[line].0;
        let least = lines.iter().map(|&line| play(line)).min();
        for line in lines.into_iter().filter(|&line| Some(play(line)) == least) {
            self.rig.lines[line].at = self.earliest[line].0 + play(line) / 2;
            self.movable[line] = false;
        }
    }

    /// Moves each line as little as keeps `distance`.
    fn settle_all(&mut self, springs: &[Spring], distance: Coord) {
        for line in self.movable_ends(springs) {
            self.rig.lines[line].at = self.rig.at(line).min(self.latest[line]);
        }
        for spring in springs.iter().filter(|spring| self.movable[spring.high]) {
            let pushed = self.rig.at(spring.low) + spring.length(distance);
            self.rig.lines[spring.high].at = self.rig.at(spring.high).max(pushed);
        }
    }
}
