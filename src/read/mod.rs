//! Reads graphs from files.
//!
//! The bytes are decoded to text, the format is recognised, its reader fills a draft, and the draft becomes the
//! artifacts. `docs/formats.md` says what each format keeps and drops.

mod attributes;
mod cells;
mod choice;
mod colour;
mod constraints;
mod css;
mod cursor;
mod decode;
mod detect;
mod dot;
mod draft;
mod earlier;
mod edge_list;
mod elk;
mod error;
mod format;
mod gap;
mod geometry;
mod gml;
mod graphml;
mod images;
mod imported;
mod limits;
mod markup;
mod mermaid;
mod node_link;
mod positions;
mod praline;
mod tglf;
mod tree;
mod yed;

use std::path::PathBuf;

use orthopipe_schemas::{Annotations, Drawing, Graph, Payload};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use self::constraints::NamedConstraint;
use self::draft::Draft;
pub(crate) use self::earlier::{Earlier, labels_by_holder};
use self::error::{Fault, Parsed};
pub use self::error::{Place, ReadError};
pub(crate) use self::format::IS_ELK_ONLY;
pub use self::format::{InputFormat, UnknownInputFormat};
pub use self::gap::{Gap, GapOutOfRange};
pub use self::imported::Imported;
pub use self::limits::MAX_BYTES;

/// Reads a graph from a file, and measures its labels into box sizes.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct ReadOptions {
    /// The input's format, where it should not be recognised by content.
    pub from: Option<InputFormat>,
    /// The input's encoding, such as windows-1250 or shift_jis, where the file does not mark it.
    pub encoding: Option<String>,
    /// The columns of an edge list that hold the two ends, by name or number, such as "Parent,Child" or "2,3".
    pub columns: Option<String>,
    /// Whether an edge list starts with a header, where that should not be recognised by content.
    pub header: Option<Header>,
    /// The attribute to show as each node's label.
    pub node_label: Option<String>,
    /// The attribute or column to show as each edge's label.
    pub edge_label: Option<String>,
    /// Leaves out the labels of edges.
    pub no_edge_labels: bool,
    /// Leaves out the labels of ports.
    pub no_port_labels: bool,
    /// Ignores groups: their nodes and edges are drawn, their frames are not.
    pub flatten: bool,
    /// The least distance between boxes, in pixels; under a flow, between those side by side. Without it, that of the file, and else `delta`.
    pub box_gap: Option<Gap>,
    /// The least distance between boxes that follow each other along a flow, likewise.
    pub layer_gap: Option<Gap>,
    /// The least distance between edges, likewise.
    pub edge_gap: Option<Gap>,
    /// Lets arrows that share a source or a target run together as one trunk, with a dot where they part.
    pub merge_edges: bool,
    /// The graph to read where a file has several, or the flowchart of a Markdown page: its name, or its number from 1.
    pub graph: Option<String>,
    /// Breaks lines of text that are wider than so many pixels; 0 breaks none, not even Mermaid's.
    pub wrap: Option<u32>,
    /// The folder below which the images that the input names may be read.
    pub image_folder: Option<PathBuf>,
    /// Attributes that replace those at the top of a DOT file, such as `rankdir=LR; node [shape=box]`.
    pub dot_attributes: Option<String>,
    /// Says which nodes stand in one row or column, left of or above others, or are pinned.
    pub constraints: Vec<NamedConstraint>,
    /// Keeps nodes where the input, the positions or the previous drawing has them: ids with commas between. ID=X,Y keeps one with its top left corner there.
    pub pin: Vec<String>,
}

/// Whether an edge list has a header.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Header {
    /// The first row names the columns.
    Yes,
    /// The first row is an edge.
    No,
}

/// Reads the graph in `bytes`. `file_name` is for messages; its extension counts only where the content leaves doubt.
///
/// # Errors
/// If the input is malformed, contradicts itself or passes one of the limits.
pub fn read(bytes: &[u8], file_name: &str, options: &ReadOptions) -> Result<Imported, ReadError> {
    let decoded = decode::decode(bytes, file_name, options.encoding.as_deref())?;
    let imported = parse(&decoded.text, file_name, options).and_then(Draft::finish);
    let mut imported = imported.map_err(|fault| {
        let mut error = fault.located(file_name, &decoded.text);
        error.message.extend(decoded.warning.iter().map(|guess| format!(" ({guess})")));
        error
    })?;
    imported.warnings.splice(..0, decoded.warning);
    imported.constrain(options, None);
    Ok(imported)
}

/// For each graph in `bytes`, the value of [`ReadOptions::graph`] that picks it: its name, else its number.
///
/// # Errors
/// As [`read`] for the first graph.
pub fn graphs(bytes: &[u8], file_name: &str, options: &ReadOptions) -> Result<Vec<String>, ReadError> {
    let text = decode::decode(bytes, file_name, options.encoding.as_deref())?.text;
    let first = parse(&text, file_name, &ReadOptions { graph: None, image_folder: None, ..options.clone() });
    first.map(|draft| draft.graphs).map_err(|fault| fault.located(file_name, &text))
}

/// Reads any tool's drawing in ELK JSON exactly as it is drawn, but for the frames of its groups.
///
/// An edge without a section has an empty route. The spacing is zero unless orthopipe wrote the file.
///
/// # Errors
/// As [`read`], and if a node has no position.
pub fn read_drawing(bytes: &[u8], file_name: &str) -> Result<(Graph, Annotations, Drawing), ReadError> {
    let (imported, drawing) = drawn(bytes, file_name, &ReadOptions { flatten: true, ..ReadOptions::default() })?;
    Ok((imported.graph, imported.annotations, drawing))
}

/// Like [`read_drawing`], with the frames and all else that the file says, to be checked or measured.
///
/// The artifacts come in the order of a bundle: the graph, its annotations, its details, and last the drawing.
///
/// # Errors
/// As [`read_drawing`].
pub fn read_drawing_artifacts(bytes: &[u8], file_name: &str) -> Result<Vec<Payload>, ReadError> {
    let (Imported { graph, annotations, details, .. }, drawing) = drawn(bytes, file_name, &ReadOptions::default())?;
    Ok([graph.into(), annotations.into()].into_iter().chain(details).chain([drawing.into()]).collect())
}

fn drawn(bytes: &[u8], file_name: &str, options: &ReadOptions) -> Result<(Imported, Drawing), ReadError> {
    let text = decode::decode(bytes, file_name, None)?.text;
    let drawing = match detect::format(&text, file_name) {
        InputFormat::Elk => {
            tree::json::parse(&text).and_then(|root| elk::read_drawing(&root, Draft::new(file_name, options)))
        }
        _ => Err(Fault::of_file("this is not a drawing in ELK JSON; `orthopipe draw --to elk` makes one")),
    };
    drawing.map_err(|fault| fault.located(file_name, &text))
}

fn parse(text: &str, file_name: &str, options: &ReadOptions) -> Parsed<Draft> {
    if text.trim().is_empty() {
        return Err(Fault::of_file("the input is empty"));
    }
    let mut draft = Draft::new(file_name, options);
    let format = options.from.unwrap_or_else(|| detect::format(text, file_name));
    if options.dot_attributes.is_some() && format != InputFormat::Dot {
        draft.warn("`--dot-attributes` is ignored, since the input is not DOT", "");
    }
    let mut draft = match format {
        _ if IS_ELK_ONLY => elk::read(&tree::json::parse(text)?, draft),
        InputFormat::Elk | InputFormat::Praline | InputFormat::NodeLink => {
            let root = tree::json::parse(text)?;
            match detect::json_dialect(&root, options.from)? {
                InputFormat::Praline => praline::read(&root, draft),
                InputFormat::NodeLink => node_link::read(&root, draft),
                _ => elk::read(&root, draft),
            }
        }
        InputFormat::Graphml => graphml::read(text, draft),
        InputFormat::Dot => dot::read(text, draft),
        InputFormat::Gml => gml::read(&tree::gml::parse(text)?, draft),
        InputFormat::Tglf => tglf::read(text, draft),
        InputFormat::Mermaid => mermaid::read(text, draft),
        InputFormat::Csv if options.from.is_none() => {
            detect::refuse_prose(text, file_name).and_then(|()| edge_list::read(text, draft))
        }
        InputFormat::Csv => edge_list::read(text, draft),
    }?;
    if draft.graphs.is_empty() {
        draft.choose_graph(&[&draft.id.clone()])?;
    }
    Ok(draft)
}
