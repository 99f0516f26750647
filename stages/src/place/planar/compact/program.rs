//! The linear program of one axis: least distances between lines, and lengths to be minimised.

use orthopipe_schemas::Coord;

use super::frame::Line;
use crate::solver::Separation;

#[derive(Clone)]
pub(super) struct Program {
    weights: Vec<i64>,
    /// The lower variable, the higher one and their least distance. They form no cycle.
    gaps: Vec<(u32, u32, Coord)>,
}

impl Program {
    pub(super) fn new(variables: usize) -> Program {
        Program { weights: vec![0; variables], gaps: Vec::new() }
    }

    pub(super) fn add_variable(&mut self) -> u32 {
        self.weights.push(0);
        self.weights.len() as u32 - 1
    }

    /// Keeps `gap` free between the two lines, beyond their widths.
    pub(super) fn separate(&mut self, low: Line, high: Line, gap: Coord) {
        self.require(low.variable, high.variable, low.half_width + gap + high.half_width);
    }

    pub(super) fn require(&mut self, low: u32, high: u32, gap: Coord) {
        self.gaps.push((low, high, gap));
    }

    pub(super) fn pull(&mut self, low: Line, high: Line, weight: i64) {
        self.weights[low.variable as usize] -= weight;
        self.weights[high.variable as usize] += weight;
    }

    /// Minimises the pulls plus `extent_weight` times the whole extent.
    pub(super) fn solve(mut self, extent_weight: i64) -> Vec<Coord> {
        let variables = self.weights.len();
        self.gaps.sort_unstable_by_key(|&(low, high, gap)| (low, high, -gap));
        self.gaps.dedup_by_key(|&mut (low, high, _)| (low, high));
        let mut problem = Separation::new(variables + 2);
        let (start, end) = (variables, variables + 1);
        let mut is_held = vec![[false; 2]; variables];
        for &(low, high, gap) in &self.gaps {
            problem.require(low as usize, high as usize, gap);
            (is_held[high as usize][0], is_held[low as usize][1]) = (true, true);
        }
        for (variable, [from_below, from_above]) in is_held.into_iter().enumerate() {
            problem.pull(start, variable, self.weights[variable]);
            if !from_below {
                problem.require(start, variable, 0);
            }
            if !from_above {
                problem.require(variable, end, 0);
            }
        }
        problem.pull(start, end, extent_weight);
        let mut places = problem.solve().expect("the constraints of a shape form no cycle");
        places.truncate(variables);
        places
    }
}
