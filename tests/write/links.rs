//! Links on nodes, groups, cells, edges and words.

use orthopipe::write::OutputFormat;
use orthopipe_schemas::{Align, EdgeId, Field, NodeId, RichText, Run, Style, TextFormat, TextLine};
use serde_json::json;

use crate::samples::rect;
use crate::staged::Staged;
use crate::tools::{Bench, CHROMIUM};

fn to(page: &str) -> Style {
    Style { url: Some(format!("https://example.org/{page}")), ..Style::default() }
}

/// `inner`, the second cell of `a`, the last word of `b` and the edge between them each lead to a page.
fn linked() -> Staged {
    let mut staged = Staged::nested();
    let notes = &mut staged.sample.notes;
    notes.nodes[NodeId(1)].style = to("group");
    notes.edges[EdgeId(0)].style = to("edge");
    let cell = |y, style| Field { text: "cell".into(), area: rect(0, y, 50, 20), style };
    notes.nodes[NodeId(3)].fields = vec![cell(0, Style::default()), cell(20, to("cell"))];
    let mut word = TextFormat::default();
    word.link = to("wörd").url;
    let runs = [Run::new("see ", TextFormat::default()), Run::new("it", word)];
    staged.styling.node_texts.insert(NodeId(4), RichText::new([TextLine::new(runs, Align::Centre)]));
    staged
}

#[test]
fn a_click_in_a_browser_finds_the_link_of_what_it_hits() {
    let Some(bench) = Bench::with(&[CHROMIUM]) else { return };
    let script = "
        const toScreen = document.querySelector('svg').getScreenCTM();
        return [[200, 130], [50, 85], [50, 115], [180, 100], [202, 100], [123, 100], [145, 100]].map(at => {
            const { x, y } = new DOMPoint(...at).matrixTransform(toScreen);
            return document.elementFromPoint(x, y).closest('a')?.getAttribute('href').split('/').pop() ?? '';
        });";
    let seen = bench.in_browser(&format!("<meta charset=utf-8>{}", linked().text(OutputFormat::Svg)), script);
    assert_eq!(seen, json!(["group", "", "cell", "", "wörd", "edge", "edge"]));
}

#[cfg(feature = "raster")]
#[test]
fn a_pdf_has_the_links_over_their_text() {
    let Some(bench) = Bench::with(&[crate::tools::POPPLER]) else { return };
    let mut staged = linked();
    staged.sample.notes.nodes[NodeId(1)].style = Style::default();
    bench.save("out.pdf", staged.bytes(OutputFormat::Pdf));
    let (html, complaints) = bench.run(&["pdftohtml", "-xml", "-stdout", "-i", "out.pdf"]);
    assert_eq!(complaints, "");
    for link in ["cell\">cell", "edge\">on", "w%C3%B6rd\">it"] {
        assert_eq!(html.matches(&format!("<a href=\"https://example.org/{link}")).count(), 1, "{link} in {html}");
    }
}

#[test]
fn unsafe_links_of_cells_and_words_go_with_a_warning() {
    let mut staged = linked();
    let script = Some("javascript:window.ran=1".to_owned());
    staged.sample.notes.nodes[NodeId(3)].fields[1].style.url = script.clone();
    staged
        .styling
        .node_texts
        .values_mut()
        .flat_map(RichText::runs_mut)
        .for_each(|run| run.format.link = script.clone());
    for format in [OutputFormat::Svg, OutputFormat::Drawio, OutputFormat::Graphml, OutputFormat::Dot] {
        assert!(!staged.text(format).contains("javascript"), "{format}");
        assert!(staged.warnings(format)[0].starts_with("left out the link of node \"a\" and 1 more"), "{format}");
    }
    assert!(!staged.text(OutputFormat::Elk).contains("javascript"));
}
