//! SVG, read by xmllint and Chromium.

use orthopipe::write::{OutputFormat, WriteError, WriteOptions, warnings, write};
use orthopipe_schemas::{EdgeId, LineStyle, NodeId, PX};
use roxmltree::{Document, Node};
use serde_json::json;

use crate::samples::{MARKUP, Sample, options};
use crate::tools::{Bench, CHROMIUM, XMLLINT};

pub(crate) fn parts<'a>(svg: &'a Document<'a>, id: &str, tag: &str) -> Vec<Node<'a, 'a>> {
    let group = svg.descendants().find(|node| node.attribute("id") == Some(id)).unwrap();
    group.descendants().filter(|node| node.has_tag_name(tag)).collect()
}

#[test]
fn the_showcase_has_its_colours_arrowheads_dots_and_link() {
    let text = Sample::showcase().text(OutputFormat::Svg);
    let svg = Document::parse(&text).unwrap();
    let first = |id, tag, name| parts(&svg, id, tag)[0].attribute(name).unwrap();
    assert_eq!(svg.root_element().attribute("viewBox"), Some("-12 -12 456.5 144"));
    assert_eq!([first("node-filter", "rect", "fill"), first("node-filter", "text", "fill")], ["#000080", "#f8fafc"]);
    assert_eq!(first("node-filter", "a", "href"), "https://example.org/?a=1&b=2");
    assert_eq!(
        [first("edge-sync", "path", "stroke"), first("edge-sync", "path", "stroke-dasharray")],
        ["#d03030", "5 3"]
    );
    assert_eq!(first("edge-raw", "polygon", "points"), "180,20 172,23.2 172,16.8");
    assert_eq!(["edge-bus-in", "edge-raw", "edge-sync"].map(|id| parts(&svg, id, "polygon").len()), [0, 1, 2]);
    let dots = svg.descendants().filter(|node| node.has_tag_name("circle"));
    let centres: Vec<_> = dots.map(|dot| ["cx", "cy"].map(|name| dot.attribute(name).unwrap())).collect();
    assert_eq!(centres, [["124", "20"], ["306", "20"]]);
    assert_eq!(first("edge-bus-in", "path", "d"), "M260,20L306,20");
    assert_eq!(
        parts(&svg, "node-record", "text").iter().map(Node::text).collect::<Vec<_>>(),
        [Some("key"), Some("val")]
    );
}

#[test]
fn hops_and_rounding_spare_forks_and_hidden_edges() {
    let curves = |sample: &Sample, wanted| {
        let text = String::from_utf8(sample.bytes(OutputFormat::Svg, &options(wanted))).unwrap();
        let svg = Document::parse(&text).unwrap();
        let count = |path: &Node| path.attribute("d").unwrap().matches('C').count();
        ["edge-copy", "edge-sync"].map(|id| parts(&svg, id, "path").iter().map(count).sum::<usize>())
    };
    let mut sample = Sample::showcase();
    assert_eq!(curves(&sample, json!({})), [0, 0]);
    assert_eq!(curves(&sample, json!({"hops": true})), [0, 2]);
    assert_eq!(curves(&sample, json!({"rounded": true})), [1, 2]);
    sample.notes.edges[EdgeId(1)].style.line = Some(LineStyle::Invisible);
    assert_eq!(curves(&sample, json!({"hops": true})), [0, 0]);
}

#[test]
fn markup_stays_text_and_unsafe_links_go_with_a_warning() {
    let sample = Sample::of_texts(&MARKUP);
    let text = sample.text(OutputFormat::Svg);
    let svg = Document::parse(&text).unwrap();
    let shown: Vec<_> = svg.descendants().filter(|node| node.has_tag_name("text")).filter_map(|n| n.text()).collect();
    assert_eq!(shown, [MARKUP, MARKUP].concat());
    assert!(!text.contains("javascript"));
    let warned = warnings(OutputFormat::Svg, &sample.into_artifacts().each_ref(), &WriteOptions::default());
    assert!(warned.len() == 1 && warned[0].contains("and 23 more"), "{warned:?}");
}

#[test]
fn xml_formats_are_well_formed_whatever_the_text() {
    let Some(bench) = Bench::with(&[XMLLINT]) else { return };
    let sample = Sample::of_texts(&[&MARKUP[..], &["\0\u{1b}\u{ffff}", "a b", "a_b", ""]].concat());
    for format in [OutputFormat::Svg, OutputFormat::Drawio, OutputFormat::Graphml] {
        let text = sample.text(format);
        bench.save("out.xml", &text);
        assert_eq!(bench.run(&["xmllint", "--noout", "out.xml"]).1, "");
        if format != OutputFormat::Graphml {
            let xml = Document::parse(&text).unwrap();
            let mut ids: Vec<_> = xml.descendants().filter_map(|node| node.attribute("id")).collect();
            ids.sort_unstable();
            assert!(ids.len() >= 32 && ids.windows(2).all(|pair| pair[0] != pair[1]), "{format}: {ids:?}");
        }
    }
}

#[test]
fn a_browser_keeps_text_inside_boxes_and_lets_a_style_sheet_win() {
    let Some(bench) = Bench::with(&[CHROMIUM]) else { return };
    let texts =
        ["Indianapolis", "Salt Lake City relay station", "Санкт-Петербург", "שלום עולם ומלואו", "a\nb\nc\nd\ne"];
    let mut sample = Sample::of_texts(&texts);
    sample.drawing.boxes.iter_mut().for_each(|area| area.width = 60 * PX);
    let page = format!("<meta charset=utf-8><style>.node .box {{fill: red}}</style>{}", sample.text(OutputFormat::Svg));
    let script = "
        const inside = (a, b) => a.x >= b.x - 0.5 && a.x + a.width <= b.x + b.width + 0.5
            && a.y >= b.y - 1 && a.y + a.height <= b.y + b.height + 1;
        return [...document.querySelectorAll('.node')].map(node => [
            getComputedStyle(node.querySelector('.box')).fill,
            [...node.querySelectorAll('text')].every(text => inside(text.getBBox(), node.querySelector('.box').getBBox())),
        ]);";
    assert_eq!(bench.in_browser(&page, script), json!(vec![json!(["rgb(255, 0, 0)", true]); texts.len()]));
}

#[test]
fn the_empty_drawing_is_written_in_every_format() {
    for &format in OutputFormat::ALL.iter().filter(|format| cfg!(feature = "raster") || !format.is_binary()) {
        assert!(!Sample::default().bytes(format, &options(json!({"margin": 0}))).is_empty());
    }
}

#[test]
fn a_hundred_thousand_nodes_take_a_few_hundred_bytes_each() {
    let svg = Sample::path(100_000).text(OutputFormat::Svg);
    assert_eq!(svg.matches("class=\"node\"").count(), 100_000);
    assert!(svg.len() < 100_000 * 450, "{} bytes", svg.len());
}

#[test]
fn what_does_not_fit_is_an_error() {
    let Sample { graph, mut notes, mut drawing } = Sample::showcase();
    let error = |notes: &_, drawing: &_, wanted| {
        write(OutputFormat::Elk, &graph, notes, drawing, &options(wanted)).unwrap_err()
    };
    assert!(matches!(error(&notes, &drawing, json!({"scale": 0})), WriteError::Option { name: "scale", .. }));
    notes.nodes[NodeId(1)].elk = Some("[".into());
    assert!(error(&notes, &drawing, json!({})).to_string().contains("`elk` of \"filter\""));
    drawing.routes.push(Vec::new());
    assert_eq!(error(&notes, &drawing, json!({})).to_string(), "the drawing artifact has 7 edges, but the graph has 6");
}
