//! Snapshots of every kind of artifact for a few small graphs, one box or route a line, in pixels.
//!
//! `INSTA_UPDATE=always cargo test --test cli` writes them anew; read the changes before committing them.

use orthopipe::schemas::{Bundle, Kind, Payload, Point, Rect, to_px};
use orthopipe::{Input, Pipeline, Preset};
use serde_json::{Value, json};

use crate::sandbox::in_project;

const STEERING: [Kind; 2] = [Kind::Constraints, Kind::Hints];

fn point(at: Point) -> String {
    format!("({}, {})", to_px(at.x), to_px(at.y))
}

fn rect(rect: &Rect) -> String {
    format!("{} {} x {}", point(rect.min()), to_px(rect.width), to_px(rect.height))
}

fn route(corners: &[Point]) -> String {
    corners.iter().copied().map(point).collect::<Vec<_>>().join(" ")
}

fn list<T>(name: &str, items: &[T], line: impl Fn(&T) -> String) -> String {
    items.iter().enumerate().map(|(id, item)| format!("{name} {id}: {}\n", line(item))).collect()
}

/// `value` without the fields that are empty or off.
fn terse(value: &Value) -> Value {
    let Value::Object(map) = value else { return value.clone() };
    let unset = [json!(null), json!(false), json!(""), json!([]), json!({})];
    map.iter().map(|(key, value)| (key.clone(), terse(value))).filter(|(_, value)| !unset.contains(value)).collect()
}

fn readable(payload: &Payload) -> String {
    match payload {
        Payload::Placement(placement) => list("box", &placement.boxes, rect) + &format!("flow: {:?}\n", placement.flow),
        Payload::Ports(ports) => list("edge", &ports.ends, |ends| {
            ends.map(|anchor| format!("{:?} at {}", anchor.side, to_px(anchor.offset))).join(" to ")
        }),
        Payload::RoutingGraph(grid) => {
            let pair = |ends: &[_; 2]| route(&ends.map(|vertex| grid.vertices[vertex]));
            list("channel", &grid.channels, |channel| format!("along {:?} {}", channel.axis, rect(&channel.area)))
                + &list("link", &grid.links, pair)
                + &list("terminals", &grid.terminals, pair)
        }
        Payload::Paths(paths) => list("edge", &paths.routes, |corners| route(corners)),
        Payload::Drawing(drawing) => {
            list("box", &drawing.boxes, rect)
                + &list("edge", &drawing.routes, |corners| route(corners))
                + &list("port", &drawing.ports, rect)
                + &list("label", &drawing.labels, rect)
        }
        other => {
            let fields = terse(&json!(other));
            let lines = fields.as_object().unwrap().iter().map(|(name, value)| match value {
                Value::Array(items) => list(name, items, |item| terse(item).to_string()),
                _ => format!("{name}: {value}\n"),
            });
            lines.collect()
        }
    }
}

fn drawn(file: &str, preset: Preset) -> Bundle {
    let input = Input::open(in_project("tests/cli/graphs").join(file)).unwrap();
    Pipeline::from(preset).draw(&input).unwrap().bundle().clone()
}

#[test]
fn every_artifact_of_the_papers_pipeline() {
    for (name, file) in [("flow", "flow.dot"), ("tangle", "tangle.dot"), ("ports", "ports.json")] {
        for envelope in drawn(file, Preset::Force).envelopes() {
            let title = format!("{name}-{}-{}", envelope.provenance().stage, envelope.kind());
            insta::assert_snapshot!(title, readable(envelope.payload()));
        }
    }
}

#[test]
fn every_artifact_that_describes_a_nested_input() {
    let input = Input::open(in_project("tests/cli/graphs/plant.dot")).unwrap();
    let imported = Pipeline::of_stages([]).unwrap().run(&input).unwrap();
    for kind in Kind::ALL.iter().copied().filter(|kind| kind.describes_input() && !STEERING.contains(kind)) {
        let made = imported.bundle().current(kind).unwrap_or_else(|| panic!("plant.dot has no {kind}"));
        insta::assert_snapshot!(format!("plant-import-{kind}"), readable(made.payload()));
    }
}

#[test]
fn constraints_and_hints_as_read_and_as_placed() {
    let graph = |more: &str| {
        Input::new("g.dot", format!("digraph {{ ordering=out; a -> {{ b c }}; {{ rank=same; c d }} {more} }}"))
    };
    let earlier = Pipeline::default().draw(&graph("b -> gone")).unwrap().bundle().encode();
    let input = graph("a -> new [minlen=2]").with_previous(Input::new("earlier.bundle", earlier));
    for stage in ["import", "place"] {
        let work = Pipeline::default().until(stage).unwrap().run(&input).unwrap();
        for kind in STEERING {
            insta::assert_snapshot!(
                format!("steered-{stage}-{kind}"),
                readable(work.bundle().current(kind).unwrap().payload())
            );
        }
    }
}

#[test]
fn the_layout_artifacts_of_the_other_presets() {
    for (name, file, preset) in [
        ("flow", "flow.dot", Preset::Auto),
        ("tangle", "tangle.dot", Preset::Auto),
        ("plant", "plant.dot", Preset::Auto),
        ("ports", "ports.json", Preset::Hybrid2),
        ("ports", "ports.json", Preset::Route),
    ] {
        let bundle = drawn(file, preset);
        let made = bundle.envelopes().iter().filter(|envelope| envelope.provenance().stage != "import");
        let sections =
            made.map(|made| format!("# {}: {}\n{}", made.provenance().stage, made.kind(), readable(made.payload())));
        insta::assert_snapshot!(format!("{name}-{preset}"), sections.collect::<Vec<_>>().join("\n"));
    }
}
