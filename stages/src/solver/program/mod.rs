//! The program of difference constraints: positions that keep least distances at the least weighted length.
//!
//! All its constraints are differences, so its dual is a minimum-cost flow and its vertices are integers.

#[cfg(feature = "highs")]
mod highs;
mod network;
mod pieces;
mod reduce;
#[cfg(test)]
mod tests;

use orthopipe_schemas::Coord;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[cfg(feature = "highs")]
pub(crate) use highs::solve_quietly;
use reduce::Reduced;

/// What solves the linear programs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Solver {
    /// HiGHS, which leaves large drawings to the network simplex method. It needs the cargo feature `highs`.
    Highs,
    /// The network simplex method alone.
    NetworkSimplex,
}

impl Solver {
    /// Whether this build has it.
    pub fn is_available(self) -> bool {
        self != Solver::Highs || cfg!(feature = "highs")
    }
}

impl Default for Solver {
    /// HiGHS, if this build has it.
    fn default() -> Solver {
        if Solver::Highs.is_available() { Solver::Highs } else { Solver::NetworkSimplex }
    }
}

/// The most variables, after reduction, of a program that is solved exactly.
const EXACT_LIMIT: usize = 30_000;

/// The same where an earlier pass has done the far-reaching work.
const POLISH_LIMIT: usize = 6_000;

/// The price of a bound that must hold.
const BINDING: i64 = i64::MAX;

/// `x[high] - x[low] >= least`, or else `price` is paid for each unit that is missing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Bound {
    low: u32,
    high: u32,
    least: Coord,
    price: i64,
}

impl Bound {
    fn slack(&self, positions: &[Coord]) -> Coord {
        positions[self.high as usize] - positions[self.low as usize] - self.least
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Program {
    /// The position at which the search for each variable begins. It need not be feasible.
    start: Vec<Coord>,
    weights: Vec<i64>,
    bounds: Vec<Bound>,
    /// `x[high] - x[low] == least`.
    links: Vec<Bound>,
}

impl Program {
    pub(crate) fn new(start: Vec<Coord>) -> Program {
        Program { weights: vec![0; start.len()], start, ..Program::default() }
    }

    /// Sets where the search begins for the first variables.
    pub(crate) fn start_at(&mut self, start: &[Coord]) {
        self.start[..start.len()].copy_from_slice(start);
    }

    pub(crate) fn variable_count(&self) -> usize {
        self.start.len()
    }

    pub(crate) fn add_variable(&mut self, start: Coord) -> u32 {
        self.start.push(start);
        self.weights.push(0);
        self.start.len() as u32 - 1
    }

    /// Demands `x[high] - x[low] >= least`.
    pub(crate) fn require(&mut self, low: u32, high: u32, least: Coord) {
        self.prefer(low, high, least, BINDING);
    }

    /// Charges `price` for each unit by which `x[high] - x[low]` is below `least`.
    pub(crate) fn prefer(&mut self, low: u32, high: u32, least: Coord, price: i64) {
        if low != high && price > 0 {
            self.bounds.push(Bound { low, high, least, price });
        }
    }

    /// Charges `price` for each unit by which `x[high] - x[low]` differs from `distance`.
    pub(crate) fn aim(&mut self, low: u32, high: u32, distance: Coord, price: i64) {
        self.pull(low, high, price);
        self.prefer(low, high, distance, 2 * price);
    }

    /// Demands `x[high] - x[low] == distance`.
    pub(crate) fn link(&mut self, low: u32, high: u32, distance: Coord) {
        self.links.push(Bound { low, high, least: distance, price: BINDING });
    }

    /// Charges `weight * (x[high] - x[low])`.
    pub(crate) fn pull(&mut self, low: u32, high: u32, weight: i64) {
        self.weights[high as usize] += weight;
        self.weights[low as usize] -= weight;
    }

    /// Adds a variable below and one above all others, charges `weight` for their distance, and returns the lower.
    /// The demands must form no cycle.
    pub(crate) fn enclose(&mut self, weight: i64) -> u32 {
        let mut is_held = vec![[false; 2]; self.start.len()];
        for bound in self.bounds.iter().filter(|bound| bound.price == BINDING) {
            (is_held[bound.high as usize][0], is_held[bound.low as usize][1]) = (true, true);
        }
        let [least, most] = [self.start.iter().min(), self.start.iter().max()].map(|at| at.copied().unwrap_or(0));
        let (first, last) = (self.add_variable(least), self.add_variable(most));
        for (variable, [from_below, from_above]) in (0..).zip(is_held) {
            self.prefer(first, variable, 0, if from_below { 0 } else { BINDING });
            self.prefer(variable, last, 0, if from_above { 0 } else { BINDING });
        }
        self.pull(first, last, weight);
        first
    }

    /// Positions that keep every demand exactly, and are optimal unless the program is very large. `None` if the demands
    /// contradict each other.
    pub(crate) fn solve(&self, solver: Solver) -> Option<Vec<Coord>> {
        self.solve_exactly_up_to(EXACT_LIMIT, solver)
    }

    /// The same for a program that starts near its optimum, or that only has to be near it.
    pub(crate) fn polish(&self, solver: Solver) -> Option<Vec<Coord>> {
        self.solve_exactly_up_to(POLISH_LIMIT, solver)
    }

    fn solve_exactly_up_to(&self, exact_limit: usize, solver: Solver) -> Option<Vec<Coord>> {
        let reduced = Reduced::new(self)?;
        let program = &reduced.program;
        let solution = match solver {
            _ if program.bounds.is_empty() => program.start.clone(),
            _ if program.start.len() > exact_limit => pieces::solve(program).or_else(|| program.optimum())?,
            #[cfg(feature = "highs")]
            Solver::Highs => highs::solve(program).or_else(|| program.optimum())?,
            _ => program.optimum()?,
        };
        Some(reduced.expand(&solution))
    }

    #[cfg(any(test, feature = "highs"))]
    fn is_feasible(&self, positions: &[Coord]) -> bool {
        self.bounds.iter().all(|bound| bound.price != BINDING || bound.slack(positions) >= 0)
    }
}
