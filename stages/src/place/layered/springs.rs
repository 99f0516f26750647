//! Positions on a line that keep least distances and are pulled together by springs of constant force.

use orthopipe_schemas::Coord;

use crate::model::GAP;
use crate::solver::{Program, Solver};

const REWEIGHTING_ROUNDS: usize = 2;
/// Centring a box moves its own parent off centre, so a tree needs a round for each level.
const CENTRING_ROUNDS: usize = 6;
/// How many times stiffer an aligning spring becomes once it is at rest.
const STIFFENING: i64 = 4;

/// A variable plus a constant.
#[derive(Clone, Copy, Default)]
pub(super) struct Term {
    variable: u32,
    offset: Coord,
}

impl Term {
    pub(super) fn plus(self, offset: Coord) -> Term {
        Term { offset: self.offset + offset, ..self }
    }

    pub(super) fn value(self, solution: &[Coord]) -> Coord {
        solution[self.variable as usize] + self.offset
    }
}

#[derive(Default)]
pub(super) struct Springs {
    program: Program,
    /// The ends and the force of the springs that align, which are not in the program.
    aligning: Vec<([Term; 2], i64)>,
    /// Likewise, the three terms of which the second should lie halfway between the others.
    centring: Vec<([Term; 3], i64)>,
}

impl Springs {
    pub(super) fn variable(&mut self) -> Term {
        Term { variable: self.program.add_variable(0), offset: 0 }
    }

    /// Demands `low <= high`.
    pub(super) fn require(&mut self, low: Term, high: Term) {
        self.program.require(low.variable, high.variable, low.offset - high.offset);
    }

    /// Charges `force` for each unit between `a` and `b`.
    pub(super) fn attract(&mut self, a: Term, b: Term, force: i64) {
        attract(&mut self.program, [a, b], force);
    }

    /// Like `attract`, where it matters more whether `a` and `b` differ than by how much.
    pub(super) fn align(&mut self, a: Term, b: Term, force: i64) {
        self.aligning.push(([a, b], force));
    }

    /// Charges `force` for each unit by which the second of `terms` is off the middle of the others.
    pub(super) fn centre(&mut self, terms: [Term; 3], force: i64) {
        self.centring.push((terms, force));
    }

    /// Good positions. If `is_thorough`, aligning springs that are nearly at rest are then stiffened and the others
    /// slackened, which brings more of them to rest. The demands must not contradict each other.
    pub(super) fn solve(self, is_thorough: bool) -> Vec<Coord> {
        let solve = |start: &[Coord], force: &dyn Fn([Term; 2], i64) -> i64| {
            let mut program = self.program.clone();
            program.start_at(start);
            self.aligning.iter().for_each(|&(ends, given)| attract(&mut program, ends, force(ends, given)));
            // The middle is no difference of two variables, so each round takes half of the last one's width.
            for &([first, middle, last], force) in self.centring.iter().filter(|_| !start.is_empty()) {
                let half = (last.value(start) - first.value(start)) / 2;
                for [low, high] in [[first, middle], [middle, last]] {
                    program.prefer(low.variable, high.variable, low.offset - high.offset + half, force);
                }
            }
            let solve = if is_thorough { Program::solve } else { Program::polish };
            solve(&program, Solver::NetworkSimplex)
                .expect("layers and pegs are ordered, so their distances can be kept")
        };
        let mut at = solve(&[], &|_, force| force);
        for round in 0..if is_thorough { CENTRING_ROUNDS } else { 0 } {
            let stretch = |[a, b]: [Term; 2]| (a.value(&at) - b.value(&at)).abs();
            let is_centred = |&([first, middle, last], _): &([Term; 3], i64)| {
                (stretch([first, middle]) - stretch([middle, last])).abs() < GAP / 2
            };
            let is_aligned = round >= REWEIGHTING_ROUNDS || self.aligning.iter().all(|&(ends, _)| stretch(ends) == 0);
            if is_aligned && self.centring.iter().all(is_centred) {
                break;
            }
            at = solve(&at, &|ends, force| (force * STIFFENING * GAP / (GAP + stretch(ends))).max(1));
        }
        at
    }
}

fn attract(program: &mut Program, [a, b]: [Term; 2], force: i64) {
    program.prefer(a.variable, b.variable, a.offset - b.offset, force);
    program.prefer(b.variable, a.variable, b.offset - a.offset, force);
}
