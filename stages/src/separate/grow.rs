//! One round of GTree: stretches the edges of a spanning tree that prefers the deepest overlaps.
//!
//! Precondition: the centres are distinct, and the pairs connect all boxes.
//! Postcondition: the two boxes of each tree edge are `gap` apart, and their centres keep their direction.

use orthopipe_schemas::{Axis, Coord, IdVec, NodeId, Point, Rect};
use petgraph::unionfind::UnionFind;

pub(super) fn along_tree(boxes: &mut IdVec<NodeId, Rect>, pairs: &[[NodeId; 2]], gap: Coord) {
    let mut cheapest_first: Vec<_> = pairs.iter().map(|&[a, b]| (cost(boxes[a], boxes[b], gap), [a, b])).collect();
    cheapest_first.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let mut joined = UnionFind::<u32>::new(boxes.len());
    let mut tree = IdVec::filled(Vec::new(), boxes.len());
    for (_, [a, b]) in cheapest_first {
        if joined.union(a.0, b.0) {
            tree[a].push(b);
            tree[b].push(a);
        }
    }

    let before = boxes.clone();
    let mut pending = vec![(NodeId(0), NodeId(0))];
    while let Some((parent, node)) = pending.pop() {
        for &child in tree[node].iter().filter(|&&child| child != parent) {
            let step =
                scaled(before[child].centre() - before[node].centre(), stretch(before[node], before[child], gap));
            boxes[child] = Rect::centred(boxes[node].centre() + step, before[child].size());
            pending.push((node, child));
        }
    }
}

/// Scales the distances between all centres by the factor that the worst of `pairs` needs.
pub(super) fn evenly(boxes: &mut IdVec<NodeId, Rect>, pairs: &[[NodeId; 2]], gap: Coord) {
    let factor = pairs.iter().map(|&[a, b]| stretch(boxes[a], boxes[b], gap)).fold(1.0, f64::max);
    let origin = boxes[NodeId(0)].centre();
    for rect in boxes.iter_mut() {
        *rect = Rect::centred(origin + scaled(rect.centre() - origin, factor), rect.size());
    }
}

fn scaled(step: Point, factor: f64) -> Point {
    Point::new((step.x as f64 * factor).round() as Coord, (step.y as f64 * factor).round() as Coord)
}

/// The factor, one or more, by which the distance of the centres must grow to leave `gap` between the boxes.
fn stretch(a: Rect, b: Rect, gap: Coord) -> f64 {
    let apart = b.centre() - a.centre();
    let [x, y] = Axis::BOTH.map(|axis| ((a.size()[axis] + b.size()[axis]) / 2 + gap) as f64 / apart[axis].abs() as f64);
    x.min(y).max(1.0)
}

/// The distance between the boxes; where they are too near, minus the distance that they must move.
fn cost(a: Rect, b: Rect, gap: Coord) -> f64 {
    let length = |x: Coord, y: Coord| (x as f64 * x as f64 + y as f64 * y as f64).sqrt();
    let [x, y] = Axis::BOTH.map(|axis| (-a.span(axis).overlap(b.span(axis))).max(0));
    let (apart, stretch) = (b.centre() - a.centre(), stretch(a, b, gap));
    if stretch > 1.0 { (1.0 - stretch) * length(apart.x, apart.y) } else { length(x, y) }
}
