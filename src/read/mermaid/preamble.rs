//! Front matter, directives, comments and the header of a chart.

use std::ops::Range;

use orthopipe_schemas::{Align, Coord, Direction, PX, RichText};

use super::words::direction;
use super::yaml::{self, Scalars};
use crate::read::cursor::Cursor;
use crate::read::draft::Draft;
use crate::read::error::{Fault, Parsed, quoted};
use crate::read::limits::Number;

const FLOWCHARTS: [&str; 3] = ["graph", "flowchart", "flowchart-elk"];
/// The diagrams of Mermaid that are not flowcharts.
#[rustfmt::skip]
const OTHER_DIAGRAMS: &[&str] = &[
    "gantt", "pie", "journey", "gitGraph", "mindmap", "timeline", "quadrantChart", "kanban", "block", "sankey",
    "xychart", "packet", "zenuml", "C4Context", "C4Container", "C4Component", "C4Dynamic", "C4Deployment",
];
/// What may follow their names.
const HEADER_WORDS: &[&str] =
    &[":", "title", "showData", "horizontal", "vertical", "LR:", "TB:", "BT:", "LR", "TB", "TD"];
/// The width at which Mermaid breaks lines.
const WRAPPING_WIDTH: Coord = 200 * PX;
/// The starts of the settings that change Mermaid's layout and not ours.
const UNFOLLOWED: &[&str] = &[
    "elk.",
    "layout",
    "flowchart.curve",
    "flowchart.defaultRenderer",
    "flowchart.padding",
    "flowchart.subGraphTitleMargin",
    "flowchart.titleTopMargin",
    "fontSize",
    "themeVariables.fontSize",
];

/// A diagram's text, with spaces in place of all that is not a statement, so that places stay the file's.
pub(super) struct Source {
    text: String,
    /// The YAML of the front matter and of each directive.
    settings: Vec<String>,
}

/// As many spaces as `text` has bytes.
pub(super) fn blank(text: &str) -> String {
    " ".repeat(text.len())
}

fn front_matter(text: &str) -> Option<(Range<usize>, usize)> {
    let mut cursor = Cursor::new(text);
    loop {
        cursor.take_while(char::is_whitespace);
        match cursor.take_line().trim() {
            "---" => break,
            comment if comment.starts_with("%%") && !comment.starts_with("%%{") => {}
            _ => return None,
        }
    }
    let start = cursor.at();
    loop {
        let end = cursor.peek().map(|_| cursor.at())?;
        if cursor.take_line().trim() == "---" {
            return Some((start..end, cursor.at()));
        }
    }
}

impl Source {
    pub(super) fn of(original: &str) -> Source {
        let (yaml, body) = front_matter(original).unwrap_or_default();
        let (mut text, mut settings) = (blank(&original[..body]), vec![original[yaml].to_owned()]);
        let mut cursor = Cursor::starting_at(original, body);
        let last_closer = original.rfind("}%%").unwrap_or(0);
        while cursor.peek().is_some() {
            let start = cursor.at();
            cursor.skip_spaces();
            if !cursor.eat("%%") {
                cursor.take_line();
                text += cursor.since(start);
            } else if let Some(directive) =
                (cursor.at() < last_closer && cursor.eat("{")).then(|| cursor.take_until("}%%")).flatten()
            {
                settings.push(format!("{{{}}}", directive.replace('\n', " ").replacen(':', ": ", 1)));
                text += &blank(cursor.since(start));
            } else {
                // A comment vanishes with its line, also from within a statement.
                cursor.take_while(|c| c != '\n');
                if text.ends_with('\n') {
                    text.replace_range(text.len() - 1.., " ");
                }
                text += &blank(cursor.since(start));
            }
        }
        Source { text, settings }
    }

    /// The word that names the kind of diagram, and a cursor after it.
    fn kind(&self) -> (&str, Cursor<'_>) {
        let mut cursor = Cursor::new(&self.text);
        cursor.take_while(|c| c.is_whitespace() || c == ';');
        (cursor.take_while(|c| c.is_alphanumeric() || c == '-'), cursor)
    }

    pub(super) fn is_flowchart(&self) -> bool {
        FLOWCHARTS.contains(&self.kind().0)
    }

    pub(super) fn is_diagram(&self) -> bool {
        let (kind, mut cursor) = self.kind();
        match cursor.take_while(|c| c != '\n' && c != ';' && c != '%').split_whitespace().next() {
            word if self.is_flowchart() => word.is_none_or(|word| direction(word).is_some()),
            Some(word) if !HEADER_WORDS.contains(&word) => false,
            _ => kind.contains("Diagram") || kind.ends_with("-beta") || OTHER_DIAGRAMS.contains(&kind),
        }
    }

    pub(super) fn title(&self) -> String {
        let parsed = yaml::scalars(&self.settings[0]).map(|mut scalars| scalars.remove("title"));
        let as_written = || Some(self.settings[0].lines().find_map(|line| line.trim().strip_prefix("title:"))?.into());
        parsed.unwrap_or_else(|_| as_written()).unwrap_or_default().trim().into()
    }

    /// Follows the settings and the header, and returns a cursor at the first statement.
    pub(super) fn apply_header(&self, draft: &mut Draft) -> Parsed<Cursor<'_>> {
        let (kind, mut cursor) = self.kind();
        if !self.is_flowchart() {
            let message = format!("only Mermaid's `flowchart` and `graph` are read, not {}", quoted(kind));
            return Err(Fault::at(cursor.at() - kind.len(), message));
        }
        cursor.skip_spaces();
        let (at, word) = (cursor.at(), cursor.take_while(|c| !c.is_whitespace() && c != ';' && c != '%'));
        let unknown = || Fault::at(at, format!("the direction must be TB, TD, BT, LR or RL, but is {}", quoted(word)));
        draft.direction = Some(if word.is_empty() { Direction::Down } else { direction(word).ok_or_else(unknown)? });
        draft.title = self.title();
        let mut title = RichText::plain(&draft.title);
        title.vertical = Align::Start;
        draft.styling.title = Some(title).filter(|title| !title.lines.is_empty());
        draft.wrap = Some(WRAPPING_WIDTH);
        for yaml in &self.settings {
            match yaml::scalars(yaml) {
                Ok(scalars) => apply_settings(&scalars, draft),
                Err(cause) => draft.warn("front matter or a directive that is malformed sets nothing", &cause),
            }
        }
        Ok(cursor)
    }
}

fn apply_settings(scalars: &Scalars, draft: &mut Draft) {
    for (path, value) in scalars {
        let Some(("config" | "init" | "initialize", name)) = path.split_once('.') else { continue };
        // In a directive, `config` stands for the kind of diagram.
        let name = &*name.strip_prefix("config.").map_or(name.into(), |own| format!("flowchart.{own}"));
        let mut length = || {
            let length = Number::unplaced(value).length().ok();
            if length.is_none() {
                draft.warn_of_value(name, value);
            }
            length
        };
        match name {
            // To Mermaid, a spacing of 0 is the usual one.
            "flowchart.nodeSpacing" | "nodeSpacing" => {
                draft.rules.gaps.boxes = length().filter(|&gap| gap > 0).or(draft.rules.gaps.boxes);
            }
            "flowchart.rankSpacing" | "rankSpacing" => {
                draft.rules.gaps.layers = length().filter(|&gap| gap > 0).or(draft.rules.gaps.layers);
            }
            "flowchart.diagramPadding" => draft.rules.padding = length().map(|padding| [padding; 4]),
            "flowchart.wrappingWidth" => draft.wrap = length().or(draft.wrap),
            _ if UNFOLLOWED.iter().any(|start| name.starts_with(start)) => draft.warn_unfollowed(name),
            "theme" if value == "default" => {}
            _ if name.starts_with("theme") => {
                draft.warn("Mermaid's themes are ignored; `--theme` picks one of ours", "")
            }
            _ => {}
        }
    }
    if scalars.iter().any(|(path, value)| path.ends_with(".markdownAutoWrap") && value == "false") {
        draft.wrap = None;
    }
}
