//! `inspect`, `render`, `diff`, `report`, `check` and `metrics`.

use std::collections::BTreeSet;

use serde_json::json;

use crate::sandbox::{DRAW, FORCE_STAGES, Sandbox, has};

/// Two straight edges of 160 that cross, and one of 80 and 80 with a bend, between boxes of 40 by 40.
const CROSS: &str = r#"{"id": "cross", "children": [
    {"id": "w", "x": 0, "y": 100, "width": 40, "height": 40}, {"id": "e", "x": 200, "y": 100, "width": 40, "height": 40},
    {"id": "n", "x": 100, "y": 0, "width": 40, "height": 40}, {"id": "s", "x": 100, "y": 200, "width": 40, "height": 40}],
  "edges": [
    {"id": "we", "sources": ["w"], "targets": ["e"],
     "sections": [{"startPoint": {"x": 40, "y": 120}, "endPoint": {"x": 200, "y": 120}}]},
    {"id": "ns", "sources": ["n"], "targets": ["s"],
     "sections": [{"startPoint": {"x": 120, "y": 40}, "endPoint": {"x": 120, "y": 200}}]},
    {"id": "ne", "sources": ["n"], "targets": ["e"], "sections": [
      {"startPoint": {"x": 140, "y": 20}, "bendPoints": [{"x": 220, "y": 20}], "endPoint": {"x": 220, "y": 100}}]}]}"#;

#[test]
fn inspect_gives_kind_version_hash_provenance_and_summary() {
    let sandbox = Sandbox::new();
    let text = sandbox.ok(&format!("{DRAW} --seed 4 -o net.bundle; orthopipe inspect net.bundle")).stdout;
    let hash = sandbox.json("orthopipe inspect net.bundle --json | jq '.artifacts[0].hash'");
    let hash = hash.as_str().unwrap();
    has(
        &text,
        &[
            "graph, version 1",
            hash,
            "16 nodes, 20 edges",
            "seed=4 stability=1 with=force",
            &format!("inputs   graph {}", &hash[..12]),
        ],
    );
    has(&text, &["placement, version 1 (replaced below)", "stage    nudge", "16 boxes and 20 routes"]);
}

#[test]
fn every_kind_of_artifact_has_a_picture_of_its_own() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{DRAW} --keep kept"));
    let bundles = sandbox.files("kept").into_iter().filter(|file| !file.contains("separate"));
    let pictures: BTreeSet<_> = bundles.map(|file| sandbox.ok(&format!("orthopipe render {file}")).stdout).collect();
    assert_eq!(pictures.len(), 7);
    pictures.iter().for_each(|picture| has(picture, &["<svg", "Firewall"]));
}

#[test]
fn diff_names_the_first_stage_what_moved_and_the_metrics() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{DRAW} -o a.bundle; {DRAW} --delta 30 -o b.bundle; {DRAW} --seed 2 -o c.bundle; {DRAW} --until route -o d.bundle"));
    let diff = |other: &str| sandbox.ok(&format!("orthopipe diff a.bundle {other}")).stdout;
    has(&diff("a.bundle"), &["no difference"]);
    has(&diff("b.bundle"), &["first difference: nudge, in the drawing", "option delta: 12 -> 30", "+150.0%"]);
    has(&diff("c.bundle"), &["first difference: place, in the placement", "option seed: 0 -> 2"]);
    has(&diff("d.bundle"), &["first difference: order, which only A has run"]);

    sandbox.write("cross.json", CROSS);
    let moved =
        sandbox.ok("jq '.children[0].x -= 10 | del(.edges[2])' cross.json | orthopipe diff cross.json -").stdout;
    has(&moved, &["nodes changed: 1\n  node \"w\" moved by (-10, 0)", "edges changed: 1\n  edge \"ne\" is only in A"]);
}

#[test]
fn a_report_has_every_stage_with_its_time_from_a_graph_or_a_bundle() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!(
        "orthopipe report examples/network.graphml --preset force -o graph.html
        {DRAW} --until nudge | orthopipe report -o bundle.html"
    ));
    for page in ["graph.html", "bundle.html"].map(|file| sandbox.text(file)) {
        has(&page, &FORCE_STAGES[..8]);
        has(&page, &["with=force", "Reading room"]);
        assert!(page.matches(" ms").count() >= 7);
    }
}

#[test]
fn metrics_of_another_tools_drawing_are_as_worked_out_on_paper() {
    let sandbox = Sandbox::new();
    sandbox.write("cross.json", CROSS);
    let expected = json!({"crossings": 1, "bends": 1, "length": 480.0, "variance": 0.0, "area": 57600.0,
        "aspect": 1.0, "delta": 40.0, "growth": 1.0});
    assert_eq!(sandbox.json("orthopipe metrics cross.json --json"), expected);
    has(&sandbox.ok("orthopipe metrics < cross.json").stdout, &["crossings      1\n", "area       57600\n"]);
    assert_eq!(sandbox.ok("orthopipe metrics cross.json cross.json").stdout.lines().count(), 3);
}

#[test]
fn a_bundle_and_its_elk_json_measure_alike() {
    let sandbox = Sandbox::new();
    let measured = |flags| sandbox.json(&format!("{DRAW} {flags} | orthopipe metrics --json | jq 'del(.growth)'"));
    assert_eq!(measured("--until nudge"), measured("--to elk"));
}

#[test]
fn check_names_each_offender() {
    let sandbox = Sandbox::new();
    sandbox.write("cross.json", CROSS);
    sandbox.ok("orthopipe check cross.json --delta 80 --graph cross.json --fixed");
    sandbox.fails("orthopipe check cross.json --delta 81", 1, &["cross.json: ", "are 80 apart"]);
    let checked = |filter: &str, phrases: &[&str]| {
        sandbox.fails(&format!("jq '{filter}' cross.json | orthopipe check --graph cross.json --fixed"), 1, phrases);
    };
    checked(".edges[0].sections[0].endPoint.y = 130", &["edge \"we\""]);
    checked("del(.edges[1])", &["edge \"ns\" is not drawn", "1 fault"]);
    checked(".children[3].height = 30", &["node \"s\" is smaller than asked"]);
    checked(".children[3].x = 105", &["node \"s\" has moved"]);
}
