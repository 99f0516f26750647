//! ELK JSON, read by ourselves and by elkjs.

use orthopipe::read::read_drawing;
use orthopipe::write::OutputFormat;
use orthopipe_schemas::PX;
use serde_json::{Value, json};

use crate::samples::{MARKUP, Sample};
use crate::staged::Staged;
use crate::tools::{Bench, assert_near};

/// The showcase as if it had come from another format.
fn foreign() -> Sample {
    let mut sample = Sample::showcase();
    sample.notes.elk = None;
    sample.notes.nodes.iter_mut().for_each(|node| node.elk = None);
    sample.notes.edges.iter_mut().for_each(|edge| edge.elk = None);
    sample.notes.ports.iter_mut().for_each(|port| port.elk = None);
    sample.notes.labels.iter_mut().for_each(|label| label.elk = None);
    sample
}

#[test]
fn ids_and_unknown_fields_survive() {
    let elk: Value = serde_json::from_str(&Sample::showcase().text(OutputFormat::Elk)).unwrap();
    let (sensor, raw) = (&elk["children"][0], &elk["edges"][0]);
    assert_eq!(elk["revision"], json!({"of": [1, 2.5, null]}));
    let kept = [&sensor["serial"], &sensor["labels"][0]["lang"], &sensor["ports"][0]["pin"], &raw["cable"]];
    assert_eq!(json!(kept), json!(["A-17", "en", 3, "twisted"]));
    assert_eq!(json!([elk["children"][5]["id"], elk["edges"][4]["targets"], raw["sources"]]), json!([7, [7], ["out"]]));
    assert_eq!(raw["labels"].as_array().unwrap().len(), 1);
    assert_eq!(elk["edges"][1]["junctionPoints"], json!([{"x": 124, "y": 20}]));
}

#[test]
fn a_drawing_reads_back_as_it_was() {
    for sample in [Sample::showcase(), foreign(), Sample::of_texts(&MARKUP)] {
        let (graph, notes, drawing) = read_drawing(sample.text(OutputFormat::Elk).as_bytes(), "out.json").unwrap();
        assert_eq!((&graph, &drawing), (&sample.graph, &sample.drawing));
        for (found, expected) in notes.nodes.iter().zip(&sample.notes.nodes).filter(|(_, node)| node.fields.is_empty())
        {
            assert_eq!(
                (&found.id, &found.text, &found.style.fill),
                (&expected.id, &expected.text, &expected.style.fill)
            );
        }
        for (found, expected) in notes.edges.iter().zip(&sample.notes.edges) {
            assert_eq!((found.source_arrow, found.target_arrow), (expected.source_arrow, expected.target_arrow));
        }
    }
}

#[test]
fn gaps_are_written_under_the_spelling_of_the_input() {
    let mut staged = Staged::default();
    staged.sample.notes.elk = Some(r#"{"layoutOptions": {"spacing.nodeNode": 20, "edgeEdge": 5}}"#.into());
    let gaps = &mut staged.rules.gaps;
    (gaps.boxes, gaps.layers, gaps.edges) = (Some(20 * PX), Some(30 * PX), Some(8 * PX));
    let elk: Value = serde_json::from_str(&staged.text(OutputFormat::Elk)).unwrap();
    let keys = ["spacing.nodeNode", "elk.layered.spacing.nodeNodeBetweenLayers", "edgeEdge", "elk.spacing.nodeNode"];
    assert_eq!(json!(keys.map(|key| &elk["layoutOptions"][key])), json!([20, "30", "8", null]));
}

#[test]
fn elkjs_keeps_the_drawing_or_lays_it_out_anew() {
    let Some(bench) = Bench::with(&[&["node", "-e", "require.resolve('elkjs')"]]) else { return };
    let script = "
        const elk = new (require('elkjs'))();
        const layout = algorithm => elk.layout(JSON.parse(fs.readFileSync('out.json')), {layoutOptions: {algorithm}});
        Promise.all(['fixed', 'layered'].map(layout)).then(graphs => console.log(JSON.stringify(graphs)));";
    for sample in [Sample::showcase(), foreign()] {
        bench.save("out.json", sample.text(OutputFormat::Elk));
        let graphs = bench.json(&["node", "-e", script]);
        let (log, bend) = (&graphs[0]["children"][2], &graphs[0]["edges"][1]["sections"][0]["bendPoints"][1]);
        assert_near(&json!([log["x"], log["y"], bend["x"], bend["y"]]), &[180.0, 80.0, 124.0, 100.0], 0.0);
        assert_eq!(graphs[1]["edges"].as_array().unwrap().len(), 6);
    }
}
