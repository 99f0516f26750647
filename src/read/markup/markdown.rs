//! The Markdown of a label: emphasis, code and links. Each line stays a line, and is never a heading or a list.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

/// Stands before each line, so that none starts a block.
const GUARD: &str = "\u{E000} ";

pub(in crate::read) fn to_html(markdown: &str) -> String {
    let lines = markdown.lines().map(str::trim).filter(|line| !line.is_empty());
    let guarded = lines.map(|line| format!("{GUARD}{line}")).collect::<Vec<_>>().join("\n");
    let mut html = String::new();
    for event in Parser::new_ext(&guarded, Options::ENABLE_STRIKETHROUGH) {
        html += &match event {
            Event::Text(text) => html_escape::encode_text(&text).into_owned(),
            Event::Code(text) => format!("<code>{}</code>", html_escape::encode_text(&text)),
            Event::Html(tag) | Event::InlineHtml(tag) => tag.into_string(),
            Event::SoftBreak | Event::HardBreak => "<br>".into(),
            Event::Start(Tag::Link { dest_url, .. }) => {
                format!("<a href=\"{}\">", html_escape::encode_double_quoted_attribute(&dest_url))
            }
            Event::End(TagEnd::Link) => "</a>".into(),
            Event::Start(tag) => element(tag.to_end()).map(|name| format!("<{name}>")).unwrap_or_default(),
            Event::End(tag) => element(tag).map(|name| format!("</{name}>")).unwrap_or_default(),
            _ => continue,
        };
    }
    html.replace(GUARD, "")
}

fn element(tag: TagEnd) -> Option<&'static str> {
    match tag {
        TagEnd::Emphasis => Some("i"),
        TagEnd::Strong => Some("b"),
        TagEnd::Strikethrough => Some("s"),
        _ => None,
    }
}
