//! Fruchterman and Reingold's force-directed placement, over several levels of coarsening.
//!
//! Postcondition: each box has the size that its node asks for. Boxes of one component may overlap; the
//! components lie well apart, so that they have room to grow when their boxes are separated.

mod coarsen;
mod relax;
mod repulsion;
mod vector;

use orthopipe_schemas::{Axis, Id, IdVec, NodeId, PX, Placement, Point, Rect};

use crate::Effort;
use crate::model::{Layout, Model, Packing};
use coarsen::Level;
use vector::Vector;

/// The room that an edge of mean length leaves between two boxes of mean size.
const ROOM: f64 = 36.0 * PX as f64;

pub(super) fn place(model: &Model, seed: u64, effort: Effort) -> Placement {
    let packing = Packing { gap: ROOM as i64, aspect: 1.0, is_roomy: true };
    let place = |part: &Model| Layout { boxes: place_connected(part, seed, effort), routes: IdVec::default() };
    Placement { boxes: model.place_parts(packing, place).boxes, flow: None }
}

fn place_connected(graph: &Model, seed: u64, effort: Effort) -> IdVec<NodeId, Rect> {
    let links = graph.edges.iter().map(|edge| (edge.source.node.index(), edge.target.node.index()));
    // A frame is a point that draws its members together; `separate` fits it round them.
    let memberships = graph.nodes.ids().filter_map(|node| Some((node.index(), graph.parent(node)?.index())));
    let level = Level::new(graph.nodes.len(), links.chain(memberships));
    let mut points = relax::lay_out(&level, seed, effort);
    align_with_axes(&level, &mut points);

    // Stretching each axis by the boxes' mean extent makes wide boxes overlap no more often than square ones.
    let edge_length = level.mean_length(&points);
    let [x_scale, y_scale] = Axis::BOTH.map(|axis| {
        let total: f64 = graph.nodes.iter().map(|node| node.size[axis] as f64).sum();
        (total / graph.nodes.len() as f64 + ROOM) / edge_length
    });
    // Of the two ways to lie along the axes, the one that comes nearer a square.
    let extent = Vector::extent(points.iter().copied());
    if (extent.x > extent.y) == (x_scale > y_scale) {
        points.iter_mut().for_each(|point| *point = point.turned(Vector { x: 0.0, y: 1.0 }));
    }
    let centres = points.iter().map(|point| Point::new((point.x * x_scale) as i64, (point.y * y_scale) as i64));
    centres.zip(&graph.nodes).map(|(centre, node)| Rect::centred(centre, node.size)).collect()
}

/// Turns the layout so that its edges are as nearly horizontal or vertical as they can be.
fn align_with_axes(level: &Level, points: &mut [Vector]) {
    // Four times an edge's angle is the same for all four directions along the axes.
    let fourfold = level.links().fold(Vector::default(), |sum, (a, b)| {
        let way = (points[a] - points[b]).unit();
        let twofold = way.turned(way);
        sum + twofold.turned(twofold)
    });
    let (y, x) = libm::sincos(-libm::atan2(fourfold.y, fourfold.x) / 4.0);
    points.iter_mut().for_each(|point| *point = point.turned(Vector { x, y }));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{graph, random_multigraph};

    #[test]
    fn a_lattice_unfolds_along_the_axes() {
        let side = 15;
        let across = (0..side * side).filter(|node| node % side > 0).map(|node| (node - 1, node));
        let edges: Vec<_> = across.chain((side..side * side).map(|node| (node - side, node))).collect();
        let boxes = place(&(&graph(side * side, &edges)).into(), 1, Effort::Normal).boxes.to_vec();
        let step = |from: u32, to: u32| boxes[to as usize].centre() - boxes[from as usize].centre();
        let axis_of = |step: Point| if step.x.abs() > step.y.abs() { Axis::X } else { Axis::Y };
        let rows = axis_of(step(0, side - 1));
        for &(from, to) in &edges {
            let (axis, whole) = if to - from == 1 { (rows, side - 1) } else { (rows.other(), side * (side - 1)) };
            assert!(step(from, to)[axis] * step(0, whole)[axis].signum() > 0, "edge {from}-{to} is folded back");
        }
    }

    #[test]
    fn components_keep_apart_and_sizes_stay() {
        for seed in 0..20 {
            let graph = Model::from(&random_multigraph(seed, 30));
            let boxes = place(&graph, seed, Effort::Fast).boxes;
            assert!(boxes.iter().zip(&graph.nodes).all(|(rect, node)| rect.size() == node.size));
            let around = |part: &crate::model::Part| Rect::around(part.nodes.iter().map(|&id| boxes[id]));
            let bounds: Vec<Rect> = graph.split().iter().filter_map(around).collect();
            for (at, one) in bounds.iter().enumerate() {
                assert!(!bounds[..at].iter().any(|other| one.meets(*other)), "seed {seed}");
            }
        }
    }

    #[test]
    fn the_seed_decides() {
        let graph = Model::from(&graph(6, &[(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (3, 5)]));
        assert_eq!(place(&graph, 3, Effort::Normal), place(&graph, 3, Effort::Normal));
        assert_ne!(place(&graph, 3, Effort::Normal), place(&graph, 4, Effort::Normal));
    }
}
