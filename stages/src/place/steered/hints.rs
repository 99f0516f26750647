//! Decides how much of an earlier drawing can stay.

use std::collections::BTreeSet;

use orthopipe_schemas::{Direction, Hints, Message, NodeId, Rect};

use crate::model::Model;
use crate::support::RectIndex;

/// With fewer old nodes than one in so many, inserting the others gives a worse drawing than the old ones are worth.
const LEAST_SHARE: usize = 3;

/// The hints of `model` without the nodes that have changed their group; or why none are followed.
/// `direction` is the flow that is asked for.
pub(in crate::place) fn usable_hints(model: &Model, direction: Option<Direction>) -> Result<Hints, Message> {
    let mut hints = model.hints().clone();
    let misplaced = misplaced(model);
    hints.boxes.retain(|node, _| !misplaced.contains(node));
    hints.routes.retain(|&edge, _| model.edges[edge].ends().iter().all(|end| hints.boxes.contains_key(&end.node)));
    hints.is_unchanged &= misplaced.is_empty();

    let afresh = |reason: &str| Err(Message::new(format!("the graph is drawn afresh: {reason}"), []));
    if hints.boxes.len() * LEAST_SHARE < model.nodes.len() {
        return afresh("the previous drawing has less than a third of its nodes");
    }
    if direction.is_some_and(|direction| flows_otherwise(model, &hints, direction)) {
        return afresh("the previous drawing does not flow the same way");
    }
    Ok(hints)
}

/// The nodes whose earlier boxes lie in other frames than those of their groups, or hold a box without being a frame.
fn misplaced(model: &Model) -> BTreeSet<NodeId> {
    let boxes = &model.hints().boxes;
    let index = RectIndex::new(boxes.iter().map(|(&node, &rect)| ((node, rect), rect)));
    let mut misplaced = BTreeSet::new();
    for (&node, &rect) in boxes {
        let holds_it = |&(_, other): &(NodeId, Rect)| other != rect && other.union(rect) == other;
        let (frames, others): (Vec<NodeId>, Vec<NodeId>) =
            index.meeting(rect).filter(holds_it).map(|(other, _)| other).partition(|&other| model.is_frame(other));
        let groups = std::iter::successors(model.parent(node), |&frame| model.parent(frame));
        if groups.filter(|frame| boxes.contains_key(frame)).count() != frames.len()
            || !frames.iter().all(|&frame| model.holds(frame, node))
        {
            misplaced.extend(model.with_content(node));
        }
        misplaced.extend(others);
    }
    misplaced
}

/// Whether most of the old edges do not follow `direction`. Those at a constrained node may have their reasons.
fn flows_otherwise(model: &Model, hints: &Hints, direction: Direction) -> bool {
    let boxes = model.nodes.ids().map(|node| hints.boxes.get(&node).copied().unwrap_or_default()).collect();
    let constrained: BTreeSet<NodeId> =
        model.constraints().flat_map(|constraint| constraint.nodes()).copied().collect();
    let flows = model.edge_flows(direction);
    let votes = hints.routes.keys().filter_map(|&edge| {
        let ends = model.edges[edge].ends().map(|end| end.node);
        let is_forward = model.leads_towards(edge, flows[edge]?.side(), &boxes);
        let has_reason = model.link(edge).span == 0 || ends.iter().any(|end| constrained.contains(end));
        Some(if is_forward { 1 } else { -i64::from(!has_reason) })
    });
    votes.sum::<i64>() < 0
}
