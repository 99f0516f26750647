//! Saves a bend where an edge can leave or enter its box by a flank: a Z becomes an L.
//!
//! Postcondition: pins are still in order, so no crossing is added, and no box needs to grow.

use orthopipe_schemas::{Coord, Id, IdVec, Side};

use super::GAP;
use super::arrangement::Arrangement;
use super::columns::Columns;
use super::hierarchy::{Face, Hierarchy, PinId, Vertex};
use super::seats::Seats;

pub(super) fn open(hierarchy: &Hierarchy, arrangement: &Arrangement, seats: &mut Seats, columns: &mut Columns) {
    let free_flanks: IdVec<Vertex, [bool; 4]> =
        seats.counts.iter().map(|counts| counts.map(|count| count == 0)).collect();
    // Forks read better than joins, so the upper end of a link is asked first.
    for face in [Face::Bottom, Face::Top] {
        for layer in arrangement.layers.iter() {
            for (place, &vertex) in layer.iter().enumerate().filter(|(_, vertex)| vertex.index() < hierarchy.nodes) {
                for side in [Side::West, Side::East].into_iter().filter(|&side| free_flanks[vertex][side as usize]) {
                    let neighbour = layer.get(place.wrapping_add_signed(side.sign() as isize));
                    let wall =
                        neighbour.map(|&other| extent(hierarchy, arrangement, seats, columns, other, side.opposite()));
                    let mut pins = arrangement.pins(vertex, face).to_vec();
                    if side == Side::East {
                        pins.reverse();
                    }
                    open_flank(hierarchy, seats, columns, &pins, side, wall);
                }
            }
        }
    }
}

/// How far `vertex` and its lanes reach towards `side`, counted in that direction.
fn extent(
    hierarchy: &Hierarchy,
    arrangement: &Arrangement,
    seats: &Seats,
    columns: &Columns,
    vertex: Vertex,
    side: Side,
) -> Coord {
    let overhang = hierarchy.node(vertex).map_or(0, |node| seats.overhangs[node][side as usize]);
    let pins = Face::BOTH.into_iter().flat_map(|face| arrangement.pins(vertex, face));
    pins.map(|&pin| columns.pins[pin] * side.sign()).fold(flank(columns, vertex, side) + overhang, Coord::max)
}

fn flank(columns: &Columns, vertex: Vertex, side: Side) -> Coord {
    if side == Side::West { -columns.bodies[vertex].low } else { columns.bodies[vertex].high }
}

/// Moves `pins`, outermost first, to lanes that lead straight to their partners, for as long as that works.
fn open_flank(
    hierarchy: &Hierarchy,
    seats: &mut Seats,
    columns: &mut Columns,
    pins: &[PinId],
    side: Side,
    wall: Option<Coord>,
) {
    let mut limit = wall.map_or(Coord::MAX, |wall| -wall);
    for &id in pins {
        let pin = hierarchy.pins[id];
        let (Some(seat), &[partner]) = (pin.seat, hierarchy.partners(id)) else { return };
        let (node, lane) = (seats.all[seat].node, columns.pins[partner] * side.sign());
        let has_room = Coord::from(seats.counts[node][side as usize] + 1) * GAP <= seats.sizes[node].height;
        let is_clear = flank(columns, pin.vertex, side) + GAP <= lane && lane + GAP <= limit;
        if !(seats.all[seat].is_loose && hierarchy.pins[partner].face != pin.face && has_room && is_clear) {
            return;
        }
        seats.all[seat].side = side;
        seats.counts[node][side as usize] += 1;
        seats.counts[node][pin.face.side() as usize] -= 1;
        columns.pins[id] = columns.pins[partner];
        limit = lane;
    }
}
