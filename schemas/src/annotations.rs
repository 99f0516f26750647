//! The `annotations` artifact: names, text, colours and foreign attributes. No layout stage reads it.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Coord, EdgeId, GroupId, IdVec, LabelId, NodeId, PortId, Rect};

/// All of the input that does not affect geometry. Its vectors run parallel to the graph's.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Annotations {
    /// The graph's id in the input; may be empty.
    pub id: String,
    /// The graph's title; may be empty.
    pub title: String,
    /// For each node.
    pub nodes: IdVec<NodeId, NodeNotes>,
    /// For each edge.
    pub edges: IdVec<EdgeId, EdgeNotes>,
    /// For each declared port.
    pub ports: IdVec<PortId, PortNotes>,
    /// For each label outside the boxes.
    pub labels: IdVec<LabelId, LabelNotes>,
    /// For each group.
    pub groups: IdVec<GroupId, GroupNotes>,
    /// The graph's other attributes.
    pub attributes: BTreeMap<String, String>,
    /// The root object of an ELK JSON input, without its children and edges, as JSON text.
    pub elk: Option<String>,
}

/// What is known of a node besides its geometry.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct NodeNotes {
    /// Its id in the input, unique among nodes.
    pub id: String,
    /// The text inside its box, lines separated by `\n`; may be empty.
    pub text: String,
    /// The cells of a record or table, shown in place of `text`.
    pub fields: Vec<Field>,
    /// Its look.
    pub style: Style,
    /// Its other attributes.
    pub attributes: BTreeMap<String, String>,
    /// Its object in an ELK JSON input, without children, edges and ports, as JSON text.
    pub elk: Option<String>,
}

/// A cell of a record or table.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Field {
    /// Its text.
    pub text: String,
    /// Its place, from the box's top left corner. Where the box grew, the last cells take the extra room.
    pub area: Rect,
    /// Its look, where that differs from the node's.
    pub style: Style,
}

/// What is known of an edge besides its geometry.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct EdgeNotes {
    /// Its id in the input, or a generated one; unique among edges.
    pub id: String,
    /// Whether it has an arrowhead at its source.
    pub source_arrow: bool,
    /// Whether it has an arrowhead at its target.
    pub target_arrow: bool,
    /// Its look.
    pub style: Style,
    /// Its other attributes.
    pub attributes: BTreeMap<String, String>,
    /// Its object in an ELK JSON input, without sections, as JSON text.
    pub elk: Option<String>,
}

/// What is known of a declared port besides its geometry.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct PortNotes {
    /// Its id in the input, or a generated one; unique among ports and nodes.
    pub id: String,
    /// Its object in an ELK JSON input, as JSON text.
    pub elk: Option<String>,
}

/// The text of a label outside the boxes.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct LabelNotes {
    /// Its text, lines separated by `\n`.
    pub text: String,
    /// Its look.
    pub style: Style,
    /// Its object in an ELK JSON input, as JSON text.
    pub elk: Option<String>,
}

/// What is known of a group besides its members.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct GroupNotes {
    /// Its id in the input.
    pub id: String,
    /// Its title; may be empty.
    pub text: String,
    /// Its look.
    pub style: Style,
    /// Its object in an ELK JSON input, without children and edges, as JSON text.
    pub elk: Option<String>,
}

/// How the input wants an element to look. What is absent follows the theme.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Style {
    /// The colour inside, as `#rrggbb` or `#rrggbbaa`.
    pub fill: Option<String>,
    /// The colour of the line, likewise.
    pub stroke: Option<String>,
    /// The colour of the text, likewise.
    pub text_colour: Option<String>,
    /// The pattern of the line.
    pub line: Option<LineStyle>,
    /// The thickness of the line.
    pub line_width: Option<Coord>,
    /// The size of the text.
    pub font_size: Option<Coord>,
    /// Whether a box has rounded corners.
    pub rounded: bool,
    /// A link, as the input gives it. Writers keep it only if its scheme is safe.
    pub url: Option<String>,
    /// Text to show on hovering.
    pub tooltip: Option<String>,
}

/// The pattern of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum LineStyle {
    /// Unbroken.
    Solid,
    /// Dashes.
    Dashed,
    /// Dots.
    Dotted,
    /// Not shown, though it takes its room.
    Invisible,
}
