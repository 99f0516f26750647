//! The flowcharts in the fences of a Markdown page, by the rules of CommonMark.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};

use super::preamble::{Source, blank};
use crate::read::draft::Draft;
use crate::read::error::{Fault, Parsed};

/// For each `mermaid` fence, the pieces of the page that it holds. Between them lie the margins of lists and quotes.
fn fences(page: &str) -> Vec<Vec<Range<usize>>> {
    let (mut fences, mut open) = (Vec::new(), None);
    for (event, range) in Parser::new(page).into_offset_iter() {
        match event {
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) => {
                let language = info.split(|c: char| !c.is_alphanumeric()).find(|word| !word.is_empty());
                open = language.filter(|name| name.eq_ignore_ascii_case("mermaid")).map(|_| Vec::new());
            }
            Event::Text(_) => open.iter_mut().for_each(|pieces| pieces.push(range.clone())),
            Event::End(TagEnd::CodeBlock) => fences.extend(open.take()),
            _ => {}
        }
    }
    fences
}

pub(in crate::read) fn is_page(text: &str) -> bool {
    (text.contains("```") || text.contains("~~~")) && !fences(text).is_empty()
}

/// The page from `start` to the end of `pieces`, blank outside them.
fn content(page: &str, start: usize, pieces: &[Range<usize>]) -> Source {
    let mut text = String::new();
    for piece in pieces {
        text += &blank(&page[(start + text.len()).min(piece.start)..piece.start]);
        text += &page[piece.clone()];
    }
    Source::of(&text)
}

/// The flowchart that the options pick. Without any, the first diagram, whose reader will say what it is.
pub(super) fn chosen_chart(page: &str, draft: &mut Draft) -> Parsed<Source> {
    let fences = fences(page);
    let titled = fences.iter().filter_map(|pieces| {
        let source = content(page, pieces.first()?.start, pieces);
        source.is_flowchart().then(|| (pieces, source.title()))
    });
    let (charts, titles): (Vec<_>, Vec<_>) = titled.unzip();
    let chosen = match charts[..] {
        [] => fences
            .iter()
            .find(|pieces| !pieces.is_empty())
            .ok_or_else(|| Fault::of_file("the `mermaid` block is empty"))?,
        _ => charts[draft.choose_graph(&titles.iter().map(String::as_str).collect::<Vec<_>>())?],
    };
    // Counted from the start of the page, errors name the page's lines.
    Ok(content(page, 0, chosen))
}
