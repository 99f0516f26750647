//! The linear program of a pass: positions that keep least distances at the least weighted length.
//!
//! All its constraints are differences, so its dual is a minimum-cost flow and its vertices are integers.

mod highs;
mod network;
mod reduce;
mod slabs;
#[cfg(test)]
mod tests;

use orthopipe_schemas::Coord;

pub(super) use highs::solve_quietly;
use reduce::Reduced;

/// What solves the linear programs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Solver {
    Highs,
    NetworkSimplex,
}

/// The most variables, after reduction, of a program that is solved exactly.
const EXACT_LIMIT: usize = 30_000;

/// The same where an earlier pass has done the far-reaching work.
const POLISH_LIMIT: usize = 6_000;

/// The most variables in each slab of a larger one.
const SLAB: usize = 8_000;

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
pub(super) struct Program {
    /// The position at which the search for each variable begins. It need not be feasible.
    start: Vec<Coord>,
    weights: Vec<i64>,
    bounds: Vec<Bound>,
    /// `x[high] - x[low] == least`.
    links: Vec<Bound>,
}

impl Program {
    pub(super) fn new(start: Vec<Coord>) -> Program {
        Program { weights: vec![0; start.len()], start, ..Program::default() }
    }

    pub(super) fn add_variable(&mut self, start: Coord) -> u32 {
        self.start.push(start);
        self.weights.push(0);
        self.start.len() as u32 - 1
    }

    /// Demands `x[high] - x[low] >= least`.
    pub(super) fn require(&mut self, low: u32, high: u32, least: Coord) {
        self.prefer(low, high, least, BINDING);
    }

    /// Charges `price` for each unit by which `x[high] - x[low]` is below `least`.
    pub(super) fn prefer(&mut self, low: u32, high: u32, least: Coord, price: i64) {
        self.bounds.push(Bound { low, high, least, price });
    }

    /// Charges `price` for each unit by which `x[high] - x[low]` differs from `distance`.
    pub(super) fn aim(&mut self, low: u32, high: u32, distance: Coord, price: i64) {
        self.pull(low, high, price);
        self.prefer(low, high, distance, 2 * price);
    }

    /// Demands `x[high] - x[low] == distance`.
    pub(super) fn link(&mut self, low: u32, high: u32, distance: Coord) {
        self.links.push(Bound { low, high, least: distance, price: BINDING });
    }

    /// Charges `weight * (x[high] - x[low])`.
    pub(super) fn pull(&mut self, low: u32, high: u32, weight: i64) {
        self.weights[high as usize] += weight;
        self.weights[low as usize] -= weight;
    }

    /// Positions that keep every demand exactly, and are optimal unless the program is very large. `None` if the demands
    /// contradict each other.
    pub(super) fn solve(&self, solver: Solver) -> Option<Vec<Coord>> {
        self.solve_exactly_up_to(EXACT_LIMIT, solver)
    }

    /// The same for a program that starts near its optimum, where slabs lose little.
    pub(super) fn polish(&self, solver: Solver) -> Option<Vec<Coord>> {
        self.solve_exactly_up_to(POLISH_LIMIT, solver)
    }

    fn solve_exactly_up_to(&self, exact_limit: usize, solver: Solver) -> Option<Vec<Coord>> {
        let reduced = Reduced::new(self)?;
        let program = &reduced.program;
        let solution = match solver {
            _ if program.bounds.is_empty() => program.start.clone(),
            _ if program.start.len() > exact_limit => {
                slabs::solve(program, SLAB.min(program.start.len() / 4 + 2)).or_else(|| network::solve(program))?
            }
            Solver::Highs => highs::solve(program).or_else(|| network::solve(program))?,
            Solver::NetworkSimplex => network::solve(program)?,
        };
        Some(reduced.expand(&solution))
    }

    fn is_feasible(&self, positions: &[Coord]) -> bool {
        self.bounds.iter().all(|bound| bound.price != BINDING || bound.slack(positions) >= 0)
    }
}
