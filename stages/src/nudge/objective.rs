//! The terms that both modes minimise.

use orthopipe_schemas::{Axis, Coord, IdVec, NodeId};

use super::constraints::Constraints;
use super::rig::{Foot, LineId, Rig, rows};
use crate::solver::Program;

/// The price of a unit of edge length. What merely breaks ties costs 1.
pub(super) const LENGTH: i64 = 16;

/// A program with a variable for each line, of the same number, that charges for the length of the edges on `axis`.
pub(super) fn shortest_edges(rig: &Rig<'_>, axis: Axis) -> Program {
    let mut program = Program::new(rig.lines.iter().map(|line| line.at).collect());
    for [low, high] in segments(rig, axis) {
        program.pull(low.0, high.0, LENGTH);
    }
    program
}

/// By how many units the edges get longer when each line moves up by one.
pub(super) fn net_pulls(rig: &Rig<'_>, axis: Axis) -> IdVec<LineId, i64> {
    let mut pulls = IdVec::filled(0, rig.lines.len());
    for [low, high] in segments(rig, axis) {
        pulls[low] -= 1;
        pulls[high] += 1;
    }
    pulls
}

/// The ends of each segment that runs along `axis`.
fn segments<'a>(rig: &'a Rig<'_>, axis: Axis) -> impl Iterator<Item = [LineId; 2]> + 'a {
    (rig.routes.iter().flat_map(|route| route.windows(3)))
        .filter(move |segment| rig.lines[segment[0]].axis == axis)
        .map(|segment| rig.sorted(segment[0], segment[2]))
}

/// Charges for the distance of each foot from where an even spread over its side would put it. `price` is told the foot
/// and whether it is alone there.
pub(super) fn spread_feet(
    program: &mut Program,
    rig: &Rig<'_>,
    constraints: &Constraints,
    size: impl Fn(NodeId) -> Coord,
    price: impl Fn(&Foot, bool) -> i64,
) {
    for row in rows(&constraints.feet) {
        let (corner, size, count) =
            (rig.sides(row[0].node, constraints.axis)[0], size(row[0].node), row.len() as Coord);
        let pitch = (size / (count + 1)).max(rig.distances.edges.min(size / count));
        for (foot, place) in row.iter().zip(0..) {
            let (offset, price) = ((size + (2 * place + 1 - count) * pitch) / 2, price(foot, count == 1));
            if price > 0 {
                program.aim(corner.0, foot.track.0, offset, price);
            }
        }
    }
}
