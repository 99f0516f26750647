//! Keeps the grid of a large graph near-linear, by cutting each line down to the neighbourhood of its box.
//!
//! Whole lines through empty space can cross quadratically often, far from any edge that could use them.
//! Postcondition: the rings are whole, and the grid is connected.

use std::collections::BTreeMap;

use orthopipe_schemas::{Axis, Coord, Graph, IdVec, NodeId, Point, Rect, Side, Span};
use petgraph::unionfind::UnionFind;

use super::channels::BySide;
use super::grid::{Grid, intersect};
use super::lines::{Beam, Stub};
use super::sweep::Scene;
use crate::support::Sort;

pub(super) fn grid(
    graph: &Graph,
    scene: &Scene<'_>,
    rings: &BySide<Beam>,
    from_ports: &[Beam],
    stubs: &[Stub],
) -> Grid {
    let boxes = scene.boxes;
    let corner = |node: NodeId, sides: [Side; 2]| {
        let [x, y] = sides.map(|side| rings[node][side as usize].at);
        Point::new(x, y)
    };
    let top_left = |node: NodeId| corner(node, [Side::West, Side::North]);
    let ring = |node: NodeId| Rect::between(top_left(node), corner(node, [Side::East, Side::South]));
    let reach =
        (boxes.iter().map(|rect| i128::from(rect.width + rect.height)).sum::<i128>() / boxes.len() as i128) as Coord;

    let mut windows: IdVec<NodeId, Rect> = boxes.ids().map(ring).collect();
    let mut lines = Vec::new();
    for (edge, from_ports) in graph.edges.iter().zip(from_ports.chunks(2)) {
        let window = ring(edge.source.node).union(ring(edge.target.node));
        for (end, &line) in edge.ends().into_iter().zip(from_ports) {
            windows[end.node] = windows[end.node].union(window);
            lines.push(cut(line, window.inflated(reach)));
        }
    }
    for (ring, window) in rings.iter().zip(&windows) {
        lines.extend(ring.map(|line| cut(line, window.inflated(reach))));
    }
    let grid = intersect(lines.iter().copied(), stubs);

    let mut parts = UnionFind::<u32>::new(grid.vertices.len());
    for [a, b] in &grid.links {
        parts.union(a.0, b.0);
    }
    let mut from_the_left: Vec<NodeId> = boxes.ids().collect();
    from_the_left.order_by_key(|&node| boxes[node].x);
    let mut leftmost = BTreeMap::new();
    for &node in &from_the_left {
        leftmost.entry(parts.find_mut(grid.vertex_at(top_left(node)).0)).or_insert(node);
    }
    if leftmost.len() == 1 {
        return grid;
    }
    // Each part reaches out to the ring of a box further left, or to the leftmost line of all.
    lines.push(rings[from_the_left[0]][Side::West as usize]);
    lines.extend(leftmost.into_values().map(|node| {
        let line = rings[node][Side::North as usize];
        Beam { span: Span { high: top_left(node)[Axis::X], ..line.span }, ..line }
    }));
    intersect(lines.into_iter(), stubs)
}

fn cut(line: Beam, window: Rect) -> Beam {
    let within = window.span(line.axis);
    Beam { span: Span { low: line.span.low.max(within.low), high: line.span.high.min(within.high) }, ..line }
}
