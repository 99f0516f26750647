//! Placement by topology, shape and metrics: fewest crossings, then fewest bends, then least length and area.
//!
//! Postcondition: every edge has an orthogonal route, and whatever faces each other is at least [`GAP`] apart.
//! Declared ports are not looked at.

mod blocks;
mod bundles;
mod compact;
mod crossings;
mod embed;
mod layout;
mod map;
mod planarity;
mod program;
mod shape;
#[cfg(test)]
mod tests;

use orthopipe_schemas::{Coord, Graph, IdVec, PX, Paths, Placement, Point, Rect};
use rayon::prelude::*;

use self::bundles::Bundles;
use self::compact::Geometry;
use self::crossings::Solutions;
use self::layout::Layout;
use crate::Effort;
use crate::components::split;

/// The distance between things that face each other.
const GAP: Coord = 12 * PX;
/// The distance from a port to the corners of its box.
const MARGIN: Coord = GAP / 2;

fn knob(name: &'static str, default: f64) -> f64 {
    static ALL: std::sync::LazyLock<Vec<(String, f64)>> = std::sync::LazyLock::new(|| {
        std::env::vars().filter_map(|(k, v)| Some((k.strip_prefix("K_")?.to_owned(), v.parse().ok()?))).collect()
    });
    ALL.iter().find(|it| it.0 == name).map_or(default, |it| it.1)
}

pub(super) fn place(graph: &Graph, seed: u64, effort: Effort) -> (Placement, Paths) {
    let components = split(graph);
    let layouts: Vec<Layout> = components.par_iter().map(|part| draw(&part.graph, seed, effort)).collect();
    let mut boxes = IdVec::filled(Rect::default(), graph.nodes.len());
    let mut routes = IdVec::filled(Vec::new(), graph.edges.len());
    for ((part, layout), offset) in components.iter().zip(&layouts).zip(rows(&layouts)) {
        part.nodes.iter().zip(&layout.boxes).for_each(|(&node, drawn)| boxes[node] = drawn.moved(offset));
        for (&edge, route) in part.edges.iter().zip(&layout.routes) {
            routes[edge] = route.iter().map(|&point| point + offset).collect();
        }
    }
    (Placement { boxes, flow: None }, Paths { routes })
}

/// Whether the graph needs so many crossings that planarising it would take too long. Near-linear.
pub(super) fn is_hopeless(graph: &Graph) -> bool {
    const MOST_EXCESS: usize = 700;
    let is_dense = |graph: &Graph| crossings::excess(&Bundles::new(graph)) > MOST_EXCESS + graph.nodes.len() / 50;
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

/// The best of several candidates for a connected graph.
fn draw(graph: &Graph, seed: u64, effort: Effort) -> Layout {
    let bundles = Bundles::new(graph);
    let solutions = Solutions::search(&bundles, seed, effort);
    let candidate = |index: usize| {
        let mut random = random(seed, index as u64);
        let daring = if index == 0 { 0.0 } else { knob("DARING", 0.4) };
        let embedding = embed::embed(&bundles, solutions.crossings(&bundles, index), daring, &mut random);
        let network = &embedding.network;
        let mut shape = shape::shape(&bundles, &embedding, knob("LEAN", 0.0) as i64, &mut random);
        let mut tried = Vec::new();
        for _ in 0..knob("ROUNDS", 3.0) as usize {
            let mut geometry = Geometry::new(&bundles, network, &shape);
            geometry.compact(&bundles, knob("PASSES", 4.0) as usize);
            let layout = geometry.layout(graph, &bundles);
            tried.push(((network.vertex_count(), layout.cost(graph)), layout));
            if !shape::relieve(&mut shape, &bundles, network, |dart| geometry.port(dart)) {
                break;
            }
        }
        tried.into_iter().min_by_key(|(cost, _)| *cost)
    };
    let candidates = knob("CANDS", 2.0) as usize;
    (0..candidates).into_par_iter().filter_map(candidate).min_by_key(|(cost, _)| *cost).expect("there is a candidate").1
}
