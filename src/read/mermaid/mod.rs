//! Mermaid flowcharts: the text is found and cleaned, parsed into a chart, and the chart fills the draft.

mod brackets;
mod build;
mod chart;
mod label;
mod links;
mod looks;
mod page;
mod preamble;
mod statements;
mod words;
mod yaml;

pub(super) use self::page::is_page;
use self::preamble::Source;
use super::draft::Draft;
use super::error::Parsed;

/// Whether `text` is a diagram of Mermaid, of any kind.
pub(super) fn recognises(text: &str) -> bool {
    Source::of(text).is_diagram()
}

pub(super) fn read(text: &str, mut draft: Draft) -> Parsed<Draft> {
    let source = if is_page(text) { page::chosen_chart(text, &mut draft)? } else { Source::of(text) };
    if draft.graphs.is_empty() {
        draft.choose_graph(&[&source.title()])?;
    }
    let body = source.apply_header(&mut draft)?;
    let chart = statements::parse(body, &mut draft)?;
    build::fill(&chart, &mut draft)?;
    Ok(draft)
}
