//! Placement by topology, shape and metrics: fewest crossings, then fewest bends, then least length and area.
//!
//! Postcondition: every edge has an orthogonal route, and whatever faces each other is at least [`GAP`] apart.
//! Declared ports are not looked at.

mod blocks;
mod budget;
mod bundles;
mod compact;
mod cost;
mod crossings;
mod embed;
mod form;
mod map;
mod nested;
#[cfg(test)]
mod nested_tests;
mod planarity;
mod search;
#[cfg(test)]
mod tests;

use orthopipe_schemas::{Coord, Graph};

use self::bundles::Bundles;
use super::Task;
use crate::model::{GAP, Layout, Model, Packing};

/// The distance from a port to the corners of its box.
const MARGIN: Coord = GAP / 2;

pub(super) fn place(model: &Model, task: Task) -> Layout {
    model.place_parts(Packing::PROVISIONAL, |part| {
        let task = Task { effort: budget::affordable(task.effort, part.nodes.len()), ..task };
        if part.is_nested() { nested::draw(part, task) } else { search::draw(part, &Bundles::new(part), task) }
    })
}

/// Whether the graph needs so many crossings that planarising it would take too long. Near-linear.
pub(super) fn is_hopeless(graph: &Model) -> bool {
    const MOST_EXCESS: usize = 400;
    let is_dense = |graph: &Graph| crossings::excess(&Bundles::new(graph)) > MOST_EXCESS + graph.nodes.len() / 200;
    graph.edges.len() > MOST_EXCESS && graph.split().iter().any(|part| is_dense(&part.model))
}

/// The random numbers of one of several independent searches.
fn random(seed: u64, stream: u64) -> fastrand::Rng {
    fastrand::Rng::with_seed(fastrand::Rng::with_seed(seed).u64(..) ^ fastrand::Rng::with_seed(!stream).u64(..))
}
