//! Parses XML within the limits, and reads from its elements with errors that point at the place.

use std::borrow::Cow;

use roxmltree::{Document, Node, ParsingOptions};

use crate::read::cursor::Cursor;
use crate::read::error::{Fault, Parsed};
use crate::read::limits::{self, Number};

/// `text` with its declaration blanked out if white space precedes it, which XML forbids and people do.
pub(super) fn without_declaration(text: &str) -> Cow<'_, str> {
    let is_late = text.starts_with(char::is_whitespace) && text.trim_start().starts_with("<?xml");
    match text.find("?>").filter(|_| is_late) {
        Some(end) => (" ".repeat(end + 2) + &text[end + 2..]).into(),
        None => text.into(),
    }
}

pub(in crate::read) fn parse(text: &str) -> Parsed<Document<'_>> {
    screen(text)?;
    Document::parse_with_options(text, ParsingOptions { allow_dtd: true, ..ParsingOptions::default() }).map_err(
        |error| {
            use roxmltree::Error::{UnclosedRootNode, UnexpectedEndOfStream};
            let place = error.pos();
            let line_start: usize = text.split_inclusive('\n').take(place.row as usize - 1).map(str::len).sum();
            let within = text[line_start..].chars().take(place.col as usize - 1).map(char::len_utf8).sum::<usize>();
            let ends_early = matches!(error, UnclosedRootNode | UnexpectedEndOfStream);
            let cause = error.to_string().replace(&format!(" at {place}"), "");
            Fault::at(
                if ends_early { text.trim_end().len() } else { line_start + within },
                format!("malformed XML: {cause}"),
            )
        },
    )
}

/// Refuses entity declarations, so that none is fetched or expanded, and nesting that would exhaust the stack.
fn screen(text: &str) -> Parsed<()> {
    if let Some(at) = text.find("<!DOCTYPE").and_then(|start| Some(start + text[start..].find("<!ENTITY")?)) {
        return Err(Fault::at(at, "XML entity declarations are not supported; write their text in place"));
    }
    let mut cursor = Cursor::new(text);
    let mut depth = 0usize;
    while cursor.take_until("<").is_some() {
        let at = cursor.at() - 1;
        let opaque = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")].into_iter().find(|(open, _)| cursor.eat(open));
        if let Some((_, close)) = opaque {
            if cursor.take_until(close).is_none() {
                return Err(Fault::at(at, format!("malformed XML: this is never closed by `{close}`")));
            }
        } else if cursor.eat("/") {
            depth = depth.saturating_sub(1);
        } else if !cursor.eat("!") {
            let mut quote = None;
            let tag = cursor.take_while(|c| {
                quote = if quote == Some(c) { None } else { quote.or(Some(c).filter(|c| matches!(c, '"' | '\''))) };
                c != '<' && (c != '>' || quote.is_some())
            });
            depth += usize::from(!tag.ends_with('/'));
            limits::nesting(depth, at)?;
        }
    }
    Ok(())
}

/// The child elements called `name`, in any namespace.
pub(in crate::read) fn children<'a, 't>(
    parent: Node<'a, 't>,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 't>> {
    parent.children().filter(move |child| child.tag_name().name() == name)
}

/// The text directly inside `element`.
pub(super) fn text(element: Node<'_, '_>) -> String {
    element.children().filter(Node::is_text).filter_map(|child| child.text()).collect()
}

/// The attribute `name`, with its place.
pub(in crate::read) fn attribute<'a>(element: Node<'a, '_>, name: &'a str) -> Option<Number<'a>> {
    let found = element.attributes().find(|attribute| attribute.name() == name)?;
    Some(Number { name, text: found.value(), at: found.range().start })
}

pub(super) fn require<'a>(element: Node<'a, '_>, name: &'a str) -> Parsed<Number<'a>> {
    let missing = || Fault::at(element.range().start, format!("this {} has no `{name}`", element.tag_name().name()));
    attribute(element, name).ok_or_else(missing)
}
