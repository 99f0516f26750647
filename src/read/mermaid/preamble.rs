//! Finds the chart in a file: past a Markdown fence, front matter, directives and comments.

use crate::read::cursor::Cursor;

/// The diagrams of Mermaid that are not flowcharts.
const OTHER_DIAGRAMS: &[&str] =
    &["gantt", "pie", "journey", "gitGraph", "mindmap", "timeline", "quadrantChart", "kanban"];

/// The title, and a cursor at the word that names the kind of diagram.
pub(super) fn skip(text: &str) -> (&str, Cursor<'_>) {
    let fence = text.match_indices("```mermaid").map(|(at, _)| at).find(|&at| at == 0 || text[..at].ends_with('\n'));
    let start = fence.map_or(0, |at| at + "```mermaid".len());
    let end = fence.and_then(|_| text[start..].find("\n```")).map_or(text.len(), |length| start + length);
    let mut cursor = Cursor::starting_at(&text[..end], start);
    skip_blanks(&mut cursor);
    let front_matter = if cursor.eat("---") { cursor.take_until("\n---") } else { None };
    let title = front_matter.unwrap_or_default().lines().find_map(|line| line.strip_prefix("title:"));
    skip_blanks(&mut cursor);
    (title.unwrap_or_default().trim().trim_matches('"'), cursor)
}

/// Passes white space, semicolons, `%%` comments and `%%{ }%%` directives.
pub(super) fn skip_blanks(cursor: &mut Cursor<'_>) {
    loop {
        cursor.take_while(|c| c.is_whitespace() || c == ';');
        if !cursor.eat("%%") {
            return;
        }
        if !(cursor.eat("{") && cursor.take_until("}%%").is_some()) {
            cursor.take_line();
        }
    }
}

/// Whether `text` holds a diagram of Mermaid, of any kind.
pub(in crate::read) fn recognises(text: &str) -> bool {
    let (_, mut cursor) = skip(text);
    let kind = cursor.take_while(|c| c.is_alphanumeric() || c == '-');
    let rest = cursor.take_while(|c| c != '\n' && c != ';' && c != '%');
    match (kind, rest.split_whitespace().next()) {
        ("graph" | "flowchart" | "flowchart-elk", word) => word.is_none_or(|word| super::direction(word).is_some()),
        (_, None) => kind.contains("Diagram") || kind.ends_with("-beta") || OTHER_DIAGRAMS.contains(&kind),
        _ => false,
    }
}
