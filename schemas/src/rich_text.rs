//! Text with formatting.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Align, Coord};

/// Lines of formatted text.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct RichText {
    /// Its lines, from the top.
    pub lines: Vec<TextLine>,
    /// Where it stands in an area that is higher than it.
    pub vertical: Align,
}

/// One line. Spaces at its start are its indentation, which it keeps when it is wrapped.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct TextLine {
    /// Its pieces, from the left.
    pub runs: Vec<Run>,
    /// Where it stands in an area that is wider than it.
    pub align: Align,
}

/// A piece of a line with one look.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Run {
    /// Its characters, without line breaks.
    pub text: String,
    /// Their look.
    pub format: TextFormat,
}

/// How a run differs from plain text.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct TextFormat {
    /// Whether it is bold.
    pub bold: bool,
    /// Whether it is slanted.
    pub italic: bool,
    /// Whether all its characters are equally wide.
    pub monospace: bool,
    /// Whether it has a line below.
    pub underline: bool,
    /// Whether it has a line through it.
    pub strike: bool,
    /// Whether it is small and off the baseline.
    pub script: Option<Script>,
    /// Its size, where that is not its owner's.
    pub font_size: Option<Coord>,
    /// Its colour as `#rrggbb` or `#rrggbbaa`, where that is not its owner's.
    pub colour: Option<String>,
    /// A link, as the input gives it. Writers keep it only if its scheme is safe.
    pub link: Option<String>,
}

/// A place off the baseline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Script {
    /// Below it.
    Sub,
    /// Above it.
    Super,
}

impl RichText {
    /// The text of `lines`, in the middle of its area.
    pub fn new(lines: impl IntoIterator<Item = TextLine>) -> RichText {
        RichText { lines: lines.into_iter().collect(), vertical: Align::Centre }
    }

    /// Centred lines of one look; `text` separates them by `\n`.
    pub fn formatted(text: &str, format: &TextFormat) -> RichText {
        let line = |line: &str| TextLine::new([Run::new(line, format.clone())], Align::Centre);
        RichText::new(text.split('\n').filter(|_| !text.is_empty()).map(line))
    }

    /// Centred lines without formatting; `text` separates them by `\n`.
    pub fn plain(text: &str) -> RichText {
        RichText::formatted(text, &TextFormat::default())
    }

    /// Its characters, with lines separated by `\n`.
    pub fn to_plain(&self) -> String {
        self.lines.iter().map(TextLine::to_plain).collect::<Vec<_>>().join("\n")
    }

    /// Whether it says no more than its characters do.
    pub fn is_plain(&self) -> bool {
        self.vertical == Align::Centre
            && self.lines.iter().all(|line| line.align == Align::Centre)
            && self.runs().all(|run| run.format == TextFormat::default())
    }

    /// The runs of all its lines.
    pub fn runs(&self) -> impl Iterator<Item = &Run> {
        self.lines.iter().flat_map(|line| &line.runs)
    }

    /// The runs of all its lines, to change.
    pub fn runs_mut(&mut self) -> impl Iterator<Item = &mut Run> {
        self.lines.iter_mut().flat_map(|line| &mut line.runs)
    }
}

impl TextLine {
    /// The line of `runs`.
    pub fn new(runs: impl IntoIterator<Item = Run>, align: Align) -> TextLine {
        let mut line = TextLine { runs: Vec::new(), align };
        runs.into_iter().for_each(|run| line.push(&run.text, &run.format));
        line
    }

    /// Adds `text` at the end, to the last run if that looks the same.
    pub fn push(&mut self, text: &str, format: &TextFormat) {
        match self.runs.last_mut() {
            _ if text.is_empty() => {}
            Some(last) if last.format == *format => last.text.push_str(text),
            _ => self.runs.push(Run::new(text, format.clone())),
        }
    }

    /// Its characters.
    pub fn to_plain(&self) -> String {
        self.runs.iter().map(|run| run.text.as_str()).collect()
    }
}

impl Run {
    /// `text` in `format`.
    pub fn new(text: impl Into<String>, format: TextFormat) -> Run {
        Run { text: text.into(), format }
    }
}
