//! Tells which boxes a track ends on, and so what may lie inside a box's extent.

use orthopipe_schemas::{Axis, Coord, IdVec, Message, NodeId, Subject};

use super::rig::{Foot, LineId, Rig, Role};
use super::sweep::{Object, Reach, sweep};

pub(super) struct Owners<'a> {
    rig: &'a Rig<'a>,
    /// The feet at the low and the high end of each track.
    feet: IdVec<LineId, [Option<&'a Foot>; 2]>,
}

impl<'a> Owners<'a> {
    pub(super) fn new(rig: &'a Rig<'a>, all: &'a [Foot]) -> Owners<'a> {
        let mut feet = IdVec::filled([None; 2], rig.lines.len());
        all.iter().for_each(|foot| feet[foot.track][usize::from(foot.side.sign() < 0)] = Some(foot));
        Owners { rig, feet }
    }

    fn foot(&self, track: LineId, node: NodeId) -> Option<&Foot> {
        self.feet[track].into_iter().flatten().find(|foot| foot.node == node)
    }

    /// Whether one line is a side of a box on which the other ends.
    pub(super) fn are_side_and_foot(&self, a: LineId, b: LineId) -> bool {
        [(a, b), (b, a)].into_iter().any(|(side, track)| {
            matches!(self.rig.lines[side].role, Role::Side(node, _) if self.foot(track, node).is_some())
        })
    }

    /// The distance that slots leave between two lines of one box.
    pub(super) fn room(&self, low: LineId, high: LineId) -> Option<Coord> {
        let rooms = self.feet[high].into_iter().flatten().filter_map(|foot| {
            let is_corner = self.rig.sides(foot.node, self.rig.lines[high].axis)[0] == low;
            Some(foot.slot? - if is_corner { 0 } else { self.foot(low, foot.node)?.slot? })
        });
        rooms.min()
    }
}

/// Names a box that another box or an edge enters.
pub(super) fn check_apart(rig: &Rig<'_>) -> Result<(), Message> {
    for axis in Axis::BOTH {
        let feet = rig.feet(axis);
        let owners = Owners::new(rig, &feet);
        for pair in sweep(rig, axis, Reach::Order).neighbours {
            let [Some(Object { line: low, .. }), Some(Object { line: high, .. })] = pair else { continue };
            for (side, inner, sign) in [(low, high, -1), (high, low, 1)] {
                let Role::Side(node, facing) = rig.lines[side].role else { continue };
                if facing.sign() != sign || owners.are_side_and_foot(side, inner) {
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
