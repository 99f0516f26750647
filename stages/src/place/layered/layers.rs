//! Gives each node a layer.
//!
//! Precondition: loops aside, the steps do not contradict each other.
//! Postcondition: each such step has its span, and the first layer is 0.

use orthopipe_schemas::{Axis, Coord, IdVec, NodeId, PX, Size};

use super::ranks::Step;
use crate::model::GAP;
use crate::solver::{Program, Solver};

/// Network simplex is not linear, so graphs with more arcs than this are layered piece by piece.
const MOST_EXACT_ARCS: usize = 200_000;
/// A shorter row of unrelated nodes is never broken.
const LONGEST_ROW: Coord = 600 * PX;

/// Minimises the steps' total span (Gansner, Koutsofios, North and Vo), under weights that `random` varies.
pub(super) fn assign(nodes: usize, steps: &[Step], mut random: Option<&mut fastrand::Rng>) -> IdVec<NodeId, u32> {
    let mut program = Program::new(vec![0; nodes]);
    for &Step { ends: [upper, lower], span, weight } in steps.iter().filter(|step| step.ends[0] != step.ends[1]) {
        program.require(upper.0, lower.0, span.into());
        program.pull(upper.0, lower.0, i64::from(weight) * random.as_mut().map_or(1, |random| random.i64(4..10)));
    }
    let layers =
        if steps.len() <= MOST_EXACT_ARCS { program.least_optimum() } else { program.polish(Solver::NetworkSimplex) };
    let layers = layers.expect("the steps do not contradict each other");
    let first = layers.iter().copied().min().unwrap_or(0);
    layers.into_iter().map(|layer| (layer - first) as u32).collect()
}

/// Arcs that break a long row of `nodes`, which no edge relates, into a block of several.
pub(super) fn wrapped(nodes: &[NodeId], size: impl Fn(NodeId) -> Size) -> impl Iterator<Item = [NodeId; 2]> {
    let [width, height] = Axis::BOTH.map(|axis| nodes.iter().map(|&node| (size(node)[axis] + GAP) as f64).sum::<f64>());
    let square = (width * height / nodes.len().max(1) as f64).sqrt();
    let rows = (width / (1.5 * square).max(LONGEST_ROW as f64)).ceil().max(1.0) as usize;
    nodes.iter().zip(nodes.iter().skip(nodes.len().div_ceil(rows))).map(|(&upper, &lower)| [upper, lower])
}

#[test]
fn a_short_branch_is_drawn_down_to_where_it_joins() {
    let steps = [[0, 1], [1, 2], [2, 3], [3, 4], [5, 6], [6, 4]].map(|arc| arc.map(NodeId).into());
    assert_eq!(*assign(7, &steps, None), [0, 1, 2, 3, 4, 2, 3]);
}
