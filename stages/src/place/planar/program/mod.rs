//! Linear programs over differences of integer variables, with hard and soft constraints.
//!
//! Such a program is the dual of a minimum-cost flow, in which a soft constraint is an arc of limited capacity.

mod piecewise;

use crate::solver::MinCostFlow;

const HARD: i64 = MinCostFlow::UNLIMITED;

/// Asks that `x[high] - x[low] >= gap`, and charges `penalty` for each unit that is missing.
#[derive(Clone, Copy)]
struct Term {
    low: u32,
    high: u32,
    gap: i64,
    penalty: i64,
}

#[derive(Clone)]
pub(super) struct Program {
    weights: Vec<i64>,
    terms: Vec<Term>,
}

impl Program {
    pub(super) fn new(variables: usize) -> Program {
        Program { weights: vec![0; variables], terms: Vec::new() }
    }

    pub(super) fn variable_count(&self) -> usize {
        self.weights.len()
    }

    pub(super) fn add_variable(&mut self) -> u32 {
        self.weights.push(0);
        self.weights.len() as u32 - 1
    }

    pub(super) fn require(&mut self, low: u32, high: u32, gap: i64) {
        self.prefer(low, high, gap, HARD);
    }

    pub(super) fn prefer(&mut self, low: u32, high: u32, gap: i64, penalty: i64) {
        if low != high && penalty > 0 {
            self.terms.push(Term { low, high, gap, penalty });
        }
    }

    /// Adds `weight * (x[high] - x[low])` to what is minimised.
    pub(super) fn pull(&mut self, low: u32, high: u32, weight: i64) {
        self.weights[low as usize] -= weight;
        self.weights[high as usize] += weight;
    }

    /// An optimum, up to a common offset. Precondition: there is one.
    pub(super) fn solve(&self) -> Vec<i64> {
        let mut network = MinCostFlow::new(self.weights.len());
        self.weights.iter().enumerate().for_each(|(variable, weight)| network.add_supply(variable, -weight));
        for term in &self.terms {
            network.add_arc(term.low as usize, term.high as usize, term.penalty, -term.gap);
        }
        network.solve().expect("the program has an optimum").prices.into_iter().map(|price| -price).collect()
    }

    /// Values from zero up that minimise the program plus `weight` times the greatest value.
    ///
    /// Precondition: the hard constraints form no cycle, and `known` meets them. A large program is not solved
    /// exactly but improved piece by piece, from `known` if that is given.
    pub(super) fn solve_narrowly(mut self, weight: i64, known: Option<&[i64]>) -> Vec<i64> {
        self.drop_repeats();
        let variables = self.weights.len();
        let mut is_held = vec![[false; 2]; variables];
        for term in self.terms.iter().filter(|term| term.penalty == HARD) {
            (is_held[term.high as usize][0], is_held[term.low as usize][1]) = (true, true);
        }
        let (start, end) = (self.add_variable(), self.add_variable());
        for (variable, [from_below, from_above]) in (0..).zip(is_held) {
            if !from_below {
                self.require(start, variable, 0);
            }
            if !from_above {
                self.require(variable, end, 0);
            }
        }
        self.pull(start, end, weight);
        let values = if self.is_small() { self.solve() } else { self.solve_piecewise(known) };
        values[..variables].iter().map(|value| value - values[variables]).collect()
    }

    fn drop_repeats(&mut self) {
        self.terms.sort_unstable_by_key(|term| (term.low, term.high, -term.penalty, -term.gap));
        self.terms.dedup_by(|term, kept| (term.low, term.high, term.penalty) == (kept.low, kept.high, HARD));
    }
}
