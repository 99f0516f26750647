//! Recognises a format by content. The file's extension decides only between an edge list and a damaged file.

use std::path::Path;

use super::cursor::Cursor;
use super::error::{Fault, Parsed};
use super::tree::Value;
use super::{IS_ELK_ONLY, InputFormat, dot, mermaid, tglf};

/// The format of `text`. All JSON counts as ELK until [`json_dialect`] has seen it.
pub(super) fn format(text: &str, file_name: &str) -> InputFormat {
    if IS_ELK_ONLY {
        return InputFormat::Elk;
    }
    let mut start = Cursor::new(text);
    // An unclosed comment is for the format's own parser to report.
    let _ = start.skip_blanks_and_comments();
    let extension = Path::new(file_name.trim_end_matches(".gz")).extension().and_then(|name| name.to_str());
    let named = match extension {
        Some(name) if name.eq_ignore_ascii_case("json") => Some(InputFormat::Elk),
        name => name.and_then(|name| name.parse().ok()),
    };
    match start.peek() {
        _ if !dot::recognises(start)
            && !start.rest().starts_with("<?xml")
            && !start.rest().starts_with("<graphml")
            && mermaid::is_page(text) =>
        {
            InputFormat::Mermaid
        }
        Some('{' | '[') if named != Some(InputFormat::Csv) || start.rest().contains("\":") => InputFormat::Elk,
        Some('<') if named != Some(InputFormat::Csv) || text.contains("<graphml") => InputFormat::Graphml,
        _ if dot::recognises(start) => InputFormat::Dot,
        _ if is_gml(start) => InputFormat::Gml,
        _ if mermaid::recognises(text) => InputFormat::Mermaid,
        _ if tglf::recognises(text) => InputFormat::Tglf,
        _ if named.is_none() && start.rest().starts_with("digraph ") => InputFormat::Dot,
        _ => named.unwrap_or(InputFormat::Csv),
    }
}

/// Refuses a Markdown page or a stray flowchart in which no format was found, as it would pass for an edge list.
pub(super) fn refuse_prose(text: &str, file_name: &str) -> Parsed<()> {
    let is_named = [".md", ".markdown", ".mdx"].iter().any(|extension| file_name.to_lowercase().ends_with(extension));
    if is_named || text.lines().any(|line| ["```", "~~~"].iter().any(|fence| line.trim_start().starts_with(fence))) {
        return Err(Fault::of_file("this Markdown page has no `mermaid` block; for an edge list, add `--from csv`"));
    }
    let mut cursor = Cursor::new(text);
    while cursor.peek().is_some() {
        let at = cursor.at();
        if is_flowchart_header(cursor.take_line()) && cursor.rest().contains("--") {
            let message = "a Mermaid chart starts its file or `mermaid` block, with a line such as `flowchart LR`; \
                           for an edge list, add `--from csv`";
            return Err(Fault::at(at, message));
        }
    }
    Ok(())
}

/// Whether `line` is one such as `graph TD`, however misspelt its direction.
fn is_flowchart_header(line: &str) -> bool {
    let mut words = line.trim_end_matches(';').split_whitespace();
    let is_kind =
        |word: &str| ["graph", "flowchart", "flowchart-v2"].iter().any(|kind| word.eq_ignore_ascii_case(kind));
    let is_direction = |word: &str| word.len() == 2 && word.bytes().all(|letter| letter.is_ascii_uppercase());
    words.next().is_some_and(is_kind) && words.next().is_some_and(is_direction) && words.next().is_none()
}

/// Whether `graph [` follows, after at most a hundred pairs such as `Creator "yFiles"`.
fn is_gml(mut cursor: Cursor<'_>) -> bool {
    (0..200).any(|_| {
        let word = match cursor.peek() {
            Some('"') => cursor.take_quoted().map_or("", |_| ""),
            _ => cursor.take_while(|c| !c.is_whitespace() && c != '['),
        };
        cursor.skip_blanks_and_comments().is_ok() && word.eq_ignore_ascii_case("graph") && cursor.peek() == Some('[')
    })
}

/// The JSON format that `root` is in: `asked`, if it has one of that format's keys, else the one that its keys show.
pub(super) fn json_dialect(root: &Value<'_>, asked: Option<InputFormat>) -> Parsed<InputFormat> {
    const TELLING_KEYS: [(InputFormat, &[&str]); 4] = [
        (InputFormat::Elk, &["children"]),
        (InputFormat::Praline, &["vertices"]),
        (InputFormat::NodeLink, &["nodes", "links"]),
        (InputFormat::Elk, &["edges", "id", "layoutOptions"]),
    ];
    let mut shown = TELLING_KEYS.iter().filter(|(_, keys)| keys.iter().any(|key| root.get(key).is_some()));
    let is_empty = root.is_map() && root.members().next().is_none();
    match (shown.next().map(|&(format, _)| format).or(is_empty.then_some(InputFormat::Elk)), asked) {
        (Some(format), Some(asked)) if format != asked && !is_empty => {
            Err(root.fault(format!("this JSON is in the format {format}, not {asked}")))
        }
        (Some(format), _) => Ok(format),
        (None, _) => Err(root.fault(
            "this JSON is not a graph: expected an object with `children` (ELK), `nodes` (node-link) or `vertices` \
             (PRALINE)",
        )),
    }
}
