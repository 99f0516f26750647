//! Finds the distances between segments and box sides that face each other.

use std::collections::BTreeMap;

use orthopipe_schemas::{Axis, Coord, Gaps, NodeId, Point, Rect, Span, Subject, to_px};

use super::fault::{FaultKind, Faults};
use super::figure::{Figure, Segment, TOLERANCE};
use crate::support::Sort;

#[derive(Clone, Copy)]
enum Owner<'a> {
    Box(NodeId),
    Segment(&'a Segment),
}

impl Owner<'_> {
    fn subject(self) -> Subject {
        match self {
            Owner::Box(node) => Subject::Node(node),
            Owner::Segment(segment) => Subject::Edge(segment.edge),
        }
    }
}

/// Two parallel lines with nothing between them.
struct Gap<'a> {
    owners: [Owner<'a>; 2],
    width: Coord,
    place: Point,
}

pub(super) fn check(figure: &Figure<'_>, asked: Gaps, faults: &mut Faults, conceded: &mut Faults) {
    for_each_gap(figure, |Gap { owners, width, place }| {
        let asked = match owners {
            [Owner::Segment(_), Owner::Segment(_)] => asked.edges,
            _ => None,
        };
        let delta = asked.unwrap_or(figure.drawing.spacing.delta);
        // What touches has a fault of its own, or is allowed to.
        if width <= TOLERANCE || width >= delta - TOLERANCE {
            return;
        }
        let list = match owners {
            [Owner::Box(a), Owner::Box(b)]
                if a == b || overlap_in_part(figure.drawing.boxes[a], figure.drawing.boxes[b]) =>
            {
                return;
            }
            [Owner::Segment(a), Owner::Segment(b)] if share(figure.fixed_to(a), || figure.fixed_to(b)) => return,
            [Owner::Segment(a), Owner::Segment(b)] if share(figure.held_by(a), || figure.held_by(b)) => &mut *conceded,
            [Owner::Segment(a), Owner::Segment(b)] if share(figure.squeezed_by(a), || figure.squeezed_by(b)) => {
                &mut *conceded
            }
            [Owner::Box(frame), Owner::Segment(inner)] | [Owner::Segment(inner), Owner::Box(frame)]
                if figure.fixed_to(inner).any(|node| node == frame) =>
            {
                &mut *conceded
            }
            _ => &mut *faults,
        };
        let text = format!("{{}} and {{}} are {} apart, less than {},", to_px(width), to_px(delta));
        list.add_at(FaultKind::TooClose, &text, owners.map(Owner::subject), place);
    });
}

/// Such boxes have a fault of their own.
fn overlap_in_part(a: Rect, b: Rect) -> bool {
    a.meets(b) && ![a, b].contains(&a.union(b))
}

fn share<Nodes: Iterator<Item = NodeId>>(mut a: Nodes, b: impl Fn() -> Nodes) -> bool {
    a.any(|node| b().any(|other| other == node))
}

/// The least distance between facing lines. Edges that run together from a common port are one line.
pub(super) fn smallest(figure: &Figure<'_>) -> Option<Coord> {
    let mut smallest = None;
    for_each_gap(figure, |gap| match gap.owners {
        [Owner::Segment(a), Owner::Segment(b)]
            if gap.width <= TOLERANCE && a.edge != b.edge && figure.are_tied(a.edge, b.edge) => {}
        _ => smallest = Some(gap.width.min(smallest.unwrap_or(Coord::MAX))),
    });
    smallest
}

/// Sweeps across the lines of each axis. The skyline maps the start of each stretch to its end and its last line.
fn for_each_gap<'a>(figure: &'a Figure<'_>, mut visit: impl FnMut(Gap<'a>)) {
    for axis in Axis::BOTH {
        let sides = figure.drawing.boxes.entries().flat_map(|(node, rect)| {
            [rect.min(), rect.max()].map(|corner| (corner[axis.other()], rect.span(axis), Owner::Box(node)))
        });
        let segments = figure.segments.iter().filter(|segment| segment.axis == axis);
        let mut lines: Vec<(Coord, Span, Owner<'a>)> =
            sides.chain(segments.map(|segment| (segment.line(), segment.span(), Owner::Segment(segment)))).collect();
        lines.order_by_key(|&(at, ..)| at);

        let mut skyline: BTreeMap<Coord, (Coord, usize)> = BTreeMap::new();
        for (position, &(at, span, owner)) in lines.iter().enumerate() {
            let (low, high) = (span.low + TOLERANCE / 2, span.high - TOLERANCE / 2);
            if low >= high {
                continue;
            }
            while let Some((&start, &(end, behind))) = skyline.range(..high).next_back().filter(|(_, to)| to.0 > low) {
                let (behind_at, _, behind_owner) = lines[behind];
                let place = Point::on(axis, start.max(low) - TOLERANCE / 2, at);
                visit(Gap { owners: [behind_owner, owner], width: at - behind_at, place });
                if end > high {
                    skyline.insert(high, (end, behind));
                }
                if start < low {
                    skyline.insert(start, (low, behind));
                } else {
                    skyline.remove(&start);
                }
            }
            skyline.insert(low, (high, position));
        }
    }
}
