//! A tag as a fitting of the rig, and the distances that it needs besides those of every fitting.

use orthopipe_schemas::{Axis, Coord, LabelId, LabelOwner, Point, Rect};

use super::LABEL_GAP;
use crate::nudge::constraints::Gap;
use crate::nudge::owners::Owners;
use crate::nudge::rig::{Fitting, LineId, Rig};
use crate::support::{Sort, neighbours};

/// Says what a fitting holds room for.
#[derive(Clone, Debug)]
pub(in crate::nudge) struct Hanger {
    /// The first label of its tag.
    pub(in crate::nudge) label: LabelId,
    /// Whether it has a track of its own on the outside of a box, and so counts as a foot there.
    pub(in crate::nudge) is_foot: bool,
    /// Whether it lies inside a frame, at the top or the bottom.
    pub(in crate::nudge) is_title: bool,
    /// The tag's rectangle, from the point where the fitting's lines meet. `None` if the fitting only guards others.
    pub(super) text: Option<Rect>,
    /// Sides of boxes, each with the least distance from it to the fitting's line of that axis; negative if the line
    /// comes first.
    pub(super) holds: Vec<(LineId, Coord)>,
}

impl Fitting {
    /// Its line that has a coordinate on `axis`.
    fn line(&self, rig: &Rig<'_>, axis: Axis) -> LineId {
        if rig.lines[self.base].axis == axis { self.base } else { self.track }
    }
}

/// The gaps that keep tags off arrowheads, and at or in their boxes.
pub(in crate::nudge) fn holds<'a>(rig: &'a Rig<'_>, axis: Axis) -> impl Iterator<Item = Gap> + 'a {
    rig.labels.iter().flat_map(move |(hanger, fitting)| {
        let line = fitting.line(rig, axis);
        hanger.holds.iter().filter(move |(side, _)| rig.lines[*side].axis == axis).map(move |&(side, distance)| {
            let [low, high] = if distance >= 0 { [side, line] } else { [line, side] };
            Gap { low, high, least: distance.abs(), solid: 0 }
        })
    })
}

/// The gaps among labels of edges and titles, which would read as one text if they were close.
pub(in crate::nudge) fn spacing(rig: &Rig<'_>, owners: &Owners<'_>, axis: Axis) -> Vec<Gap> {
    let of_edges = rig.labels.iter().filter_map(|(hanger, fitting)| {
        let is_of_edge = matches!(rig.graph.labels[hanger.label].owner, LabelOwner::Edge(_));
        Some((fitting.line(rig, axis), hanger.text.filter(|_| is_of_edge || hanger.is_title)?, fitting))
    });
    let mut labels: Vec<(LineId, Rect, &Fitting)> = of_edges.collect();
    labels.order_by_key(|&(line, text, _)| (rig.key(line), text.min()[axis]));
    let levels = labels.iter().map(|(_, text, fitting)| {
        let corner: Point = rig.corner(fitting.base, fitting.track);
        let span = text.moved(corner).span(axis.other());
        span.low..span.high + LABEL_GAP
    });
    let gap = |pair: [Option<u32>; 2]| {
        let [(low, before, first), (high, after, second)] = [labels[pair[0]? as usize], labels[pair[1]? as usize]];
        let least = before.max()[axis] + LABEL_GAP - after.min()[axis];
        let can_give_way = [first, second].iter().any(|fitting| rig.facing(fitting.base).is_none());
        let least = owners.room(low, high, 0).filter(|_| !can_give_way).map_or(least, |room| room.min(least));
        (low != high && least > 0).then_some(Gap { low, high, least, solid: 0 })
    };
    neighbours(levels).into_iter().filter_map(gap).collect()
}
