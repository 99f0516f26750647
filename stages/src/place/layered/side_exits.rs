//! Saves a bend where an edge can leave or enter its box by a flank: a Z becomes an L.
//!
//! Postcondition: pegs are still in order, so no crossing is added, and no box needs to grow.

use orthopipe_schemas::{Coord, Id, IdVec, Side};

use super::arrangement::Arrangement;
use super::columns::Columns;
use super::exits::Exits;
use super::hierarchy::{Face, Hierarchy, PegId, Vertex};
use super::precedence::Precedence;
use crate::model::GAP;

pub(super) fn open(
    hierarchy: &Hierarchy,
    arrangement: &Arrangement,
    precedence: &Precedence,
    exits: &mut Exits,
    columns: &mut Columns,
) {
    // An edge within a layer will take the flanks of its boxes.
    let is_free = |vertex: Vertex, count: u32| count == 0 && !precedence.is_chained(vertex);
    let free_flanks: IdVec<Vertex, [bool; 4]> =
        exits.counts.entries().map(|(node, counts)| counts.map(|count| is_free(Vertex(node.0), count))).collect();
    // Forks read better than joins, so the upper end of a link is asked first.
    for face in [Face::Bottom, Face::Top] {
        for layer in arrangement.layers.iter() {
            for (place, &vertex) in layer.iter().enumerate().filter(|(_, vertex)| vertex.index() < hierarchy.nodes) {
                for side in [Side::West, Side::East].into_iter().filter(|&side| free_flanks[vertex][side as usize]) {
                    let neighbour = layer.get(place.wrapping_add_signed(side.sign() as isize));
                    let wall =
                        neighbour.map(|&other| extent(hierarchy, arrangement, exits, columns, other, side.opposite()));
                    let mut pegs = arrangement.pegs(vertex, face).to_vec();
                    if side == Side::East {
                        pegs.reverse();
                    }
                    open_flank(hierarchy, exits, columns, &pegs, side, wall);
                }
            }
        }
    }
}

/// How far `vertex` and its lanes reach towards `side`, counted in that direction.
fn extent(
    hierarchy: &Hierarchy,
    arrangement: &Arrangement,
    exits: &Exits,
    columns: &Columns,
    vertex: Vertex,
    side: Side,
) -> Coord {
    let overhang = hierarchy.node(vertex).map_or(0, |node| exits.overhangs[node][side as usize]);
    let pegs = Face::BOTH.into_iter().flat_map(|face| arrangement.pegs(vertex, face));
    pegs.map(|&peg| columns.pegs[peg] * side.sign()).fold(flank(columns, vertex, side) + overhang, Coord::max)
}

fn flank(columns: &Columns, vertex: Vertex, side: Side) -> Coord {
    if side == Side::West { -columns.bodies[vertex].low } else { columns.bodies[vertex].high }
}

/// Moves `pegs`, outermost first, to lanes that lead straight to their partners, for as long as that works.
fn open_flank(
    hierarchy: &Hierarchy,
    exits: &mut Exits,
    columns: &mut Columns,
    pegs: &[PegId],
    side: Side,
    wall: Option<Coord>,
) {
    let mut limit = wall.map_or(Coord::MAX, |wall| -wall);
    for &id in pegs {
        let peg = hierarchy.pegs[id];
        let (Some(seat), &[partner]) = (peg.seat, hierarchy.partners(id)) else { return };
        let (node, lane) = (exits.all[seat].node, columns.pegs[partner] * side.sign());
        let has_room = Coord::from(exits.counts[node][side as usize] + 1) * GAP <= exits.sizes[node].height;
        let is_clear = flank(columns, peg.vertex, side) + GAP <= lane && lane + GAP <= limit;
        if !(exits.all[seat].is_loose && hierarchy.pegs[partner].face != peg.face && has_room && is_clear) {
            return;
        }
        exits.move_to(seat, side);
        columns.pegs[id] = columns.pegs[partner];
        limit = lane;
    }
}
