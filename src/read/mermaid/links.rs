//! Links, such as `-->`, `<-.->`, `== text ==>`, `---|text|` or `e1@--o`.

use super::label::Label;
use super::{brackets, words};
use crate::read::cursor::Cursor;
use crate::read::error::{Fault, Parsed};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stroke {
    Normal,
    Thick,
    Dotted,
    Invisible,
}

#[derive(Clone)]
pub(super) struct Link<'a> {
    pub(super) id: &'a str,
    /// The signs at the source and at the target: `<` or `>`, `x`, `o`.
    pub(super) heads: [Option<char>; 2],
    pub(super) stroke: Stroke,
    /// The ranks that it asks to span.
    pub(super) span: usize,
    pub(super) label: Label,
}

fn head(cursor: &mut Cursor<'_>, signs: &str) -> Option<char> {
    cursor.peek().filter(|&sign| signs.contains(sign)).and_then(|_| cursor.bump())
}

/// Passes a whole line and its head. Returns its stroke, its head and the ranks that it spans.
fn line(cursor: &mut Cursor<'_>) -> Option<(Stroke, Option<char>, usize)> {
    let mut ahead = *cursor;
    let sign = ahead.peek()?;
    let found = if sign == '.' || ahead.rest().starts_with("-.") {
        ahead.eat("-");
        let dots = ahead.take_while(|c| c == '.').len();
        ahead.eat("-").then(|| (Stroke::Dotted, head(&mut ahead, ">xo"), dots))
    } else {
        let strokes = [('-', Stroke::Normal), ('=', Stroke::Thick), ('~', Stroke::Invisible)];
        let (_, stroke) = strokes.into_iter().find(|&(known, _)| known == sign)?;
        let signs = ahead.take_while(|c| c == sign).len();
        let head = head(&mut ahead, if stroke == Stroke::Invisible { "" } else { ">xo" });
        let length = signs + usize::from(head.is_some());
        (length >= 3).then_some((stroke, head, length.saturating_sub(2)))
    };
    found.inspect(|_| *cursor = ahead)
}

/// The signs that open a link with text inside, each with what starts its second part.
const OPENINGS: [(&str, &str); 3] = [("--", "--"), ("==", "=="), ("-.", ".")];

/// Whether a link without an id follows.
pub(super) fn starts(mut cursor: Cursor<'_>) -> bool {
    head(&mut cursor, "<xo");
    OPENINGS.iter().any(|(opening, _)| cursor.rest().starts_with(opening)) || line(&mut cursor).is_some()
}

/// The link that follows, on this line or a later one.
pub(super) fn link<'a>(cursor: &mut Cursor<'a>) -> Parsed<Option<Link<'a>>> {
    let mut ahead = *cursor;
    let is_on_later_line = ahead.take_while(char::is_whitespace).contains('\n');
    let mut named = ahead;
    let id = Some(words::id(&mut named)).filter(|id| !id.is_empty() && !is_on_later_line && named.eat("@"));
    if id.is_some() {
        named.skip_spaces();
        ahead = named;
    }
    if !starts(ahead) {
        return Ok(None);
    }
    let at_source = head(&mut ahead, "<xo");
    let mut label = Label::default();
    let (stroke, at_target, span) = line(&mut ahead).map_or_else(|| line_round_text(&mut ahead, &mut label), Ok)?;
    *cursor = ahead;
    ahead.take_while(char::is_whitespace);
    if ahead.eat("|") {
        label = Label::new(brackets::text_until(&mut ahead, &["|"])?.0);
        *cursor = ahead;
    }
    Ok(Some(Link { id: id.unwrap_or_default(), heads: [at_source, at_target], stroke, span, label }))
}

fn line_round_text(cursor: &mut Cursor<'_>, label: &mut Label) -> Parsed<(Stroke, Option<char>, usize)> {
    let at = cursor.at();
    let unfinished = || Fault::at(at, "this link is unfinished; write `-->` or `---`");
    let (_, closing) = OPENINGS.into_iter().find(|(opening, _)| cursor.eat(opening)).ok_or_else(unfinished)?;
    cursor.take_while(char::is_whitespace);
    let start = cursor.at();
    words::skip_string(cursor)?;
    loop {
        let text = cursor.since(start);
        if let Some(found) = cursor.rest().starts_with(closing).then(|| line(cursor)).flatten() {
            *label = Label::new(if closing == "." { text.trim_end_matches('-') } else { text });
            return Ok(found);
        }
        if cursor.take_while(|c| c == '.').is_empty() {
            cursor.bump().ok_or_else(unfinished)?;
        }
    }
}
