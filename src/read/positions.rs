//! Takes positions and routes from a second file.

use std::collections::{HashMap, HashSet, VecDeque};

use orthopipe_schemas::{
    Artifact, Coord, EdgeId, IdVec, Nesting, NodeId, PX, Paths, Placement, Point, Rect, Side, Span, simplify,
};

use super::error::{Fault, listed};
use super::geometry::{attach, fill_gaps};
use super::{Imported, ReadError};

type Routes = IdVec<EdgeId, Vec<Point>>;

impl Imported {
    /// Replaces the positions and routes by those of `other`, matched by id.
    ///
    /// Each box keeps its size and is centred where `other` has it. An edge without a namesake takes the route of
    /// an edge between the same nodes.
    ///
    /// # Errors
    /// If `other` has no position for one of the nodes.
    pub fn take_positions(&mut self, other: &Imported) -> Result<(), ReadError> {
        let refuse = |message: String| Fault::of_file(message).located(&other.file, "");
        let by_id: HashMap<&str, NodeId> = other.annotations.nodes.entries().map(|(id, n)| (&*n.id, id)).collect();
        let twins: IdVec<NodeId, Option<NodeId>> =
            self.annotations.nodes.iter().map(|notes| by_id.get(&*notes.id).copied()).collect();
        let groups: HashSet<&str> = self.annotations.groups.iter().map(|group| &*group.id).collect();
        let unmatched = twins.ids().filter(|&node| twins[node].is_none() && !self.graph.nodes[node].junction);
        let missing = listed(unmatched.map(|node| &*self.annotations.nodes[node].id).filter(|id| !groups.contains(id)));
        if !missing.is_empty() {
            return Err(refuse(format!("there is no position for these nodes of {}: {missing}", self.file)));
        }
        let Some(theirs) = &other.placement else {
            let message = "the file does not give every node a position";
            return if twins.is_empty() { Ok(()) } else { Err(refuse(message.into())) };
        };
        let old_boxes: IdVec<NodeId, Option<Rect>> = twins.iter().map(|twin| Some(theirs.boxes[(*twin)?])).collect();
        let nesting = self.details.iter().find_map(Nesting::of);
        let mut resized: IdVec<NodeId, Option<Rect>> = (old_boxes.iter().zip(&self.graph.nodes))
            .map(|(old, node)| Some(Rect::centred((*old)?.centre(), node.size)))
            .collect();
        let is_framed = other.details.iter().any(|detail| Nesting::of(detail).is_some());
        for node in nesting.iter().flat_map(|nesting| &nesting.frames).map(|frame| frame.node) {
            resized[node] =
                old_boxes[node].zip(resized[node]).filter(|_| is_framed).map(|(old, least)| old.union(least));
        }
        let placement = fill_gaps(&self.graph, nesting, resized);
        self.paths = other.paths.as_ref().map(|paths| {
            let mut routes = self.matching_routes(other, paths, &twins);
            self.follow_boxes(&mut routes, &old_boxes, &placement);
            let edges = routes.iter().zip(&self.graph.edges);
            Paths { routes: edges.map(|(route, &edge)| attach(route, edge, &self.graph, &placement)).collect() }
        });
        self.placement = Some(placement);
        Ok(())
    }

    fn matching_routes(&self, other: &Imported, paths: &Paths, twins: &IdVec<NodeId, Option<NodeId>>) -> Routes {
        let sorted = |[a, b]: [Option<NodeId>; 2]| [a.min(b), a.max(b)];
        let our_ends = |edge: EdgeId| self.graph.edges[edge].ends().map(|end| twins[end.node]);
        let their_ends = |edge: EdgeId| other.graph.edges[edge].ends().map(|end| Some(end.node));
        let by_id: HashMap<&str, EdgeId> = other.annotations.edges.entries().map(|(id, e)| (&*e.id, id)).collect();
        let namesakes: IdVec<EdgeId, Option<EdgeId>> = (self.annotations.edges.entries())
            .map(|(edge, notes)| {
                by_id.get(&*notes.id).copied().filter(|&t| sorted(their_ends(t)) == sorted(our_ends(edge)))
            })
            .collect();
        let claimed: HashSet<EdgeId> = namesakes.iter().flatten().copied().collect();
        let mut spare: HashMap<_, VecDeque<EdgeId>> = HashMap::new();
        for edge in other.graph.edges.ids().filter(|edge| !claimed.contains(edge)) {
            spare.entry(sorted(their_ends(edge))).or_default().push_back(edge);
        }
        let mut route = |edge: EdgeId| {
            let twin = namesakes[edge].or_else(|| spare.get_mut(&sorted(our_ends(edge)))?.pop_front())?;
            let mut route = paths.routes[twin].clone();
            if their_ends(twin) != our_ends(edge) {
                route.reverse();
            }
            Some(route)
        };
        self.graph.edges.ids().map(|edge| route(edge).unwrap_or_default()).collect()
    }

    /// Carries the routes on to boxes that are smaller than those they were drawn for. Where ends would miss a
    /// side, all ends of that side are drawn together in proportion, which keeps their order.
    fn follow_boxes(&self, routes: &mut Routes, old_boxes: &IdVec<NodeId, Option<Rect>>, placement: &Placement) {
        const JOG_DISTANCE: Coord = PX / 2;
        let mut crowded = HashSet::new();
        for (route, edge) in routes.iter().zip(&self.graph.edges).filter(|(route, _)| route.len() >= 2) {
            let last = route.len() - 1;
            for (end, [start, next]) in edge.ends().into_iter().zip([[0, 1], [last, last - 1]]) {
                let Some(side) = Side::of_segment(route[start], route[next]) else { continue };
                let across = side.axis().other();
                if !placement.boxes[end.node].inflated(-PX).span(across).contains(route[start][across]) {
                    crowded.insert((end.node, side));
                }
            }
        }
        for (route, edge) in routes.iter_mut().zip(&self.graph.edges) {
            for end in edge.ends() {
                let (old, new) = (old_boxes[end.node].unwrap_or_default(), placement.boxes[end.node]);
                if let [start, next, ..] = route[..]
                    && let Some(side) = Side::of_segment(start, next)
                    && old != new
                    && old.inflated(PX).contains(start)
                    && start.manhattan(next) > 2 * JOG_DISTANCE
                {
                    let (axis, across) = (side.axis(), side.axis().other());
                    let squeezed = crowded.contains(&(end.node, side));
                    let at = if squeezed {
                        rescaled(start[across], old.span(across), new.span(across))
                    } else {
                        start[across]
                    };
                    let jog = start[axis] + JOG_DISTANCE * side.sign();
                    let lead = [(new.centre()[axis], at), (jog, at), (jog, start[across])];
                    let lead = lead.into_iter().map(|(along, across)| Point::on(axis, along, across));
                    *route = simplify(lead.chain(route[1..].iter().copied()));
                }
                route.reverse();
            }
        }
    }
}

fn rescaled(at: Coord, from: Span, to: Span) -> Coord {
    let scaled = i128::from(at - from.low) * i128::from(to.length()) / i128::from(from.length().max(1));
    to.low + scaled as Coord
}
