//! Finds the neighbours on one axis by a sweep along the other, after Dwyer, Marriott and Stuckey.
//!
//! Postcondition: of any two objects within reach of each other, the earlier in the order χ is joined to the later
//! by a chain of neighbours. There are at most three pairs for each object.

use std::collections::BTreeSet;

use orthopipe_schemas::{Axis, Coord, IdVec, Point, Rect};
use rayon::slice::ParallelSliceMut;

use super::frame::{Frame, LineId};

/// When two objects count as side by side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reach {
    /// They overlap or touch once the lines of the other axis are spread in their order. Fittings are points.
    Order,
    /// They miss each other by less than this; a fitting by less than half of it.
    Within(Coord),
}

/// A line, or one side of a fitting.
#[derive(Clone, Copy, Debug)]
pub(super) struct Object {
    pub(super) line: LineId,
    /// For the side of a fitting, its distance from the line.
    pub(super) offset: Option<Coord>,
}

impl Object {
    /// How far it lies from its line, in the direction of `sign`.
    pub(super) fn thickness(self, sign: Coord) -> Coord {
        (self.offset.unwrap_or(0) * sign).max(0)
    }
}

pub(super) struct Sweep {
    /// The lines of the axis in the order χ.
    pub(super) order: Vec<LineId>,
    /// The lines between which each track and each box side runs.
    pub(super) ends: IdVec<LineId, Option<[LineId; 2]>>,
    /// The pairs with nothing between them; `None` is the border of the drawing.
    pub(super) neighbours: Vec<[Option<Object>; 2]>,
}

pub(super) fn sweep(frame: &Frame<'_>, axis: Axis, reach: Reach) -> Sweep {
    let (order, ends) = (frame.in_order(axis), ends(frame, axis));
    let mut ranks: IdVec<LineId, Coord> = IdVec::filled(0, frame.lines.len());
    order.iter().zip(0..).for_each(|(&line, rank)| ranks[line] = rank);
    if reach == Reach::Order {
        frame.in_order(axis.other()).into_iter().zip(0..).for_each(|(line, rank)| ranks[line] = rank);
    }
    // Levels are doubled coordinates, so that two lines can each reach half of the way.
    let levels = |[low, high]: [LineId; 2], beyond: [Coord; 2]| match reach {
        Reach::Order => [ranks[low], ranks[high]],
        Reach::Within(_) => [2 * frame.at(low) + beyond[0], 2 * frame.at(high) + beyond[1]],
    };
    let halo = if let Reach::Within(distance) = reach { distance - 1 } else { 0 };

    let mut objects: Vec<(Object, i8, [Coord; 2])> = (order.iter())
        .filter_map(|&line| Some((Object { line, offset: None }, 0, levels(ends[line]?, [-halo, halo]))))
        .collect();
    for fitting in frame.fittings() {
        let is_across = frame.lines[fitting.base].axis == axis;
        let (line, level) = if is_across { (fitting.base, fitting.track) } else { (fitting.track, fitting.base) };
        let rect = fitting.rect.union(Rect::between(Point::default(), Point::default()));
        let (thickness, span) = (rect.span(axis), rect.span(axis.other()));
        let levels = levels([level; 2], [2 * span.low, 2 * span.high]);
        for (offset, outwards) in [(thickness.low, -1), (thickness.high, 1)] {
            objects.push((Object { line, offset: Some(offset) }, outwards, levels));
        }
    }
    // On one line, the sides of fittings enclose the line itself.
    objects.sort_by_key(|&(object, outwards, _)| (ranks[object.line], object.offset.unwrap_or(0), outwards));

    let mut events: Vec<(Coord, bool, u32)> =
        objects.iter().zip(0..).flat_map(|((.., [low, high]), at)| [(*low, false, at), (*high, true, at)]).collect();
    events.par_sort_unstable();
    let (mut active, mut neighbours) = (BTreeSet::new(), Vec::with_capacity(3 * objects.len()));
    for batch in events.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
        for &(_, leaves, at) in batch {
            if leaves {
                active.remove(&at)
            } else {
                active.insert(at)
            };
        }
        for &(_, leaves, at) in batch {
            let object = |at: &u32| objects[*at as usize].0;
            let (before, after) =
                (active.range(..at).next_back().map(object), active.range(at + 1..).next().map(object));
            if leaves {
                neighbours.push([before, after]);
            } else {
                neighbours.extend([[before, Some(object(&at))], [Some(object(&at)), after]]);
            }
        }
    }
    neighbours.retain(|pair| pair[0].map(|object| object.line) != pair[1].map(|object| object.line));
    Sweep { order, ends, neighbours }
}

fn ends(frame: &Frame<'_>, axis: Axis) -> IdVec<LineId, Option<[LineId; 2]>> {
    let mut ends = IdVec::filled(None, frame.lines.len());
    for node in frame.graph.nodes.ids() {
        for side in frame.sides(node, axis) {
            ends[side] = Some(frame.sides(node, axis.other()));
        }
    }
    for segment in frame.routes.iter().flat_map(|route| route.windows(3)) {
        if frame.lines[segment[1]].axis == axis {
            let [low, high] = frame.sorted(segment[0], segment[2]);
            let [old_low, old_high] = ends[segment[1]].unwrap_or([low, high]);
            ends[segment[1]] = Some([frame.sorted(low, old_low)[0], frame.sorted(high, old_high)[1]]);
        }
    }
    ends
}
