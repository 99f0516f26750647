//! Solves a program by the network simplex method.

use orthopipe_schemas::Coord;

use super::Program;
use crate::solver::MinCostFlow;

pub(super) fn solve(program: &Program) -> Option<Vec<Coord>> {
    let mut network = MinCostFlow::new(program.start.len());
    for (variable, weight) in program.weights.iter().enumerate() {
        network.add_supply(variable, -weight);
    }
    for bound in &program.bounds {
        network.add_arc(bound.low as usize, bound.high as usize, bound.price, bound.slack(&program.start));
    }
    let prices = network.solve()?.prices;
    Some(program.start.iter().zip(&prices).map(|(start, price)| start + prices[0] - price).collect())
}
