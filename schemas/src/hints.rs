//! The `hints` artifact: what an earlier drawing shows of the graph.

use std::collections::{BTreeMap, BTreeSet};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Drawing, EdgeId, NodeId, Point, Rect};

/// An earlier drawing to stay close to, in the numbering of today's graph. Without boxes, it says nothing.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Hints {
    /// The earlier box of each node that had one. It may be smaller than the node is now.
    pub boxes: BTreeMap<NodeId, Rect>,
    /// The earlier route of each edge that had one, from border to border of those boxes.
    pub routes: BTreeMap<EdgeId, Vec<Point>>,
    /// The nodes that have lost an edge; once `place` has run, also those with a new route.
    pub disturbed: BTreeSet<NodeId>,
    /// Whether nothing was added, removed or resized.
    pub is_unchanged: bool,
    /// In that case the earlier drawing itself, if its file has all of it.
    pub drawing: Option<Drawing>,
    /// The price of moving a box, in percent of the usual one. `place` sets it.
    pub stability: u32,
}

impl Default for Hints {
    fn default() -> Hints {
        let (boxes, routes, disturbed) = Default::default();
        Hints { boxes, routes, disturbed, is_unchanged: false, drawing: None, stability: 100 }
    }
}
