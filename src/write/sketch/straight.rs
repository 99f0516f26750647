//! Stand-ins for the positions and routes that no stage has decided yet.

use std::f64::consts::TAU;

use orthopipe_schemas::{Anchor, Axis, Coord, Edge, Graph, IdVec, NodeId, PX, Point, Rect, to_px};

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
