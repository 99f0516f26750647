//! What full nudging keeps of a layered placement: the way its edges flow, and its rows.

use orthopipe_schemas::{Axis, Direction, NodeId};

use crate::nudge::rig::{LineId, Rig};

pub(super) struct Flow {
    pub(super) axis: Axis,
    /// For each edge that follows the flow, the facing sides of its boxes, which keep their order.
    pub(super) forward: Vec<[LineId; 2]>,
    /// Boxes that follow each other in a layer, whose middles should stay level.
    pub(super) level: Vec<[NodeId; 2]>,
}

impl Flow {
    pub(super) fn new(rig: &Rig<'_>, direction: Direction) -> Flow {
        let (side, axis) = (direction.side(), direction.side().axis());
        let forward = (rig.graph.edges.iter())
            .map(|edge| [rig.side(edge.source.node, side), rig.side(edge.target.node, side.opposite())])
            .map(|[from, to]| if side.sign() > 0 { [from, to] } else { [to, from] })
            .filter(|&[low, high]| rig.at(low) <= rig.at(high));

        let mut centres: Vec<_> = rig.graph.nodes.ids().map(|node| (rig.node_box(node).centre(), node)).collect();
        centres.sort_by_key(|(centre, _)| centre[axis]);
        let mut level = Vec::new();
        // Rounding may leave the middles of a layer a unit apart.
        for layer in centres.chunk_by_mut(|a, b| b.0[axis] - a.0[axis] <= 2) {
            layer.sort_by_key(|(centre, _)| centre[axis.other()]);
            level.extend(layer.windows(2).map(|pair| [pair[0].1, pair[1].1]));
        }
        Flow { axis, forward: forward.collect(), level }
    }
}
