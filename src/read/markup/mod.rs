//! The HTML that labels hold in DOT, yEd and Mermaid. Like a browser, this takes any text.

mod flow;
mod markdown;

use std::borrow::Cow;

pub(super) use self::flow::{Flow, Spaces};
pub(super) use self::markdown::to_html as markdown_to_html;
use super::cursor::Cursor;

pub(super) enum Token<'a> {
    Text(&'a str),
    Open(Tag<'a>),
    Close(Tag<'a>),
}

pub(super) struct Tag<'a> {
    pub(super) name: &'a str,
    attributes: &'a str,
    /// The whole tag as it is written.
    pub(super) source: &'a str,
}

impl<'a> Tag<'a> {
    pub(super) fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    pub(super) fn get(&self, name: &str) -> Option<Cow<'a, str>> {
        let mut cursor = Cursor::new(self.attributes);
        loop {
            let key = cursor.take_until("=")?.split_whitespace().last().unwrap_or_default();
            cursor.take_while(char::is_whitespace);
            let value = match ["\"", "'"].into_iter().find(|quote| cursor.eat(quote)) {
                Some(quote) => cursor.take_until(quote)?,
                None => cursor.take_while(|c| !c.is_whitespace()),
            };
            if key.eq_ignore_ascii_case(name) {
                return Some(unescape(value));
            }
        }
    }
}

/// The text and tags of `html`, without its comments.
pub(super) fn tokens(html: &str) -> impl Iterator<Item = Token<'_>> {
    let mut cursor = Cursor::new(html);
    std::iter::from_fn(move || {
        while cursor.eat("<!--") {
            cursor.take_until("-->")?;
        }
        if cursor.eat("<![CDATA[") {
            return cursor.take_until("]]>").map(Token::Text);
        }
        let start = cursor.at();
        if cursor.bump()? == '<' {
            let mut ahead = cursor;
            let closes = ahead.eat("/");
            let name = ahead.take_while(|c| c.is_ascii_alphanumeric());
            let attributes = ahead.take_while(|c| c != '<' && c != '>');
            let is_name = name.starts_with(|c: char| c.is_ascii_alphabetic());
            if is_name && ahead.eat(">") {
                cursor = ahead;
                let tag = Tag { name, attributes, source: cursor.since(start) };
                return Some(if closes { Token::Close(tag) } else { Token::Open(tag) });
            }
        }
        cursor.take_while(|c| c != '<');
        Some(Token::Text(cursor.since(start)))
    })
}

/// `text` with entities such as `&amp;` and `&#228;` replaced.
pub(super) fn unescape(text: &str) -> Cow<'_, str> {
    html_escape::decode_html_entities(text)
}
