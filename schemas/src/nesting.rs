//! The `nesting` artifact: which node is the frame of each group.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Coord, Direction, GroupId, IdVec, LabelId, NodeId, PX};

/// The frames of the graph's groups. Without this artifact, groups are not drawn.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Nesting {
    /// The frame of each group.
    pub frames: IdVec<GroupId, Frame>,
}

impl Nesting {
    /// The nesting with a frame for each group of a graph.
    pub fn new(frames: impl IntoIterator<Item = Frame>) -> Nesting {
        Nesting { frames: frames.into_iter().collect() }
    }

    /// The group whose frame each of the graph's `nodes` is.
    pub fn groups_by_frame(&self, nodes: usize) -> IdVec<NodeId, Option<GroupId>> {
        let mut groups = IdVec::filled(None, nodes);
        self.frames.entries().for_each(|(group, frame)| groups[frame.node] = Some(group));
        groups
    }
}

/// The box round the members of a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Frame {
    /// The node that stands for it: its size is the frame's least, its `group` is the group's parent, and its
    /// edges and ports are the group's.
    pub node: NodeId,
    /// The label of that node that is drawn inside the frame, at the top.
    pub title: Option<LabelId>,
    /// The least distance of members from the north, east, south and west border. The title's height comes on top.
    pub padding: [Coord; 4],
    /// The way in which edges flow inside, where that is not the way of the group around it.
    pub direction: Option<Direction>,
}

impl Frame {
    /// The padding where the input gives none.
    pub const PADDING: Coord = 12 * PX;

    /// The frame that `node` stands for, without a title.
    pub fn new(node: NodeId) -> Frame {
        Frame { node, title: None, padding: [Frame::PADDING; 4], direction: None }
    }
}
