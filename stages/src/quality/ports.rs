//! Checks that declared ports sit on their boxes as their constraints demand.

use orthopipe_schemas::{
    Anchor, Coord, Drawing, Graph, IdVec, Point, PortConstraint, PortId, Rect, Rules, Side, Subject, to_px,
};

use super::elements::check_size;
use super::fault::{FaultKind, Faults};
use super::figure::{TOLERANCE, equal, is_fixed, touch};
use super::frames::Frames;
use crate::support::Sort;

/// The side that each port is drawn on, and the point at which edges from outside end; `None` for one off its box.
pub(super) type Places = IdVec<PortId, Option<(Side, Point)>>;

pub(super) fn check(
    graph: &Graph,
    rules: &Rules,
    frames: &Frames<'_>,
    drawing: &Drawing,
    faults: &mut Faults,
) -> Places {
    let mut sides = IdVec::default();
    for (id, port) in graph.ports.entries() {
        let (rect, node_box) = (drawing.ports[id], drawing.boxes[port.node]);
        check_size(Subject::Port(id), rect, port.size, faults);
        let bound = graph.fixed_side(id);
        let standoff = rules.port_standoffs.get(&id).map(|&by| if frames.is_frame(port.node) { by.min(0) } else { by });
        let drawn = standoff.map_or_else(|| side_of(rect, node_box, bound), |by| side_at(by, rect, node_box, bound));
        sides.push(drawn);
        let text = match (drawn, bound) {
            (None, _) if standoff.is_some() => "{} is not as far from the border of {} as it should be".to_owned(),
            (None, _) => "{} is not on the border of {}".to_owned(),
            (Some(drawn), Some(bound)) if drawn != bound => {
                format!("{{}} is on the {} side of {{}} and belongs on the {}", name(drawn), name(bound))
            }
            (Some(side), _) => {
                let offset = (rect.centre() - node_box.min())[side.axis().other()];
                let Some(asked) = port.offset.filter(|&asked| is_fixed(graph, id) && !equal(asked, offset)) else {
                    continue;
                };
                format!("{{}} is {} along its side of {{}} and belongs at {}", to_px(offset), to_px(asked))
            }
        };
        faults.add(FaultKind::PortMisplaced, text, [Subject::Port(id), Subject::Node(port.node)]);
    }
    check_order(graph, drawing, &sides, faults);
    sides.entries().map(|(id, &side)| Some((side?, tip(graph, rules, drawing, id, side?)))).collect()
}

/// The point of `port` that is nearest to its anchor and not inside its box; without one, the middle of its outer side.
fn tip(graph: &Graph, rules: &Rules, drawing: &Drawing, port: PortId, side: Side) -> Point {
    let (rect, node, axis, along) = (drawing.ports[port], graph.ports[port].node, side.axis(), side.axis().other());
    let middle = Anchor { side, offset: rect.size()[along] / 2 }.point(rect);
    let Some(anchor) = rules.port_anchors.get(&port) else { return middle };
    let mut tip = rect.min() + Point::new(anchor.x.clamp(0, rect.width), anchor.y.clamp(0, rect.height));
    let border = drawing.boxes[node].side(side);
    tip[axis] = if side.sign() > 0 { tip[axis].max(border) } else { tip[axis].min(border) };
    let offset = tip[along] - drawing.boxes[node].min()[along];
    if is_fixed(graph, port) && !(1..graph.nodes[node].size[along]).contains(&offset) {
        tip[along] = middle[along];
    }
    tip
}

/// The side from which `port` keeps `standoff`. It reaches no deeper into its box than its own size.
fn side_at(standoff: Coord, port: Rect, node_box: Rect, preferred: Option<Side>) -> Option<Side> {
    preferred.into_iter().chain(Side::ALL).find(|&side| {
        let distance = (port.side(side.opposite()) - node_box.side(side)) * side.sign();
        let along = side.axis().other();
        equal(distance, standoff.max(-port.size()[side.axis()])) && node_box.span(along).contains(port.centre()[along])
    })
}

/// The side that `port` sticks out of furthest. At a corner, `preferred` wins.
fn side_of(port: Rect, node_box: Rect, preferred: Option<Side>) -> Option<Side> {
    let outside = |side: Side| (port.centre()[side.axis()] - node_box.side(side)) * side.sign();
    let is_on = |side: &Side| {
        let border = node_box.side(*side);
        let span = port.span(side.axis());
        let is_beyond = |turn| outside(side.turned(turn)) > TOLERANCE && outside(*side) < 0;
        span.low - TOLERANCE <= border && border <= span.high + TOLERANCE && !is_beyond(1) && !is_beyond(-1)
    };
    let furthest = || Side::ALL.into_iter().filter(is_on).max_by_key(|&side| outside(side));
    touch(port, node_box).then(|| preferred.filter(is_on).or_else(furthest))?
}

fn check_order(graph: &Graph, drawing: &Drawing, sides: &IdVec<PortId, Option<Side>>, faults: &mut Faults) {
    let mut ordered: Vec<_> = (graph.ports.entries())
        .filter(|(_, port)| graph.nodes[port.node].port_constraint == PortConstraint::FixedOrder)
        .filter_map(|(id, port)| Some((port.node, port.side.filter(|&side| sides[id] == Some(side))?, port.index, id)))
        .collect();
    ordered.order();
    for pair in ordered.windows(2) {
        let ((node, side, _, first), (next_node, next_side, _, second)) = (pair[0], pair[1]);
        let clockwise = side.turned(1);
        let advance = (drawing.ports[second].centre() - drawing.ports[first].centre())[clockwise.axis()];
        if (node, side) == (next_node, next_side) && advance * clockwise.sign() <= 0 {
            let subjects = [Subject::Port(first), Subject::Port(second), Subject::Node(node)];
            faults.add(FaultKind::PortMisplaced, "{} belongs before {}, clockwise round {}", subjects);
        }
    }
}

fn name(side: Side) -> String {
    format!("{side:?}").to_lowercase()
}
