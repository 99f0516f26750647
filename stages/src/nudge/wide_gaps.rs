//! The constraints for gaps between boxes, or between edges, that are wider than the least distance.
//!
//! The main sweep sees only what is within the least distance. These sweeps reach further, each for one kind of object.

use orthopipe_schemas::{Axis, Coord, IdVec, NodeId, Span};

use super::rig::{LineId, Rig};
use crate::support::{Sort, neighbours};

/// A low and a high line of the axis, and the distance between them.
type Demand = ([LineId; 2], Coord);

/// Keeps the boxes of each region apart on `axis`. `gap` tells how far, for a node of the region and an axis. With
/// `reaches`, boxes that miss each other by less than their gap count as side by side.
pub(super) fn between_boxes(
    rig: &Rig<'_>,
    axis: Axis,
    reaches: bool,
    gap: impl Fn(NodeId, Axis) -> Coord,
) -> Vec<Demand> {
    let (model, mut demands) = (rig.graph, Vec::new());
    for region in model.frames().map(Some).chain([None]) {
        let mut members = model.members(region).to_vec();
        members.retain(|&node| !model.nodes[node].junction);
        let Some(&first) = members.first() else { continue };
        let reach = if reaches { gap(first, axis.other()) } else { 0 };
        let bodies = members.into_iter().map(|node| (rig.sides(node, axis), rig.node_box(node).span(axis.other())));
        demands.extend(in_file(rig, bodies.collect(), reach).map(|lines| (lines, gap(first, axis))));
    }
    demands
}

/// Keeps the segments that run along `axis` from sliding alongside one that is nearer than the gap between edges.
/// `ends` holds the lines between which each track of the other axis runs.
pub(super) fn between_edges(rig: &Rig<'_>, ends: &IdVec<LineId, Option<[LineId; 2]>>) -> Vec<Demand> {
    let tracks = ends.entries().filter(|&(track, _)| rig.facing(track).is_none());
    let bodies = tracks.filter_map(|(track, &ends)| Some((ends?, Span::between(rig.at(track), rig.at(track)))));
    in_file(rig, bodies.collect(), rig.distances.edges).map(|lines| (lines, 0)).collect()
}

/// The facing lines of the bodies that follow each other on the axis, and whose spans across it are within `reach`.
fn in_file(rig: &Rig<'_>, mut bodies: Vec<([LineId; 2], Span)>, reach: Coord) -> impl Iterator<Item = [LineId; 2]> {
    bodies.order_by_key(|&([low, _], _)| rig.key(low));
    let pairs = neighbours(bodies.iter().map(|(_, span)| span.low..(span.high + reach).max(span.low + 1)));
    let facing = pairs.into_iter().filter_map(move |[a, b]| Some([bodies[a? as usize].0[1], bodies[b? as usize].0[0]]));
    facing.filter(|&[low, high]| rig.key(low) < rig.key(high))
}
