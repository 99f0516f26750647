//! Stand-ins for the positions and routes that no stage has decided yet.

use std::f64::consts::TAU;

use orthopipe_schemas::{Anchor, Axis, Coord, Edge, Graph, IdVec, NodeId, PX, Point, Rect, Size, to_px};

use crate::write::tree::Tree;

/// How far an edge runs straight out of its port, and how far a loop reaches.
const STUB: Coord = 8 * PX;

/// The boxes side by side on a circle, clockwise from the top.
pub(super) fn ring(graph: &Graph) -> IdVec<NodeId, Rect> {
    let arcs: Vec<f64> = graph.nodes.iter().map(|node| to_px(node.size.width + node.size.height + STUB)).collect();
    let radius = arcs.iter().sum::<f64>() / TAU;
    let mut walked = -arcs.first().unwrap_or(&0.0) / 2.0;
    let place = |(node, arc): (&orthopipe_schemas::Node, &f64)| {
        let (sine, cosine) = ((walked + arc / 2.0) / radius).sin_cos();
        walked += arc;
        let whole = |share: f64| (share * radius).round() as Coord * PX;
        Rect::centred(Point::new(whole(sine), whole(-cosine)), node.size)
    };
    graph.nodes.iter().zip(&arcs).map(place).collect()
}

/// The boxes in rows, and the members of each frame in rows inside it.
pub(super) fn shelves(graph: &Graph, tree: &Tree) -> IdVec<NodeId, Rect> {
    let mut boxes: IdVec<NodeId, Rect> =
        graph.nodes.iter().map(|node| Rect::new(Point::default(), node.size)).collect();
    for frame in tree.outside_in().rev().filter_map(|node| tree.frame(node)) {
        let title = frame.title.map(|title| graph.labels[title].size).unwrap_or_default();
        let [north, east, south, west] = frame.padding;
        let end = shelve(tree.members(frame.node), Point::new(west, north + title.height), &mut boxes);
        let needed = Size::new(end.x.max(west + title.width) + east, end.y + south);
        boxes[frame.node] = boxes[frame.node].union(Rect::new(Point::default(), needed));
    }
    let top: Vec<NodeId> = graph.nodes.ids().filter(|&node| tree.parent(node).is_none()).collect();
    shelve(&top, Point::default(), &mut boxes);
    for node in tree.outside_in() {
        boxes[node] = boxes[node].moved(tree.parent(node).map(|frame| boxes[frame].min()).unwrap_or_default());
    }
    boxes
}

/// Puts the boxes of `nodes` into a block that starts at `origin`, and returns its far corner.
fn shelve(nodes: &[NodeId], origin: Point, boxes: &mut IdVec<NodeId, Rect>) -> Point {
    let (per_row, gap) = (nodes.len().saturating_sub(1).isqrt() + 1, 3 * STUB);
    let (mut at, mut end) = (origin, origin);
    for row in nodes.chunks(per_row) {
        for &node in row {
            boxes[node] = Rect::new(at, boxes[node].size());
            end = Rect::between(origin, end).union(boxes[node]).max();
            at.x = boxes[node].max().x + gap;
        }
        at = Point::new(origin.x, end.y + gap);
    }
    end
}

/// The part of the line between the centres that lies outside both boxes; for a loop, a bracket on top.
pub(super) fn direct(edge: &Edge, boxes: &IdVec<NodeId, Rect>) -> Vec<Point> {
    let [source, target] = edge.ends().map(|end| boxes[end.node]);
    if edge.is_loop() {
        let [left, right] = [1, 2].map(|thirds| source.x + source.width * thirds / 3);
        let top = source.y - 2 * STUB;
        return [(left, source.y), (left, top), (right, top), (right, source.y)].map(|(x, y)| Point::new(x, y)).into();
    }
    if source.meets(target) {
        return vec![source.centre(), target.centre()];
    }
    vec![exit(source, target.centre()), exit(target, source.centre())]
}

/// Where the ray from the centre of `area` to `goal`, which lies outside, leaves it.
fn exit(area: Rect, goal: Point) -> Point {
    let way = goal - area.centre();
    let share = |axis: Axis| area.size()[axis] as f64 / 2.0 / way[axis].abs() as f64;
    let part = |whole: Coord| (whole as f64 * share(Axis::X).min(share(Axis::Y))).round() as Coord;
    area.centre() + Point::new(part(way.x), part(way.y))
}

/// A short stub out of each port, and a straight line between the stubs.
pub(super) fn stubbed(edge: &Edge, anchors: [Anchor; 2], boxes: &IdVec<NodeId, Rect>) -> Vec<Point> {
    let [source, target] = [(anchors[0], edge.source), (anchors[1], edge.target)].map(|(anchor, end)| {
        let port = anchor.point(boxes[end.node]);
        (port, port + Point::on(anchor.side.axis(), anchor.side.sign() * STUB, 0))
    });
    vec![source.0, source.1, target.1, target.0]
}
