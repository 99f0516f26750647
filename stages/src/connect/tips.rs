//! Finds the given routes that crowd a tip of a diamond or a circle while another tip is free.

use std::collections::{BTreeMap, BTreeSet};

use orthopipe_schemas::{EdgeId, NodeId, Side};

use super::boxes::Boxes;
use super::keep::Kept;
use crate::model::Model;

/// The edges that should look for another tip. The straightest one at each tip stays, and so do those with a port.
pub(super) fn crowding(model: &Model, boxes: &Boxes<'_>, kept: &Kept) -> BTreeSet<EdgeId> {
    let mut at_tips: BTreeMap<(NodeId, Side), Vec<_>> = BTreeMap::new();
    let has_shape = |&edge: &EdgeId| model.edges[edge].ends().iter().any(|end| model.shape(end.node).is_some());
    for edge in model.edges.ids().filter(has_shape) {
        let ends = model.edges[edge].ends();
        let may_move = ends.iter().all(|end| end.port.is_none());
        for (end, anchor) in ends.into_iter().zip(kept.ends(model, boxes, edge).into_iter().flatten()) {
            let off_middle = (2 * anchor.offset - boxes.rects[end.node].size()[anchor.side.axis().other()]).abs();
            at_tips.entry((end.node, anchor.side)).or_default().push((
                may_move,
                kept.routes[edge].len(),
                off_middle,
                edge,
            ));
        }
    }
    let mut crowding = BTreeSet::new();
    for (&(node, side), ends) in &at_tips {
        let is_free = |other: Side| model.is_tip(node, other) && !at_tips.contains_key(&(node, other));
        if model.is_tip(node, side) && Side::ALL.into_iter().any(is_free) {
            crowding.extend(ends.iter().filter(|&end| end.0 && Some(end) != ends.iter().min()).map(|end| end.3));
        }
    }
    crowding
}
