//! Solves a program without links exactly, by the network simplex method.

use std::collections::BinaryHeap;

use orthopipe_schemas::Coord;

use super::Program;
use crate::solver::flow::{Flow, MinCostFlow};
use crate::support::Lists;

impl Program {
    /// An optimum, however large the program is. `None` if there is none.
    pub(crate) fn optimum(&self) -> Option<Vec<Coord>> {
        Some(self.positions(&self.dual()?))
    }

    /// Of the optima without a negative value, the least.
    ///
    /// The optima are the solutions in which every bound with flow is tight. Dijkstra's algorithm on the slacks finds
    /// how far each variable can drop from one of them.
    pub(crate) fn least_optimum(&self) -> Option<Vec<Coord>> {
        let dual = self.dual()?;
        let positions = self.positions(&dual);
        let holds = self.bounds.iter().zip(&dual.flows).flat_map(|(bound, &flow)| {
            let slack = bound.slack(&positions);
            let forwards = (flow < bound.price).then_some((bound.low as usize, (bound.high as usize, slack)));
            forwards.into_iter().chain((flow > 0).then_some((bound.high as usize, (bound.low as usize, -slack))))
        });
        let holds_up = Lists::new(positions.len(), holds);
        let mut drops = positions.clone();
        let mut queue: BinaryHeap<(Coord, usize)> = drops.iter().map(|drop| -drop).zip(0..).collect();
        while let Some((key, holder)) = queue.pop() {
            for &(held, slack) in if -key == drops[holder] { &holds_up[holder] } else { &[] } {
                if slack - key < drops[held] {
                    drops[held] = slack - key;
                    queue.push((key - slack, held));
                }
            }
        }
        Some(positions.iter().zip(drops).map(|(at, drop)| at - drop).collect())
    }

    fn dual(&self) -> Option<Flow> {
        debug_assert!(self.links.is_empty());
        let mut network = MinCostFlow::new(self.start.len());
        self.weights.iter().enumerate().for_each(|(variable, weight)| network.add_supply(variable, -weight));
        for bound in &self.bounds {
            network.add_arc(bound.low as usize, bound.high as usize, bound.price, bound.slack(&self.start));
        }
        network.solve()
    }

    fn positions(&self, Flow { prices, .. }: &Flow) -> Vec<Coord> {
        self.start.iter().zip(prices).map(|(start, price)| start + prices[0] - price).collect()
    }
}
