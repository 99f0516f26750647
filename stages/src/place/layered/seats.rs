//! Gives each edge end a seat: a point on one side of its box, whose position is still open.
//!
//! Postcondition: the ends at one declared port share a seat. Bound ports have theirs on their side, used or
//! not. Other ends face the other end's layer, and loops keep to the flanks where they may.

use std::collections::BTreeMap;

use orthopipe_schemas::{
    Axis, Coord, EdgeId, End, Graph, Id, IdVec, NodeId, PortConstraint, PortId, Side, Size, typed_id,
};

use super::GAP;
use super::frame::Frame;

typed_id!(pub(super) SeatId);

#[derive(Clone, Copy)]
pub(super) struct Seat {
    pub(super) node: NodeId,
    pub(super) side: Side,
    /// Where the order on the side is fixed, a number that grows with the offset.
    pub(super) rank: Option<i64>,
    /// The offset from the left or top corner, where it is fixed.
    pub(super) offset: Option<Coord>,
    /// Whether it belongs to one edge end and may move to any side.
    pub(super) is_loose: bool,
}

pub(super) struct Seats {
    pub(super) all: IdVec<SeatId, Seat>,
    /// The seats of each edge's source and target.
    pub(super) ends: IdVec<EdgeId, [SeatId; 2]>,
    /// The size that each node asks for, in the frame.
    pub(super) sizes: IdVec<NodeId, Size>,
    /// How many seats each side of each node has.
    pub(super) counts: IdVec<NodeId, [u32; 4]>,
    /// Whether each side of each node has a seat with a fixed offset.
    pub(super) pinned: IdVec<NodeId, [bool; 4]>,
    /// Whether a box that grows along the flow does so at its bottom in the frame, and not at its top.
    pub(super) grows_down: bool,
    /// How far loops stick out of each side of each node.
    pub(super) overhangs: IdVec<NodeId, [Coord; 4]>,
}

impl Seats {
    fn add(&mut self, seat: Seat) -> SeatId {
        self.counts[seat.node][seat.side as usize] += 1;
        self.pinned[seat.node][seat.side as usize] |= seat.offset.is_some();
        self.all.push(seat)
    }

    fn add_free(&mut self, node: NodeId, side: Side, is_loose: bool) -> SeatId {
        self.add(Seat { node, side, rank: None, offset: None, is_loose })
    }

    /// Whether `edge` is a loop that stays beside one flank of its box, or returns to the seat that it left.
    pub(super) fn is_local(&self, edge: EdgeId) -> bool {
        let [a, b] = self.ends[edge];
        let [source, target] = [self.all[a], self.all[b]];
        a == b || ((source.node, source.side) == (target.node, target.side) && source.side.axis() == Axis::X)
    }

    fn emptier_flank(&self, node: NodeId) -> Side {
        std::cmp::min_by_key(Side::East, Side::West, |&side| self.counts[node][side as usize])
    }
}

pub(super) fn assign(graph: &Graph, frame: Frame, layers: &IdVec<NodeId, u32>) -> Seats {
    let nodes = graph.nodes.len();
    let mut seats = Seats {
        all: IdVec::default(),
        ends: IdVec::default(),
        sizes: graph.nodes.iter().map(|node| frame.size(node.size)).collect(),
        counts: IdVec::filled([0; 4], nodes),
        pinned: IdVec::filled([false; 4], nodes),
        grows_down: frame.flow.side().sign() > 0,
        overhangs: IdVec::filled([0; 4], nodes),
    };
    let of_port = seat_ports(graph, frame, layers, &mut seats);
    for (id, edge) in graph.edges.entries() {
        let declared = edge.ends().map(|end| of_port[end.port?]);
        let loop_side = edge.is_loop().then(|| match declared[0].or(declared[1]) {
            Some(seat) => seats.all[seat].side,
            None => seats.emptier_flank(edge.source.node),
        });
        let ends = [(0, edge.source, edge.target), (1, edge.target, edge.source)].map(|(which, end, other)| {
            let facing = if layers[other.node] > layers[end.node] { Side::South } else { Side::North };
            declared[which].unwrap_or_else(|| seats.add_free(end.node, loop_side.unwrap_or(facing), !edge.is_loop()))
        });
        seats.ends.push(ends);
        if seats.is_local(id) {
            seats.overhangs[edge.source.node][seats.all[ends[0]].side as usize] = GAP;
        }
    }
    seats
}

/// A port without a side gets the one that most of its edges want, and no seat if it has no edge.
fn seat_ports(
    graph: &Graph,
    frame: Frame,
    layers: &IdVec<NodeId, u32>,
    seats: &mut Seats,
) -> IdVec<PortId, Option<SeatId>> {
    let mut pull: IdVec<PortId, Option<i64>> = IdVec::filled(None, graph.ports.len());
    for (end, other) in graph.edges.iter().flat_map(|edge| [(edge.source, edge.target), (edge.target, edge.source)]) {
        if let End { node, port: Some(port) } = end {
            *pull[port].get_or_insert(0) += layers[other.node].cmp(&layers[node]) as i64;
        }
    }
    let mut spots = BTreeMap::new();
    let seat_of = |id: PortId| match graph.fixed_side(id).map(|side| bound_seat(graph, frame, id, side)) {
        Some(seat @ Seat { offset: Some(offset), .. }) => {
            Some(*spots.entry((seat.node, seat.side, offset)).or_insert_with(|| seats.add(seat)))
        }
        Some(seat) => Some(seats.add(seat)),
        None => {
            let side = if pull[id]? < 0 { Side::North } else { Side::South };
            Some(seats.add_free(graph.ports[id].node, side, false))
        }
    };
    graph.ports.ids().map(seat_of).collect()
}

fn bound_seat(graph: &Graph, frame: Frame, id: PortId, side: Side) -> Seat {
    let port = graph.ports[id];
    let node = graph.nodes[port.node];
    let length = node.size[side.axis().other()];
    let offset = port.offset.filter(|_| node.port_constraint == PortConstraint::FixedPos).map(|offset| {
        let inside = offset.min(length - 1).max(1);
        if frame.sign_along(side) > 0 { inside } else { length - inside }
    });
    let clockwise = (i64::from(port.index) << 31) + id.index() as i64;
    let by_index = clockwise * side.turned(1).sign() * frame.sign_along(side);
    let rank = offset.or((node.port_constraint == PortConstraint::FixedOrder).then_some(by_index));
    Seat { node: port.node, side: frame.side(side), rank, offset, is_loose: false }
}
