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
mod map;
mod planarity;
mod program;
mod search;
mod shape;
#[cfg(test)]
mod tests;

use orthopipe_schemas::{Coord, Graph, PX, Paths, Placement, Point, Rect};
use rayon::prelude::*;

use self::bundles::Bundles;
use crate::Effort;
use crate::components::split;
use crate::layout::{Layout, assemble};

/// The distance between things that face each other.
const GAP: Coord = 12 * PX;
/// The distance from a port to the corners of its box.
const MARGIN: Coord = GAP / 2;

pub(super) fn place(graph: &Graph, seed: u64, effort: Effort) -> (Placement, Paths) {
    let components = split(graph);
    let layouts: Vec<Layout> = components.par_iter().map(|part| search::draw(&part.graph, seed, effort)).collect();
    assemble(graph, &components, &layouts, &rows(&layouts))
}

/// Whether the graph needs so many crossings that planarising it would take too long. Near-linear.
pub(super) fn is_hopeless(graph: &Graph) -> bool {
    const MOST_EXCESS: usize = 400;
    let is_dense = |graph: &Graph| crossings::excess(&Bundles::new(graph)) > MOST_EXCESS + graph.nodes.len() / 200;
    graph.edges.len() > MOST_EXCESS && split(graph).iter().any(|part| is_dense(&part.graph))
}

/// Offsets that set the layouts in rows of about the width of a square.
fn rows(layouts: &[Layout]) -> Vec<Point> {
    let cells: Vec<Rect> = layouts.iter().map(|layout| layout.bounds().inflated(GAP)).collect();
    let width = cells.iter().map(|cell| cell.width as f64 * cell.height as f64).sum::<f64>().sqrt() as Coord;
    let (mut corner, mut bottom) = (Point::new(-GAP, -GAP), 0);
    let offset = |cell: &Rect| {
        if corner.x >= width {
            corner = Point::new(-GAP, bottom);
        }
        let offset = corner - cell.min();
        (corner.x, bottom) = (corner.x + cell.width, bottom.max(corner.y + cell.height));
        offset
    };
    cells.iter().map(offset).collect()
}

/// The random numbers of one of several independent searches.
fn random(seed: u64, stream: u64) -> fastrand::Rng {
    fastrand::Rng::with_seed(fastrand::Rng::with_seed(seed).u64(..) ^ fastrand::Rng::with_seed(!stream).u64(..))
}
