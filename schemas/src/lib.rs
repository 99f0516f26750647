//! Geometry, typed ids and the versioned artifacts that flow between orthopipe's stages.
//!
//! Coordinates are integers in thousandths of a pixel ([`PX`]); `y` grows downwards.

mod annotations;
mod arrowhead;
mod artifact;
mod binary;
mod bundle;
mod constraints;
mod details;
mod envelope;
mod geometry;
mod graph;
mod hints;
mod ids;
mod json;
mod layout;
mod message;
mod nesting;
mod outlines;
mod rich_text;
mod rules;
mod shape;
mod styling;
mod validate;
mod versions;

pub use annotations::{Annotations, EdgeNotes, Field, GroupNotes, LabelNotes, LineStyle, NodeNotes, PortNotes, Style};
pub use arrowhead::{ArrowPart, ArrowSymbol, Arrowhead, Hand};
pub use artifact::{Artifact, Kind, Payload};
pub use bundle::Bundle;
pub use constraints::{Constraint, Constraints, Link, Sequence};
pub use details::Dropped;
pub use envelope::{DecodeError, Envelope, Hash, Provenance};
pub use geometry::{Axis, Coord, MAX_COORD, PX, Point, Rect, Side, Size, Span, from_px, simplify, to_px};
pub use graph::{Direction, Edge, End, Graph, Label, LabelOwner, Node, Port, PortConstraint};
pub use hints::Hints;
pub use ids::{EdgeId, GroupId, Id, IdVec, LabelId, NodeId, PortId, VertexId};
pub use layout::{Anchor, Channel, Drawing, Orders, Paths, Placement, Ports, RoutingGraph, Spacing};
pub use message::{Message, Subject};
pub use nesting::{Frame, Nesting};
pub use outlines::Outlines;
pub use rich_text::{RichText, Run, Script, TextFormat, TextLine};
pub use rules::{Align, Gaps, LabelPlace, Rules};
pub use shape::{Contour, Dialect, Form, Ink, PathStep, Shape};
pub use styling::{AttributeType, AttributeTypes, Image, ImageFormat, Styling};
pub use validate::Invalid;

/// A hash of this crate's sources, for cache keys.
#[doc(hidden)]
pub const SOURCE_HASH: &str = env!("SOURCE_HASH");
