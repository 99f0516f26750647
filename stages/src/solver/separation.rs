//! Linear programs whose constraints are differences, solved as the dual of a minimum-cost flow.

use std::collections::BinaryHeap;

use super::flow::{Flow, MinCostFlow};

/// Minimises a weighted sum of integer variables, subject to least distances between pairs of them.
#[derive(Clone, Default)]
pub(crate) struct Separation {
    weights: Vec<i64>,
    gaps: Vec<(u32, u32, i64)>,
}

impl Separation {
    pub(crate) fn new(variables: usize) -> Separation {
        Separation { weights: vec![0; variables], gaps: Vec::new() }
    }

    pub(crate) fn add_variable(&mut self) -> usize {
        self.weights.push(0);
        self.weights.len() - 1
    }

    /// Demands `x[high] - x[low] >= gap`. The gap may be negative, and constraints may form cycles.
    pub(crate) fn require(&mut self, low: usize, high: usize, gap: i64) {
        self.gaps.push((low as u32, high as u32, gap));
    }

    /// Adds `weight * (x[high] - x[low])` to what is minimised.
    pub(crate) fn pull(&mut self, low: usize, high: usize, weight: i64) {
        self.weights[high] += weight;
        self.weights[low] -= weight;
    }

    /// Of the optimal solutions without a negative value, the least. `None` if there is no optimum.
    pub(crate) fn solve(&self) -> Option<Vec<i64>> {
        let mut network = MinCostFlow::new(self.weights.len());
        for (variable, weight) in self.weights.iter().enumerate() {
            network.add_supply(variable, -weight);
        }
        for &(low, high, gap) in &self.gaps {
            network.add_arc(low as usize, high as usize, MinCostFlow::UNLIMITED, -gap);
        }
        Some(self.least_optimum(&network.solve()?))
    }

    /// The optima are the solutions in which every constraint with flow is tight. Dijkstra's algorithm on
    /// the slacks finds how far each variable can drop from the optimum that the prices give.
    fn least_optimum(&self, Flow { flows, prices }: &Flow) -> Vec<i64> {
        let mut holds_up: Vec<(u32, u32, i64)> = Vec::with_capacity(self.gaps.len() + prices.len());
        for (&(low, high, gap), &flow) in self.gaps.iter().zip(flows) {
            holds_up.push((low, high, prices[low as usize] - prices[high as usize] - gap));
            holds_up.extend((flow > 0).then_some((high, low, 0)));
        }
        holds_up.sort_unstable_by_key(|&(holder, ..)| holder);

        let mut drops: Vec<i64> = prices.iter().map(|price| -price).collect();
        let mut queue: BinaryHeap<(i64, u32)> = prices.iter().copied().zip(0..).collect();
        while let Some((key, holder)) = queue.pop() {
            if -key > drops[holder as usize] {
                continue;
            }
            let first = holds_up.partition_point(|&(other, ..)| other < holder);
            for &(_, held, slack) in holds_up[first..].iter().take_while(|&&(other, ..)| other == holder) {
                if slack - key < drops[held as usize] {
                    drops[held as usize] = slack - key;
                    queue.push((key - slack, held));
                }
            }
        }
        prices.iter().zip(drops).map(|(price, drop)| -price - drop).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slack_variable_goes_to_the_stronger_pull() {
        let mut problem = Separation::new(3);
        let unrelated = problem.add_variable();
        problem.require(0, 2, 10);
        problem.require(0, 1, 2);
        problem.require(1, 2, 3);
        problem.pull(0, 1, 1);
        problem.pull(1, 2, 2);
        assert_eq!((problem.solve(), unrelated), (Some(vec![0, 7, 10, 0]), 3));
    }

    #[test]
    fn contradicting_constraints_have_no_solution() {
        let mut problem = Separation::new(2);
        problem.require(0, 1, 2);
        problem.require(1, 0, -1);
        assert_eq!(problem.solve(), None);
    }

    #[test]
    fn small_problems_agree_with_trying_everything() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..60 {
            let mut problem = Separation::new(4);
            for _ in 0..5 {
                let low = random.usize(0..3);
                let high = random.usize(low + 1..4);
                problem.require(low, high, random.i64(-1..3));
                problem.pull(low, high, random.i64(0..3));
            }
            let best = (0..7i64.pow(4))
                .map(|code| (0..4).map(|digit| code / 7i64.pow(digit) % 7).collect::<Vec<_>>())
                .filter(|x| problem.gaps.iter().all(|&(low, high, gap)| x[high as usize] - x[low as usize] >= gap))
                .min_by_key(|x| {
                    (x.iter().zip(&problem.weights).map(|(x, w)| x * w).sum::<i64>(), x.iter().sum::<i64>())
                });
            assert_eq!(problem.solve(), best);
        }
    }
}
