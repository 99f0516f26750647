//! The output formats and their names.

use std::fmt;
use std::str::FromStr;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A format that drawings are written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum OutputFormat {
    /// SVG, with ids and classes to style by.
    #[default]
    Svg,
    /// ELK JSON, with the input's ids.
    Elk,
    /// PNG.
    Png,
    /// PDF with selectable text.
    Pdf,
    /// A draw.io diagram.
    Drawio,
    /// GraphML with yEd's geometry.
    Graphml,
    /// DOT with positions, for `neato -n2`.
    Dot,
    /// The trivial graph layout format, which HOLA reads.
    Tglf,
    /// A LaTeX document with a TikZ picture.
    Tikz,
}

/// A name that no output format has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown output format {0:?}; the formats are {all}", all = OutputFormat::names())]
pub struct UnknownOutputFormat(String);

impl OutputFormat {
    /// Every format.
    pub const ALL: &[OutputFormat] =
        &[Self::Svg, Self::Elk, Self::Png, Self::Pdf, Self::Drawio, Self::Graphml, Self::Dot, Self::Tglf, Self::Tikz];

    /// Its name on the command line and in pipeline files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Elk => "elk",
            Self::Png => "png",
            Self::Pdf => "pdf",
            Self::Drawio => "drawio",
            Self::Graphml => "graphml",
            Self::Dot => "dot",
            Self::Tglf => "tglf",
            Self::Tikz => "tikz",
        }
    }

    /// The usual extension of its files, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Elk => "json",
            Self::Tikz => "tex",
            _ => self.name(),
        }
    }

    /// Whether its files are unfit for a terminal.
    pub fn is_binary(self) -> bool {
        matches!(self, Self::Png | Self::Pdf)
    }

    /// The format of files with `extension`, given without the dot, in any letter case.
    pub fn from_extension(extension: &str) -> Option<OutputFormat> {
        match extension.to_ascii_lowercase().as_str() {
            "gv" => Some(Self::Dot),
            "dio" | "xml" => Some(Self::Drawio),
            other => Self::ALL.iter().copied().find(|format| [format.name(), format.extension()].contains(&other)),
        }
    }

    fn names() -> String {
        Self::ALL.iter().map(|format| format.name()).collect::<Vec<_>>().join(", ")
    }
}

impl FromStr for OutputFormat {
    type Err = UnknownOutputFormat;

    fn from_str(name: &str) -> Result<OutputFormat, UnknownOutputFormat> {
        OutputFormat::from_extension(name).ok_or_else(|| UnknownOutputFormat(name.into()))
    }
}

impl fmt::Display for OutputFormat {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_and_extensions_lead_back_to_their_format() {
        for &format in OutputFormat::ALL {
            assert_eq!(format.name().parse(), Ok(format));
            assert_eq!(OutputFormat::from_extension(&format.extension().to_uppercase()), Some(format));
            assert_eq!(serde_json::to_value(format).unwrap(), format.name());
        }
        assert!("bmp".parse::<OutputFormat>().unwrap_err().to_string().contains("svg, elk, png"));
    }
}
