//! Orders the slots of each side and spaces them evenly.
//!
//! Postcondition: slots follow the circular order of the segments between the centres, as far as declared ports
//! allow. Parallel edges have mirrored orders at their two boxes, and the ends of a loop are neighbours.

use orthopipe_schemas::{Anchor, Coord, Graph, IdVec, Placement, Port, PortConstraint, Side};

use super::sides::Sides;
use super::slots::{Slot, SlotId, Slots};

pub(super) fn along_sides(graph: &Graph, placement: &Placement, slots: &Slots, sides: &Sides) -> IdVec<SlotId, Anchor> {
    let mut clockwise: Vec<_> = slots
        .all
        .entries()
        .filter_map(|(id, slot)| sides[id].map(|side| ((slot.node, side), bearing(slot, side), tie_break(slot), id)))
        .collect();
    clockwise.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)).then(a.2.cmp(&b.2)));

    let mut anchors = IdVec::filled(Anchor { side: Side::North, offset: 0 }, slots.all.len());
    for on_side in clockwise.chunk_by(|a, b| a.0 == b.0) {
        let (node, side) = on_side[0].0;
        let (constraint, length) =
            (graph.nodes[node].port_constraint, placement.boxes[node].size()[side.axis().other()]);
        let bound = |id: SlotId, least: PortConstraint| -> Option<&Port> {
            slots.all[id].port.filter(|_| constraint >= least).map(|port| &graph.ports[port])
        };
        let pinned = |id: SlotId| bound(id, PortConstraint::FixedPos)?.offset;

        let mut row: Vec<SlotId> = on_side.iter().map(|entry| entry.3).collect();
        sort_among(&mut row, |id| bound(id, PortConstraint::FixedOrder).map(|port| port.index));
        if side.turned(1).sign() < 0 {
            row.reverse();
        }

        // Fixed positions count from the left or top, so only past the last one can a box grow to make room.
        let loose: Vec<SlotId> = row.iter().copied().filter(|&id| pinned(id).is_none()).collect();
        let mut start = 0;
        for (id, offset) in row.iter().filter_map(|&id| Some((id, pinned(id)?))) {
            anchors[id] = Anchor { side, offset: offset.min(length - 1 - loose.len() as Coord).max(1) };
            start = start.max(anchors[id].offset);
        }
        for (&id, place) in loose.iter().zip(1..) {
            let offset = start + (i128::from(length - start) * place / (loose.len() as i128 + 1)) as Coord;
            anchors[id] = Anchor { side, offset: offset.clamp(1, length - 1) };
        }
    }
    anchors
}

/// The clockwise angle from the side's normal to the slot's aim. Loops come after all edges.
fn bearing(slot: &Slot, side: Side) -> f64 {
    if slot.leads.is_some_and(|(_, other)| other == slot.node) {
        return f64::INFINITY;
    }
    let [ahead, aside] = [side, side.turned(1)].map(|way| slot.aim[way.axis()].saturating_mul(way.sign()) as f64);
    libm::atan2(aside, ahead)
}

/// Keeps the edges to one neighbour together, in the opposite order of that at the neighbour.
fn tie_break(slot: &Slot) -> impl Ord + use<> {
    slot.leads.map(|(edge, other)| (other, if slot.node <= other { edge.0 } else { !edge.0 }))
}

/// Sorts the slots that have a key among the places that they hold; the others stay where they are.
fn sort_among<Key: Ord>(row: &mut [SlotId], key: impl Fn(SlotId) -> Option<Key>) {
    let mut keyed: Vec<SlotId> = row.iter().copied().filter(|&id| key(id).is_some()).collect();
    keyed.sort_unstable_by_key(|&id| (key(id), id));
    row.iter_mut().filter(|id| key(**id).is_some()).zip(keyed).for_each(|(place, id)| *place = id);
}
