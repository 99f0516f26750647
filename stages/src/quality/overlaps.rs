//! Finds what lies on top of a box, a port or a label.

use orthopipe_schemas::{Axis, Point, Rect, Subject};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::fault::{FaultKind, Faults, MOST_PARTNERS};
use super::figure::{Figure, Segment, TOLERANCE, contact, is_pinned};

/// Rectangles that can be searched by place.
pub(super) struct RectIndex(RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>);

impl RectIndex {
    pub(super) fn new(rects: impl Iterator<Item = Rect>) -> RectIndex {
        let entry = |(position, rect)| GeomWithData::new(Rectangle::from_aabb(envelope(rect)), position);
        RectIndex(RTree::bulk_load(rects.enumerate().map(entry).collect()))
    }

    /// The positions of the rectangles that touch `rect`.
    pub(super) fn touching(&self, rect: Rect) -> impl Iterator<Item = usize> {
        self.0.locate_in_envelope_intersecting(&envelope(rect.inflated(TOLERANCE))).map(|entry| entry.data)
    }
}

fn envelope(rect: Rect) -> AABB<[f64; 2]> {
    let float = |point: Point| [point.x as f64, point.y as f64];
    AABB::from_corners(float(rect.min()), float(rect.max()))
}

pub(super) fn check(figure: &Figure<'_>, faults: &mut Faults) {
    let drawing = figure.drawing;
    let extras = (drawing.ports.entries().map(|(id, &rect)| (Subject::Port(id), rect)))
        .chain(drawing.labels.entries().map(|(id, &rect)| (Subject::Label(id), rect)))
        .filter(|(_, rect)| rect.width > 0 && rect.height > 0);
    let bodies: Vec<_> = drawing.boxes.entries().map(|(id, &rect)| (Subject::Node(id), rect)).chain(extras).collect();
    let index = RectIndex::new(bodies.iter().map(|&(_, rect)| rect));

    let mut report = |(subject, rect): (Subject, Rect), clash: &dyn Fn((Subject, Rect)) -> Option<FaultKind>| {
        let clashes = index.touching(rect).filter_map(|other| Some((clash(bodies[other])?, bodies[other])));
        for (kind, (other, other_rect)) in clashes.take(MOST_PARTNERS) {
            faults.add_at(kind, "{} meets {}", [subject, other], contact(rect, other_rect));
        }
    };
    for &body in &bodies {
        report(body, &|other| clash_of_bodies(figure, body, other));
    }
    for segment in &figure.segments {
        report((Subject::Edge(segment.edge), segment.rect), &|body| clash_with_segment(figure, segment, body));
    }
}

fn clash_of_bodies(figure: &Figure<'_>, a: (Subject, Rect), b: (Subject, Rect)) -> Option<FaultKind> {
    let graph = figure.graph;
    match (a.0.min(b.0), a.0.max(b.0)) {
        (first, second) if first == second => None,
        (Subject::Node(_), Subject::Node(_)) => Some(FaultKind::BoxesMeet),
        (_, Subject::Label(_)) => enters(a.1, b.1).then_some(FaultKind::LabelCovered),
        (Subject::Node(node), Subject::Port(port)) if graph.ports[port].node == node => None,
        (Subject::Port(p), Subject::Port(q)) if graph.ports[p].node == graph.ports[q].node => {
            (enters(a.1, b.1) && !(is_pinned(graph, p) && is_pinned(graph, q))).then_some(FaultKind::PortCovered)
        }
        _ => Some(FaultKind::PortCovered),
    }
}

/// A segment may touch what it ends on: the check of edge ends sees to it that it does no more.
fn clash_with_segment(figure: &Figure<'_>, segment: &Segment, (body, rect): (Subject, Rect)) -> Option<FaultKind> {
    let mut ends = figure.ends_of(segment);
    match body {
        Subject::Node(node) => (!ends.any(|end| end.node == node)).then_some(FaultKind::EdgeMeetsBox),
        Subject::Port(port) => {
            let is_forced = figure.pinned_to(segment).any(|node| node == figure.graph.ports[port].node);
            (!is_forced && !ends.any(|end| end.port == Some(port))).then_some(FaultKind::PortCovered)
        }
        _ => enters(segment.rect, rect).then_some(FaultKind::LabelCovered),
    }
}

fn enters(a: Rect, b: Rect) -> bool {
    Axis::BOTH
        .iter()
        .all(|&axis| a.min()[axis] + TOLERANCE < b.max()[axis] && b.min()[axis] + TOLERANCE < a.max()[axis])
}
