//! The places that a box's border must offer: one for each declared port, and one for each other edge end.

use orthopipe_schemas::{EdgeId, Graph, IdVec, NodeId, Placement, Point, PortId, typed_id};

typed_id!(pub(super) SlotId);

#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    pub(super) node: NodeId,
    pub(super) port: Option<PortId>,
    /// How many edge ends it holds.
    pub(super) ends: usize,
    /// The first of its edges, and the node at that edge's other end.
    pub(super) leads: Option<(EdgeId, NodeId)>,
    /// The sum of the steps from its node's centre to the centres that its edges lead to.
    pub(super) aim: Point,
}

pub(super) struct Slots {
    pub(super) all: IdVec<SlotId, Slot>,
    pub(super) of_edge: IdVec<EdgeId, [SlotId; 2]>,
}

impl Slots {
    pub(super) fn of(graph: &Graph, placement: &Placement) -> Slots {
        let empty = |node, port| Slot { node, port, ends: 0, leads: None, aim: Point::default() };
        let mut all: IdVec<SlotId, Slot> = graph.ports.entries().map(|(id, port)| empty(port.node, Some(id))).collect();
        let of_edge = graph.edges.entries().map(|(id, edge)| {
            [(edge.source, edge.target.node), (edge.target, edge.source.node)].map(|(end, other)| {
                let at = end.port.map_or_else(|| all.push(empty(end.node, None)), |port| SlotId(port.0));
                let (slot, step) = (&mut all[at], placement.boxes[other].centre() - placement.boxes[end.node].centre());
                slot.ends += 1;
                slot.leads.get_or_insert((id, other));
                slot.aim = Point::new(slot.aim.x.saturating_add(step.x), slot.aim.y.saturating_add(step.y));
                at
            })
        });
        let of_edge = of_edge.collect();
        Slots { all, of_edge }
    }
}
