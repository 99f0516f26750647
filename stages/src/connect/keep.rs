//! Decides which of the given routes stay.
//!
//! Postcondition: the routes that stay are sound, and together they respect the declared ports: each port is
//! at one point, on its side and in its order.

use std::collections::BTreeSet;

use orthopipe_schemas::{Anchor, Coord, EdgeId, Id, IdVec, Message, Paths, Point, PortId, Subject};
use rayon::prelude::*;

use super::boxes::Boxes;
use super::mend::{Flaw, mend};
use crate::model::{Model, PortRules, anchors, clockwise};
use crate::support::Sort;

/// How many edges a warning names.
const NAMED_EDGES: usize = 5;

/// The given routes after mending.
pub(super) struct Kept {
    /// Empty where an edge has to be routed.
    pub(super) routes: IdVec<EdgeId, Vec<Point>>,
    /// Where those routes have put the declared ports.
    pub(super) ports: IdVec<PortId, Option<Anchor>>,
    /// The sound routes that were given up in the hope of better ones.
    pub(super) released: Vec<Vec<Point>>,
    flaws: Vec<(Flaw, EdgeId)>,
}

impl Kept {
    pub(super) fn nothing(graph: &Model) -> Kept {
        Kept {
            routes: IdVec::filled(Vec::new(), graph.edges.len()),
            ports: IdVec::filled(None, graph.ports.len()),
            released: Vec::new(),
            flaws: graph.edges.ids().map(|edge| (Flaw::Missing, edge)).collect(),
        }
    }

    pub(super) fn of(graph: &Model, boxes: &Boxes<'_>, given: &Paths) -> Kept {
        let pairs = given.routes.par_iter().enumerate().with_min_len(256);
        let mut mended: Vec<_> = pairs.map(|(edge, route)| mend(graph, boxes, EdgeId::new(edge), route)).collect();

        let mut claims: Vec<(PortId, Anchor, usize)> = Vec::new();
        for (index, (edge, route)) in graph.edges.iter().zip(&mended).enumerate() {
            let rects = edge.ends().map(|end| boxes.rects[end.node]);
            let ends = route
                .as_ref()
                .ok()
                .and_then(|route| anchors(route, rects, graph.inward(EdgeId::new(index))))
                .into_iter()
                .flatten();
            claims.extend(edge.ends().iter().zip(ends).filter_map(|(end, anchor)| Some((end.port?, anchor, index))));
        }
        claims.order_by_key(|&(port, anchor, _)| (port, anchor.side, anchor.offset));
        let mut ports = most_claimed(graph, &claims);
        unmoor_disordered(graph, boxes, &mut ports);
        for &(port, anchor, index) in &claims {
            if ports[port] != Some(anchor) {
                mended[index] = Err(Flaw::BreaksPort);
            }
        }

        let flaws = graph.edges.ids().zip(&mended).filter_map(|(edge, route)| Some((*route.as_ref().err()?, edge)));
        let mut flaws: Vec<_> = flaws.collect();
        flaws.order();
        Kept { routes: mended.into_iter().map(Result::unwrap_or_default).collect(), ports, released: Vec::new(), flaws }
    }

    /// Where the route of `edge` ends, if it stays.
    pub(super) fn ends(&self, graph: &Model, boxes: &Boxes<'_>, edge: EdgeId) -> Option<[Anchor; 2]> {
        anchors(&self.routes[edge], graph.edges[edge].ends().map(|end| boxes.rects[end.node]), graph.inward(edge))
    }

    pub(super) fn release(&mut self, edge: EdgeId) {
        self.released.push(std::mem::take(&mut self.routes[edge]));
    }

    pub(super) fn is_complete(&self) -> bool {
        self.flaws.is_empty() && self.released.is_empty()
    }

    /// One warning for each kind of flaw.
    pub(super) fn warnings(&self) -> Vec<Message> {
        let warning = |alike: &[(Flaw, EdgeId)]| {
            let named = &alike[..alike.len().min(NAMED_EDGES)];
            let (list, flaw) = (vec!["{}"; named.len()].join(", "), alike[0].0.description());
            let text = match alike.len() - named.len() {
                0 if named.len() == 1 => format!("{list} has {flaw} and was routed anew"),
                0 => format!("{list} each have {flaw} and were routed anew"),
                more => format!("{list} and {more} more each have {flaw} and were routed anew"),
            };
            Message::new(text, named.iter().map(|&(_, edge)| Subject::Edge(edge)))
        };
        self.flaws.chunk_by(|a, b| a.0 == b.0).map(warning).collect()
    }
}

/// For each port, the point on a permitted side at which most of its edges end, but no two shared
/// ports on one point. `claims` is sorted.
fn most_claimed(graph: &Model, claims: &[(PortId, Anchor, usize)]) -> IdVec<PortId, Option<Anchor>> {
    let (mut ports, mut shared) = (IdVec::filled(None, graph.ports.len()), BTreeSet::new());
    let mut ends_at = IdVec::<PortId, u32>::filled(0, graph.ports.len());
    graph.edges.iter().flat_map(|edge| edge.ends()).filter_map(|end| end.port).for_each(|port| ends_at[port] += 1);
    for of_port in claims.chunk_by(|a, b| a.0 == b.0) {
        let port = of_port[0].0;
        let permitted = |alike: &&[(_, Anchor, _)]| graph.fixed_side(port).is_none_or(|side| side == alike[0].1.side);
        let points = of_port.chunk_by(|a, b| a.1 == b.1).filter(permitted);
        ports[port] = points.max_by_key(|alike| alike.len()).map(|alike| alike[0].1);
        let node = graph.ports[port].node;
        if ends_at[port] > 1 && !graph.has_fixed_ports(node) {
            ports[port] = ports[port].filter(|anchor| shared.insert((node, anchor.side, anchor.offset)));
        }
    }
    ports
}

/// Of the ports whose order is fixed, leaves in place a longest subsequence that is in that order and has
/// a coordinate to spare for each of the others.
fn unmoor_disordered(graph: &Model, boxes: &Boxes<'_>, ports: &mut IdVec<PortId, Option<Anchor>>) {
    for side in graph.ordered_sides() {
        let size = boxes.rects[graph.ports[side[0]].node].size();
        let with_slack = |(&port, rank): (&PortId, Coord)| {
            let anchor = ports[port].take()?;
            let length = size[anchor.side.axis().other()];
            let slack = clockwise(anchor).rem_euclid(length) - rank;
            (0..length - side.len() as Coord).contains(&slack).then_some((port, anchor, slack))
        };
        let moored: Vec<_> = side.iter().zip(1..).filter_map(with_slack).collect();
        let mut tails: Vec<usize> = Vec::new();
        let mut before: Vec<Option<usize>> = Vec::new();
        for (index, &(.., slack)) in moored.iter().enumerate() {
            let length = tails.partition_point(|&tail| moored[tail].2 <= slack);
            before.push(length.checked_sub(1).map(|shorter| tails[shorter]));
            match tails.get_mut(length) {
                Some(tail) => *tail = index,
                None => tails.push(index),
            }
        }
        for index in std::iter::successors(tails.last().copied(), |&index| before[index]) {
            ports[moored[index].0] = Some(moored[index].1);
        }
    }
}
