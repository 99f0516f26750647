//! DOT, read by Graphviz.

use orthopipe::write::OutputFormat;
use orthopipe_schemas::{Field, NodeId};
use roxmltree::Document;
use serde_json::json;

use crate::samples::{MARKUP, Sample, options, rect};
use crate::tools::{Bench, assert_near};

pub(crate) const NEATO: &[&str] = &["neato", "-V"];

/// The lines of text that `neato -n2` draws, sorted. It must have nothing to complain of.
pub(crate) fn rendered_texts(bench: &Bench) -> Vec<String> {
    let (svg, complaints) = bench.run(&["neato", "-n2", "-Tsvg", "out.dot"]);
    assert_eq!(complaints, "");
    let svg = Document::parse(&svg[svg.find("<svg").unwrap()..]).unwrap();
    let texts = svg.descendants().filter(|node| node.has_tag_name("text")).filter_map(|node| node.text());
    let mut texts: Vec<String> = texts.map(String::from).collect();
    texts.sort();
    texts
}

#[test]
fn neato_moves_nothing() {
    let Some(bench) = Bench::with(&[NEATO]) else { return };
    bench.save("out.dot", Sample::showcase().text(OutputFormat::Dot));
    let graph = bench.json(&["neato", "-n2", "-Tjson0", "out.dot"]);
    let edge = |id: &str| graph["edges"].as_array().unwrap().iter().find(|edge| edge["id"] == id).unwrap();
    // The page reaches from -12 to 444.5 rightwards and from 132 to -12 upwards.
    assert_near(&graph["bb"], &[12.0, 12.0, 444.5, 132.0], 0.5);
    let log = &graph["objects"][2];
    assert_near(&json!([log["pos"], log["width"], log["height"]]), &[232.0, 32.0, 80.0 / 72.0, 40.0 / 72.0], 0.01);
    let [start, fork, bend, base, tip] = [[100.0, 112.0], [136.0, 112.0], [136.0, 32.0], [184.0, 32.0], [192.0, 32.0]];
    assert_near(
        &edge("copy")["pos"],
        &[tip, start, start, fork, fork, fork, bend, bend, bend, base, base].concat(),
        0.01,
    );
    assert_near(&edge("raw")["lp"], &[163.0, 121.0], 0.01);
    let texts = ["City relay", "Filter", "Salt Lake", "Sensor", "key", "out", "raw", "val", "Łódź log"];
    assert_eq!(rendered_texts(&bench), texts);
    bench
        .save("out.dot", Sample::showcase().bytes(OutputFormat::Dot, &options(json!({"rounded": true, "hops": true}))));
    assert_eq!(rendered_texts(&bench), texts);
}

#[test]
fn markup_stays_text_in_labels_and_fields() {
    let Some(bench) = Bench::with(&[NEATO]) else { return };
    let mut sample = Sample::of_texts(&MARKUP);
    sample.notes.nodes[NodeId(0)].style.url = Some(format!("https://example.org/{}", MARKUP.concat()));
    let mut expected = [MARKUP, MARKUP].concat();
    expected.sort_unstable();
    for _ in ["labels", "fields"] {
        bench.save("out.dot", sample.text(OutputFormat::Dot));
        assert_eq!(rendered_texts(&bench), expected);
        assert!(bench.run(&["gc", "-ne", "out.dot"]).0.split_whitespace().take(2).eq(["12", "12"]));
        for node in sample.notes.nodes.iter_mut() {
            node.fields = vec![Field { text: node.text.clone(), area: rect(0, 0, 400, 40), ..Field::default() }];
        }
    }
}

#[test]
fn strings_longer_than_graphviz_reads_are_split() {
    let Some(bench) = Bench::with(&[NEATO]) else { return };
    let mut sample = Sample::path(1);
    sample.notes.nodes[NodeId(0)].id = "é\\\\".repeat(10_000);
    bench.save("out.dot", sample.text(OutputFormat::Dot));
    assert_eq!(bench.run(&["gvpr", "N { print(length(name)) }", "out.dot"]).0, "40000\n");
}
