//! GraphML, read by networkx.

use orthopipe::write::OutputFormat;
use orthopipe_schemas::NodeId;
use serde_json::{Value, json};

use crate::samples::{MARKUP, Sample};
use crate::tools::Bench;

pub(crate) fn in_networkx(graphml: &str) -> Option<Value> {
    let bench = Bench::with(&[&["python3", "-c", "import networkx"]])?;
    bench.save("out.graphml", graphml);
    let script = "import json, networkx; g = networkx.read_graphml('out.graphml'); \
                  print(json.dumps([g.is_directed(), dict(g.nodes), list(g.edges(data='label'))]))";
    Some(bench.json(&["python3", "-W", "error::UserWarning", "-c", script]))
}

#[test]
fn networkx_finds_geometry_labels_and_typed_attributes() {
    let mut sample = Sample::showcase();
    let attributes = [("floor", "3"), ("latitude", "51.75"), ("code", "007")];
    sample.notes.nodes[NodeId(2)].attributes.extend(attributes.map(|(name, value)| (name.into(), value.into())));
    let Some(seen) = in_networkx(&sample.text(OutputFormat::Graphml)) else { return };
    let log = ["x", "y", "label", "floor", "latitude", "code"].map(|name| &seen[1]["log"][name]);
    assert_eq!(json!(log), json!(["180", "80", "Łódź log", 3, 51.75, "007"]));
    assert_eq!(json!([seen[0], seen[2][0]]), json!([true, ["sensor", "filter", "raw"]]));
    assert_eq!((seen[1].as_object().unwrap().len(), seen[2].as_array().unwrap().len()), (6, 6));
}

#[test]
fn a_path_counts_its_ends_from_the_centres_of_the_boxes() {
    let path = r#"<y:Path sx="40" sy="0" tx="-40" ty="0"><y:Point x="124" y="20"/><y:Point x="124" y="100"/></y:Path>"#;
    assert!(Sample::showcase().text(OutputFormat::Graphml).contains(path));
}

#[test]
fn markup_stays_text() {
    let sample = Sample::of_texts(&MARKUP);
    let text = sample.text(OutputFormat::Graphml);
    assert!(!text.contains("javascript") && !text.contains("\">&lt;html&gt;&lt;b&gt;bold&lt;/b&gt;</y:"));
    let Some(seen) = in_networkx(&sample.text(OutputFormat::Graphml)) else { return };
    assert_eq!(seen[0], false);
    for text in MARKUP {
        assert_eq!([&seen[1][text]["label"], &seen[1][text][text]], [text, text]);
    }
}
