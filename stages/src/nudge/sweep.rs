//! Hands the lines and fittings of one axis to the visibility sweep.
//!
//! Postcondition: of any two objects within reach of each other, the earlier in the order χ is joined to the later
//! by a chain of neighbours.

use orthopipe_schemas::{Axis, Coord, IdVec, Point, Rect};

use super::rig::{LineId, Rig};
use crate::support::{Sort, neighbours};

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
    /// Whether it is a title or a label on a segment, whose room even edges from fixed ports must make.
    pub(super) rides: bool,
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

pub(super) fn sweep(rig: &Rig<'_>, axis: Axis, reach: Reach) -> Sweep {
    let (order, ends) = (rig.in_order(axis), ends(rig, axis));
    let mut ranks: IdVec<LineId, Coord> = IdVec::filled(0, rig.lines.len());
    order.iter().zip(0..).for_each(|(&line, rank)| ranks[line] = rank);
    if reach == Reach::Order {
        rig.in_order(axis.other()).into_iter().zip(0..).for_each(|(line, rank)| ranks[line] = rank);
    }
    // Levels are doubled coordinates, so that two lines can each reach half of the way.
    let levels = |[low, high]: [LineId; 2], beyond: [Coord; 2]| match reach {
        Reach::Order => [ranks[low], ranks[high]],
        Reach::Within(_) => [2 * rig.at(low) + beyond[0], 2 * rig.at(high) + beyond[1]],
    };
    let halo = if let Reach::Within(distance) = reach { distance - 1 } else { 0 };

    let mut objects: Vec<(Object, i8, [Coord; 2])> = (order.iter())
        .filter_map(|&line| Some((Object { line, offset: None, rides: false }, 0, levels(ends[line]?, [-halo, halo]))))
        .collect();
    for (fitting, rides) in rig.fittings() {
        let is_across = rig.lines[fitting.base].axis == axis;
        let (line, level) = if is_across { (fitting.base, fitting.track) } else { (fitting.track, fitting.base) };
        let rect = fitting.rect.union(Rect::between(Point::default(), Point::default()));
        let (thickness, span) = (rect.span(axis), rect.span(axis.other()));
        let levels = levels([level; 2], [2 * span.low, 2 * span.high]);
        for (offset, outwards) in [(thickness.low, -1), (thickness.high, 1)] {
            objects.push((Object { line, offset: Some(offset), rides }, outwards, levels));
        }
    }
    // On one line, the sides of fittings enclose the line itself.
    objects.order_by_key(|&(object, outwards, _)| (ranks[object.line], object.offset.unwrap_or(0), outwards));

    let pairs = neighbours(objects.iter().map(|&(.., [low, high])| 2 * low..2 * high + 1));
    let mut neighbours: Vec<_> = pairs.into_iter().map(|pair| pair.map(|at| Some(objects[at? as usize].0))).collect();
    neighbours.retain(|pair| pair[0].map(|object| object.line) != pair[1].map(|object| object.line));
    Sweep { order, ends, neighbours }
}

/// The lines between which each track and each box side of `axis` runs.
pub(super) fn ends(rig: &Rig<'_>, axis: Axis) -> IdVec<LineId, Option<[LineId; 2]>> {
    let mut ends = IdVec::filled(None, rig.lines.len());
    for node in rig.graph.nodes.ids() {
        for side in rig.sides(node, axis) {
            ends[side] = Some(rig.sides(node, axis.other()));
        }
    }
    for segment in rig.routes.iter().flat_map(|route| route.windows(3)) {
        if rig.lines[segment[1]].axis == axis {
            let [low, high] = rig.sorted(segment[0], segment[2]);
            let [old_low, old_high] = ends[segment[1]].unwrap_or([low, high]);
            ends[segment[1]] = Some([rig.sorted(low, old_low)[0], rig.sorted(high, old_high)[1]]);
        }
    }
    ends
}
