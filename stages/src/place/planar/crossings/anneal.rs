//! Lowers the cost of a sketch by taking out nodes near crossings and drawing them again.
//!
//! While it is hot a node may go to a face that costs more, which leads out of local minima.
//! Postcondition: the sketch costs no more than before.

use orthopipe_schemas::IdVec;

use super::insert::Inserter;
use super::sketch::Sketch;
use crate::place::planar::budget::CrossingBudget;
use crate::place::planar::map::Vertex;

/// How likely, at first, a node goes to a face that costs one more than the best.
const HEAT: f64 = 0.3;
/// The crossings of a nearly planar graph are hard to lose, so they get the moves of this many more.
const EXTRA_CROSSINGS: usize = 5;

/// Nodes that are `pinned` stay: taking out a cut vertex would lose the place of what hangs on it.
pub(super) fn anneal(
    sketch: &mut Sketch,
    inserter: &mut Inserter,
    pinned: &IdVec<Vertex, bool>,
    budget: CrossingBudget,
) {
    let moves = budget.moves * (sketch.crossing_count() + EXTRA_CROSSINGS).min(sketch.node_count()) as u64;
    let (start, mut cost) = (inserter.steps, sketch.cost());
    let (mut best, mut best_cost) = (sketch.clone(), cost);
    // A copy takes time in proportion to the sketch, so large ones are copied less often.
    let copy_interval = 1 + sketch.map.dart_count() as u64 / 500;
    let mut wires = Vec::new();
    for done in 0..moves {
        let progress = f64::max(done as f64 / moves as f64, (inserter.steps - start) as f64 / budget.steps as f64);
        if cost == 0 || progress >= 1.0 {
            break;
        }
        let node = node_near_crossing(sketch, &mut inserter.random);
        if pinned[node] {
            continue;
        }
        wires.clear();
        let freed = sketch.erase_star(node, &mut wires);
        let heat = HEAT * (1.0 - 1.1 * progress).max(0.0);
        let spent = inserter.insert_star(sketch, node, &mut wires, freed + u64::from(heat > 0.0), heat);
        cost = cost - freed + spent.expect("the old place is within the bound");
        if cost < best_cost && done % copy_interval == 0 {
            (best, best_cost) = (sketch.clone(), cost);
        }
    }
    if best_cost < cost {
        *sketch = best;
    }
}

/// An end of a crossed wire, or a node a short random walk from there.
pub(super) fn node_near_crossing(sketch: &Sketch, random: &mut fastrand::Rng) -> Vertex {
    let mut dart = sketch.crossing(random.usize(..sketch.crossing_count()));
    loop {
        for _ in 0..random.u8(..4) {
            dart = sketch.map.next(dart);
        }
        dart = sketch.crossings_ahead(dart).last().unwrap_or(dart).twin();
        if random.u8(..10) < 7 {
            return sketch.map.origin(dart);
        }
    }
}
