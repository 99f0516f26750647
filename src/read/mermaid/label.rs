//! What a label shows: its Markdown and HTML as formatting, its entities as characters, and no icons.

use std::collections::HashSet;

use orthopipe_schemas::RichText;

use crate::read::draft::Draft;
use crate::read::markup::{self, Flow, Token};

/// A label as it is written, without its quotes.
#[derive(Clone, Default)]
pub(super) struct Label {
    pub(super) source: String,
    pub(super) is_markdown: bool,
}

fn between(text: &str, quote: char) -> Option<&str> {
    text.strip_prefix(quote)?.strip_suffix(quote)
}

impl Label {
    pub(super) fn new(written: &str) -> Label {
        let written = written.trim();
        match (between(written, '"'), written.strip_prefix('"').and_then(|rest| rest.split_once('"'))) {
            (Some(string), _) => {
                let markdown = between(string, '`');
                Label { source: markdown.unwrap_or(string).replace("\\\"", "\""), is_markdown: markdown.is_some() }
            }
            (None, Some((string, rest))) => Label { source: [string, rest].concat(), is_markdown: false },
            (None, None) => Label { source: written.into(), is_markdown: false },
        }
    }

    /// The text that `flow` makes of it. Tags that are none of HTML's stay text, as in `List<String>`.
    pub(super) fn shown(&self, flow: &mut Flow, draft: &mut Draft) -> RichText {
        let source = without_icons(&with_semicolons(&with_html_entities(self.source.trim())), draft);
        if source.matches("$$").count() >= 2 {
            draft.warn("formulas are shown as they are typed", &source);
        }
        let html = if self.is_markdown { markup::markdown_to_html(&source) } else { source.replace("\\n", "\n") };
        let (mut opened, mut closed) = (HashSet::new(), HashSet::new());
        for token in markup::tokens(&html) {
            match token {
                Token::Open(tag) => opened.extend([tag.name]),
                Token::Close(tag) => closed.extend(opened.get(tag.name).copied()),
                Token::Text(_) => {}
            }
        }
        let mut follows_tag = false;
        for token in markup::tokens(&html) {
            match &token {
                // A line end between tags only lays out the source.
                Token::Text(text) if follows_tag && text.trim().is_empty() => flow.push(&token),
                Token::Text(text) => flow.push_lines(text),
                Token::Open(tag) | Token::Close(tag) => {
                    let is_element = tag.is_formatting() || (closed.contains(tag.name) && !tag.is("script"));
                    if is_element { flow.push(&token) } else { flow.push_lines(tag.source) }
                }
            }
            follows_tag = !matches!(token, Token::Text(_));
        }
        flow.finish()
    }
}

/// Icons are written as `fa:fa-car`.
fn without_icons(text: &str, draft: &mut Draft) -> String {
    let mut pieces = text.split(":fa-");
    let mut kept = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match ["fa", "fab", "fak", "fal", "far", "fas"].into_iter().find(|set| kept.ends_with(set)) {
            Some(set) => {
                kept.truncate(kept.len() - set.len());
                let rest = piece.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_');
                draft.warn("icons are left out", &piece[..piece.len() - rest.len()]);
                kept += rest;
            }
            None => kept.extend([":fa-", piece]),
        }
    }
    kept
}

/// Mermaid writes `#quot;` and `#35;` for HTML's `&quot;` and `&#35;`, and takes those too.
fn with_html_entities(text: &str) -> String {
    let mut pieces = text.split('#');
    let mut html = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let name = piece.split_once(';').map_or("", |(name, _)| name);
        let is_colour = html.trim_end().ends_with("color:");
        html += match name.parse::<u32>() {
            Ok(_) if !html.ends_with('&') && !is_colour => "&#",
            Err(_) if !name.is_empty() && !markup::unescape(&format!("&{name};")).contains(name) => "&",
            _ => "#",
        };
        html += piece;
    }
    html
}

/// A browser takes numbered entities, and the oldest named ones, without their semicolon.
fn with_semicolons(html: &str) -> String {
    let mut pieces = html.split('&');
    let mut closed = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let number = [("#x", 16), ("#", 10)].into_iter().find_map(|(start, radix)| {
            let rest = piece.strip_prefix(start)?.strip_prefix(|c: char| c.is_digit(radix))?;
            Some(rest.trim_start_matches(|c: char| c.is_digit(radix)))
        });
        let named = ["amp", "lt", "gt", "quot", "nbsp"].into_iter().find_map(|name| piece.strip_prefix(name));
        // Otherwise it is a longer name, or part of a URL.
        let named = named.filter(|rest| !rest.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '='));
        match number.or(named).filter(|rest| !rest.starts_with(';')) {
            Some(rest) => closed.extend(["&", &piece[..piece.len() - rest.len()], ";", rest]),
            None => closed.extend(["&", piece]),
        }
    }
    closed
}
