//! Chooses the lines on which routes may run.
//!
//! Any segment of a route can slide sideways, at no cost in bends or crossings, until it rests on a ring, on
//! another route or in the middle of a side. So those lines suffice.

use orthopipe_schemas::{Anchor, Axis, Coord, EdgeId, IdVec, NodeId, Point, Rect, Side, Span};

use super::moorings::Moorings;
use super::rings::{Gate, Rings};
use crate::model::Model;
use crate::support::Sort;

/// A stretch of a line that is free of boxes. It grows into a track.
#[derive(Clone, Copy, Debug)]
pub(super) struct Seed {
    pub(super) axis: Axis,
    /// Its coordinate on the other axis.
    pub(super) at: Coord,
    pub(super) span: Span,
    /// How far it is worth growing even where tracks are kept short.
    pub(super) wish: Span,
    /// Whether a track close by would do as well.
    pub(super) is_spare: bool,
}

impl Seed {
    fn between(axis: Axis, from: Point, to: Point) -> Seed {
        let span = Span::between(from[axis], to[axis]);
        Seed { axis, at: from[axis.other()], span, wish: span, is_spare: false }
    }
}

/// A straight stretch of free space, which a seed has grown into.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Track {
    pub(super) axis: Axis,
    /// Its coordinate on the other axis.
    pub(super) at: Coord,
    pub(super) span: Span,
    /// The boxes that an edge may enter at its low and its high end.
    pub(super) ends: [Option<NodeId>; 2],
    pub(super) is_spare: bool,
    /// The side of a frame that it is, if it is one. Routes only cross such a track, or end on it.
    pub(super) border: Option<(NodeId, Side)>,
}

/// The least distance of a new end from the corners of a side of `length`.
pub(super) fn corner_room(length: Coord, clearance: Coord) -> Coord {
    (clearance / 3).min(length / 4).max(1)
}

/// The four sides of `rect`.
pub(super) fn outline(rect: Rect) -> [Seed; 4] {
    Side::ALL.map(|side| {
        let (axis, span) = (side.axis().other(), rect.span(side.axis().other()));
        Seed { axis, at: rect.side(side), span, wish: span, is_spare: true }
    })
}

/// The segments of `route`.
pub(super) fn along(route: &[Point]) -> impl Iterator<Item = Seed> {
    route.windows(2).filter_map(|pair| Some(Seed::between(Axis::of_segment(pair[0], pair[1])?, pair[0], pair[1])))
}

pub(super) fn sow(
    graph: &Model,
    rects: &IdVec<NodeId, Rect>,
    rings: &Rings,
    moorings: &Moorings,
    kept: &IdVec<EdgeId, Vec<Point>>,
    clearance: Coord,
) -> Vec<Seed> {
    let mut seeds: Vec<Seed> = rings.rings.iter().flat_map(|&ring| outline(ring)).collect();
    for (frame, inner) in rings.inner.entries().filter_map(|(frame, &inner)| Some((frame, inner?))) {
        // The inner ring reaches through the border to the outer one.
        let through = |side: Seed| Seed { span: rings.rings[frame].span(side.axis), ..side };
        seeds.extend(outline(inner).map(through));
    }
    seeds.extend(kept.iter().flat_map(|route| along(route)));

    // For each box with an edge to route, the area that holds its neighbours, and whether it has a loop.
    let mut needs: IdVec<NodeId, Option<(Rect, bool)>> = IdVec::filled(None, rects.len());
    let mut starts: Vec<(NodeId, Anchor)> = Vec::new();
    for (_, edge) in graph.edges.entries().filter(|&(id, _)| kept[id].is_empty()) {
        let [source, target] = edge.ends().map(|end| end.node);
        for (node, other) in [(source, target), (target, source)] {
            let (area, has_loop) = needs[node].get_or_insert((rings.rings[node], false));
            (*area, *has_loop) = (area.union(rings.rings[other]), *has_loop || edge.is_loop());
        }
        if let Some((side, shared)) = facing(rects[source], rects[target]) {
            let along = side.axis().other();
            let inner = |node: NodeId| {
                let (span, room) = (rects[node].span(along), corner_room(rects[node].size()[along], clearance));
                Span { low: span.low + room, high: span.high - room }
            };
            let (a, b) = (inner(source), inner(target));
            if a.overlap(b) >= 0 && !a.contains(b.middle()) && !b.contains(a.middle()) {
                let offset = shared.middle().clamp(a.low.max(b.low), a.high.min(b.high)) - rects[source].min()[along];
                starts.push((source, Anchor { side, offset }));
            }
        }
    }
    for (node, &need) in needs.entries() {
        let Some((_, has_loop)) = need else { continue };
        for side in Side::ALL {
            let length = rects[node].size()[side.axis().other()];
            let mut taken: Vec<Coord> = moorings.on_side(node, side).map(|(_, offset)| offset).collect();
            taken.extend(has_loop.then_some(length / 2));
            taken.extend([0, length]);
            if let Some(stretch) = graph.shape(node).map(|shape| shape.stretch(rects[node].size(), side)) {
                taken.extend([stretch.low, length / 2, stretch.high]);
            }
            taken.order();
            taken.dedup();
            let spare = taken.windows(2).map(|pair| (pair[0] + pair[1]) / 2);
            starts.extend(spare.chain(taken.iter().copied()).map(|offset| (node, Anchor { side, offset })));
        }
    }
    for (node, anchor) in starts {
        let (axis, point) = (anchor.side.axis(), anchor.point(rects[node]));
        if let Some((area, _)) = needs[node].filter(|_| (1..rects[node].size()[axis.other()]).contains(&anchor.offset))
        {
            let from =
                rings.inner[node].map_or(point, |inner| Point::on(axis, inner.side(anchor.side), point[axis.other()]));
            let on_ring = Point::on(axis, rings.rings[node].side(anchor.side), point[axis.other()]);
            seeds.push(Seed { wish: area.span(axis), ..Seed::between(axis, from, on_ring) });
        }
    }
    seeds
}

/// Gates that limit how many parallel edges run straight between two boxes that barely face each other.
pub(super) fn straits(graph: &Model, rects: &IdVec<NodeId, Rect>) -> Vec<Gate> {
    let ends = graph.edges.iter().map(|edge| (edge.source.node, edge.target.node));
    let mut pairs: Vec<_> = ends.map(|(a, b)| (a.min(b), a.max(b))).collect();
    pairs.order();
    let strait = |parallel: &[(NodeId, NodeId)]| {
        let (a, b) = (rects[parallel[0].0], rects[parallel[0].1]);
        let (side, opening) = facing(a, b)?;
        let (axis, along) = (side.axis(), side.axis().other());
        let at = Span::between(a.side(side), b.side(side.opposite())).middle();
        (opening.length() < a.size()[along].min(b.size()[along])).then_some(Gate { axis, at, opening })
    };
    pairs.chunk_by(|a, b| a == b).filter(|parallel| parallel.len() > 2).filter_map(strait).collect()
}

/// The side of `from` that has `to` straight ahead, and the stretch over which it does.
fn facing(from: Rect, to: Rect) -> Option<(Side, Span)> {
    Axis::BOTH.into_iter().find_map(|axis| {
        let (a, b) = (from.span(axis.other()), to.span(axis.other()));
        let side = Side::facing(axis, to.min()[axis] > from.min()[axis]);
        (a.overlap(b) > 0 && from.span(axis).overlap(to.span(axis)) < 0)
            .then(|| (side, Span { low: a.low.max(b.low), high: a.high.min(b.high) }))
    })
}
