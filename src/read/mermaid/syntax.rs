//! The pieces of a Mermaid statement: ids, shapes, links and their text.

use orthopipe_schemas::{LineStyle, PX, Style};

use crate::read::cursor::Cursor;
use crate::read::error::{Fault, Parsed};
use crate::read::markup::{self, Token};

/// What opens a shape, what may close it, and whether it is round. Longer openings come first.
const SHAPES: &[(&str, &[&str], bool)] = &[
    ("(((", &[")))"], true),
    ("((", &["))"], true),
    ("([", &["])"], true),
    ("(-", &["-)"], true),
    ("(", &[")"], true),
    ("[[", &["]]"], false),
    ("[(", &[")]"], true),
    ("[/", &["/]", "\\]", "]"], false),
    ("[\\", &["\\]", "/]", "]"], false),
    ("[", &["]"], false),
    ("{{", &["}}"], false),
    ("{", &["}"], false),
    (">", &["]"], false),
];

/// The tags that only format text. Any other stays as it is written.
const FORMATTING: &[&str] =
    &["b", "i", "u", "s", "em", "strong", "small", "sub", "sup", "code", "span", "font", "p", "div", "center"];

/// An id; empty if none follows. It may hold single hyphens and dots, where no link starts.
pub(super) fn id<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    let start = cursor.at();
    let is_plain = |c: char| c.is_alphanumeric() || "_!#$'*+?/\\".contains(c) || (!c.is_ascii() && !c.is_whitespace());
    loop {
        cursor.take_while(is_plain);
        let mut ahead = *cursor;
        if cursor.at() == start || !matches!(ahead.bump(), Some('-' | '.' | ':')) || !ahead.peek().is_some_and(is_plain)
        {
            return cursor.since(start);
        }
        *cursor = ahead;
    }
}

pub(super) struct Shape {
    pub(super) text: Option<String>,
    pub(super) rounded: bool,
    /// How it is written, unless it is a box.
    pub(super) unusual: Option<String>,
}

/// The brackets and text after a node's id, or its `@{ ... }`.
pub(super) fn shape(cursor: &mut Cursor<'_>) -> Parsed<Option<Shape>> {
    if cursor.eat("@{") {
        return properties(cursor).map(Some);
    }
    let mut ahead = *cursor;
    ahead.skip_spaces();
    let Some(&(open, closers, rounded)) = SHAPES.iter().find(|(open, ..)| ahead.eat(open)) else { return Ok(None) };
    let text = Some(text_until(&mut ahead, closers)?);
    *cursor = ahead;
    let unusual = (!matches!(open, "[" | "(" | "([")).then(|| format!("{open} {}", closers[0]));
    Ok(Some(Shape { text, rounded, unusual }))
}

fn properties(cursor: &mut Cursor<'_>) -> Parsed<Shape> {
    let mut shape = Shape { text: None, rounded: false, unusual: None };
    loop {
        cursor.take_while(|c| c.is_whitespace() || c == ',');
        if cursor.eat("}") {
            return Ok(shape);
        }
        let key = cursor.take_while(char::is_alphanumeric);
        cursor.skip_spaces();
        cursor.expect(":")?;
        cursor.skip_spaces();
        let is_quoted = matches!(cursor.peek(), Some('"' | '\''));
        match (key, if is_quoted { cursor.take_quoted()? } else { cursor.take_while(|c| !",}\n".contains(c)).trim() }) {
            ("label", text) => shape.text = Some(shown(text)),
            ("shape", "rounded" | "stadium" | "pill" | "terminal" | "event") => shape.rounded = true,
            ("shape", name) if !name.starts_with("rect") => shape.unusual = Some(name.into()),
            _ => {}
        }
    }
}

/// The text, in quotes or not, before the first of `closers`, which is passed too.
fn text_until(cursor: &mut Cursor<'_>, closers: &[&str]) -> Parsed<String> {
    let start = cursor.at();
    skip_quoted(cursor)?;
    loop {
        let text = cursor.since(start);
        if closers.iter().any(|closer| cursor.eat(closer)) {
            return Ok(shown(text));
        }
        // Without this, a missing bracket would swallow the statements up to the next node's.
        let runs_on = text.ends_with('\n') && !text.trim_start().starts_with('"');
        if cursor.bump().is_none_or(|c| c == '[' && closers == ["]"]) || (runs_on && is_link_line(cursor.rest())) {
            return Err(Fault::at(
                start,
                format!("this text is never closed by `{}`; brackets in it need quotes", closers[0]),
            ));
        }
    }
}

fn is_link_line(rest: &str) -> bool {
    rest.lines().next().is_some_and(|line| line.contains("--"))
}

fn skip_quoted(cursor: &mut Cursor<'_>) -> Parsed<()> {
    cursor.skip_spaces();
    let at = cursor.at();
    if cursor.eat("\"") && cursor.take_until("\"").is_none() {
        return Err(Fault::at(at, "this string is never closed"));
    }
    Ok(())
}

/// What a label shows: without its quotes, Markdown's emphasis and icons, and with its breaks and entities.
pub(super) fn shown(label: &str) -> String {
    let between = |text: &'_ str, quote: char| {
        text.strip_prefix(quote).and_then(|text| text.strip_suffix(quote)).map(String::from)
    };
    let label = between(label.trim(), '"').unwrap_or_else(|| label.into());
    let label = between(&label, '`').map_or(label, |markdown| without_emphasis(&markdown));
    let mut text = String::new();
    for token in markup::tokens(&label) {
        match token {
            Token::Text(plain) => text += &plain.replace("\\n", "\n"),
            Token::Open(tag) | Token::Close(tag) if tag.is("br") => text.push('\n'),
            Token::Open(tag) | Token::Close(tag) if FORMATTING.iter().any(|name| tag.is(name)) => {}
            Token::Open(tag) | Token::Close(tag) => text += tag.source,
        }
    }
    let is_icon = |word: &str| word.starts_with("fa") && word.contains(":fa-");
    let line = |line: &str| line.split_whitespace().filter(|word| !is_icon(word)).collect::<Vec<_>>().join(" ");
    with_entities(&text.trim().split('\n').map(line).collect::<Vec<_>>().join("\n"))
}

fn without_emphasis(markdown: &str) -> String {
    let bare =
        |word: &str| Some(word.trim_matches(['*', '_'])).filter(|bare| !bare.is_empty()).unwrap_or(word).to_owned();
    let line = |line: &str| line.split(' ').map(bare).collect::<Vec<_>>().join(" ");
    markdown.replace("**", "").split('\n').map(line).collect::<Vec<_>>().join("\n")
}

/// Mermaid writes `#quot;` and `#35;` for HTML's `&quot;` and `&#35;`, and takes those too.
fn with_entities(text: &str) -> String {
    let mut pieces = text.split('#');
    let mut html = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let name = piece.split_once(';').map_or("", |(name, _)| name);
        html += match name.parse::<u32>() {
            Ok(_) if !html.ends_with('&') => "&#",
            Err(_) if !name.is_empty() && !markup::unescape(&format!("&{name};")).contains(name) => "&",
            _ => "#",
        };
        html += piece;
    }
    markup::unescape(&html).into_owned()
}

pub(super) struct Link<'a> {
    pub(super) id: &'a str,
    /// At the source and at the target.
    pub(super) arrows: [bool; 2],
    pub(super) text: String,
    pub(super) style: Style,
}

/// The link that follows, such as `-->`, `<-.->`, `== text ==>` or `---|text|`.
pub(super) fn link<'a>(cursor: &mut Cursor<'a>) -> Parsed<Option<Link<'a>>> {
    let mut ahead = *cursor;
    let named = id(&mut ahead);
    let id = if ahead.eat("@") { named } else { "" };
    if id.is_empty() {
        ahead = *cursor;
    }
    let at = ahead.at();
    let at_source = ["<", "x", "o"].iter().any(|head| ahead.eat(head));
    let line = ahead.take_while(|c| "-=.~".contains(c));
    if line.len() < 2 {
        return Ok(None);
    }
    let mut at_target = head(&mut ahead);
    let mut text = String::new();
    if !at_target && matches!(line, "--" | "==" | "-.") {
        let start = ahead.at();
        skip_quoted(&mut ahead)?;
        let closer = if line == "-." { ".-" } else { line };
        while !ahead.rest().starts_with(closer) {
            ahead
                .bump()
                .filter(|&c| c != '\n')
                .ok_or_else(|| Fault::at(at, "this link is unfinished; write `-->` or `---`"))?;
        }
        text = shown(ahead.since(start).trim_end_matches('.'));
        ahead.take_while(|c| "-=.".contains(c));
        at_target = head(&mut ahead);
    }
    ahead.skip_spaces();
    if ahead.eat("|") {
        text = text_until(&mut ahead, &["|"])?;
    }
    *cursor = ahead;
    let patterns = [('~', LineStyle::Invisible), ('.', LineStyle::Dashed)];
    let style = Style {
        line: patterns.into_iter().find(|(sign, _)| line.contains(*sign)).map(|(_, pattern)| pattern),
        line_width: line.contains('=').then_some(3 * PX),
        ..Style::default()
    };
    Ok(Some(Link { id, arrows: [at_source, at_target], text, style }))
}

fn head(cursor: &mut Cursor<'_>) -> bool {
    [">", "x", "o"].iter().any(|head| cursor.eat(head))
}
