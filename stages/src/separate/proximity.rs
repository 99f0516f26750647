//! Finds the pairs of boxes that lie near each other.

use std::collections::BTreeSet;

use orthopipe_schemas::{Coord, IdVec, NodeId, Point, Rect};
use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation};

use crate::support::{RectIndex, Sort};

/// The pairs of boxes that come within `margin` of each other on both axes, by their first box.
pub(crate) fn meeting_pairs(boxes: &IdVec<NodeId, Rect>, margin: Coord) -> impl Iterator<Item = [NodeId; 2]> {
    let index = RectIndex::new(boxes.ids().zip(boxes.iter().copied()));
    boxes.entries().flat_map(move |(id, rect)| {
        let mut pairs: Vec<_> =
            index.meeting(rect.inflated(margin)).filter(|&other| id < other).map(|other| [id, other]).collect();
        pairs.order();
        pairs
    })
}

/// Moves boxes with one centre onto a tiny square grid, which gives them directions to part in.
pub(super) fn part_equal_centres(boxes: &mut IdVec<NodeId, Rect>) {
    let mut sorted: Vec<(Point, NodeId)> = boxes.entries().map(|(id, rect)| (rect.centre(), id)).collect();
    sorted.order();
    if sorted.windows(2).all(|pair| pair[0].0 != pair[1].0) {
        return;
    }
    let mut taken: BTreeSet<Point> = sorted.iter().map(|&(centre, _)| centre).collect();
    for heap in sorted.chunk_by(|a, b| a.0 == b.0) {
        let columns = (heap.len() as Coord - 1).isqrt() + 1;
        let offsets = (1..).map(|at| Point::new(at % columns, at / columns));
        for (&(_, id), offset) in heap[1..].iter().zip(offsets.filter(|&offset| taken.insert(heap[0].0 + offset))) {
            boxes[id] = boxes[id].moved(offset);
        }
    }
}

struct Site(Point, NodeId);

impl HasPosition for Site {
    type Scalar = f64;
    fn position(&self) -> Point2<f64> {
        Point2::new(self.0.x as f64, self.0.y as f64)
    }
}

/// The edges of the Delaunay triangulation of the centres, which must be distinct.
pub(super) fn delaunay_pairs(boxes: &IdVec<NodeId, Rect>) -> Vec<[NodeId; 2]> {
    let sites = boxes.entries().map(|(id, rect)| Site(rect.centre(), id)).collect();
    let mesh = DelaunayTriangulation::<Site>::bulk_load(sites).expect("every integer is in spade's range");
    mesh.undirected_edges().map(|edge| edge.vertices().map(|vertex| vertex.data().1)).collect()
}
