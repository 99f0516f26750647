//! Gives each node a layer.
//!
//! Precondition: loops aside, the arcs form no cycle.
//! Postcondition: each such arc leads to a later layer, and the first layer is 0.

use orthopipe_schemas::{Id, IdVec, NodeId};

use super::frame::Arcs;
use super::groups::{Groups, topological_order};
use crate::solver::Separation;

/// Network simplex is not linear, so graphs with more arcs than this are layered by a heuristic.
const MOST_EXACT_ARCS: usize = 200_000;
const TIGHTENING_ROUNDS: usize = 16;

/// Minimises the arcs' total span (Gansner, Koutsofios, North and Vo), under weights that `random` varies.
pub(super) fn assign(nodes: usize, arcs: &Arcs, mut random: Option<&mut fastrand::Rng>) -> IdVec<NodeId, u32> {
    let arcs: Vec<[usize; 2]> = arcs.iter().filter(|arc| arc[0] != arc[1]).map(|arc| arc.map(Id::index)).collect();
    let exact = (arcs.len() <= MOST_EXACT_ARCS).then(|| {
        let mut problem = Separation::new(nodes);
        for &[upper, lower] in &arcs {
            problem.require(upper, lower, 1);
            problem.pull(upper, lower, random.as_mut().map_or(1, |random| random.i64(4..10)));
        }
        problem.solve()
    });
    let layers = exact.flatten().unwrap_or_else(|| tightened_longest_paths(nodes, &arcs));
    let first = layers.iter().copied().min().unwrap_or(0);
    layers.into_iter().map(|layer| (layer - first) as u32).collect()
}

pub(super) fn total_span(arcs: &Arcs, layers: &IdVec<NodeId, u32>) -> usize {
    arcs.iter().map(|&[upper, lower]| (layers[lower] - layers[upper]).max(1) as usize).sum()
}

/// Starts each node as early as possible, then moves it as far as it can towards most of its neighbours.
fn tightened_longest_paths(nodes: usize, arcs: &[[usize; 2]]) -> Vec<i64> {
    let below = Groups::new(nodes, arcs.iter().map(|&[upper, lower]| (upper, lower)));
    let above = Groups::new(nodes, arcs.iter().map(|&[upper, lower]| (lower, upper)));
    let order = topological_order(&below, |node| node);
    let earliest = |layers: &[i64], node: usize| above[node].iter().map(|&upper| layers[upper] + 1).max();
    let latest = |layers: &[i64], node: usize| below[node].iter().map(|&lower| layers[lower] - 1).min();
    let mut layers = vec![0; nodes];
    for &node in &order {
        layers[node] = earliest(&layers, node).unwrap_or(0);
    }
    for _ in 0..TIGHTENING_ROUNDS {
        for &node in order.iter().rev().filter(|&&node| below[node].len() >= above[node].len()) {
            layers[node] = latest(&layers, node).unwrap_or(0);
        }
        for &node in order.iter().filter(|&&node| below[node].len() <= above[node].len()) {
            layers[node] = earliest(&layers, node).unwrap_or(0);
        }
    }
    layers
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_methods_draw_a_short_branch_down_to_where_it_joins() {
        let arcs = [[0, 1], [1, 2], [2, 3], [3, 4], [5, 6], [6, 4]];
        assert_eq!(tightened_longest_paths(7, &arcs), [0, 1, 2, 3, 4, 2, 3]);
        let arcs: Arcs = arcs.iter().map(|arc| arc.map(NodeId::new)).collect();
        assert_eq!(*assign(7, &arcs, None), [0, 1, 2, 3, 4, 2, 3]);
    }
}
