//! draw.io's XML, routed and painted in Chromium by mxGraph, the library that draw.io is built on.

use orthopipe::write::OutputFormat;
use orthopipe_schemas::{EdgeId, LabelOwner, LabelPlace};
use serde_json::{Value, json};

use crate::samples::{MARKUP, Sample, rect};
use crate::staged::Staged;
use crate::tools::{Bench, CHROMIUM, assert_near};

const FIND_MXGRAPH: &[&str] = &["node", "-p", "require.resolve('mxgraph/javascript/mxClient.min.js')"];

pub(crate) fn in_mxgraph(diagram: &str, script: &str) -> Option<Value> {
    let bench = Bench::with(&[CHROMIUM, FIND_MXGRAPH])?;
    std::fs::copy(bench.run(FIND_MXGRAPH).0.trim(), bench.path("mxClient.js")).unwrap();
    bench.save("diagram.js", format!("const diagram = {};", json!(diagram)));
    let page = "<meta charset=utf-8><div id=canvas></div><script>mxLoadResources = mxLoadStylesheets = false</script>
                <script src=mxClient.js></script><script src=diagram.js></script>";
    let opening = "
        const graph = new mxGraph(canvas), xml = mxUtils.parseXml(diagram);
        graph.convertValueToString = cell => cell.value?.getAttribute?.('label') ?? cell.value;
        graph.isHtmlLabel = cell => graph.getCellStyle(cell).html == 1;
        new mxCodec(xml).decode(xml.querySelector('mxGraphModel'), graph.model);
        const state = id => graph.view.getState(graph.model.getCell(id));
        const route = id => state(id).absolutePoints.map(point => [point.x, point.y]);";
    Some(bench.in_browser(page, &format!("{opening}{script}")))
}

#[test]
fn edges_keep_their_bends_and_follow_a_box_that_moves() {
    let script = "
        const before = ['edge-raw', 'edge-copy', 'edge-sync'].map(route);
        const label = state('edge-raw').absoluteOffset, dot = state('edge-copy.0');
        const places = [label.x, label.y, dot.getCenterX(), dot.getCenterY()];
        graph.moveCells([graph.model.getCell('node-log')], 0, 30);
        return {before, places, after: route('edge-copy').at(-1)};";
    let Some(seen) = in_mxgraph(&Sample::showcase().text(OutputFormat::Drawio), script) else { return };
    assert_near(&seen["before"][0], &[88.0, 20.0, 180.0, 20.0], 0.1);
    assert_near(&seen["before"][1], &[88.0, 20.0, 124.0, 20.0, 124.0, 100.0, 180.0, 100.0], 0.1);
    assert_near(&seen["before"][2], &[20.0, 80.0, 20.0, 60.0, 220.0, 60.0, 220.0, 80.0], 0.1);
    assert_near(&seen["places"], &[151.0, 11.0, 124.0, 20.0], 0.5);
    assert_near(&seen["after"], &[180.0, 130.0], 0.1);
}

#[test]
fn an_end_label_stays_at_its_end_when_the_edge_grows() {
    let mut staged = Staged::nested();
    let label = staged.label(LabelOwner::Edge(EdgeId(1)), "1", rect(366, 94, 10, 15));
    staged.rules.label_places.insert(label, LabelPlace::Target);
    let script = "
        const gap = () => state('node-c').x - state('edge-out.0').getCenterX(), before = gap();
        graph.moveCells([graph.model.getCell('node-c')], 165, 0);
        return [before, gap()];";
    let Some(seen) = in_mxgraph(&staged.text(OutputFormat::Drawio), script) else { return };
    assert_near(&seen, &[9.0, 18.0], 0.6);
}

#[test]
fn markup_stays_text_and_loops_keep_their_shape() {
    let script = "return [[...canvas.querySelectorAll('text')].map(text => text.textContent), route('edge-_1_1')];";
    let sample = Sample::of_texts(&MARKUP);
    assert!(!sample.text(OutputFormat::Drawio).contains("javascript"));
    let Some(seen) = in_mxgraph(&sample.text(OutputFormat::Drawio), script) else { return };
    assert_eq!(seen[0], json!([MARKUP, MARKUP].concat()));
    assert_near(&seen[1], &[400.0, 250.0, 420.0, 250.0, 420.0, 270.0, 400.0, 270.0], 0.1);
}
