//! Moves the boxes of a layout as little as it takes for the constraints to hold.
//!
//! Postcondition: the constraints hold, but for those that gave way; frames hold their members, and the boxes of one
//! region do not meet. A route has moved with its boxes, or is empty. A layout that was so already stays as it is.

mod pins;
mod system;

use orthopipe_schemas::{Constraint, Coord, Direction, IdVec, Message, NodeId, Point, Rect};

use super::meeting_pairs;
use crate::model::{Bound, LEAST_GAP, Layout, Model, ROUNDING};
use system::{Cause, System};

/// How often a box that is hemmed in tries another place before a constraint gives way.
const MOST_EVICTIONS: u8 = 3;

/// A constraint that gave way, and an earlier one that it contradicts.
pub(crate) struct Conflict {
    pub(crate) later: Constraint,
    pub(crate) earlier: Option<Constraint>,
}

impl Conflict {
    /// The same with the ids that the nodes of a part have in the `whole`.
    pub(crate) fn renamed(&self, whole: &IdVec<NodeId, NodeId>) -> Option<Conflict> {
        let renamed = |constraint: &Constraint| constraint.renamed(|&node| Some(whole[node]));
        Some(Conflict { later: renamed(&self.later)?, earlier: self.earlier.as_ref().and_then(renamed) })
    }

    pub(crate) fn warning(&self) -> Message {
        let (later, earlier) = (self.later.describe(), self.earlier.as_ref().map(Constraint::describe));
        let rival = earlier.as_ref().map_or("itself or the groups", |earlier| &earlier.text);
        let text = format!("the constraint {} contradicts {rival}, and gives way", later.text);
        Message::new(text, later.subjects.into_iter().chain(earlier.into_iter().flat_map(|earlier| earlier.subjects)))
    }
}

/// The bounds that keep the edges which follow `flow` among `boxes` that way.
pub(crate) fn leads(model: &Model, flow: Option<Direction>, boxes: &IdVec<NodeId, Rect>, gap: Coord) -> Vec<Bound> {
    let flows = flow.map(|flow| model.edge_flows(flow)).unwrap_or_default();
    let all = model.edges.iter().zip(flows).filter_map(|(edge, flow)| {
        let bound = Bound::beyond(flow?.side(), edge.ends().map(|end| end.node), 0);
        let distance = Bound { least: gap, ..bound }.lack(boxes);
        (bound.lack(boxes) == 0).then_some(Bound { least: gap - distance, ..bound })
    });
    all.collect()
}

/// `leads` hold too where they can, the earlier ones first. Boxes that have to be parted get `room` between them.
pub(crate) fn impose(model: &Model, layout: &mut Layout, leads: &[Bound], room: Coord) -> Vec<Conflict> {
    let constraints: Vec<&Constraint> = model.constraints().collect();
    let bounds = constraints.iter().flat_map(|constraint| model.bounds_of(constraint, &layout.boxes, |_| 0));
    if bounds.chain(leads.iter().copied()).all(|bound| bound.lack(&layout.boxes) <= ROUNDING)
        && model.frames_hold_members(&layout.boxes)
        && crowded_pairs(model, &layout.boxes, LEAST_GAP).is_empty()
    {
        return Vec::new();
    }

    let mut wanted = pins::warped(model, &layout.boxes);
    let mut evictions: IdVec<NodeId, u8> = IdVec::filled(0, model.nodes.len());
    model.pins().for_each(|(node, _)| evictions[node] = MOST_EVICTIONS);
    // For each constraint that gave way, its rival.
    let mut rivals: Vec<Option<Option<usize>>> = vec![None; constraints.len()];
    let boxes = loop {
        let mut system = System::new(model, &wanted, room);
        for (at, constraint) in constraints.iter().enumerate() {
            if rivals[at].is_none() {
                rivals[at] = system.add(constraint, at).err().map(|causes| latest(&causes, at));
            }
        }
        let (boxes, dead_ends) = system.solve(leads);
        if dead_ends.is_empty() {
            break boxes;
        }
        let mut is_stuck = true;
        for (pair, causes) in &dead_ends {
            let freer = pair.iter().copied().min_by_key(|&node| (evictions[node], model.with_content(node).len()));
            let can_move = |&node: &NodeId| evictions[node] < MOST_EVICTIONS && causes.contains(&Cause::Parting);
            if let Some(node) = freer.filter(can_move) {
                let offset = pins::nearest_free_place(model, &boxes, node, room).min() - wanted[node].min();
                model.with_content(node).iter().for_each(|&inner| wanted[inner] = wanted[inner].moved(offset));
                (evictions[node], is_stuck) = (evictions[node] + 1, false);
            } else if let Some(later) = latest(causes, usize::MAX).filter(|_| is_stuck) {
                // The other dead ends may come of this constraint too.
                (rivals[later], is_stuck) = (Some(latest(causes, later)), false);
            }
        }
        if is_stuck {
            break boxes;
        }
    };
    follow(model, layout, boxes);
    // The first pin is never named as a cause, since all others count from it.
    let is_pin = |constraint: &&Constraint| matches!(constraint, Constraint::Pin { .. });
    let first_pin = constraints.iter().position(is_pin);
    let conflicts = rivals.into_iter().zip(&constraints).filter_map(|(rival, later)| {
        let earlier = rival?.or(first_pin.filter(|_| is_pin(later)));
        Some(Conflict { later: Constraint::clone(later), earlier: earlier.map(|at| constraints[at].clone()) })
    });
    conflicts.collect()
}

/// The last constraint among `causes` that comes before the one at `limit`.
fn latest(causes: &[Cause], limit: usize) -> Option<usize> {
    let constraints =
        causes.iter().filter_map(|cause| if let Cause::Constraint(at) = *cause { Some(at) } else { None });
    constraints.filter(|&at| at < limit).max()
}

/// The pairs of boxes in one region that are less than `gap` apart.
fn crowded_pairs(model: &Model, boxes: &IdVec<NodeId, Rect>, gap: Coord) -> Vec<[NodeId; 2]> {
    let mut pairs = Vec::new();
    for members in model.frames().map(Some).chain([None]).map(|region| model.members(region)) {
        let own: IdVec<NodeId, Rect> = members.iter().map(|&member| boxes[member]).collect();
        pairs.extend(meeting_pairs(&own, gap - 1).map(|pair| pair.map(|local| members[local.0 as usize])));
    }
    pairs
}

/// Gives `layout` its new `boxes`. Routes whose two boxes have moved alike go with them.
fn follow(model: &Model, layout: &mut Layout, boxes: IdVec<NodeId, Rect>) {
    let offset = |node: NodeId| -> Option<Point> {
        (boxes[node].size() == layout.boxes[node].size()).then(|| boxes[node].min() - layout.boxes[node].min())
    };
    for (route, edge) in layout.routes.iter_mut().zip(&model.edges) {
        match edge.ends().map(|end| offset(end.node)) {
            [Some(one), Some(other)] if one == other => route.iter_mut().for_each(|point| *point = *point + one),
            _ => route.clear(),
        }
    }
    layout.boxes = boxes;
}
