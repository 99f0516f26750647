//! What may follow a node's id: text in brackets, and `@{ }`.

use super::label::Label;
use super::words;
use super::yaml::{self, Scalars};
use crate::read::cursor::Cursor;
use crate::read::error::{Fault, Parsed};

/// What opens a shape, what may close it, and the name of the shape for each closing. Longer openings come first.
const SHAPES: &[(&str, &[&str], &[&str])] = &[
    ("(((", &[")))"], &["dbl-circ"]),
    ("((", &["))"], &["circle"]),
    ("([", &["])"], &["stadium"]),
    ("(-", &["-)"], &["ellipse"]),
    ("(", &[")"], &["rounded"]),
    ("[[", &["]]"], &["subroutine"]),
    ("[(", &[")]"], &["cyl"]),
    ("[/", &["/]", "\\]"], &["lean-r", "trap-b"]),
    ("[\\", &["\\]", "/]"], &["lean-l", "trap-t"]),
    ("[", &["]"], &["rect"]),
    ("{{", &["}}"], &["hex"]),
    ("{", &["}"], &["diam"]),
    (">", &["]"], &["odd"]),
];

/// Stands for the `#` of an entity, which would start a comment in YAML.
const ENTITY: &str = "\u{E000}";

/// The name of the shape whose brackets follow, and its text.
pub(super) fn shape(cursor: &mut Cursor<'_>) -> Parsed<Option<(&'static str, Label)>> {
    let mut start = *cursor;
    start.skip_spaces();
    let mut first_fault = None;
    // As `[/usr/bin]` shows, what looks like a longer opening may be text.
    for &(opening, closings, names) in SHAPES {
        let mut ahead = start;
        if !ahead.eat(opening) {
            continue;
        }
        let mut properties = ahead;
        if opening == "["
            && properties.eat("|")
            && properties.take_while(|c| !"|]\n".contains(c)).contains(':')
            && properties.eat("|")
        {
            ahead = properties;
        }
        match text_until(&mut ahead, closings) {
            Ok((text, closing)) => {
                *cursor = ahead;
                return Ok(Some((names[closing], Label::new(text))));
            }
            Err(fault) => drop(first_fault.get_or_insert(fault)),
        }
    }
    first_fault.map_or(Ok(None), Err)
}

/// The text, in quotes or not, before the first of `closings`, which is passed too; and which of them that is.
pub(super) fn text_until<'a>(cursor: &mut Cursor<'a>, closings: &[&str]) -> Parsed<(&'a str, usize)> {
    let start = cursor.at();
    cursor.take_while(char::is_whitespace);
    words::skip_string(cursor)?;
    // Without these, a missing bracket would swallow the statements up to the next node's.
    let strays = match closings[0].chars().last() {
        Some(']') => "[]",
        Some(')') => "()",
        Some('}') => "{}",
        _ => "",
    };
    let mut depth = 0;
    loop {
        let text = cursor.since(start);
        if let Some(closing) = closings.iter().position(|closing| depth == 0 && cursor.eat(closing)) {
            return Ok((text, closing));
        }
        if words::skip_tag(cursor) {
            continue;
        }
        let runs_on = strays.is_empty() && text.ends_with('\n') && has_link_before(closings, cursor.rest());
        let next = cursor.bump();
        depth += match next.and_then(|c| strays.find(c)) {
            Some(0) if strays == "()" => 1,
            Some(_) => -1,
            None => 0,
        };
        if next.is_none() || runs_on || depth < 0 {
            let message = format!("this text is never closed by `{}`; brackets in it need quotes", closings[0]);
            return Err(Fault::at(start, message));
        }
    }
}

/// Whether the first line of `rest` has a link before it has any of `closings`.
fn has_link_before(closings: &[&str], rest: &str) -> bool {
    let before_link = rest.lines().next().and_then(|line| line.split_once("-->").or(line.split_once("---")));
    before_link.is_some_and(|(head, _)| !closings.iter().any(|closing| head.contains(closing)))
}

/// The YAML in the `@{ }` that follows, if one does.
pub(super) fn data(cursor: &mut Cursor<'_>) -> Parsed<Option<Scalars>> {
    let at = cursor.at();
    if !cursor.eat("@{") {
        return Ok(None);
    }
    let unclosed = || Fault::at(at, "this `@{` is never closed by `}`");
    let (mut yaml, mut is_quoted) = (String::new(), false);
    loop {
        let start = cursor.at();
        if words::skip_tag(cursor) {
            yaml += &cursor.since(start).replace('"', if is_quoted { "'" } else { "\"" });
            continue;
        }
        match cursor.bump().ok_or_else(unclosed)? {
            '}' if !is_quoted => break,
            '\n' if is_quoted => {
                cursor.skip_spaces();
                yaml += "<br/>";
            }
            '\\' if is_quoted => yaml.extend(['\\'].into_iter().chain(cursor.bump())),
            '#' if words::skip_entity(cursor) => yaml += &cursor.since(start).replace('#', ENTITY),
            other => {
                is_quoted ^= other == '"';
                yaml.push(other);
            }
        }
    }
    let in_braces = || yaml::scalars(&format!("{{{yaml}}}"));
    let is_block = yaml.split_once('\n').is_some_and(|(first, _)| !first.trim_end().ends_with(','));
    let scalars = if is_block { yaml::scalars(&yaml).or_else(|cause| in_braces().or(Err(cause))) } else { in_braces() };
    let scalars = scalars.map_err(|cause| Fault::at(at, format!("the YAML in this `@{{ }}` is malformed: {cause}")))?;
    Ok(Some(scalars.into_iter().map(|(key, value)| (key, value.replace(ENTITY, "#"))).collect()))
}
