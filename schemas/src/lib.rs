//! Geometry, typed ids and the versioned artifacts that flow between orthopipe's stages.
//!
//! Coordinates are integers in thousandths of a pixel ([`PX`]); `y` grows downwards.

mod annotations;
mod artifact;
mod geometry;
mod graph;
mod ids;
mod layout;
mod message;

pub use annotations::{Annotations, EdgeNotes, Field, GroupNotes, LabelNotes, LineStyle, NodeNotes, PortNotes, Style};
pub use artifact::{Artifact, Kind, Payload};
pub use geometry::{Axis, Coord, MAX_COORD, PX, Point, Rect, Side, Size, Span, from_px, simplify, to_px};
pub use graph::{Direction, Edge, End, Graph, Label, LabelOwner, Node, Port, PortConstraint};
pub use ids::{EdgeId, GroupId, Id, IdVec, LabelId, NodeId, PortId, VertexId};
pub use layout::{Anchor, Channel, Drawing, Orders, Paths, Placement, Ports, RoutingGraph, Spacing};
pub use message::{Message, Subject};
