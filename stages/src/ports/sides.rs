//! Picks the side of each slot.
//!
//! Postcondition: bound ports have their side; parallel edges have the same sides; the free ends of a loop have
//! one side, the emptiest of their box. Only declared ports that are neither bound nor used get none.

use orthopipe_schemas::{Axis, Direction, Graph, IdVec, NodeId, Placement, Point, Rect, Side};

use super::slots::{SlotId, Slots};
use crate::components::split;

pub(super) type Sides = IdVec<SlotId, Option<Side>>;

pub(super) fn choose(graph: &Graph, placement: &Placement, slots: &Slots) -> Sides {
    let boxes = &placement.boxes;
    let mut sides: Sides = slots.all.iter().map(|slot| slot.port.and_then(|port| graph.fixed_side(port))).collect();
    let barycentres = barycentres(graph, boxes);
    for (edge, &ends) in graph.edges.iter().zip(&slots.of_edge).filter(|(edge, _)| !edge.is_loop()) {
        let (source, target) = (boxes[edge.source.node], boxes[edge.target.node]);
        let flowing = placement.flow.and_then(|flow| along_flow(source, target, flow));
        let free = ends.iter().all(|&slot| sides[slot].is_none() && slots.all[slot].ends == 1);
        let own = ends.map(|slot| exit(boxes[slots.all[slot].node], slots.all[slot].aim).0);
        let bent = || free.then(|| as_an_l(source, target, barycentres[edge.source.node]))?;
        for (slot, side) in ends.into_iter().zip(flowing.or_else(bent).unwrap_or(own)) {
            sides[slot].get_or_insert(side);
        }
    }
    place_loops(graph, slots, &mut sides);
    sides
}

/// The mean of the centres in each node's component.
fn barycentres(graph: &Graph, boxes: &IdVec<NodeId, Rect>) -> IdVec<NodeId, Point> {
    let mut barycentres = IdVec::filled(Point::default(), boxes.len());
    for part in split(graph) {
        let [x, y] = Axis::BOTH.map(|axis| {
            let sum: i128 = part.nodes.iter().map(|&node| i128::from(boxes[node].centre()[axis])).sum();
            (sum / part.nodes.len() as i128) as i64
        });
        part.nodes.iter().for_each(|&node| barycentres[node] = Point::new(x, y));
    }
    barycentres
}

/// The side that a ray from the centre along `aim` crosses, and whether it does so in an outer quarter.
fn exit(rect: Rect, aim: Point) -> (Side, bool) {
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

/// The quarter rule: the sides of an L that bends away from `barycentre`, for an edge that would be a Z and
/// crosses a side in an outer quarter. Boxes that face each other admit no L, and their Z can become straight.
fn as_an_l(source: Rect, target: Rect, barycentre: Point) -> Option<[Side; 2]> {
    let (from, to) = (source.centre(), target.centre());
    let ((out, near_corner), (into, other_near_corner)) = (exit(source, to - from), exit(target, from - to));
    let facing = Axis::BOTH.iter().any(|&axis| source.span(axis).overlap(target.span(axis)) > 0);
    if out != into.opposite() || !(near_corner || other_near_corner) || facing {
        return None;
    }
    let corners = Axis::BOTH.map(|first| Point::on(first, to[first], from[first.other()]));
    let corner = corners.into_iter().max_by_key(|&corner| {
        let away = corner - barycentre;
        (i128::from(away.x).pow(2) + i128::from(away.y).pow(2), corner)
    })?;
    Some([Side::of_segment(from, corner)?, Side::of_segment(to, corner)?])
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
