//! The quarter rule: moves one end of a Z round a corner of its box, so that the edge can be an L.
//!
//! Postcondition: the ends around each box keep their circular order. An end that passed another on its way to
//! the corner would cross it, so it moves only if all of those move too.

use orthopipe_schemas::{Axis, Graph, IdVec, NodeId, Point, Rect, Side};

use super::aims::{Aim, Sides, exit};
use crate::model::{Model, SeatId, Seats};

/// `free` holds the two seats of each edge that the rule may change.
pub(super) fn apply(
    graph: &Graph,
    boxes: &IdVec<NodeId, Rect>,
    seats: &Seats,
    aims: &IdVec<SeatId, Aim>,
    free: &[[SeatId; 2]],
    sides: &mut Sides,
) {
    let barycentres = barycentres(graph, boxes);
    let mut wishes = sides.clone();
    for &ends in free {
        let [source, target] = ends.map(|seat| seats.all[seat].node);
        for (seat, side) in
            ends.into_iter().zip(as_an_l(boxes[source], boxes[target], barycentres[source]).into_iter().flatten())
        {
            wishes[seat] = Some(side);
        }
    }

    // In each quadrant of each box, from the most level aim to the most upright.
    let slanted = aims.entries().map(|(id, aim)| (id, aim.way)).filter(|(_, way)| way.x != 0 && way.y != 0);
    let fans =
        slanted.map(|(id, way)| ((seats.all[id].node, way.x > 0, way.y > 0), (way.y as f64 / way.x as f64).abs(), id));
    let mut fans: Vec<_> = fans.collect();
    fans.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    for fan in fans.chunk_by(|a, b| a.0 == b.0) {
        let fan: Vec<SeatId> = fan.iter().map(|entry| entry.2).collect();
        let corner = fan.iter().take_while(|&&id| sides[id].is_some_and(|side| side.axis() == Axis::X)).count();
        let moves = |id: &&SeatId| wishes[**id] != sides[**id];
        let before = fan[..corner].iter().rev().take_while(moves).count();
        let after = fan[corner..].iter().take_while(moves).count();
        for &id in if before > after { &fan[corner - before..corner] } else { &fan[corner..corner + after] } {
            sides[id] = wishes[id];
        }
    }
}

/// The mean of the centres in each node's component.
fn barycentres(graph: &Graph, boxes: &IdVec<NodeId, Rect>) -> IdVec<NodeId, Point> {
    let mut barycentres = IdVec::filled(Point::default(), boxes.len());
    for part in Model::from(graph).split() {
        let [x, y] = Axis::BOTH.map(|axis| {
            let sum: i128 = part.nodes.iter().map(|&node| i128::from(boxes[node].centre()[axis])).sum();
            (sum / part.nodes.len() as i128) as i64
        });
        part.nodes.iter().for_each(|&node| barycentres[node] = Point::new(x, y));
    }
    barycentres
}

/// The sides of an L that bends away from `barycentre`, for an edge that would be a Z and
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
