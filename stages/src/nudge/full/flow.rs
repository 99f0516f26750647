//! What full nudging keeps of a layered placement: the way its edges flow, and its rows.

use orthopipe_schemas::{Axis, Direction, IdVec, NodeId};

use crate::model::GAP;
use crate::nudge::rig::{LineId, Rig};
use crate::support::Sort;

pub(super) struct Flow {
    /// The axis along which edges flow round each node.
    pub(super) axes: IdVec<NodeId, Axis>,
    /// For each edge that follows the flow, the facing sides of its boxes, which keep their order.
    pub(super) forward: Vec<[LineId; 2]>,
    /// Boxes that follow each other in a layer, whose middles should stay level.
    pub(super) level: Vec<[NodeId; 2]>,
}

impl Flow {
    pub(super) fn new(rig: &Rig<'_>, direction: Direction) -> Flow {
        let model = rig.graph;
        let forward = model.edges.iter().zip(model.edge_flows(direction)).filter_map(|(edge, flow)| {
            let side = flow?.side();
            let [from, to] = [rig.side(edge.source.node, side), rig.side(edge.target.node, side.opposite())];
            Some(if side.sign() > 0 { [from, to] } else { [to, from] })
                .filter(|&[low, high]| rig.at(low) <= rig.at(high))
        });
        let flows = model.flows(direction);
        let axis = |node: NodeId| flows[model.parent(node)].side().axis();
        let axes: IdVec<NodeId, Axis> = model.nodes.ids().map(axis).collect();

        let centre = |node: NodeId| rig.node_box(node).centre();
        let row = |&node: &NodeId| (model.parent(node), centre(node)[axes[node]]);
        let mut nodes: Vec<NodeId> = model.nodes.ids().filter(|&node| !model.is_frame(node)).collect();
        nodes.order_by_key(row);
        let mut level = Vec::new();
        // The lattice of `refine` may leave the middles of a layer half a pitch apart.
        for layer in nodes.chunk_by_mut(|a, b| row(a).0 == row(b).0 && row(b).1 - row(a).1 <= GAP / 2) {
            layer.order_by_key(|&node| centre(node)[axes[node].other()]);
            level.extend(layer.windows(2).map(|pair| [pair[0], pair[1]]));
        }
        Flow { axes, forward: forward.collect(), level }
    }
}
