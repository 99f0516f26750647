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
        let pinned = |id: SlotId| Some(bound(id, PortConstraint::FixedPos)?.offset?.clamp(1, length - 1));

        let mut row: Vec<SlotId> = on_side.iter().map(|entry| entry.3).collect();
        sort_among(&mut row, |id| bound(id, PortConstraint::FixedOrder).map(|port| port.index));
        if side.turned(1).sign() < 0 {
            row.reverse();
        }
        sort_among(&mut row, pinned);

        let mut start = 0;
        for run in row.split_inclusive(|&id| pinned(id).is_some()) {
            let end = pinned(run[run.len() - 1]);
            let (room, parts) = (end.unwrap_or(length) - start, run.len() + usize::from(end.is_none()));
            for (&id, place) in run.iter().zip(1..) {
                let offset = start + (i128::from(room) * place / parts as i128) as Coord;
                anchors[id] = Anchor { side, offset: offset.clamp(1, length - 1) };
            }
            start += room;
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
