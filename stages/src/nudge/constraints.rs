//! The constraint graph of one axis: the least distances between its lines.
//!
//! Precondition: no segment enters a box and no boxes overlap; [`check_apart`] finds out.
//! Postcondition: positions that keep every gap leave the drawing's crossings as they are, each segment its direction,
//! and the spacing between all that is within reach.

use orthopipe_schemas::{Axis, Coord, Id, IdVec, Message, NodeId, PX, Subject};

use super::frame::{Frame, LineId, Role, Seat};
use super::sweep::{Object, Reach, Sweep, sweep};

/// The least length of an edge's first and last segment, whatever the spacing: room for an arrowhead.
const ARROWHEAD: Coord = 10 * PX;

/// Demands that `high` lies at least `least` after `low`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Gap {
    pub(super) low: LineId,
    pub(super) high: LineId,
    pub(super) least: Coord,
    /// The part of `least` that ports and labels fill.
    pub(super) solid: Coord,
}

pub(super) struct Constraints {
    pub(super) axis: Axis,
    /// The lines of the axis in the order χ.
    pub(super) order: Vec<LineId>,
    pub(super) gaps: Vec<Gap>,
    /// The lines that face the low and the high border of the drawing, with the thickness that they have on that side.
    pub(super) outermost: [Vec<(LineId, Coord)>; 2],
    /// The pairs of tracks that are the ends of a Z and may become one; sorted.
    pub(super) steps: Vec<[LineId; 2]>,
    pub(super) seats: Vec<Seat>,
}

impl Constraints {
    pub(super) fn new(frame: &Frame<'_>, axis: Axis, reach: Reach) -> Constraints {
        let Sweep { order, ends, neighbours } = sweep(frame, axis, reach);
        let (seats, steps) = (frame.seats(axis), steps(frame, &ends));
        let owners = Owners::new(frame, &seats);
        let (mut gaps, mut outermost) = (Vec::with_capacity(neighbours.len()), [Vec::new(), Vec::new()]);
        let thickness = |object: Object, sign: Coord| (object.offset.unwrap_or(0) * sign).max(0);
        for pair in neighbours {
            match pair {
                [Some(low), Some(high)] if !owners.are_side_and_seat(frame, low.line, high.line) => {
                    let solid = thickness(low, 1) + thickness(high, -1);
                    let least = match (low.offset, high.offset) {
                        (None, None) if steps.binary_search(&[low.line, high.line]).is_ok() => 0,
                        (Some(_), Some(_)) => frame.delta.max(solid + frame.delta / 4),
                        _ => frame.delta.max(solid + (frame.delta + 1) / 2),
                    };
                    gaps.push(Gap { low: low.line, high: high.line, least, solid });
                }
                [None, Some(first)] => outermost[0].push((first.line, thickness(first, -1))),
                [Some(last), None] => outermost[1].push((last.line, thickness(last, 1))),
                _ => {}
            }
        }
        gaps.extend(margins(frame, axis, &seats));
        gaps.extend(stubs(frame, axis));
        Constraints { axis, order, gaps, outermost, steps, seats }
    }

    /// Keeps the strongest gap between two lines, and drops those that two others imply.
    pub(super) fn reduce(&mut self, lines: usize) {
        self.gaps.sort_unstable_by_key(|gap| (gap.low, gap.high, -gap.least, -gap.solid));
        self.gaps.dedup_by_key(|gap| (gap.low, gap.high));
        let mut starts = vec![0; lines + 1];
        self.gaps.iter().for_each(|gap| starts[gap.low.index() + 1] += 1);
        (0..lines).for_each(|line| starts[line + 1] += starts[line]);
        let from = |line: LineId| &self.gaps[starts[line.index()]..starts[line.index() + 1]];

        let mut is_implied = vec![false; self.gaps.len()];
        let find =
            |low, high| from(low).binary_search_by_key(&high, |gap| gap.high).ok().map(|at| starts[low.index()] + at);
        for first in self.gaps.iter().filter(|gap| gap.least >= 0) {
            // Going through the shorter list keeps a line with very many neighbours from costing quadratic time.
            let candidates = std::cmp::min_by_key(from(first.low), from(first.high), |gaps| gaps.len());
            for end in candidates.iter().map(|gap| gap.high) {
                if let (Some(second), Some(direct)) = (find(first.high, end), find(first.low, end)) {
                    let (second, whole) = (self.gaps[second], self.gaps[direct]);
                    is_implied[direct] |=
                        first.least + second.least >= whole.least && first.solid + second.solid >= whole.solid;
                }
            }
        }
        let mut is_implied = is_implied.into_iter();
        self.gaps.retain(|_| is_implied.next() == Some(false));
    }
}

/// The two parallel ends of each Z whose tracks reach no further than its middle segment. Never those of a U.
fn steps(frame: &Frame<'_>, ends: &IdVec<LineId, Option<[LineId; 2]>>) -> Vec<[LineId; 2]> {
    let mut steps: Vec<[LineId; 2]> = (frame.routes.iter())
        .flat_map(|route| route[1..route.len() - 1].windows(3))
        .filter_map(|tracks| {
            let (first, second) = (ends[tracks[0]]?, ends[tracks[2]]?);
            ([first[1], second[0]] == [tracks[1]; 2] || [first[0], second[1]] == [tracks[1]; 2])
                .then(|| frame.sorted(tracks[0], tracks[2]))
        })
        .collect();
    steps.sort_unstable();
    steps.dedup();
    steps
}

/// Keeps each seat inside its side, away from the corners. A port with a fixed position may be as near as it asks.
fn margins<'a>(frame: &'a Frame<'_>, axis: Axis, seats: &'a [Seat]) -> impl Iterator<Item = Gap> + 'a {
    seats.iter().flat_map(move |seat| {
        let [low, high] = frame.sides(seat.node, axis);
        let half = seat.port.map_or(0, |port| (frame.graph.ports[port].size[axis] + 1) / 2);
        let margin = half.max(frame.delta / 2);
        let [before, after] = match frame.fixed_offset(seat.port) {
            Some(offset) => [offset, frame.graph.nodes[seat.node].size[axis] - offset].map(|room| room.min(margin)),
            None => [margin; 2],
        };
        [(low, seat.track, before), (seat.track, high, after)].map(|(low, high, least)| Gap {
            low,
            high,
            least,
            solid: 0,
        })
    })
}

/// Gives the first and the last segment of each edge their length, from the outer side of the port.
fn stubs<'a>(frame: &'a Frame<'_>, axis: Axis) -> impl Iterator<Item = Gap> + 'a {
    frame.routes.iter().zip(&frame.graph.edges).flat_map(move |(route, edge)| {
        let last = route.len() - 1;
        let depths = edge.ends().map(|end| frame.depth(end.port));
        let depths = if last == 2 { [depths[0] + depths[1]; 2] } else { depths };
        [(route[0], route[2], depths[0]), (route[last], route[last - 2], depths[1])]
            .into_iter()
            .filter(move |&(side, ..)| frame.lines[side].axis == axis)
            .map(|(side, bend, solid)| {
                let [low, high] = frame.sorted(side, bend);
                Gap { low, high, least: solid + frame.delta.max(ARROWHEAD), solid }
            })
    })
}

/// The boxes on which each track ends: at its low and at its high end.
struct Owners(IdVec<LineId, [Option<NodeId>; 2]>);

impl Owners {
    fn new(frame: &Frame<'_>, seats: &[Seat]) -> Owners {
        let mut owners = IdVec::filled([None; 2], frame.lines.len());
        seats.iter().for_each(|seat| owners[seat.track][usize::from(seat.side.sign() < 0)] = Some(seat.node));
        Owners(owners)
    }

    fn are_side_and_seat(&self, frame: &Frame<'_>, a: LineId, b: LineId) -> bool {
        [(a, b), (b, a)].into_iter().any(|(side, track)| {
            matches!(frame.lines[side].role, Role::Side(node, _) if self.0[track].contains(&Some(node)))
        })
    }
}

/// Names a box that another box or an edge enters.
pub(super) fn check_apart(frame: &Frame<'_>) -> Result<(), Message> {
    for axis in Axis::BOTH {
        let owners = Owners::new(frame, &frame.seats(axis));
        for pair in sweep(frame, axis, Reach::Order).neighbours {
            let [Some(Object { line: low, .. }), Some(Object { line: high, .. })] = pair else { continue };
            for (side, inner, sign) in [(low, high, -1), (high, low, 1)] {
                let Role::Side(node, facing) = frame.lines[side].role else { continue };
                if facing.sign() != sign || owners.are_side_and_seat(frame, side, inner) {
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
