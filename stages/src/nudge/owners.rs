//! Tells which boxes a track ends on, and so what may lie inside a box's extent.

use orthopipe_schemas::{Axis, Coord, Id, Message, NodeId, Subject};

use super::rig::{Foot, LineId, Rig, Role};
use super::sweep::{Object, Reach, sweep};
use crate::support::Lists;

pub(super) struct Owners<'a> {
    rig: &'a Rig<'a>,
    /// The feet of each track.
    feet: Lists<&'a Foot>,
}

impl<'a> Owners<'a> {
    pub(super) fn new(rig: &'a Rig<'a>, all: &'a [Foot]) -> Owners<'a> {
        Owners { rig, feet: Lists::new(rig.lines.len(), all.iter().map(|foot| (foot.track.index(), foot))) }
    }

    fn foot(&self, track: LineId, node: NodeId) -> Option<&Foot> {
        self.feet[track.index()].iter().copied().find(|foot| foot.node == node)
    }

    /// Whether one line is a side of a box on which the other ends. A track may go on inside a frame, so those do not count.
    pub(super) fn are_side_and_foot(&self, a: LineId, b: LineId) -> bool {
        [(a, b), (b, a)].into_iter().any(|(side, track)| {
            matches!(self.rig.lines[side].role, Role::Side(node, _) if !self.rig.graph.is_frame(node) && self.foot(track, node).is_some())
        })
    }

    /// The distance that slots leave between two lines of one box.
    pub(super) fn room(&self, low: LineId, high: LineId) -> Option<Coord> {
        let rooms = self.feet[high.index()].iter().filter_map(|foot| {
            let is_corner = self.rig.sides(foot.node, self.rig.lines[high].axis)[0] == low;
            Some(foot.slot? - if is_corner { 0 } else { self.foot(low, foot.node)?.slot? })
        });
        rooms.min()
    }
}

/// Names a box that another box or an edge enters, or that is not in its frame.
pub(super) fn check_apart(rig: &Rig<'_>) -> Result<(), Message> {
    for (node, frame) in rig.graph.nodes.ids().filter_map(|node| Some((node, rig.graph.parent(node)?))) {
        if rig.node_box(frame).union(rig.node_box(node)) != rig.node_box(frame) {
            return Err(Message::new("{} is not inside {}; `separate` fits frames", [node, frame].map(Subject::Node)));
        }
    }
    for axis in Axis::BOTH {
        let feet = rig.feet(axis);
        let owners = Owners::new(rig, &feet);
        for pair in sweep(rig, axis, Reach::Order).neighbours {
            let [Some(Object { line: low, .. }), Some(Object { line: high, .. })] = pair else { continue };
            for (side, inner, sign) in [(low, high, -1), (high, low, 1)] {
                let Role::Side(node, facing) = rig.lines[side].role else { continue };
                if facing.sign() != sign || rig.graph.is_frame(node) || owners.are_side_and_foot(side, inner) {
                    continue;
                }
                if let Role::Side(other, _) = rig.lines[inner].role {
                    if other != node {
                        let text = "{} and {} overlap; `separate` moves boxes apart";
                        return Err(Message::new(text, [node, other].map(Subject::Node)));
                    }
                } else if let Some((edge, _)) = rig.routes.entries().find(|(_, route)| route.contains(&inner)) {
                    let text = "the route of {} runs through {}; `connect` mends routes";
                    return Err(Message::new(text, [Subject::Edge(edge), Subject::Node(node)]));
                }
            }
        }
    }
    Ok(())
}
