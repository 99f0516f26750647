//! Checks that the ports of a group stay together, and that those of a pair face each other.
//!
//! A rule that another rule may contradict is conceded.

use std::collections::BTreeMap;

use orthopipe_schemas::{Coord, Graph, IdVec, NodeId, Point, PortConstraint, PortId, Rules, Side, Subject};

use super::fault::{FaultKind, Faults};
use super::figure::{Figure, TOLERANCE, equal, heading};
use super::frames::Frames;
use super::ports::Places;

pub(super) fn check(
    figure: &Figure<'_>,
    frames: &Frames<'_>,
    rules: &Rules,
    places: &Places,
    [faults, conceded]: [&mut Faults; 2],
) {
    if rules.port_groups.is_empty() && rules.port_pairs.is_empty() {
        return;
    }
    let along = |(side, tip): (Side, Point)| (side, tip[side.axis().other()]);
    let (graph, rows) = (figure.graph, rows(figure, places));
    let mut groups_of: IdVec<PortId, Vec<&[PortId]>> = IdVec::filled(Vec::new(), graph.ports.len());
    rules.port_groups.iter().for_each(|group| group.iter().for_each(|&port| groups_of[port].push(group)));
    for group in rules.port_groups.iter().filter(|group| group.len() > 1) {
        let Some(drawn) = group.iter().map(|&port| places[port].map(along)).collect::<Option<Vec<_>>>() else {
            continue;
        };
        let (node, first, side) = (graph.ports[group[0]].node, Subject::Port(group[0]), drawn[0].0);
        let is_between =
            |at: Coord| drawn.iter().any(|of| of.1 < at - TOLERANCE) && drawn.iter().any(|of| of.1 > at + TOLERANCE);
        let is_stranger = |subject: Subject| !matches!(subject, Subject::Port(port) if group.contains(&port));
        let (text, other) = if let Some(apart) = drawn.iter().position(|place| place.0 != side) {
            ("{} is not on the same side as {}, which is in its group", Subject::Port(group[apart]))
        } else if let Some(&(_, stranger)) =
            rows[&(node, side)].iter().find(|&&(at, of)| is_between(at) && is_stranger(of))
        {
            ("{} comes between the ports of the group of {}", stranger)
        } else {
            continue;
        };
        let list = if is_contested(graph, group, &groups_of) { &mut *conceded } else { &mut *faults };
        list.add(FaultKind::PortMisplaced, text, [other, first]);
    }

    let mut pairs_of: IdVec<PortId, u32> = IdVec::filled(0, graph.ports.len());
    rules.port_pairs.iter().flatten().for_each(|&port| pairs_of[port] += 1);
    for &pair in &rules.port_pairs {
        let [Some((side, at)), Some((other_side, other_at))] = pair.map(|port| places[port].map(along)) else {
            continue;
        };
        if other_side != side.opposite() || !equal(at, other_at) {
            let is_bound =
                |port: PortId| graph.fixed_side(port).is_some() || !groups_of[port].is_empty() || pairs_of[port] > 1;
            let is_conceded = pair.into_iter().any(is_bound) || frames.is_frame(graph.ports[pair[0]].node);
            let list = if is_conceded { &mut *conceded } else { &mut *faults };
            list.add(FaultKind::PortMisplaced, "{} does not face {} across their box", pair.map(Subject::Port));
        }
    }
}

/// Whether the node's constraint, or a group that holds only a part of `group` and more, may keep it from being kept.
fn is_contested(graph: &Graph, group: &[PortId], groups_of: &IdVec<PortId, Vec<&[PortId]>>) -> bool {
    let holds = |outer: &[PortId], inner: &[PortId]| inner.iter().all(|port| outer.contains(port));
    let mut others = group.iter().flat_map(|&port| &groups_of[port]);
    let sides: Vec<Side> = group.iter().filter_map(|&port| graph.fixed_side(port)).collect();
    graph.nodes[graph.ports[group[0]].node].port_constraint >= PortConstraint::FixedOrder
        || sides.iter().any(|&side| side != sides[0])
        || others.any(|other| !holds(other, group) && !holds(group, other))
}

/// The ports, and the ends without a port, on each side of each box.
fn rows(figure: &Figure<'_>, places: &Places) -> BTreeMap<(NodeId, Side), Vec<(Coord, Subject)>> {
    let mut rows = BTreeMap::<_, Vec<_>>::new();
    for (id, (side, tip)) in places.entries().filter_map(|(id, &place)| Some((id, place?))) {
        rows.entry((figure.graph.ports[id].node, side))
            .or_default()
            .push((tip[side.axis().other()], Subject::Port(id)));
    }
    for (edge, route) in figure.routes.entries().filter(|(_, route)| route.len() > 1) {
        let tips = [[route[0], route[1]], [route[route.len() - 1], route[route.len() - 2]]];
        for (end, [tip, next]) in
            figure.graph.edges[edge].ends().into_iter().zip(tips).filter(|(end, _)| end.port.is_none())
        {
            let Some(way) = heading(tip, next) else { continue };
            // An edge may leave a frame inwards.
            let side =
                if equal(tip[way.axis()], figure.drawing.boxes[end.node].side(way)) { way } else { way.opposite() };
            rows.entry((end.node, side)).or_default().push((tip[side.axis().other()], Subject::Edge(edge)));
        }
    }
    rows
}
