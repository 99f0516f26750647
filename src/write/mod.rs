//! Writes drawings to files.
//!
//! A drawing and its annotations first become a scene, in which every colour, arrowhead, dot and line of text is
//! decided. Each format only spells that scene out, so that all formats agree.

mod content;
mod dot;
mod drawio;
mod elk;
mod format;
mod graphml;
#[cfg(feature = "cli")]
pub(crate) mod graphviz;
mod html;
mod number;
mod options;
#[cfg(feature = "raster")]
mod pdf;
mod preview;
#[cfg(feature = "raster")]
mod raster;
mod report;
mod scene;
mod svg;
mod tglf;
mod tikz;
mod tree;
mod warnings;
mod xml;

use orthopipe_schemas::{Annotations, Drawing, Graph, Kind, Payload};

use crate::read::IS_ELK_ONLY;
use content::Content;
pub use format::{OutputFormat, UnknownOutputFormat};
pub use options::{Theme, WriteOptions};
pub use report::{ReportStep, report};
use scene::Scene;

/// Why nothing was written.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// An artifact that the picture needs is not there.
    #[error("there is no {0} artifact to draw")]
    Missing(Kind),
    /// An artifact belongs to another graph.
    #[error("the {kind} artifact has {found} {elements}, but the graph has {expected}")]
    Mismatch {
        /// The artifact's kind.
        kind: Kind,
        /// What was counted, such as "nodes".
        elements: &'static str,
        /// The number in the artifact.
        found: usize,
        /// The number in the graph.
        expected: usize,
    },
    /// An artifact contradicts itself.
    #[error("the {kind} artifact is damaged: {problem}")]
    Damaged {
        /// The artifact's kind.
        kind: Kind,
        /// What is wrong, and where.
        problem: String,
    },
    /// An option is out of range.
    #[error("option `{name}` {problem}")]
    Option {
        /// The option's name.
        name: &'static str,
        /// What is wrong, such as "must be positive".
        problem: String,
    },
    /// The format cannot hold this drawing, or this build cannot make it.
    #[error("cannot write {format}: {cause}")]
    Unwritable {
        /// The format asked for.
        format: OutputFormat,
        /// Why not.
        cause: String,
    },
}

/// The file that shows `drawing` in `format`.
///
/// Nodes are plain boxes and text is plain; [`write_stage`] takes the artifacts that say more.
pub fn write(
    format: OutputFormat,
    graph: &Graph,
    annotations: &Annotations,
    drawing: &Drawing,
    options: &WriteOptions,
) -> Result<Vec<u8>, WriteError> {
    spell(format, &Content::of_drawing(graph, annotations, drawing)?.scene(options)?)
}

/// The file that shows the last of `artifacts`, of whatever kind, given those that were made before it.
///
/// The artifacts must be valid, as for a stage: no id in them may dangle.
pub fn write_stage(
    format: OutputFormat,
    artifacts: &[&Payload],
    options: &WriteOptions,
) -> Result<Vec<u8>, WriteError> {
    spell(format, &Content::of_stage(artifacts)?.scene(options)?)
}

/// What the file that [`write_stage`] makes of the same arguments does not show as the input asks.
pub fn warnings(format: OutputFormat, artifacts: &[&Payload], options: &WriteOptions) -> Vec<String> {
    if IS_ELK_ONLY {
        return Vec::new();
    }
    let Ok(content) = Content::of_stage(artifacts) else { return Vec::new() };
    content.scene(options).map(|scene| warnings::of(format, &scene)).unwrap_or_default()
}

fn spell(format: OutputFormat, scene: &Scene<'_>) -> Result<Vec<u8>, WriteError> {
    let text = match format {
        OutputFormat::Elk => elk::document(scene)?,
        _ if IS_ELK_ONLY => {
            return Err(WriteError::Unwritable { format, cause: "this build lacks the feature `formats`".into() });
        }
        OutputFormat::Svg => svg::Svg::new(scene).to_string(),
        OutputFormat::Drawio => drawio::Drawio::new(scene).to_string(),
        OutputFormat::Graphml => graphml::Graphml::new(scene).to_string(),
        OutputFormat::Dot => dot::Dot::new(scene).to_string(),
        OutputFormat::Tglf => tglf::Tglf(scene).to_string(),
        OutputFormat::Tikz => tikz::Tikz(scene).to_string(),
        #[cfg(feature = "raster")]
        OutputFormat::Png => return raster::png(scene),
        #[cfg(feature = "raster")]
        OutputFormat::Pdf => return pdf::document(scene),
        #[cfg(not(feature = "raster"))]
        OutputFormat::Png | OutputFormat::Pdf => {
            return Err(WriteError::Unwritable { format, cause: "this build lacks the feature `raster`".into() });
        }
    };
    Ok(text.into_bytes())
}

/// Fails unless each of `counts`, given as (elements, found, expected), agrees with the graph.
fn check_counts(kind: Kind, counts: &[(&'static str, usize, usize)]) -> Result<(), WriteError> {
    match counts.iter().find(|(_, found, expected)| found != expected) {
        Some(&(elements, found, expected)) => Err(WriteError::Mismatch { kind, elements, found, expected }),
        None => Ok(()),
    }
}
