//! Every preset draws seeded random multigraphs validly.

use fastrand::Rng;
use orthopipe::schemas::{PX, Rect};
use orthopipe::stages::quality::check;
use orthopipe::{Input, Pipeline, Preset};
use serde_json::{Value, json};

/// The pitch of the grid on which boxes are scattered; none reaches the next cell.
const CELL: i64 = 220;

/// Boxes of mixed sizes that do not meet, with loops, parallel edges and, as a rule, several components.
/// Every third graph has ports, and every fourth edge labels.
fn random_graph(seed: u64) -> Value {
    let mut random = Rng::with_seed(seed);
    let (mut ends, mut children) = (Vec::new(), Vec::new());
    for node in 0..random.i64(0..=14) {
        let count = if seed.is_multiple_of(3) { random.usize(..4) } else { 0 };
        let ports = (0..count).map(|port| {
            let side = random.choice(["NORTH", "EAST", "SOUTH", "WEST"]);
            ends.push(format!("n{node}.{port}"));
            json!({"id": ends.last(), "layoutOptions": {"elk.port.side": side, "elk.port.index": port}})
        });
        let ports: Vec<_> = ports.collect();
        ends.push(format!("n{node}"));
        children.push(json!({
            "id": ends.last(),
            "x": node % 4 * CELL + random.i64(0..40),
            "y": node / 4 * CELL + random.i64(0..40),
            "width": random.i64(20..140),
            "height": random.i64(20..100),
            "layoutOptions": {"elk.portConstraints": random.choice(["FREE", "FIXED_SIDE", "FIXED_ORDER"])},
            "ports": ports,
        }));
    }
    let edges = (0..random.usize(0..=2 * children.len())).map(|edge| {
        let labels = Vec::from_iter((seed.is_multiple_of(4) && random.bool()).then(|| json!({"text": "label"})));
        json!({"id": format!("e{edge}"), "sources": [random.choice(&ends)], "targets": [random.choice(&ends)], "labels": labels})
    });
    json!({"id": "random", "edges": Vec::from_iter(edges), "children": children})
}

fn draws_validly(preset: Preset, seeds: u64) {
    let pipeline = Pipeline::from(preset);
    for seed in 0..seeds {
        let graph = random_graph(seed);
        let drawn = pipeline.draw(&Input::new("random.json", graph.to_string()));
        let diagram = drawn.unwrap_or_else(|error| panic!("seed {seed}: {error}\n{graph}"));
        let drawing = diagram.drawing();
        assert_eq!(check(diagram.graph(), drawing), [], "seed {seed}");
        let [nodes, edges] = ["children", "edges"].map(|key| graph[key].as_array().unwrap());
        assert_eq!((drawing.boxes.len(), drawing.routes.len()), (nodes.len(), edges.len()), "seed {seed}");
        assert_eq!((drawing.spacing.delta, drawing.spacing.constrained), (12 * PX, preset == Preset::Route));
        for (node, drawn) in nodes.iter().zip(&drawing.boxes) {
            let [x, y, width, height] = ["x", "y", "width", "height"].map(|key| node[key].as_i64().unwrap() * PX);
            assert!(drawn.width >= width && drawn.height >= height, "seed {seed}");
            assert!(preset != Preset::Route || *drawn == Rect { x, y, width, height }, "seed {seed}");
        }
    }
}

#[test]
fn auto_is_valid() {
    draws_validly(Preset::Auto, 40);
}

#[test]
fn fast_is_valid() {
    draws_validly(Preset::Fast, 40);
}

#[test]
fn best_is_valid() {
    draws_validly(Preset::Best, 10);
}

#[test]
fn force_is_valid() {
    draws_validly(Preset::Force, 40);
}

#[test]
fn hybrid1_is_valid() {
    draws_validly(Preset::Hybrid1, 40);
}

#[test]
fn hybrid2_is_valid() {
    draws_validly(Preset::Hybrid2, 40);
}

#[test]
fn route_is_valid_and_moves_nothing() {
    draws_validly(Preset::Route, 40);
}

#[test]
fn a_label_that_does_not_fit_between_fixed_ports_moves_elsewhere() {
    let input = Input::open(crate::sandbox::in_project("tests/cli/graphs/trapped-label.json")).unwrap();
    let diagram = Pipeline::default().draw(&input).unwrap();
    let drawing = diagram.drawing();
    assert_eq!(drawing.labels.len(), 11);
    assert!(drawing.labels.iter().all(|&label| drawing.boxes.iter().all(|node| !node.meets(label))));
}
