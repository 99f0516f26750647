//! The `graph` artifact: all of the input that affects geometry, and nothing else.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Coord, EdgeId, GroupId, IdVec, LabelId, NodeId, PortId, Side, Size};

/// A multigraph with box sizes and port constraints. Names and text are in the annotations.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Graph {
    /// The boxes.
    pub nodes: IdVec<NodeId, Node>,
    /// The connections; loops and parallel edges are allowed.
    pub edges: IdVec<EdgeId, Edge>,
    /// The declared ports of all nodes.
    pub ports: IdVec<PortId, Port>,
    /// The labels that need room outside the boxes.
    pub labels: IdVec<LabelId, Label>,
    /// The parent of each group of nodes. Groups are recorded, not drawn.
    pub groups: IdVec<GroupId, Option<GroupId>>,
    /// The way in which the input asks edges to flow.
    pub direction: Option<Direction>,
}

/// A box.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Node {
    /// The least size; both extents are positive.
    pub size: Size,
    /// How far the node's declared ports are bound.
    pub port_constraint: PortConstraint,
    /// Whether the node stands for a hyperedge and joins its branches.
    pub junction: bool,
    /// The innermost group that holds the node.
    pub group: Option<GroupId>,
}

impl Node {
    /// A plain box of `size`.
    pub fn new(size: Size) -> Node {
        Node { size, port_constraint: PortConstraint::Free, junction: false, group: None }
    }
}

/// How far a node's declared ports are bound. Each level includes the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum PortConstraint {
    /// Ports go anywhere.
    Free,
    /// A port that names a side stays on it.
    FixedSide,
    /// The ports of a side also keep their clockwise order, by `index`.
    FixedOrder,
    /// Ports also keep their `offset`.
    FixedPos,
}

/// A declared port. All edges that name it end at one point, and may run together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Port {
    /// The node that it sits on.
    pub node: NodeId,
    /// Its size, zero for a point. It lies outside the box, and edges end in the middle of its outer side.
    pub size: Size,
    /// Its side. Always present from `fixed-order` on.
    pub side: Option<Side>,
    /// Its rank in clockwise order among the ports of its side; ties go by port id.
    pub index: i32,
    /// The distance of its middle from the box's left or top corner. Present under `fixed-pos`.
    pub offset: Option<Coord>,
}

/// One end of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct End {
    /// The node.
    pub node: NodeId,
    /// The declared port of that node. Without one, the edge may attach anywhere.
    pub port: Option<PortId>,
}

/// A connection. Arrowheads are in the annotations; layered placement flows from source to target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Edge {
    /// Where it starts.
    pub source: End,
    /// Where it ends.
    pub target: End,
}

impl Edge {
    /// An edge between two nodes, without declared ports.
    pub fn new(source: NodeId, target: NodeId) -> Edge {
        Edge { source: End { node: source, port: None }, target: End { node: target, port: None } }
    }

    /// The source and the target.
    pub fn ends(&self) -> [End; 2] {
        [self.source, self.target]
    }

    /// Whether both ends are on one node.
    pub fn is_loop(&self) -> bool {
        self.source.node == self.target.node
    }
}

/// The room that a label needs outside the boxes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Label {
    /// What it stands beside.
    pub owner: LabelOwner,
    /// The extent of its text.
    pub size: Size,
}

/// What a label stands beside.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum LabelOwner {
    /// An edge.
    Edge(EdgeId),
    /// A declared port.
    Port(PortId),
    /// A node whose label the input asks to have outside its box.
    Node(NodeId),
}

/// The way in which edges flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Direction {
    /// Top to bottom.
    Down,
    /// Bottom to top.
    Up,
    /// Left to right.
    Right,
    /// Right to left.
    Left,
}

impl Direction {
    /// The side through which an edge leaves its source when it follows the flow.
    pub fn side(self) -> Side {
        match self {
            Direction::Down => Side::South,
            Direction::Up => Side::North,
            Direction::Right => Side::East,
            Direction::Left => Side::West,
        }
    }
}

impl Graph {
    /// The side that `port` must lie on, if its node's constraint binds it.
    pub fn fixed_side(&self, port: PortId) -> Option<Side> {
        let port = &self.ports[port];
        port.side.filter(|_| self.nodes[port.node].port_constraint >= PortConstraint::FixedSide)
    }
}
