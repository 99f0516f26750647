//! Checks each box, route and label by itself.

use orthopipe_schemas::{Axis, Drawing, EdgeId, End, Graph, IdVec, Point, PortId, Rect, Side, Size, Subject, to_px};

use super::fault::{FaultKind, Faults};
use super::figure::{Figure, TOLERANCE, equal, heading, is_fixed, near, touch};
use super::frames::Frames;

/// Whether the drawing has exactly the graph's elements, which all other checks rely on.
pub(super) fn check_counts(graph: &Graph, drawing: &Drawing, faults: &mut Faults) -> bool {
    let lacking = (graph.nodes.ids().skip(drawing.boxes.len()).map(Subject::Node))
        .chain(graph.edges.ids().skip(drawing.routes.len()).map(Subject::Edge))
        .chain(graph.ports.ids().skip(drawing.ports.len()).map(Subject::Port))
        .chain(graph.labels.ids().skip(drawing.labels.len()).map(Subject::Label))
        .map(|subject| ("{} is not drawn", subject));
    let surplus = (drawing.boxes.ids().skip(graph.nodes.len()).map(Subject::Node))
        .chain(drawing.routes.ids().skip(graph.edges.len()).map(Subject::Edge))
        .chain(drawing.ports.ids().skip(graph.ports.len()).map(Subject::Port))
        .chain(drawing.labels.ids().skip(graph.labels.len()).map(Subject::Label))
        .map(|subject| ("{} is drawn but not in the graph", subject));
    let mut agree = true;
    for (text, subject) in lacking.chain(surplus) {
        faults.add(FaultKind::Missing, text, [subject]);
        agree = false;
    }
    agree
}

pub(super) fn check_boxes(graph: &Graph, drawing: &Drawing, faults: &mut Faults) {
    for (id, node) in graph.nodes.entries() {
        check_size(Subject::Node(id), drawing.boxes[id], node.size, faults);
    }
}

pub(super) fn check_size(subject: Subject, drawn: Rect, asked: Size, faults: &mut Faults) {
    if Axis::BOTH.iter().any(|&axis| drawn.size()[axis] < asked[axis] - TOLERANCE) {
        let [drawn, asked] =
            [drawn.size(), asked].map(|size| format!("{} by {}", to_px(size.width), to_px(size.height)));
        faults.add(FaultKind::Shrunk, format!("{{}} is {drawn}, smaller than the {asked} asked for"), [subject]);
    }
}

pub(super) fn check_routes(
    figure: &Figure<'_>,
    frames: &Frames<'_>,
    port_sides: &IdVec<PortId, Option<(Side, Point)>>,
    faults: &mut Faults,
) {
    for (id, route) in figure.routes.entries() {
        if route.len() < 2 {
            faults.add(FaultKind::Missing, "{} has no route", [Subject::Edge(id)]);
            continue;
        }
        if let Some(pair) = route.windows(2).find(|pair| heading(pair[0], pair[1]).is_none()) {
            faults.add_at(FaultKind::Slanted, "{} has a slanted segment", [Subject::Edge(id)], pair[0]);
        }
        let (edge, last) = (figure.graph.edges[id], route.len() - 1);
        for (end, tip, next) in [(edge.source, route[0], route[1]), (edge.target, route[last], route[last - 1])] {
            let ([may_enter, may_leave], way) = (frames.ways_out(id, end.node), heading(tip, next));
            let node_box = figure.drawing.boxes[end.node];
            let enters = may_enter
                && (!may_leave || way.is_some_and(|way| equal(tip[way.axis()], node_box.side(way.opposite()))));
            let way = if enters { way.map(Side::opposite) } else { way };
            match end.port.and_then(|port| Some((port, port_sides[port]?))) {
                Some((port, _)) if enters && !touch(figure.drawing.ports[port], Rect::between(tip, tip)) => {
                    faults.add_at(
                        FaultKind::BadEnd,
                        "{} does not end at {}, but",
                        [Subject::Edge(id), Subject::Port(port)],
                        tip,
                    );
                }
                Some((port, side)) if !enters => check_end_at_port(figure, id, (port, side), tip, way, faults),
                None if end.port.is_some() => {}
                _ => check_end_at_box(figure, id, end, tip, way, faults),
            }
        }
    }
}

fn check_end_at_box(figure: &Figure<'_>, edge: EdgeId, end: End, tip: Point, way: Option<Side>, faults: &mut Faults) {
    let node_box = figure.drawing.boxes[end.node];
    let is_on = |side: Side| equal(tip[side.axis()], node_box.side(side));
    let text = if !touch(node_box, Rect::between(tip, tip)) || !Side::ALL.into_iter().any(is_on) {
        "{} ends off the border of {}"
    } else if !way.is_some_and(is_on) {
        "{} does not leave {} at a right angle"
    } else if way.is_some_and(|way| is_at_corner(node_box, way, tip)) {
        "{} leaves {} by a corner"
    } else {
        return;
    };
    faults.add_at(FaultKind::BadEnd, text, [Subject::Edge(edge), Subject::Node(end.node)], tip);
}

fn check_end_at_port(
    figure: &Figure<'_>,
    edge: EdgeId,
    (port, (side, anchor)): (PortId, (Side, Point)),
    tip: Point,
    way: Option<Side>,
    faults: &mut Faults,
) {
    let node_box = figure.drawing.boxes[figure.graph.ports[port].node];
    let text = if !near(tip, anchor) {
        "{} does not end in the middle of the outer side of {}, or at its anchor, but"
    } else if way != Some(side) {
        "{} does not leave {} at a right angle"
    } else if is_at_corner(node_box, side, tip) && !is_fixed(figure.graph, port) {
        "{} leaves {} by a corner of its box"
    } else {
        return;
    };
    faults.add_at(FaultKind::BadEnd, text, [Subject::Edge(edge), Subject::Port(port)], tip);
}

fn is_at_corner(node_box: Rect, side: Side, tip: Point) -> bool {
    [1, -1].into_iter().map(|turn| side.turned(turn)).any(|next| equal(tip[next.axis()], node_box.side(next)))
}
