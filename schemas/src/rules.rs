//! The `rules` artifact: what the input asks of the layout beyond its graph.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Coord, LabelId, Point, PortId, Side};

/// What the input asks of the layout beyond its graph. The default asks nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Rules {
    /// Whether the input's boxes stay where they are, so that only edges are laid out.
    pub keeps_boxes: bool,
    /// Whether boxes keep their size wherever their edges fit, even if those must then end closer together than the spacing.
    pub keeps_sizes: bool,
    /// The distances that the input asks for.
    pub gaps: Gaps,
    /// The empty border round the drawing: north, east, south and west.
    pub padding: Option<[Coord; 4]>,
    /// The labels that ask for a place.
    pub label_places: BTreeMap<LabelId, LabelPlace>,
    /// Ports of one node that stay together: on one side, with no other port or edge between them.
    pub port_groups: Vec<Vec<PortId>>,
    /// Ports of one node that face each other across its box.
    pub port_pairs: Vec<[PortId; 2]>,
    /// How far ports stand off their box; negative if they reach into it.
    pub port_standoffs: BTreeMap<PortId, Coord>,
    /// The points at which edges end, from the top left corner of their ports.
    pub port_anchors: BTreeMap<PortId, Point>,
}

/// Least distances. One that is absent is the drawing's spacing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Gaps {
    /// Between boxes; under a flow, between those side by side.
    pub boxes: Option<Coord>,
    /// Between boxes that follow each other along a flow.
    pub layers: Option<Coord>,
    /// Between edges.
    pub edges: Option<Coord>,
}

/// Where a label stands at its owner.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum LabelPlace {
    /// At the source of its edge.
    Source,
    /// At the target of its edge.
    Target,
    /// Outside its node, or the node of its port, on this side of the owner.
    Outside(Side, Align),
    /// Inside its node, or the node of its port, against this side.
    Inside(Side, Align),
    /// Beside its port, on the inner side of the box, wherever the port comes to lie.
    InsideAtPort,
}

/// A position along a side.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Align {
    /// At its left or top end.
    Start,
    /// In its middle.
    #[default]
    Centre,
    /// At its right or bottom end.
    End,
}
