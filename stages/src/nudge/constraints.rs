//! The constraint graph of one axis: the least distances between its lines.
//!
//! Precondition: no segment enters a box and no boxes overlap.
//! Postcondition: positions that keep every gap leave the drawing's crossings as they are, each segment its direction,
//! and the spacing between all that is within reach.

use orthopipe_schemas::{Axis, Coord, Id, PX, Rect, Side};
use rayon::slice::ParallelSliceMut;

use super::labels;
use super::owners::Owners;
use super::rig::{Foot, LineId, Rig, Role};
use super::steps::steps;
use super::sweep::{self, Object, Reach, Sweep, sweep};
use super::wide_gaps;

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

impl From<([LineId; 2], Coord)> for Gap {
    fn from(([low, high], least): ([LineId; 2], Coord)) -> Gap {
        Gap { low, high, least, solid: 0 }
    }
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
    pub(super) feet: Vec<Foot>,
}

impl Constraints {
    pub(super) fn new(rig: &Rig<'_>, axis: Axis, reach: Reach) -> Constraints {
        let Sweep { order, ends, mut neighbours } = sweep(rig, axis, reach);
        if !rig.labels.is_empty() && reach != Reach::Order {
            // Near the corner of its box, a label that sticks out is hidden by the reach of the box's side.
            let has_fitting = |pair: &[Option<Object>; 2]| pair.iter().flatten().any(|object| object.offset.is_some());
            neighbours.extend(sweep(rig, axis, Reach::Within(1)).neighbours.into_iter().filter(has_fitting));
        }
        let (feet, steps) = (rig.feet(axis), steps(rig, &ends));
        let owners = Owners::new(rig, &feet);
        let (mut gaps, mut outermost) = (Vec::with_capacity(neighbours.len()), [Vec::new(), Vec::new()]);
        for pair in neighbours {
            match pair {
                [Some(low), Some(high)] => gaps.extend(gap(rig, &owners, &steps, low, high)),
                [None, Some(first)] => outermost[0].push((first.line, first.thickness(-1))),
                [Some(last), None] => outermost[1].push((last.line, last.thickness(1))),
                _ => {}
            }
        }
        gaps.extend(labels::holds(rig, axis));
        if reach != Reach::Order {
            gaps.extend(labels::spacing(rig, &owners, axis));
        }
        gaps.extend(margins(rig, axis, &feet));
        gaps.extend(stubs(rig, axis));
        gaps.extend(containment(rig, axis));
        if rig.distances.edges > rig.distances.least() && reach != Reach::Order {
            gaps.extend(wide_gaps::between_edges(rig, &sweep::ends(rig, axis.other())).into_iter().map(Gap::from));
        }
        Constraints { axis, order, gaps, outermost, steps, feet }
    }

    /// Keeps the strongest gap between two lines, and drops those that two others imply.
    pub(super) fn reduce(&mut self, lines: usize) {
        self.gaps.par_sort_unstable_by_key(|gap| (gap.low, gap.high, -gap.least, -gap.solid));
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

/// The gap between two neighbours. A foot has none to the sides of its box: `margins` gives those.
fn gap(rig: &Rig<'_>, owners: &Owners<'_>, steps: &[[LineId; 2]], low: Object, high: Object) -> Option<Gap> {
    let (delta, solid) = (rig.delta, low.thickness(1) + high.thickness(-1));
    let are_fittings = low.offset.is_some() && high.offset.is_some();
    let sticks_out = |object: Object, sign| object.thickness(sign) > 0 && rig.facing(object.line).is_some();
    let between_lines = match [low, high].map(|object| rig.facing(object.line)) {
        // They do not face each other, but each may hide the other's neighbour.
        [None, None] if owners.are_back_to_back(low.line, high.line) => (rig.distances.edges + 1) / 2,
        [None, None] => rig.distances.edges,
        [Some(_), Some(_)] => rig.distances.boxes.min(rig.distances.layers).min(delta),
        _ => delta,
    };
    let least = if owners.are_side_and_foot(low.line, high.line) {
        (are_fittings && solid > 0).then_some(solid + delta / 4)?
    } else if are_fittings {
        between_lines.max(solid + delta / 4)
    } else if sticks_out(low, 1) || sticks_out(high, -1) {
        solid + delta
    } else if solid == 0 && steps.binary_search(&[low.line, high.line]).is_ok() {
        0
    } else {
        between_lines.max(if solid > 0 { solid + (delta + 1) / 2 } else { 0 })
    };
    let least = match rig.lines[low.line].role {
        // No track runs level with a title, so only the edges that cross the top of its frame can be in its way.
        Role::Side(frame, Side::North) if low.offset.is_none() && rig.graph.is_frame(frame) => {
            least + rig.graph.title_band(frame)
        }
        // The sides of a box that keeps its size may be closer than the spacing, if what they hold between them fits.
        Role::Side(node, side) if rig.keeps_size(node) && high.line == rig.side(node, side.opposite()) => {
            let size = rig.graph.nodes[node].size[side.axis()];
            if solid < size { least.min(size) } else { least }
        }
        _ => least,
    };
    let least = owners
        .room(low.line, high.line, solid)
        .filter(|_| !low.rides && !high.rides)
        .map_or(least, |room| room.min(least));
    Some(Gap { low: low.line, high: high.line, least, solid: solid.min(least).max(0) })
}

/// Keeps each foot away from the corners of its side, and on the stretch of a shape that is open to edges. One with a
/// slot may be as near to a corner as that is.
fn margins<'a>(rig: &'a Rig<'_>, axis: Axis, feet: &'a [Foot]) -> impl Iterator<Item = Gap> + 'a {
    feet.iter().flat_map(move |foot| {
        let [low, high] = rig.sides(foot.node, axis);
        let body = foot.port.map_or_else(Rect::default, |port| rig.ports[port].rect).span(axis);
        let [mut before, mut after] = [-body.low, body.high].map(|extent| extent.max(rig.delta / 2));
        if let Some(shape) = rig.shapes.get(&foot.node) {
            let stretch = shape.stretches[foot.side as usize];
            (before, after) = (before.max(stretch.low), after.max(shape.size[axis] - stretch.high));
        }
        if rig.is_squeezed(foot) {
            [before, after] = [-body.low, body.high].map(|extent| extent.max(rig.delta / 4));
        } else if rig.keeps_size(foot.node) {
            [before, after] = [before, after].map(|margin| margin.min(rig.graph.nodes[foot.node].size[axis] / 2));
        }
        if let Some(offset) = foot.slot {
            (before, after) = (before.min(offset), after.min(rig.graph.nodes[foot.node].size[axis] - offset));
        }
        [([low, foot.track], before), ([foot.track, high], after)].map(Gap::from)
    })
}

/// Keeps each member its inset from the sides of its frame.
fn containment<'a>(rig: &'a Rig<'_>, axis: Axis) -> impl Iterator<Item = Gap> + 'a {
    rig.graph.nodes.ids().filter_map(|node| Some((node, rig.graph.parent(node)?))).flat_map(move |(node, frame)| {
        let ([inner_low, inner_high], [low, high]) = (rig.sides(node, axis), rig.sides(frame, axis));
        [(low, inner_low, false), (inner_high, high, true)].map(|(low, high, positive)| Gap {
            low,
            high,
            least: rig.graph.inset(frame, Side::facing(axis, positive), rig.delta),
            solid: 0,
        })
    })
}

/// Gives the first and the last segment of each edge their length, from the outer side of the port.
fn stubs<'a>(rig: &'a Rig<'_>, axis: Axis) -> impl Iterator<Item = Gap> + 'a {
    rig.routes.entries().flat_map(move |(edge, route)| {
        let last = route.len() - 1;
        // A single segment holds what both ends need.
        let shared = |[source, target]: [Coord; 2]| if last == 2 { [source + target; 2] } else { [source, target] };
        let solids = shared(rig.port_bodies(edge).map(|port| port.map_or(0, |(_, body)| body.thickness)));
        let lengths = shared(rig.graph.end_length(edge));
        [[route[0], route[2]], [route[last], route[last - 2]]]
            .into_iter()
            .enumerate()
            .filter(move |(_, [side, _])| rig.lines[*side].axis == axis)
            .map(move |(end, [side, bend])| {
                let [low, high] = rig.sorted(side, bend);
                Gap { low, high, least: solids[end] + rig.delta.max(ARROWHEAD).max(lengths[end]), solid: solids[end] }
            })
    })
}
