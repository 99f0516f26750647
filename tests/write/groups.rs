//! Groups in every format that can nest.

use orthopipe::read::read_drawing_artifacts;
use orthopipe::write::{OutputFormat, WriteOptions, write_stage};
use orthopipe_schemas::{Artifact, Drawing, EdgeId, Nesting, NodeId, PX};
use roxmltree::Document;
use serde_json::{Value, json};

use crate::dot::{NEATO, rendered_texts};
use crate::drawio::in_mxgraph;
use crate::samples::rect;
use crate::staged::Staged;
use crate::svg::parts;
use crate::tools::{Bench, XMLLINT, assert_near};

#[test]
fn svg_holds_members_inside_their_groups_and_edges_above_them() {
    let text = Staged::nested().text(OutputFormat::Svg);
    let svg = Document::parse(&text).unwrap();
    let around: Vec<_> = parts(&svg, "node-a", "g")[0].ancestors().filter_map(|node| node.attribute("id")).collect();
    assert_eq!(around, ["node-a", "group-inner", "group-outer"]);
    let fill = |id| parts(&svg, id, "rect")[0].attribute("fill");
    assert_ne!(fill("group-outer"), fill("group-inner"));
    assert_eq!(parts(&svg, "group-spare", "text")[0].text(), Some("SPARE"));
    assert!(text.find("class=\"frame\"") < text.find("class=\"edge\""));
}

#[test]
fn a_label_on_its_edge_leaves_a_gap_in_the_line() {
    let text = Staged::nested().text(OutputFormat::Svg);
    let svg = Document::parse(&text).unwrap();
    assert_eq!(parts(&svg, "edge-within", "path")[0].attribute("d"), Some("M95,100L113.5,100M132.5,100L157,100"));
    assert!(Staged::nested().text(OutputFormat::Drawio).contains("labelBackgroundColor=#f"));
}

#[test]
fn frames_are_recognised_without_the_nesting_unless_members_lie_outside() {
    let mut staged = Staged::nested();
    assert_eq!(staged.sample.text(OutputFormat::Svg), staged.text(OutputFormat::Svg));
    staged.sample.drawing.boxes[NodeId(3)].y += 500 * PX;
    assert!(!staged.sample.text(OutputFormat::Svg).contains("class=\"frame\""));
}

#[test]
fn elk_counts_from_parents_and_containers() {
    let elk: Value = serde_json::from_str(&Staged::nested().text(OutputFormat::Elk)).unwrap();
    let (outer, inner) = (&elk["children"][0], &elk["children"][0]["children"][0]);
    assert_eq!(json!([inner["id"], inner["x"], inner["y"], inner["children"][1]["x"]]), json!(["inner", 20, 35, 135]));
    assert_eq!(json!([inner["labels"][0]["text"], inner["labels"][0]["x"]]), json!(["INNER", 75]));
    let start = |edge: &Value| json!([edge["id"], edge["container"], edge["sections"][0]["startPoint"]]);
    assert_eq!(start(&inner["edges"][0]), json!(["within", "inner", {"x": 65, "y": 55}]));
    assert_eq!(inner["edges"][0]["labels"][0]["x"], 85);
    assert_eq!(start(&outer["edges"][0]), json!(["to-member", "outer", {"x": 0, "y": 90}]));
    assert_eq!(start(&elk["edges"][0]), json!(["out", "root", {"x": 215, "y": 90}]));
}

#[test]
fn elk_lists_an_edge_where_its_input_did() {
    let mut staged = Staged::nested();
    staged.sample.notes.elk = Some("{}".into());
    staged.styling.edge_parents.insert(EdgeId(1), NodeId(0));
    let elk: Value = serde_json::from_str(&staged.text(OutputFormat::Elk)).unwrap();
    assert_eq!(json!([elk["edges"][0]["id"], elk["edges"][0]["container"]]), json!(["within", "inner"]));
    assert_eq!(elk["children"][0]["edges"][0]["id"], "out");
}

#[test]
fn nested_elk_reads_back_as_it_was() {
    let staged = Staged::nested();
    let read = read_drawing_artifacts(&staged.bytes(OutputFormat::Elk), "out.json").unwrap();
    assert_eq!(read.iter().find_map(Nesting::of).unwrap().frames.len(), 3);
    let (found, expected) = (read.iter().find_map(Drawing::of).unwrap(), &staged.sample.drawing);
    assert!(expected.boxes.iter().all(|area| found.boxes.contains(area)), "{found:?}");
    assert!(expected.routes.iter().all(|route| found.routes.contains(route)), "{found:?}");
    assert!(expected.labels.iter().all(|area| found.labels.contains(area)), "{found:?}");
}

#[test]
fn a_container_of_drawio_moves_with_its_members_and_their_edges() {
    let script = "
        const before = ['edge-within', 'edge-out', 'edge-to-frame', 'edge-to-member'].map(route);
        graph.moveCells([graph.model.getCell('node-outer')], 0, 30);
        return {before, after: [state('node-b').x, state('node-b').y, route('edge-within')]};";
    let Some(seen) = in_mxgraph(&Staged::nested().text(OutputFormat::Drawio), script) else { return };
    let routes = [95, 100, 165, 100, 215, 90, 380, 90, 380, 70, 230, 70, 10, 100, 45, 100];
    assert_near(&seen["before"], &routes.map(f64::from), 0.1);
    assert_near(&seen["after"], &[165.0, 110.0, 95.0, 130.0, 165.0, 130.0], 0.1);
}

#[test]
fn graphml_nests_graphs_that_networkx_reads() {
    let text = Staged::nested().text(OutputFormat::Graphml);
    let xml = Document::parse(&text).unwrap();
    let b = xml.descendants().find(|node| node.attribute("id") == Some("b")).unwrap();
    let around: Vec<_> = b.ancestors().filter_map(|node| node.attribute("id")).collect();
    assert_eq!(around, ["b", "inner:", "inner", "outer:", "outer", "G"]);
    let Some(seen) = crate::graphml::in_networkx(&text) else { return };
    assert_eq!(json!([seen[1]["inner"]["label"], seen[1]["b"]["x"]]), json!(["INNER", "165"]));
    assert_eq!(seen[2].as_array().unwrap().len(), 4);
}

#[test]
fn neato_draws_clusters_where_the_frames_are() {
    let Some(bench) = Bench::with(&[NEATO]) else { return };
    bench.save("out.dot", Staged::nested().text(OutputFormat::Dot));
    assert_eq!(rendered_texts(&bench), ["INNER", "OUTER", "SPARE", "a", "b", "c", "on"]);
    let graph = bench.json(&["neato", "-n2", "-Tjson0", "out.dot"]);
    let inner = graph["objects"].as_array().unwrap().iter().find(|each| each["name"] == "cluster_inner").unwrap();
    // The page reaches from -2 rightwards and from 172 upwards.
    assert_near(&inner["bb"], &[32.0, 32.0, 232.0, 127.0], 0.1);
    assert!(graph["edges"].as_array().unwrap().iter().any(|edge| edge["lhead"] == "cluster_inner"));
}

#[test]
fn tglf_keeps_only_the_frames_that_edges_need_and_says_so() {
    let staged = Staged::nested();
    assert_eq!(staged.text(OutputFormat::Tglf).lines().position(|line| line == "#"), Some(5));
    assert_eq!(staged.warnings(OutputFormat::Tglf), ["TGLF has no groups: left out group \"spare\""]);
}

#[test]
fn a_graph_that_is_not_laid_out_shows_members_inside_their_frames() {
    let artifacts = Staged::nested().artifacts();
    let elk = write_stage(OutputFormat::Elk, &artifacts.each_ref()[..6], &WriteOptions::default()).unwrap();
    let elk: Value = serde_json::from_slice(&elk).unwrap();
    let (outer, spare) = (&elk["children"][0], &elk["children"][0]["children"][1]);
    assert_eq!(json!([outer["width"], spare["x"], spare["y"], spare["width"]]), json!([322, 236, 27, 74]));
}

#[test]
fn any_depth_is_written() {
    let mut staged = Staged::default();
    let group = |parent, depth: i64| Some(staged.group(&format!("g{depth}"), parent, rect(0, 0, 60, 30)).0);
    (0..5_000).fold(None, group);
    for format in [OutputFormat::Elk, OutputFormat::Drawio, OutputFormat::Graphml, OutputFormat::Dot] {
        assert!(staged.text(format).contains("g4999"), "{format}");
    }
    let Some(bench) = Bench::with(&[XMLLINT]) else { return };
    bench.save("out.svg", staged.text(OutputFormat::Svg));
    assert_eq!(bench.run(&["xmllint", "--noout", "out.svg"]).1, "");
}
