//! Takes positions and routes from a second file.

use std::collections::HashSet;

use orthopipe_schemas::{
    Coord, EdgeId, IdVec, Nesting, NodeId, PX, Paths, Placement, Point, Rect, Side, Span, simplify,
};

use super::earlier::Earlier;
use super::error::{Fault, listed};
use super::geometry::{attach, fill_gaps};
use super::{Imported, ReadError};

type Routes = IdVec<EdgeId, Vec<Point>>;

impl Imported {
    /// Replaces the positions and routes by those of `other`, matched by id.
    ///
    /// Each box keeps its size and is centred where `other` has it. One that `other` lacks goes to a free place near
    /// its neighbours, with a warning. An edge without a namesake takes the route of an edge between the same nodes.
    ///
    /// # Errors
    /// If `other` has no position for any of the nodes.
    pub fn take_positions(&mut self, other: &Imported) -> Result<(), ReadError> {
        self.move_to(&Earlier::of_graph(other))
    }

    pub(crate) fn move_to(&mut self, other: &Earlier) -> Result<(), ReadError> {
        let twins: IdVec<NodeId, _> = self.annotations.nodes.iter().map(|notes| other.nodes.get(&notes.id)).collect();
        let groups: HashSet<&str> = self.annotations.groups.iter().map(|group| &*group.id).collect();
        let unmatched = twins.ids().filter(|&node| twins[node].is_none() && !self.graph.nodes[node].junction);
        let missing = listed(unmatched.map(|node| &*self.annotations.nodes[node].id).filter(|id| !groups.contains(id)));
        if !missing.is_empty() && twins.iter().all(Option::is_none) {
            let message = format!("there is no position for these nodes of {}: {missing}", self.file);
            return Err(Fault::of_file(message).located(&other.file, ""));
        }
        if !missing.is_empty() {
            self.warnings.push(format!(
                "{} has no position for these nodes, which go near their neighbours: {missing}",
                other.file
            ));
        }
        let old_boxes: IdVec<NodeId, Option<Rect>> = twins.iter().map(|twin| Some((*twin)?.rect)).collect();
        let nesting = Some(self.detail::<Nesting>()).filter(|nesting| !nesting.frames.is_empty());
        let mut resized: IdVec<NodeId, Option<Rect>> = (old_boxes.iter().zip(&self.graph.nodes))
            .map(|(old, node)| Some(Rect::centred((*old)?.centre(), node.size)))
            .collect();
        for node in nesting.iter().flat_map(|nesting| &nesting.frames).map(|frame| frame.node) {
            resized[node] =
                twins[node].filter(|old| old.is_frame).zip(resized[node]).map(|(old, least)| old.rect.union(least));
        }
        self.places.clone_from(&resized);
        let placement = fill_gaps(&self.graph, nesting.as_ref(), resized);
        let mut routes: Routes =
            other.twins(self).iter().map(|twin| twin.map(|twin| twin.route()).unwrap_or_default()).collect();
        self.paths = routes.iter().any(|route| !route.is_empty()).then(|| {
            self.follow_boxes(&mut routes, &old_boxes, &placement);
            let edges = routes.iter().zip(&self.graph.edges);
            Paths { routes: edges.map(|(route, &edge)| attach(route, edge, &self.graph, &placement)).collect() }
        });
        self.placement = Some(placement);
        Ok(())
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
