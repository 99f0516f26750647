//! Where the edges of each seat lead, and the side that this suggests.

use orthopipe_schemas::{Axis, EdgeId, IdVec, NodeId, Point, Rect, Side};

use crate::model::{SeatId, Seats};

/// The side of each seat that has one yet.
pub(super) type Sides = IdVec<SeatId, Option<Side>>;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Aim {
    /// How many edge ends the seat holds.
    pub(super) ends: usize,
    /// The first of its edges, and the node at that edge's other end.
    pub(super) leads: Option<(EdgeId, NodeId)>,
    /// The sum of the steps from its node's centre to the centres that its edges lead to.
    pub(super) way: Point,
}

pub(super) fn aims(seats: &Seats, boxes: &IdVec<NodeId, Rect>) -> IdVec<SeatId, Aim> {
    let mut aims = IdVec::filled(Aim::default(), seats.all.len());
    for (edge, &[a, b]) in seats.ends.entries() {
        for (own, other) in [(a, seats.all[b].node), (b, seats.all[a].node)] {
            let (aim, step) = (&mut aims[own], boxes[other].centre() - boxes[seats.all[own].node].centre());
            aim.ends += 1;
            aim.leads.get_or_insert((edge, other));
            aim.way = Point::new(aim.way.x.saturating_add(step.x), aim.way.y.saturating_add(step.y));
        }
    }
    aims
}

/// The side that a ray from the centre along `way` crosses, and whether it does so in an outer quarter.
pub(super) fn exit(rect: Rect, way: Point) -> (Side, bool) {
    let steepness = |axis: Axis| i128::from(way[axis]).abs() * i128::from(rect.size()[axis.other()]);
    let axis = if steepness(Axis::X) > steepness(Axis::Y) { Axis::X } else { Axis::Y };
    (Side::facing(axis, way[axis] > 0), 2 * steepness(axis.other()) > steepness(axis))
}

/// The clockwise angle from the side's normal to the seat's aim. Loops come after all edges.
pub(super) fn bearing(node: NodeId, aim: &Aim, side: Side) -> f64 {
    if aim.leads.is_some_and(|(_, other)| other == node) {
        return f64::INFINITY;
    }
    let [ahead, aside] = [side, side.turned(1)].map(|way| aim.way[way.axis()].saturating_mul(way.sign()) as f64);
    libm::atan2(aside, ahead)
}
