//! Picks the side of each seat.
//!
//! Postcondition: bound ports have their side; parallel edges have the same sides; the free ends of a loop have
//! one side, the emptiest of their box.

use orthopipe_schemas::{Direction, Graph, IdVec, Placement, Rect, Side};

use super::aims::{Aim, Sides, exit};
use super::{quarters, tips};
use crate::model::{Model, SeatId, Seats};

pub(super) fn choose(graph: &Model, placement: &Placement, seats: &Seats, aims: &IdVec<SeatId, Aim>) -> Sides {
    let boxes = &placement.boxes;
    let mut sides: Sides = seats.all.iter().map(|seat| Some(seat.binding?.side)).collect();
    let mut free = Vec::new();
    for (edge, &ends) in graph.edges.iter().zip(&seats.ends).filter(|(edge, _)| !edge.is_loop()) {
        let flowing =
            placement.flow.and_then(|flow| along_flow(boxes[edge.source.node], boxes[edge.target.node], flow));
        if flowing.is_none() && ends.iter().all(|&seat| sides[seat].is_none() && aims[seat].ends == 1) {
            free.push(ends);
        }
        let crossed = ends.map(|seat| exit(boxes[seats.all[seat].node], aims[seat].way).0);
        for (seat, side) in ends.into_iter().zip(flowing.unwrap_or(crossed)) {
            sides[seat].get_or_insert(side);
        }
    }
    quarters::apply(graph, boxes, seats, aims, &free, &mut sides);
    tips::spread(graph, seats, aims, &mut sides);
    place_loops(graph, seats, &mut sides);
    sides
}

/// The sides that face each other along the flow, if the boxes lie in different layers.
fn along_flow(source: Rect, target: Rect, flow: Direction) -> Option<[Side; 2]> {
    let axis = flow.side().axis();
    let side = Side::facing(axis, target.centre()[axis] > source.centre()[axis]);
    (source.span(axis).overlap(target.span(axis)) < 0).then_some([side, side.opposite()])
}

fn place_loops(graph: &Graph, seats: &Seats, sides: &mut Sides) {
    let mut population = IdVec::filled([0_usize; 4], graph.nodes.len());
    for (seat, side) in seats.all.iter().zip(sides.iter()) {
        side.iter().for_each(|&side| population[seat.node][side as usize] += 1);
    }
    for (edge, ends) in graph.edges.iter().zip(&seats.ends).filter(|(edge, _)| edge.is_loop()) {
        let population = &mut population[edge.source.node];
        let emptiest = Side::ALL.into_iter().min_by_key(|&side| population[side as usize]);
        let Some(side) = sides[ends[0]].or(sides[ends[1]]).or(emptiest) else { continue };
        for &seat in ends {
            population[side as usize] += usize::from(sides[seat].is_none());
            sides[seat].get_or_insert(side);
        }
    }
}
