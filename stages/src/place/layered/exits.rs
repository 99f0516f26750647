//! Gives each seat an exit: the side of its box on which it lies, as the view has it.
//!
//! Postcondition: bound ports have their side. Other ends face the other end's layer, and loops keep to the flanks
//! where they may.

use orthopipe_schemas::{Axis, Coord, EdgeId, IdVec, NodeId, Side, Size};

use super::unfold::Unfolded;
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
    /// Whether `edge` is a loop that stays beside one flank of its box, or returns to the seat that it left.
    pub(super) fn is_local(&self, edge: EdgeId) -> bool {
        let [a, b] = self.ends[edge];
        let [source, target] = [self.all[a], self.all[b]];
        a == b || ((source.node, source.side) == (target.node, target.side) && source.side.axis() == Axis::X)
    }

    /// Moves a loose exit to `side`, where it stays.
    pub(super) fn move_to(&mut self, id: SeatId, side: Side) {
        let exit = &mut self.all[id];
        self.counts[exit.node][exit.side as usize] -= 1;
        self.counts[exit.node][side as usize] += 1;
        (exit.side, exit.is_loose) = (side, false);
    }

    fn emptier_flank(&self, node: NodeId) -> Side {
        std::cmp::min_by_key(Side::East, Side::West, |&side| self.counts[node][side as usize])
    }
}

pub(super) fn assign(flat: &Unfolded, view: View) -> Exits {
    let (nodes, Seats { all: seats, ends }) = (flat.sizes.len(), &flat.seats);
    // A seat without a side gets the one that most of its edges want.
    let mut pull: IdVec<SeatId, i64> = IdVec::filled(0, seats.len());
    for [own, other] in ends.iter().flat_map(|&[a, b]| [[a, b], [b, a]]) {
        pull[own] += flat.layers[seats[other].node].cmp(&flat.layers[seats[own].node]) as i64;
    }
    let exit = |(id, &Seat { node, is_port, binding }): (SeatId, &Seat)| {
        let free = Binding { side: Side::facing(Axis::Y, pull[id] >= 0), rank: None, offset: None };
        let Binding { side, rank, offset } = binding.unwrap_or(free);
        Exit { node, side, rank, offset, is_loose: !is_port && binding.is_none() }
    };
    let mut exits = Exits {
        all: seats.entries().map(exit).collect(),
        ends: ends.clone(),
        sizes: flat.sizes.clone(),
        counts: IdVec::filled([0; 4], nodes),
        has_fixed: IdVec::filled([false; 4], nodes),
        grows_down: view.flow.side().sign() > 0,
        overhangs: IdVec::filled([0; 4], nodes),
    };
    for exit in &exits.all {
        exits.counts[exit.node][exit.side as usize] += 1;
        exits.has_fixed[exit.node][exit.side as usize] |= exit.offset.is_some();
    }
    for (id, &ends) in ends.entries().filter(|(_, ends)| seats[ends[0]].node == seats[ends[1]].node) {
        let (node, held) = (seats[ends[0]].node, ends.into_iter().find(|&end| !exits.all[end].is_loose));
        let side = held.map_or_else(|| exits.emptier_flank(node), |end| exits.all[end].side);
        for end in ends {
            if exits.all[end].is_loose {
                exits.move_to(end, side);
            }
        }
        if exits.is_local(id) {
            exits.overhangs[node][side as usize] = GAP;
        }
    }
    exits
}
