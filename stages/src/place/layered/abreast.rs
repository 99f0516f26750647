//! Sets groups side by side when edges lead both ways between them, so that those edges can follow the flow too.
//!
//! Such groups, and the nodes between them, form a *team* that shares one layer. The edges within a team get no route
//! here. Their targets are pushed down afterwards, and `connect` finds the way.

use orthopipe_schemas::{EdgeId, Id, IdVec, NodeId, Point, Rect};

use super::cycles::{Cycles, strong_components};
use super::view::Arcs;
use crate::model::{GAP, Layout, Model};
use crate::support::Sort;

/// A larger team would make a row too wide to read, and its edges are not seen by the crossing minimisation.
const MOST_MEMBERS: usize = 4;
const MOST_EDGES: usize = 12;

pub(super) struct Teams {
    /// The first member of each node's team; as a rule, the node itself.
    pub(super) captains: IdVec<NodeId, NodeId>,
    /// The edges within teams, and for each that should follow the flow, the member that holds its target.
    edges: Vec<(EdgeId, Option<NodeId>)>,
}

impl Teams {
    /// Also takes the edges within teams out of `arcs`.
    pub(super) fn find(model: &Model, arcs: &mut Arcs) -> Teams {
        let mut teams = Teams { captains: model.nodes.ids().collect(), edges: Vec::new() };
        if !model.is_nested() {
            return teams;
        }
        let component = strong_components(model.nodes.len(), arcs);
        let team_of = |edge: EdgeId| component[arcs[edge][0].index()];
        let mut inner: Vec<EdgeId> = arcs
            .ids()
            .filter(|&edge| arcs[edge][0] != arcs[edge][1] && team_of(edge) == component[arcs[edge][1].index()])
            .collect();
        if inner.is_empty() {
            return teams;
        }
        let ends: Arcs = model.edges.iter().map(|edge| edge.ends().map(|end| end.node)).collect();
        let (flat, nested) = (Cycles::new(model, &ends).break_naturally(), Cycles::new(model, arcs).break_naturally());
        inner.order_by_key(|&edge| team_of(edge));
        for edges in inner.chunk_by(|&a, &b| team_of(a) == team_of(b)) {
            let mut members: Vec<NodeId> = edges.iter().map(|&edge| arcs[edge][0]).collect();
            members.order();
            members.dedup();
            let saves_one = edges.iter().filter(|&&edge| nested[edge] != arcs[edge]).count()
                > edges.iter().filter(|&&edge| flat[edge] != ends[edge]).count();
            let is_plain = |&edge: &EdgeId| {
                model.edges[edge].ends().iter().all(|end| end.port.is_none() && !model.is_frame(end.node))
            };
            if saves_one && members.len() <= MOST_MEMBERS && edges.len() <= MOST_EDGES && edges.iter().all(is_plain) {
                members.iter().for_each(|&member| teams.captains[member] = members[0]);
                teams
                    .edges
                    .extend(edges.iter().map(|&edge| (edge, (flat[edge] == ends[edge]).then_some(arcs[edge][1]))));
            }
        }
        teams.edges.order();
        teams.edges.iter().for_each(|&(edge, _)| arcs[edge][1] = arcs[edge][0]);
        teams
    }

    pub(super) fn has_edge(&self, edge: EdgeId) -> bool {
        self.edges.binary_search_by_key(&edge, |own| own.0).is_ok()
    }

    /// Pushes the targets of the teams' edges below their sources. Routes that this bends out of shape are dropped.
    pub(super) fn stagger(&self, model: &Model, layout: &mut Layout) {
        // Members that share a layer can push each other in turn for ever.
        for _ in 0..2 * self.edges.len() {
            let pushes = self.edges.iter().filter_map(|&(edge, member)| {
                let [source, target] = model.edges[edge].ends().map(|end| layout.boxes[end.node]);
                let lack = source.max().y + 2 * GAP - target.y;
                (lack > 0).then_some((source.y, target.y, lack, member?))
            });
            let Some((_, top, lack, member)) = pushes.min() else { break };
            let mates = model
                .members(model.parent(member))
                .iter()
                .filter(|&&other| self.captains[other] == self.captains[member]);
            let (own, band) =
                (layout.boxes[member], Rect::around(mates.map(|&mate| layout.boxes[mate])).unwrap_or_default());
            let moves = |point: Point| point.y > band.max().y || own.contains(point) && point.y >= top;
            layout.transform(|point| point + Point::new(0, if moves(point) { lack } else { 0 }));
        }
        let is_slanted =
            |route: &&mut Vec<Point>| route.windows(2).any(|ends| ends[0].x != ends[1].x && ends[0].y != ends[1].y);
        layout.routes.iter_mut().filter(is_slanted).for_each(Vec::clear);
    }
}
