//! Orders the seats of each side and spaces them evenly.
//!
//! Postcondition: seats follow the circular order of the segments between the centres, as far as declared ports
//! allow. Parallel edges have mirrored orders at their two boxes, and the ends of a loop are neighbours.

use orthopipe_schemas::{Anchor, Coord, IdVec, NodeId, Placement, Side, Span};

use super::aims::{Aim, Sides, bearing};
use crate::model::{SeatId, Seats, spread};
use crate::support::Sort;

pub(super) fn along_sides(
    placement: &Placement,
    seats: &Seats,
    aims: &IdVec<SeatId, Aim>,
    sides: &Sides,
) -> IdVec<SeatId, Anchor> {
    let keyed = seats.all.entries().filter_map(|(id, seat)| {
        let (node, side) = (seat.node, sides[id]?);
        Some(((node, side), bearing(node, &aims[id], side), tie_break(node, &aims[id]), id))
    });
    let mut clockwise: Vec<_> = keyed.collect();
    clockwise.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)).then(a.2.cmp(&b.2)));

    let mut anchors = IdVec::filled(Anchor { side: Side::North, offset: 0 }, seats.all.len());
    for on_side in clockwise.chunk_by(|a, b| a.0 == b.0) {
        let (node, side) = on_side[0].0;
        let length = placement.boxes[node].size()[side.axis().other()];
        let fixed = |id: SeatId| seats.all[id].binding?.offset;
        let mut row: Vec<SeatId> = on_side.iter().map(|entry| entry.3).collect();
        if side.turned(1).sign() < 0 {
            row.reverse();
        }
        sort_among(&mut row, |id| seats.all[id].binding?.rank);

        // Fixed positions count from the left or top, so only past the last one can a box grow to make room.
        let loose: Vec<SeatId> = row.iter().copied().filter(|&id| fixed(id).is_none()).collect();
        let mut start = 0;
        for (id, offset) in row.iter().filter_map(|&id| Some((id, fixed(id)?))) {
            anchors[id] = Anchor { side, offset: offset.min(length - 1 - loose.len() as Coord).max(1) };
            start = start.max(anchors[id].offset);
        }
        for (&id, offset) in loose.iter().zip(spread(loose.len(), Span { low: start, high: length }, [])) {
            anchors[id] = Anchor { side, offset: offset.clamp(1, length - 1) };
        }
    }
    anchors
}

/// Keeps the edges to one neighbour together, in the opposite order of that at the neighbour.
fn tie_break(node: NodeId, aim: &Aim) -> impl Ord + use<> {
    aim.leads.map(|(edge, other)| (other, if node <= other { edge.0 } else { !edge.0 }))
}

/// Sorts the seats that have a key among the places that they hold; the others stay where they are.
fn sort_among<Key: Ord>(row: &mut [SeatId], key: impl Fn(SeatId) -> Option<Key>) {
    let mut keyed: Vec<SeatId> = row.iter().copied().filter(|&id| key(id).is_some()).collect();
    keyed.order_unstable_by_key(|&id| (key(id), id));
    row.iter_mut().filter(|id| key(**id).is_some()).zip(keyed).for_each(|(place, id)| *place = id);
}
