//! The input formats and their names.

use std::fmt;
use std::str::FromStr;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Whether this build reads and writes nothing but ELK JSON. The compiler then drops the code of all other formats.
pub(crate) const IS_ELK_ONLY: bool = cfg!(all(target_family = "wasm", not(feature = "formats")));

/// A format that graphs are read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum InputFormat {
    /// The JSON of the Eclipse Layout Kernel.
    Elk,
    /// GraphML, with yEd's labels and geometry.
    Graphml,
    /// Graphviz's language.
    Dot,
    /// The Graph Modelling Language.
    Gml,
    /// PRALINE's JSON.
    Praline,
    /// The Trivial Graph Layout Format of HOLA.
    Tglf,
    /// The node-link JSON of networkx and d3.
    NodeLink,
    /// A Mermaid flowchart.
    Mermaid,
    /// An edge list: CSV, TSV or plain pairs.
    Csv,
}

impl InputFormat {
    /// Every format.
    pub const ALL: &[InputFormat] = &[
        Self::Elk,
        Self::Graphml,
        Self::Dot,
        Self::Gml,
        Self::Praline,
        Self::Tglf,
        Self::NodeLink,
        Self::Mermaid,
        Self::Csv,
    ];

    /// Its name for `--from`.
    pub fn name(self) -> &'static str {
        self.names()[0]
    }

    /// Its name, then its other names and file extensions.
    fn names(self) -> &'static [&'static str] {
        match self {
            Self::Elk => &["elk", "elkj"],
            Self::Graphml => &["graphml", "xml", "graphmlz"],
            Self::Dot => &["dot", "gv"],
            Self::Gml => &["gml"],
            Self::Praline => &["praline"],
            Self::Tglf => &["tglf"],
            Self::NodeLink => &["node-link", "nodelink", "networkx"],
            Self::Mermaid => &["mermaid", "mmd"],
            Self::Csv => &["csv", "tsv", "edges", "edge-list", "edgelist"],
        }
    }
}

impl fmt::Display for InputFormat {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

/// A name that no [`InputFormat`] has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{:?} is not an input format; there are {}", .0, InputFormat::ALL.iter().map(|f| f.name()).collect::<Vec<_>>().join(", "))]
pub struct UnknownInputFormat(String);

impl FromStr for InputFormat {
    type Err = UnknownInputFormat;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let is_called = |format: &&InputFormat| format.names().iter().any(|known| known.eq_ignore_ascii_case(name));
        Self::ALL.iter().find(is_called).copied().ok_or_else(|| UnknownInputFormat(name.into()))
    }
}
