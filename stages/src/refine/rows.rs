//! The rows of a layered placement, which let a reader see what belongs side by side.

use orthopipe_schemas::{Axis, IdVec, NodeId};

use crate::model::{Layout, Model};
use crate::support::Sort;

/// For each node, the boxes next to it in its row. Rows run across `along`.
pub(super) fn neighbours(model: &Model, layout: &Layout, along: Option<Axis>) -> IdVec<NodeId, Vec<NodeId>> {
    let mut neighbours = IdVec::filled(Vec::new(), model.nodes.len());
    let Some(along) = along.filter(|_| model.is_legible() && !model.has_hints()) else {
        return neighbours;
    };
    let centre = |node: NodeId| layout.boxes[node].centre();
    let mut nodes: Vec<NodeId> = model.nodes.ids().filter(|&node| !model.is_frame(node)).collect();
    nodes.order_by_key(|&node| centre(node)[along]);
    // Rounding may leave the middles of a row a unit apart.
    for row in nodes.chunk_by_mut(|&a, &b| centre(b)[along] - centre(a)[along] <= 2) {
        row.order_by_key(|&node| centre(node)[along.other()]);
        for pair in row.windows(2) {
            neighbours[pair[0]].push(pair[1]);
            neighbours[pair[1]].push(pair[0]);
        }
    }
    neighbours
}
