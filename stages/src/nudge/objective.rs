//! The terms that both modes minimise.

use orthopipe_schemas::{Axis, Coord, IdVec, NodeId};

use super::constraints::Constraints;
use super::frame::{Frame, LineId, Seat, rows};
use super::program::Program;

/// The price of a unit of edge length. What merely breaks ties costs 1.
pub(super) const LENGTH: i64 = 16;

/// A program with a variable for each line, of the same number, that charges for the length of the edges on `axis`.
pub(super) fn shortest_edges(frame: &Frame<'_>, axis: Axis) -> Program {
    let mut program = Program::new(frame.lines.iter().map(|line| line.at).collect());
    for [low, high] in segments(frame, axis) {
        program.pull(low.0, high.0, LENGTH);
    }
    program
}

/// By how many units the edges get longer when each line moves up by one.
pub(super) fn net_pulls(frame: &Frame<'_>, axis: Axis) -> IdVec<LineId, i64> {
    let mut pulls = IdVec::filled(0, frame.lines.len());
    for [low, high] in segments(frame, axis) {
        pulls[low] -= 1;
        pulls[high] += 1;
    }
    pulls
}

/// The ends of each segment that runs along `axis`.
fn segments<'a>(frame: &'a Frame<'_>, axis: Axis) -> impl Iterator<Item = [LineId; 2]> + 'a {
    (frame.routes.iter().flat_map(|route| route.windows(3)))
        .filter(move |segment| frame.lines[segment[0]].axis == axis)
        .map(|segment| frame.sorted(segment[0], segment[2]))
}

/// Charges for the distance of each seat from where an even spread over its side would put it. `price` is told the seat
/// and whether it is alone there.
pub(super) fn spread_seats(
    program: &mut Program,
    frame: &Frame<'_>,
    constraints: &Constraints,
    size: impl Fn(NodeId) -> Coord,
    price: impl Fn(&Seat, bool) -> i64,
) {
    for row in rows(&constraints.seats) {
        let (corner, size, count) =
            (frame.sides(row[0].node, constraints.axis)[0], size(row[0].node), row.len() as Coord);
        let pitch = (size / (count + 1)).max(frame.delta.min(size / count));
        for (seat, place) in row.iter().zip(0..) {
            let (offset, price) = ((size + (2 * place + 1 - count) * pitch) / 2, price(seat, count == 1));
            if price > 0 {
                program.aim(corner.0, seat.track.0, offset, price);
            }
        }
    }
}
