//! Finds what lies on top of a box, a port or a label.

use orthopipe_schemas::{Axis, Graph, LabelOwner, NodeId, Rect, Subject};

use super::crowding::Crowding;
use super::fault::{FaultKind, Faults, MOST_PARTNERS};
use super::figure::{Figure, Segment, TOLERANCE, contact, encloses, is_fixed};
use super::frames::Frames;
use crate::support::RectIndex;

pub(super) fn check(
    figure: &Figure<'_>,
    frames: &Frames<'_>,
    crowding: &Crowding,
    faults: &mut Faults,
    conceded: &mut Faults,
) {
    let Figure { graph, drawing, .. } = figure;
    let hemmed_in =
        |subject: Subject| if let Subject::Label(label) = subject { crowding.hemmed_in(label) } else { None };
    let extras = (drawing.ports.entries().map(|(id, &rect)| (Subject::Port(id), rect)))
        .chain(drawing.labels.entries().map(|(id, &rect)| (Subject::Label(id), rect)))
        .filter(|(_, rect)| rect.width > 0 && rect.height > 0);
    let bodies: Vec<_> = drawing.boxes.entries().map(|(id, &rect)| (Subject::Node(id), rect)).chain(extras).collect();
    let index = RectIndex::new(bodies.iter().map(|&(_, rect)| rect).enumerate());

    type Body = (Subject, Rect);
    let mut report = |(subject, rect): Body,
                      clash: &dyn Fn(Body) -> Option<FaultKind>,
                      is_forced: &dyn Fn(Subject) -> bool| {
        let clashes =
            index.meeting(rect.inflated(TOLERANCE)).filter_map(|other| Some((clash(bodies[other])?, bodies[other])));
        for (kind, (other, other_rect)) in clashes.take(MOST_PARTNERS) {
            let list = if is_forced(other) { &mut *conceded } else { &mut *faults };
            list.add_at(kind, "{} meets {}", [subject, other], contact(rect, other_rect));
        }
    };
    let covers = |a: Subject, b: Subject| hemmed_in(a).is_some_and(|node| node_of_port(graph, b) == Some(node));
    for &body in &bodies {
        report(body, &|other| clash_of_bodies(figure, frames, body, other), &|other| {
            covers(body.0, other) || covers(other, body.0)
        });
    }
    for segment in &figure.segments {
        let is_forced = |body: Subject| {
            let node = if let Subject::Port(port) = body { Some(graph.ports[port].node) } else { hemmed_in(body) };
            figure.held_by(segment).any(|holder| Some(holder) == node)
        };
        report(
            (Subject::Edge(segment.edge), segment.rect),
            &|body| clash_with_segment(figure, frames, segment, body),
            &is_forced,
        );
    }
}

/// The node of a port or of a port's label.
fn node_of_port(graph: &Graph, subject: Subject) -> Option<NodeId> {
    match subject {
        Subject::Port(port) => Some(graph.ports[port].node),
        Subject::Label(label) => match graph.labels[label].owner {
            LabelOwner::Port(port) => Some(graph.ports[port].node),
            _ => None,
        },
        _ => None,
    }
}

fn clash_of_bodies(
    figure: &Figure<'_>,
    frames: &Frames<'_>,
    a: (Subject, Rect),
    b: (Subject, Rect),
) -> Option<FaultKind> {
    let graph = figure.graph;
    let is_at_home = |(outer, outer_rect): (Subject, Rect), (inner, rect): (Subject, Rect)| match (outer, inner) {
        // A member that sticks out has a fault of its own.
        (Subject::Node(frame), Subject::Node(node)) => frames.holds(frame, node),
        (Subject::Node(node), Subject::Label(label)) if graph.labels[label].owner == LabelOwner::Node(node) => {
            encloses(outer_rect, rect)
        }
        (Subject::Node(node), Subject::Label(label)) if node_of_port(graph, inner) == Some(node) => {
            (figure.rules.is_none() || figure.asks_for_inside(label)) && encloses(outer_rect, rect)
        }
        (Subject::Node(frame), _) => {
            frames.is_frame(frame) && frames.admits(frame, inner) && encloses(outer_rect, rect)
        }
        _ => false,
    };
    match (a.0.min(b.0), a.0.max(b.0)) {
        _ if is_at_home(a, b) || is_at_home(b, a) => None,
        (first, second) if first == second => None,
        (Subject::Node(_), Subject::Node(_)) => Some(FaultKind::BoxesMeet),
        (_, Subject::Label(_)) => enters(a.1, b.1).then_some(FaultKind::LabelCovered),
        (Subject::Node(node), Subject::Port(port)) if graph.ports[port].node == node => None,
        (Subject::Port(p), Subject::Port(q)) if graph.ports[p].node == graph.ports[q].node => {
            (enters(a.1, b.1) && !(is_fixed(graph, p) && is_fixed(graph, q))).then_some(FaultKind::PortCovered)
        }
        _ => Some(FaultKind::PortCovered),
    }
}

/// A segment may touch what it ends on: the check of edge ends sees to it that it does no more.
fn clash_with_segment(
    figure: &Figure<'_>,
    frames: &Frames<'_>,
    segment: &Segment,
    (body, rect): (Subject, Rect),
) -> Option<FaultKind> {
    let mut ends = figure.ends_of(segment);
    match body {
        Subject::Node(frame) if frames.is_frame(frame) => None,
        Subject::Node(node) => (!ends.any(|end| end.node == node)).then_some(FaultKind::EdgeMeetsBox),
        Subject::Port(port) => {
            let is_forced = figure.fixed_to(segment).any(|node| node == figure.graph.ports[port].node);
            (!is_forced && !ends.any(|end| end.port == Some(port))).then_some(FaultKind::PortCovered)
        }
        // The line of an edge has a gap for its own label, which must not hide a bend or an end.
        Subject::Label(label) if figure.graph.labels[label].owner == LabelOwner::Edge(segment.edge) => {
            let tips = [segment.rect.min(), segment.rect.max()];
            tips.into_iter().any(|tip| enters(Rect::between(tip, tip), rect)).then_some(FaultKind::LabelCovered)
        }
        _ => enters(segment.rect, rect).then_some(FaultKind::LabelCovered),
    }
}

fn enters(a: Rect, b: Rect) -> bool {
    Axis::BOTH
        .iter()
        .all(|&axis| a.min()[axis] + TOLERANCE < b.max()[axis] && b.min()[axis] + TOLERANCE < a.max()[axis])
}
