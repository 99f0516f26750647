//! Finds the Zs that may collapse into one segment.

use std::collections::{BTreeMap, BTreeSet};

use orthopipe_schemas::{EdgeId, IdVec, PortId};

use super::rig::{LineId, Rig};
use crate::support::Sort;

/// The two parallel ends of each Z whose tracks reach no further than its middle segment, sorted. Never those of a U.
/// `ends` holds the lines between which each track of the axis runs.
pub(super) fn steps(rig: &Rig<'_>, ends: &IdVec<LineId, Option<[LineId; 2]>>) -> Vec<[LineId; 2]> {
    let turning = edges_at_corners(rig, ends);
    let is_step = |tracks: &&[LineId]| {
        let (Some(first), Some(second)) = (ends[tracks[0]], ends[tracks[2]]) else { return false };
        [first[1], second[0]] == [tracks[1]; 2] || [first[0], second[1]] == [tracks[1]; 2]
    };
    let all = rig.routes.iter().flat_map(|route| route[1..route.len() - 1].windows(3)).filter(is_step);
    let mut steps: Vec<_> = all.map(|tracks| (rig.sorted(tracks[0], tracks[2]), tracks[1])).collect();
    steps.order();
    steps.dedup();
    let may_collapse =
        |&(tracks, middle): &([LineId; 2], LineId)| match tracks.map(|track| turning.get(&[track, middle])) {
            [Some(first), Some(second)] => may_meet(rig, first, second),
            _ => true,
        };
    steps.into_iter().filter(may_collapse).map(|(tracks, _)| tracks).collect()
}

/// The edges with a port that turn from a track of the axis into another line.
fn edges_at_corners(
    rig: &Rig<'_>,
    ends: &IdVec<LineId, Option<[LineId; 2]>>,
) -> BTreeMap<[LineId; 2], BTreeSet<EdgeId>> {
    let mut turning = BTreeMap::<_, BTreeSet<_>>::new();
    for (edge, route) in rig.routes.entries().filter(|&(edge, _)| ports(rig, edge).next().is_some()) {
        for corner in route[1..route.len() - 1].windows(2) {
            let lines = if ends[corner[0]].is_some() { [corner[0], corner[1]] } else { [corner[1], corner[0]] };
            turning.entry(lines).or_default().insert(edge);
        }
    }
    turning
}

/// Whether the edges that turn at the two corners of a Z may come to one point: they do already, or share a port.
fn may_meet(rig: &Rig<'_>, first: &BTreeSet<EdgeId>, second: &BTreeSet<EdgeId>) -> bool {
    let is_common =
        |port: PortId| first.symmetric_difference(second).all(|&edge| ports(rig, edge).any(|own| own == port));
    let some = first.difference(second).next();
    second.is_subset(first) || some.is_none_or(|&edge| ports(rig, edge).any(is_common))
}

fn ports(rig: &Rig<'_>, edge: EdgeId) -> impl Iterator<Item = PortId> + use<> {
    rig.graph.edges[edge].ends().into_iter().filter_map(|end| end.port)
}
