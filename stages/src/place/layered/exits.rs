//! Gives each seat an exit: the side of its box on which it lies, as the view has it.
//!
//! Postcondition: bound ports have their side. Other ends face the other end's layer, and loops keep to the flanks
//! where they may.

use orthopipe_schemas::{Axis, Coord, EdgeId, Graph, IdVec, NodeId, Side, Size};

use super::view::View;
use crate::model::{Binding, GAP, Seat, SeatId, Seats};

#[derive(Clone, Copy)]
pub(super) struct Exit {
    pub(super) node: NodeId,
    pub(super) side: Side,
    /// Where the order on the side is fixed, a number that grows with the offset.
    pub(super) rank: Option<i64>,
    /// The offset from the left or top corner, where it is fixed.
    pub(super) offset: Option<Coord>,
    /// Whether it belongs to one edge end and may move to any side.
    pub(super) is_loose: bool,
}

pub(super) struct Exits {
    pub(super) all: IdVec<SeatId, Exit>,
    /// The seats of each edge's source and target.
    pub(super) ends: IdVec<EdgeId, [SeatId; 2]>,
    /// The size that each node asks for, in the view.
    pub(super) sizes: IdVec<NodeId, Size>,
    /// How many exits each side of each node has.
    pub(super) counts: IdVec<NodeId, [u32; 4]>,
    /// Whether each side of each node has a seat with a fixed offset.
    pub(super) has_fixed: IdVec<NodeId, [bool; 4]>,
    /// Whether a box that grows along the flow does so at its bottom in the view, and not at its top.
    pub(super) grows_down: bool,
    /// How far loops stick out of each side of each node.
    pub(super) overhangs: IdVec<NodeId, [Coord; 4]>,
}

impl Exits {
    /// The side is that of a binding in the view, or else `side`.
    fn add(&mut self, Seat { node, binding, .. }: Seat, side: Side, is_loose: bool) {
        let Binding { side, rank, offset } = binding.unwrap_or(Binding { side, rank: None, offset: None });
        self.counts[node][side as usize] += 1;
        self.has_fixed[node][side as usize] |= offset.is_some();
        self.all.push(Exit { node, side, rank, offset, is_loose });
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

pub(super) fn assign(graph: &Graph, view: View, layers: &IdVec<NodeId, u32>) -> Exits {
    let (nodes, Seats { all: seats, ends }) = (graph.nodes.len(), Seats::new(graph));
    let mut exits = Exits {
        all: IdVec::default(),
        ends,
        sizes: graph.nodes.iter().map(|node| view.size(node.size)).collect(),
        counts: IdVec::filled([0; 4], nodes),
        has_fixed: IdVec::filled([false; 4], nodes),
        grows_down: view.flow.side().sign() > 0,
        overhangs: IdVec::filled([0; 4], nodes),
    };
    // A port without a side gets the one that most of its edges want.
    let mut pull: IdVec<SeatId, i64> = IdVec::filled(0, seats.len());
    for [own, other] in exits.ends.iter().flat_map(|&[a, b]| [[a, b], [b, a]]) {
        pull[own] += layers[seats[other].node].cmp(&layers[seats[own].node]) as i64;
    }
    let facing = |id: SeatId| if pull[id] < 0 { Side::North } else { Side::South };
    for (id, &seat) in seats.entries().filter(|(_, seat)| seat.is_port) {
        let binding = seat.binding.map(|binding| view.binding(binding, graph.nodes[seat.node].size));
        exits.add(Seat { binding, ..seat }, facing(id), false);
    }
    for (id, edge) in graph.edges.entries() {
        let ends = exits.ends[id];
        let loop_side = edge.is_loop().then(|| match ends.into_iter().find(|&end| seats[end].is_port) {
            Some(port) => exits.all[port].side,
            None => exits.emptier_flank(edge.source.node),
        });
        for end in ends.into_iter().filter(|&end| !seats[end].is_port) {
            exits.add(seats[end], loop_side.unwrap_or(facing(end)), !edge.is_loop());
        }
        if exits.is_local(id) {
            exits.overhangs[edge.source.node][exits.all[ends[0]].side as usize] = GAP;
        }
    }
    exits
}
