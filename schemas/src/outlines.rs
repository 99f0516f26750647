//! The `outlines` artifact: the shapes of nodes, and the room that arrowheads need.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Coord, EdgeId, NodeId, Shape};

/// What decides where and how edges meet their nodes. The default has plain boxes and asks for no room.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Outlines {
    /// The nodes that are not plain boxes. A shape fills its node's box.
    pub shapes: BTreeMap<NodeId, Shape>,
    /// The least straight length of edges at their source and at their target. One segment needs the sum.
    pub end_lengths: BTreeMap<EdgeId, [Coord; 2]>,
}

impl Outlines {
    /// The shape of `node`.
    pub fn shape(&self, node: NodeId) -> Shape {
        self.shapes.get(&node).copied().unwrap_or(Shape::BOX)
    }

    /// The least straight length of `edge` at its source and at its target.
    pub fn end_length(&self, edge: EdgeId) -> [Coord; 2] {
        self.end_lengths.get(&edge).copied().unwrap_or_default()
    }
}
