//! Picks the side of each slot.
//!
//! Postcondition: bound ports have their side; parallel edges have the same sides; the free ends of a loop have
//! one side, the emptiest of their box. Only declared ports that are neither bound nor used get none.

use orthopipe_schemas::{Axis, Direction, Graph, IdVec, Placement, Point, Rect, Side};

use super::quarters;
use super::slots::{SlotId, Slots};

pub(super) type Sides = IdVec<SlotId, Option<Side>>;

pub(super) fn choose(graph: &Graph, placement: &Placement, slots: &Slots) -> Sides {
    let boxes = &placement.boxes;
    let mut sides: Sides = slots.all.iter().map(|slot| slot.port.and_then(|port| graph.fixed_side(port))).collect();
    let mut free = Vec::new();
    for (edge, &ends) in graph.edges.iter().zip(&slots.of_edge).filter(|(edge, _)| !edge.is_loop()) {
        let flowing =
            placement.flow.and_then(|flow| along_flow(boxes[edge.source.node], boxes[edge.target.node], flow));
        if flowing.is_none() && ends.iter().all(|&slot| sides[slot].is_none() && slots.all[slot].ends == 1) {
            free.push(ends);
        }
        let crossed = ends.map(|slot| exit(boxes[slots.all[slot].node], slots.all[slot].aim).0);
        for (slot, side) in ends.into_iter().zip(flowing.unwrap_or(crossed)) {
            sides[slot].get_or_insert(side);
        }
    }
    quarters::apply(graph, boxes, slots, &free, &mut sides);
    place_loops(graph, slots, &mut sides);
    sides
}

/// The side that a ray from the centre along `aim` crosses, and whether it does so in an outer quarter.
pub(super) fn exit(rect: Rect, aim: Point) -> (Side, bool) {
    let steepness = |axis: Axis| i128::from(aim[axis]).abs() * i128::from(rect.size()[axis.other()]);
    let axis = if steepness(Axis::X) > steepness(Axis::Y) { Axis::X } else { Axis::Y };
    (Side::facing(axis, aim[axis] > 0), 2 * steepness(axis.other()) > steepness(axis))
}

/// The sides that face each other along the flow, if the boxes lie in different layers.
fn along_flow(source: Rect, target: Rect, flow: Direction) -> Option<[Side; 2]> {
    let axis = flow.side().axis();
    let side = Side::facing(axis, target.centre()[axis] > source.centre()[axis]);
    (source.span(axis).overlap(target.span(axis)) < 0).then_some([side, side.opposite()])
}

fn place_loops(graph: &Graph, slots: &Slots, sides: &mut Sides) {
    let mut population = IdVec::filled([0_usize; 4], graph.nodes.len());
    for (slot, side) in slots.all.iter().zip(sides.iter()) {
        side.iter().for_each(|&side| population[slot.node][side as usize] += 1);
    }
    for (edge, ends) in graph.edges.iter().zip(&slots.of_edge).filter(|(edge, _)| edge.is_loop()) {
        let population = &mut population[edge.source.node];
        let emptiest = Side::ALL.into_iter().min_by_key(|&side| population[side as usize]);
        let Some(side) = sides[ends[0]].or(sides[ends[1]]).or(emptiest) else { continue };
        for &slot in ends {
            population[side as usize] += usize::from(sides[slot].is_none());
            sides[slot].get_or_insert(side);
        }
    }
}
