//! Places a graph that has constraints, or an earlier drawing to stay close to.
//!
//! Postcondition: the constraints hold that are listed as kept. Routes may be missing, or meet boxes that have moved.

mod hints;
mod insert;
mod symmetry;

use orthopipe_schemas::{Constraints, Coord, Direction, Hints, IdVec, Message, NodeId, Rect};
use rayon::prelude::*;

use crate::model::{Bound, GAP, Layout, Model, Packing, Part, Prices};
use crate::separate::{Conflict, impose, leads};
use crate::support::first_few;
pub(super) use hints::usable_hints;

/// The distance between boxes that have to be parted: room for an edge between them.
const ROOM: Coord = 2 * GAP;

/// From this stability on, a new edge runs against the flow rather than move boxes.
const STUBBORN: f64 = 10.0;

pub(super) struct Steered {
    pub(super) layout: Layout,
    conflicts: Vec<Conflict>,
}

impl Steered {
    /// `afresh` lays out a part of which no earlier drawing is known.
    pub(super) fn place(
        model: &Model,
        flow: Option<Direction>,
        prices: Prices,
        afresh: impl Fn(&Model) -> Layout + Sync,
    ) -> Steered {
        let place = |Part { model, nodes, .. }: &Part| {
            let mut layout = match model.has_hints() {
                true => insert::complete(model, flow, prices),
                false if flow.is_none() => symmetry::best_turned(model, afresh(model)),
                false => afresh(model),
            };
            if !model.is_steered() {
                return (layout.into(), Vec::new());
            }
            let mut leads = leads(model, flow, &layout.boxes, ROOM);
            leads.extend(new_leads(model, flow, &layout.boxes));
            let conflicts = impose(model, &mut layout, &leads, ROOM);
            (layout.into(), conflicts.into_iter().filter_map(|conflict| conflict.renamed(nodes)).collect())
        };
        let parts = model.split();
        let (drawings, conflicts): (Vec<_>, Vec<Vec<_>>) = parts.par_iter().map(place).unzip();
        let layout = model.assemble(&parts, drawings, Packing::PROVISIONAL).into();
        Steered { layout, conflicts: conflicts.into_iter().flatten().collect() }
    }

    /// Moves the boxes of a finished layout.
    pub(super) fn adjust(model: &Model, mut layout: Layout) -> Steered {
        Steered { conflicts: impose(model, &mut layout, &[], ROOM), layout }
    }

    /// The constraints of `model` without those that gave way.
    pub(super) fn constraints(&self, model: &Model) -> Constraints {
        let mut constraints = model.all_constraints().clone();
        for kept in constraints.kept.iter_mut() {
            kept.retain(|constraint| self.conflicts.iter().all(|conflict| conflict.later != *constraint));
        }
        constraints
    }

    /// The hints of `model`, in which the ends of each edge that has no route yet count as disturbed.
    pub(super) fn hints(&self, model: &Model) -> Hints {
        let mut hints = model.hints().clone();
        let open =
            model.edges.iter().zip(&self.layout.routes).filter(|(_, route)| route.is_empty() && model.has_hints());
        hints.disturbed.extend(open.flat_map(|(edge, _)| edge.ends()).map(|end| end.node));
        hints.is_unchanged &= hints.disturbed.is_empty();
        hints
    }

    pub(super) fn warnings(&self) -> impl Iterator<Item = Message> {
        first_few(self.conflicts.iter().map(Conflict::warning), |count| format!("{count} more constraints give way"))
    }
}

/// The bounds under which the edges that the earlier drawing lacks would follow the flow.
fn new_leads(model: &Model, flow: Option<Direction>, boxes: &IdVec<NodeId, Rect>) -> Vec<Bound> {
    let flows = flow
        .filter(|_| model.has_hints() && model.stability() < STUBBORN)
        .map(|flow| model.edge_flows(flow))
        .unwrap_or_default();
    let new = flows.entries().filter(|(edge, _)| !model.hints().routes.contains_key(edge));
    let bounds = new.filter_map(|(edge, flow)| {
        Some(Bound::beyond((*flow)?.side(), model.edges[edge].ends().map(|end| end.node), ROOM))
    });
    bounds.filter(|&bound| Bound { least: 0, ..bound }.lack(boxes) > 0).collect()
}
