//! Tells which boxes a track ends on, and so what may lie inside a box's extent.

use orthopipe_schemas::{Axis, Coord, IdVec, Message, NodeId, Subject};

use super::frame::{Frame, LineId, Role, Seat};
use super::sweep::{Object, Reach, sweep};

pub(super) struct Owners<'a> {
    frame: &'a Frame<'a>,
    /// The seats at the low and the high end of each track.
    seats: IdVec<LineId, [Option<&'a Seat>; 2]>,
}

impl<'a> Owners<'a> {
    pub(super) fn new(frame: &'a Frame<'a>, all: &'a [Seat]) -> Owners<'a> {
        let mut seats = IdVec::filled([None; 2], frame.lines.len());
        all.iter().for_each(|seat| seats[seat.track][usize::from(seat.side.sign() < 0)] = Some(seat));
        Owners { frame, seats }
    }

    fn seat(&self, track: LineId, node: NodeId) -> Option<&Seat> {
        self.seats[track].into_iter().flatten().find(|seat| seat.node == node)
    }

    /// Whether one line is a side of a box on which the other ends.
    pub(super) fn are_side_and_seat(&self, a: LineId, b: LineId) -> bool {
        [(a, b), (b, a)].into_iter().any(|(side, track)| {
            matches!(self.frame.lines[side].role, Role::Side(node, _) if self.seat(track, node).is_some())
        })
    }

    /// The distance that slots leave between two lines of one box.
    pub(super) fn room(&self, low: LineId, high: LineId) -> Option<Coord> {
        let rooms = self.seats[high].into_iter().flatten().filter_map(|seat| {
            let is_corner = self.frame.sides(seat.node, self.frame.lines[high].axis)[0] == low;
            Some(seat.slot? - if is_corner { 0 } else { self.seat(low, seat.node)?.slot? })
        });
        rooms.min()
    }
}

/// Names a box that another box or an edge enters.
pub(super) fn check_apart(frame: &Frame<'_>) -> Result<(), Message> {
    for axis in Axis::BOTH {
        let seats = frame.seats(axis);
        let owners = Owners::new(frame, &seats);
        for pair in sweep(frame, axis, Reach::Order).neighbours {
            let [Some(Object { line: low, .. }), Some(Object { line: high, .. })] = pair else { continue };
            for (side, inner, sign) in [(low, high, -1), (high, low, 1)] {
                let Role::Side(node, facing) = frame.lines[side].role else { continue };
                if facing.sign() != sign || owners.are_side_and_seat(side, inner) {
                    continue;
                }
                if let Role::Side(other, _) = frame.lines[inner].role {
                    if other != node {
                        let text = "{} and {} overlap; `separate` moves boxes apart";
                        return Err(Message::new(text, [node, other].map(Subject::Node)));
                    }
                } else if let Some((edge, _)) = frame.routes.entries().find(|(_, route)| route.contains(&inner)) {
                    let text = "the route of {} runs through {}; `connect` mends routes";
                    return Err(Message::new(text, [Subject::Edge(edge), Subject::Node(node)]));
                }
            }
        }
    }
    Ok(())
}
