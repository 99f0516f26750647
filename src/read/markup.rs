//! The HTML that labels hold in DOT, yEd and Mermaid. Like a browser, this takes any text.

use std::borrow::Cow;

use super::cursor::Cursor;

pub(super) enum Token<'a> {
    Text(&'a str),
    Open(Tag<'a>),
    Close(Tag<'a>),
}

pub(super) struct Tag<'a> {
    name: &'a str,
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
        let start = cursor.at();
        if cursor.bump()? == '<' {
            let mut ahead = cursor;
            let closes = ahead.eat("/");
            let name = ahead.take_while(|c| c.is_ascii_alphanumeric());
            let attributes = ahead.take_while(|c| c != '<' && c != '>');
            if !name.is_empty() && ahead.eat(">") {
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

/// Gathers the text of a run of tokens. White space collapses, and tags that break lines do so.
#[derive(Default)]
pub(super) struct Flow(String);

impl Flow {
    pub(super) fn push(&mut self, token: &Token<'_>) {
        match token {
            Token::Text(text) => self.0.extend(text.chars().map(|c| if c == '\n' { ' ' } else { c })),
            Token::Open(tag) if tag.is("br") => self.0.push('\n'),
            Token::Close(tag) if ["p", "div", "tr", "li"].iter().any(|name| tag.is(name)) => self.0.push('\n'),
            Token::Close(tag) if tag.is("td") => self.0.push(' '),
            _ => {}
        }
    }

    pub(super) fn text(&self) -> String {
        let collapsed = |line: &str| line.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
        unescape(&self.0.trim_ascii_end().split('\n').map(collapsed).collect::<Vec<_>>().join("\n")).into_owned()
    }
}

/// The text that `html` shows.
pub(super) fn plain_text(html: &str) -> String {
    let mut flow = Flow::default();
    tokens(html).for_each(|token| flow.push(&token));
    flow.text()
}

/// A label of yEd, which is HTML only if it says so.
pub(super) fn yed_text(label: &str) -> String {
    if label.trim_start().starts_with("<html>") {
        return plain_text(label);
    }
    label.lines().map(str::trim_end).collect::<Vec<_>>().join("\n")
}
