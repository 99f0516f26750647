//! Tells which boxes a track ends on, and so what may lie inside a box's extent.

use orthopipe_schemas::{Axis, Coord, Id, Message, NodeId, Subject};

use super::rig::{Foot, LineId, Rig, Role, TIGHTEST};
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

    /// Whether the two tracks leave opposite sides of a box that keeps its size, and so may be thinner than the spacing.
    pub(super) fn are_back_to_back(&self, a: LineId, b: LineId) -> bool {
        let mut feet = self.feet[a.index()].iter().filter(|foot| self.rig.keeps_size(foot.node));
        feet.any(|foot| self.foot(b, foot.node).is_some_and(|other| other.side != foot.side))
    }

    /// The distance that slots leave between two lines of one box. `solid` is what ports, of any box, fill between them.
    pub(super) fn room(&self, low: LineId, high: LineId, solid: Coord) -> Option<Coord> {
        let rooms = self.feet[high.index()].iter().filter_map(|foot| {
            if self.rig.sides(foot.node, self.rig.lines[high].axis)[0] == low {
                return foot.slot;
            }
            let before = self.foot(low, foot.node)?;
            let (room, own) = (foot.slot? - before.slot?, (self.rig.width(before) + self.rig.width(foot)) / 2);
            // Without some play, no edge of a crowded side could run straight to another.
            Some(if self.rig.is_squeezed(foot) {
                (room - (room - own).max(0) / 3).max(solid + solid.min(TIGHTEST / 2))
            } else {
                room
            })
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
