//! The artifacts that the layout stages write. Their vectors run parallel to the graph's.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Axis, Coord, Direction, EdgeId, IdVec, LabelId, NodeId, Point, PortId, Rect, Side, VertexId};

/// A box for each node, at least as large as the node asks. Boxes may overlap until they are separated.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Placement {
    /// The box of each node.
    pub boxes: IdVec<NodeId, Rect>,
    /// The flow that a layered placer gave the edges, which later stages keep.
    pub flow: Option<Direction>,
}

/// Where an edge meets a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Anchor {
    /// The side of the box.
    pub side: Side,
    /// The distance from the box's left corner (north, south) or top corner (east, west).
    pub offset: Coord,
}

impl Anchor {
    /// The point on the border of `node_box`.
    pub fn point(self, node_box: Rect) -> Point {
        let axis = self.side.axis();
        Point::on(axis, node_box.side(self.side), node_box.min()[axis.other()] + self.offset)
    }
}

/// A side and a position for each end of each edge. Ends at one declared port have equal anchors.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Ports {
    /// The anchors of each edge: at its source, then at its target.
    pub ends: IdVec<EdgeId, [Anchor; 2]>,
}

/// An empty rectangle between boxes, through which edges can run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Channel {
    /// The axis that edges in it run along.
    pub axis: Axis,
    /// Its extent.
    pub area: Rect,
}

/// The partial grid on which edges are routed.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct RoutingGraph {
    /// The channels that have a representative.
    pub channels: Vec<Channel>,
    /// The ports, and the points where representatives intersect.
    pub vertices: IdVec<VertexId, Point>,
    /// The pairs of vertices that follow each other on a representative.
    pub links: Vec<[VertexId; 2]>,
    /// The vertices of each edge's source and target.
    pub terminals: IdVec<EdgeId, [VertexId; 2]>,
}

/// A route for each edge.
///
/// A route lists its corners, from the border of the source's box to the border of the target's. It leaves
/// both at a right angle, strictly between the corners, and its segments alternate between the axes. It may
/// run along a box or on top of other routes, but enters no box. Ports count as points on the border.
/// Routes taken from a file may break these rules or be empty, until `connect` has mended them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Paths {
    /// The corners of each edge's route.
    pub routes: IdVec<EdgeId, Vec<Point>>,
}

/// The order of the segments that lie on one line.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Orders {
    /// A rank for each segment of each route. Of two segments on one line that overlap or touch, the lower
    /// rank goes to the left or to the top. Equal ranks run together, as edges at one declared port may.
    pub ranks: IdVec<EdgeId, Vec<u32>>,
}

/// The spacing that a drawing was made for.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Spacing {
    /// The distance asked for between facing objects.
    pub delta: Coord,
    /// Whether boxes were held in place, so that `delta` was kept only where it fits.
    pub constrained: bool,
}

/// The finished geometry.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Drawing {
    /// The box of each node.
    pub boxes: IdVec<NodeId, Rect>,
    /// The corners of each edge, from source to target; at a port with a size, from the port's outer side.
    pub routes: IdVec<EdgeId, Vec<Point>>,
    /// The rectangle of each declared port, whether or not an edge uses it.
    pub ports: IdVec<PortId, Rect>,
    /// The rectangle of each label.
    pub labels: IdVec<LabelId, Rect>,
    /// The spacing that it keeps.
    pub spacing: Spacing,
}

impl Drawing {
    /// The smallest rectangle around everything drawn; `None` for the empty drawing.
    pub fn bounds(&self) -> Option<Rect> {
        let corners = self.routes.iter().flatten().map(|&point| Rect::between(point, point));
        Rect::around(self.boxes.iter().chain(&self.ports).chain(&self.labels).copied().chain(corners))
    }
}
