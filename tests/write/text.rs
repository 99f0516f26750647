//! Formatted text: its faces, its alignment, its contrast and its least size.

use orthopipe::write::OutputFormat;
use orthopipe::{Input, Pipeline};
use orthopipe_schemas::{Align, Form, NodeId, PX, RichText, Run, Shape, TextFormat, TextLine};
use roxmltree::Document;
use serde_json::json;

use crate::dot::{NEATO, rendered_texts};
use crate::drawio::in_mxgraph;
use crate::samples::{MARKUP, rect};
use crate::staged::Staged;
use crate::svg::parts;
use crate::tikz::compiled;
use crate::tools::{Bench, CHROMIUM, assert_near};

fn format(change: fn(&mut TextFormat)) -> TextFormat {
    let mut format = TextFormat::default();
    change(&mut format);
    format
}

/// A column of boxes with `texts`.
fn boxes(texts: impl IntoIterator<Item = RichText>) -> Staged {
    let mut staged = Staged::default();
    for (row, text) in (0..).zip(texts) {
        let node = staged.node(&format!("n{row}"), None, rect(0, 70 * row, 400, 60));
        staged.sample.notes.nodes[node].text = text.to_plain();
        staged.styling.node_texts.insert(node, text);
    }
    staged
}

#[test]
fn a_browser_finds_each_face_as_wide_as_it_was_measured() {
    let Some(bench) = Bench::with(&[CHROMIUM]) else { return };
    let line = "million little illusions in mind";
    let labels = [format!("<b>{line}</b>"), format!("<i>{line}</i>"), format!("<font face=\"Courier\">{line}</font>")];
    let nodes = String::from_iter(labels.iter().zip(0..).map(|(label, id)| format!("{id} [label=<{label}>];")));
    let diagram = Pipeline::default().draw(&Input::new("faces.dot", format!("graph {{ {nodes} }}"))).unwrap();
    let svg = String::from_utf8(diagram.render(OutputFormat::Svg).unwrap()).unwrap();
    let script = "return [...document.querySelectorAll('.node')].map(node =>
        node.getBBox().width - node.querySelector('text').getComputedTextLength());";
    assert_near(
        &bench.in_browser(&format!("<style>svg {{text-rendering: geometricPrecision}}</style>{svg}"), script),
        &[16.5; 3],
        1.5,
    );
}

#[test]
fn aligned_lines_share_their_edge_and_keep_their_indentation() {
    let Some(bench) = Bench::with(&[CHROMIUM]) else { return };
    let line = |(text, align): (&str, Align)| TextLine::new([Run::new(text, format(|of| of.monospace = true))], align);
    let lines = [("if x:", Align::Start), ("  y", Align::Start), ("\tz", Align::Start), ("end", Align::End)];
    let script = "return [...document.querySelectorAll('text')].map(text =>
        text.getStartPositionOfChar(text.textContent.search(/\\S/)).x);";
    let seen = bench.in_browser(&boxes([RichText::new(lines.map(line))]).text(OutputFormat::Svg), script);
    let letter = 12.0 * 1233.0 / 2048.0;
    assert_near(&seen, &[8.0, 8.0 + 2.0 * letter, 8.0 + 4.0 * letter, 392.0 - 3.0 * letter], 1.0);
}

#[test]
fn markup_in_formatted_text_stays_text() {
    let marked = || format(|of| (of.bold, of.underline, of.colour) = (true, true, Some("#803000".into())));
    let staged = boxes(MARKUP.map(|text| RichText::formatted(text, &marked())));
    let svg = staged.text(OutputFormat::Svg);
    let svg = Document::parse(&svg).unwrap();
    let spans = svg.descendants().filter(|node| node.attribute("font-weight") == Some("bold"));
    assert_eq!(Vec::from_iter(spans.filter_map(|span| span.text())), MARKUP);

    let script = "return [...canvas.querySelectorAll('b > u')].map(text => text.textContent);";
    let Some(seen) = in_mxgraph(&staged.text(OutputFormat::Drawio), script) else { return };
    assert_eq!(seen, json!(MARKUP));

    let Some(bench) = Bench::with(&[NEATO]) else { return };
    bench.save("out.dot", staged.text(OutputFormat::Dot));
    let mut sorted = MARKUP;
    sorted.sort_unstable();
    assert_eq!(rendered_texts(&bench), sorted);

    let Some(text) = compiled(staged.text(OutputFormat::Tikz)) else { return };
    assert!(text.replace(' ', "").contains("\\input{x}"), "{text}");
}

#[test]
fn the_title_stands_above_or_below_the_graph_in_every_picture() {
    let mut staged = boxes([RichText::plain("box")]);
    for (vertical, baseline) in [(Align::Start, "-16.4"), (Align::End, "87.6")] {
        let mut title = RichText::plain("Heading");
        title.vertical = vertical;
        staged.styling.title = Some(title);
        let svg = staged.text(OutputFormat::Svg);
        assert!(svg.contains(&format!("<text x=\"200\" y=\"{baseline}\" fill=\"#111827\" font-size=\"16\">Heading<")));
    }
    for format in [OutputFormat::Drawio, OutputFormat::Dot, OutputFormat::Tikz, OutputFormat::Elk] {
        assert!(staged.text(format).contains("Heading"), "{format}");
    }
}

#[test]
fn text_reads_on_the_frame_that_shows_through_its_box() {
    let mut staged = Staged::nested();
    staged.sample.notes.nodes[NodeId(1)].style.fill = Some("#101040".into());
    staged.sample.notes.nodes[NodeId(3)].style.fill = Some("#00000000".into());
    let text = staged.text(OutputFormat::Svg);
    let svg = Document::parse(&text).unwrap();
    let ink = |id| parts(&svg, id, "text")[0].attribute("fill").unwrap();
    assert_eq!(["group-inner", "node-a", "node-b"].map(ink), ["#f8fafc", "#f8fafc", "#111827"]);
}

#[test]
fn text_that_must_shrink_too_far_is_reported() {
    let mut staged = boxes([RichText::plain("Indianapolis")]);
    let warning = "the text of node \"n0\" is shrunk too far to read, to fit the size that the input gives it";
    for (area, expected) in
        [(rect(0, 0, 60, 20), &[][..]), (rect(0, 0, 30, 10), &[warning]), (rect(0, 0, 1, 1), &[warning])]
    {
        staged.sample.drawing.boxes[NodeId(0)] = area;
        assert_eq!(staged.warnings(OutputFormat::Svg), expected);
    }
    staged.outlines.shapes.insert(NodeId(0), Shape::new(Form::Diamond).with_peripheries(3));
    assert_eq!(staged.warnings(OutputFormat::Tikz), [warning]);
}

#[test]
fn large_text_that_shrinks_to_a_fair_size_is_not() {
    let mut staged = boxes([RichText::formatted("Heading", &format(|of| of.font_size = Some(40 * PX)))]);
    staged.sample.drawing.boxes[NodeId(0)] = rect(0, 0, 60, 60);
    assert_eq!(staged.warnings(OutputFormat::Svg), [""; 0]);
    assert!(staged.text(OutputFormat::Svg).contains(">Heading<"));
}
