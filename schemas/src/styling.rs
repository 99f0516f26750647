//! The `styling` artifact: formatted text, arrowheads, images and types. No layout stage reads it.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Arrowhead, EdgeId, LabelId, NodeId, RichText, Size};

/// What refines the annotations. Whatever it does not name is drawn as they say.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Styling {
    /// The title that is drawn: below the graph if its `vertical` is `end`, else above.
    pub title: Option<RichText>,
    /// The text inside nodes.
    pub node_texts: BTreeMap<NodeId, RichText>,
    /// The texts of the cells of nodes, one for each of their fields.
    pub cell_texts: BTreeMap<NodeId, Vec<RichText>>,
    /// The text of labels, which includes the titles of groups.
    pub label_texts: BTreeMap<LabelId, RichText>,
    /// The arrowheads at the source and the target of edges. One is drawn only where the annotations have an arrow.
    pub arrowheads: BTreeMap<EdgeId, [Arrowhead; 2]>,
    /// The images, by a name such as that of their file.
    pub images: BTreeMap<String, Image>,
    /// The name of the image in nodes. It stands above their text, or below text whose `vertical` is `start`.
    pub node_images: BTreeMap<NodeId, String>,
    /// The declared types of the attributes of the graph, its nodes and its edges.
    pub attribute_types: AttributeTypes,
    /// Whether edges are directed, whatever their arrowheads; `None` if the input does not say.
    pub directed: Option<bool>,
    /// The edges for which the input says so one by one.
    pub directed_edges: BTreeMap<EdgeId, bool>,
    /// The frames among whose `edges` an ELK JSON input lists edges. It lists the others at its root.
    pub edge_parents: BTreeMap<EdgeId, NodeId>,
}

/// A picture that is embedded in the output.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Image {
    /// The format of its file.
    pub format: ImageFormat,
    /// Its file, in standard Base64.
    pub base64: String,
    /// Its largest size. It is scaled down in proportion where its node has less room.
    pub size: Size,
}

impl Image {
    /// The image whose file is `base64`.
    pub fn new(format: ImageFormat, base64: String, size: Size) -> Image {
        Image { format, base64, size }
    }
}

/// The format of an image's file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ImageFormat {
    /// PNG.
    Png,
    /// JPEG.
    Jpeg,
    /// GIF.
    Gif,
    /// WebP.
    Webp,
    /// SVG.
    Svg,
}

impl ImageFormat {
    /// Its media type.
    pub fn media_type(self) -> &'static str {
        match self {
            ImageFormat::Png => "image/png",
            ImageFormat::Jpeg => "image/jpeg",
            ImageFormat::Gif => "image/gif",
            ImageFormat::Webp => "image/webp",
            ImageFormat::Svg => "image/svg+xml",
        }
    }
}

/// The types of attributes, by their names in the annotations.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct AttributeTypes {
    /// Those of the graph.
    pub graph: BTreeMap<String, AttributeType>,
    /// Those of nodes.
    pub nodes: BTreeMap<String, AttributeType>,
    /// Those of edges.
    pub edges: BTreeMap<String, AttributeType>,
}

/// The type of an attribute, as GraphML has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum AttributeType {
    /// True or false.
    Boolean,
    /// An integer of 32 bits.
    Int,
    /// An integer of 64 bits.
    Long,
    /// A number of single precision.
    Float,
    /// A number of double precision.
    Double,
    /// Any text.
    String,
}

impl AttributeType {
    /// The type that GraphML calls `name`.
    pub fn named(name: &str) -> Option<AttributeType> {
        let all = [Self::Boolean, Self::Int, Self::Long, Self::Float, Self::Double, Self::String];
        all.into_iter().find(|known| known.name() == name)
    }

    /// Its name in GraphML.
    pub fn name(self) -> &'static str {
        ["boolean", "int", "long", "float", "double", "string"][self as usize]
    }
}
