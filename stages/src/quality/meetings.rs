//! Finds edges that meet other than by crossing properly.
//!
//! Wherever two segments meet in that way, an end of one lies on the other. A sweep along each line therefore
//! finds them all, and never looks at a crossing.

use orthopipe_schemas::{Axis, Coord, EdgeId, IdVec, PortId, Rect, Subject};

use super::fault::{FaultKind, Faults, MOST_PARTNERS};
use super::figure::{Figure, Segment, TOLERANCE, Tie, contact, touch};
use crate::support::{RectIndex, Sort};

/// Up to this many segments, trying every pair of a route beats building an index.
const SHORT_ROUTE: usize = 32;

pub(super) fn check(figure: &Figure<'_>, faults: &mut Faults) {
    for route in figure.segments.chunk_by(|a, b| a.edge == b.edge) {
        // A loop from a port to the same port has to meet itself.
        let is_noose = matches!(figure.ties(route[0].edge), [Tie::Port(a), Tie::Port(b)] if a == b);
        if !is_noose && let Some((a, b)) = meeting_within(route) {
            let subjects = [Subject::Edge(a.edge)];
            faults.add_at(FaultKind::EdgeMeetsItself, "{} meets itself", subjects, contact(a.rect, b.rect));
        }
    }
    let bundles = bundles(figure);
    for axis in Axis::BOTH {
        let mut pieces = pieces_along(figure, axis);
        pieces.order_by_key(Segment::line);
        for line in pieces.chunk_by_mut(|a, b| b.line() - a.line() <= TOLERANCE) {
            line.order_by_key(|piece| piece.span().low);
            sweep(figure, line, &bundles, faults);
        }
    }
}

fn meeting_within(route: &[Segment]) -> Option<(&Segment, &Segment)> {
    let meet = |a: &Segment, b: &Segment| {
        a.step < b.step && (a.step + 1 < b.step || a.axis == b.axis) && touch(a.rect, b.rect)
    };
    let index =
        (route.len() > SHORT_ROUTE).then(|| RectIndex::new(route.iter().map(|segment| (segment, segment.rect))));
    route.iter().find_map(|a| {
        let other = match &index {
            Some(index) => index.meeting(a.rect.inflated(TOLERANCE)).find(|b| meet(a, b)),
            None => route.iter().find(|b| meet(a, b)),
        };
        Some((a, other?))
    })
}

/// The busier tie of each edge. The sweep passes over a whole bundle at once, however many edges share it.
fn bundles(figure: &Figure<'_>) -> IdVec<EdgeId, Tie> {
    let mut loads: IdVec<PortId, usize> = IdVec::filled(0, figure.graph.ports.len());
    for tie in figure.routes.ids().flat_map(|edge| figure.ties(edge)) {
        if let Tie::Port(port) = tie {
            loads[port] += 1;
        }
    }
    let load = |tie: &Tie| if let Tie::Port(port) = *tie { loads[port] } else { 0 };
    figure.routes.ids().map(|edge| figure.ties(edge)).map(|[a, b]| std::cmp::max_by_key(a, b, load)).collect()
}

/// The segments along `axis`, and as points those ends of the others that no such segment continues.
fn pieces_along(figure: &Figure<'_>, axis: Axis) -> Vec<Segment> {
    let mut pieces = Vec::new();
    for route in figure.segments.chunk_by(|a, b| a.edge == b.edge) {
        for (position, segment) in route.iter().enumerate() {
            if segment.axis == axis {
                pieces.push(*segment);
                continue;
            }
            for (corner, neighbour) in [(segment.step, position.wrapping_sub(1)), (segment.step + 1, position + 1)] {
                if !route.get(neighbour).is_some_and(|next| next.axis == axis && next.step.abs_diff(segment.step) == 1)
                {
                    let tip = figure.routes[segment.edge][corner];
                    pieces.push(Segment { axis, rect: Rect::between(tip, tip), ..*segment });
                }
            }
        }
    }
    pieces
}

/// The pieces of one bundle that the sweep has passed, and how far the furthest reaches.
struct OpenBundle<'a> {
    tie: Tie,
    pieces: Vec<&'a Segment>,
    reach: Coord,
}

fn sweep(figure: &Figure<'_>, line: &[Segment], bundles: &IdVec<EdgeId, Tie>, faults: &mut Faults) {
    let mut open: Vec<OpenBundle<'_>> = Vec::new();
    for piece in line {
        let (span, ties) = (piece.span(), figure.ties(piece.edge));
        let (mut position, mut found, mut home) = (0, 0, None);
        while position < open.len() && found < MOST_PARTNERS {
            let bundle = &open[position];
            if bundle.reach + TOLERANCE < span.low {
                open.swap_remove(position);
                continue;
            }
            if bundle.tie == bundles[piece.edge] {
                home = Some(position);
            } else if !ties.contains(&bundle.tie) {
                let offends =
                    |other: &&&Segment| touch(piece.rect, other.rect) && !figure.are_tied(piece.edge, other.edge);
                for other in bundle.pieces.iter().rev().filter(offends).take(MOST_PARTNERS) {
                    let (subjects, at) = ([other.edge, piece.edge].map(Subject::Edge), contact(piece.rect, other.rect));
                    faults.add_at(FaultKind::EdgesMeet, "{} meets {} without crossing it", subjects, at);
                    found += 1;
                }
            }
            position += 1;
        }
        match home.map(|position| &mut open[position]) {
            Some(bundle) => {
                bundle.pieces.push(piece);
                bundle.reach = bundle.reach.max(span.high);
            }
            None => open.push(OpenBundle { tie: bundles[piece.edge], pieces: vec![piece], reach: span.high }),
        }
    }
}
