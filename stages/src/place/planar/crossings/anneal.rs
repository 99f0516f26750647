//! Lowers the cost of a tangle by taking out nodes near crossings and drawing them again.
//!
//! While it is hot a node may go to a face that costs more, which leads out of local minima.
//! Postcondition: the tangle costs no more than before.

use orthopipe_schemas::IdVec;

use super::insert::Inserter;
use super::tangle::Tangle;
use crate::place::planar::budget::CrossingBudget;
use crate::place::planar::map::Vertex;

/// How likely, at first, a node goes to a face that costs one more than the best.
const HEAT: f64 = 0.3;
/// The crossings of a nearly planar graph are hard to lose, so they get the moves of this many more.
const EXTRA_CROSSINGS: usize = 5;

/// Cut vertices stay: taking one out would lose the place of what hangs on it.
pub(super) fn anneal(
    tangle: &mut Tangle,
    inserter: &mut Inserter,
    is_cut: &IdVec<Vertex, bool>,
    budget: CrossingBudget,
) {
    let moves = budget.moves * (tangle.crossing_count() + EXTRA_CROSSINGS).min(tangle.node_count()) as u64;
    let (start, mut cost) = (inserter.steps, tangle.cost());
    let (mut best, mut best_cost) = (tangle.clone(), cost);
    // A copy takes time in proportion to the tangle, so large ones are copied less often.
    let copy_interval = 1 + tangle.map.dart_count() as u64 / 500;
    let mut wires = Vec::new();
    for done in 0..moves {
        let progress = f64::max(done as f64 / moves as f64, (inserter.steps - start) as f64 / budget.steps as f64);
        if cost == 0 || progress >= 1.0 {
            break;
        }
        let node = node_near_crossing(tangle, &mut inserter.random);
        if is_cut[node] {
            continue;
        }
        wires.clear();
        let freed = tangle.erase_star(node, &mut wires);
        let heat = HEAT * (1.0 - 1.1 * progress).max(0.0);
        let spent = inserter.insert_star(tangle, node, &mut wires, freed + u64::from(heat > 0.0), heat);
        cost = cost - freed + spent.expect("the old place is within the bound");
        if cost < best_cost && done % copy_interval == 0 {
            (best, best_cost) = (tangle.clone(), cost);
        }
    }
    if best_cost < cost {
        *tangle = best;
    }
}

/// An end of a crossed wire, or a node a short random walk from there.
pub(super) fn node_near_crossing(tangle: &Tangle, random: &mut fastrand::Rng) -> Vertex {
    let mut dart = tangle.crossing(random.usize(..tangle.crossing_count()));
    loop {
        for _ in 0..random.u8(..4) {
            dart = tangle.map.next(dart);
        }
        dart = tangle.crossings_ahead(dart).last().unwrap_or(dart).twin();
        if random.u8(..10) < 7 {
            return tangle.map.origin(dart);
        }
    }
}
