//! Seeded diagrams stay sound when they are edited, and keep random constraints or say which gave way.

use std::ops::Range;

use fastrand::Rng;
use orthopipe::stages::quality::{Fault, FaultKind};
use orthopipe::{Diagram, Input, OutputFormat, Pipeline, Workpiece};
use serde_json::{Value, json};

use crate::generate::diagram;

/// Ends the complaint about a constraint that gave way with a warning.
const TOLD: &str = ", as a warning says";

#[test]
fn a_slice_of_the_seeds_is_steered() {
    all_are_steered(0..40);
}

#[test]
#[ignore = "draws 8,000 times"]
fn two_thousand_seeds_are_steered() {
    let seeds = std::env::var("ORTHOPIPE_SEEDS").unwrap_or("0..2000".into());
    let (from, to) = seeds.split_once("..").expect("seeds are given as FROM..TO");
    all_are_steered(from.parse().unwrap()..to.parse().unwrap());
}

fn all_are_steered(seeds: Range<u64>) {
    let most_conceded = (seeds.end - seeds.start) as usize / 50;
    let (conceded, failures): (Vec<_>, Vec<_>) = seeds.filter_map(failure).partition(|text| text.ends_with(TOLD));
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    // Some random constraints cannot hold, such as a row of a group and its own member.
    assert!(conceded.len() <= most_conceded, "{}", conceded.join("\n"));
}

fn failure(seed: u64) -> Option<String> {
    let complaint = steer(seed).err()?;
    let file = format!("{}/steered-{seed}.json", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&file, diagram(seed).to_string()).unwrap();
    Some(format!("{file}: {complaint}"))
}

fn steer(seed: u64) -> Result<(), String> {
    let (graph, plain) = (diagram(seed), Pipeline::default());
    let input = |graph: &Value| Input::new("random.json", graph.to_string());
    let first = sound("afresh", &plain, &input(&graph))?;
    let format = [OutputFormat::Elk, OutputFormat::Svg][seed as usize % 2];
    let previous = Input::new("previous", first.render(format).map_err(|error| error.to_string())?);
    if sound("unchanged", &plain, &input(&graph).with_previous(previous.clone()))?.drawing() != first.drawing() {
        return Err("the unchanged graph has another drawing".into());
    }
    // The next diagram has the same ids, and differs in all else.
    let edited = if seed.is_multiple_of(4) { diagram(seed + 1) } else { edited(graph.clone(), &first, seed) };
    sound("edited", &plain, &input(&edited).with_previous(previous))?;
    let constraints = constraints(&first, seed);
    let constrained = plain.set("constraints", &constraints).map_err(|error| error.to_string())?;
    sound(&constraints.to_string(), &constrained, &input(&graph)).map(drop)
}

fn sound(what: &str, pipeline: &Pipeline, input: &Input) -> Result<Diagram, String> {
    let diagram = pipeline.draw(input).map_err(|error| format!("{what}: {error}"))?;
    let review = Workpiece::from(diagram.clone()).review().map_err(|error| error.to_string())?;
    let is_told = |fault: &&Fault| {
        fault.kind == FaultKind::ConstraintBroken
            && diagram.warnings().contains(&fault.message.named(Some(diagram.annotations())))
    };
    match (review.faults.iter().find(|fault| !is_told(fault)), review.faults.first()) {
        (Some(fault), _) => Err(format!("{what}: {fault}")),
        (None, Some(fault)) => Err(format!("{what}: {fault}{TOLD}")),
        (None, None) => Ok(diagram),
    }
}

fn any_id(drawn: &Diagram, random: &mut Rng) -> String {
    let boxes = drawn.annotations().nodes.iter().zip(&drawn.graph().nodes).filter(|(_, node)| !node.junction);
    random.choice(Vec::from_iter(boxes)).map(|(notes, _)| notes.id.clone()).unwrap_or_default()
}

/// With a node more, an edge fewer, and two edges more.
fn edited(mut graph: Value, drawn: &Diagram, seed: u64) -> Value {
    let mut random = Rng::with_seed(seed);
    graph["children"].as_array_mut().unwrap().push(json!({"id": "new", "width": 70, "height": 30}));
    let edges = graph["edges"].as_array_mut().unwrap();
    edges.pop();
    for (id, target) in [("to-new", "new".into()), ("across", any_id(drawn, &mut random))] {
        edges.push(json!({"id": id, "sources": [any_id(drawn, &mut random)], "targets": [target]}));
    }
    graph
}

fn constraints(drawn: &Diagram, seed: u64) -> Value {
    let mut random = Rng::with_seed(seed);
    let constraint = |_| match ["row", "column", "left-of", "above", "pin"][random.usize(..5)] {
        "pin" => json!({"pin": {"node": any_id(drawn, &mut random), "at": [random.i32(0..600), random.i32(0..600)]}}),
        kind => json!({kind: [any_id(drawn, &mut random), any_id(drawn, &mut random)]}),
    };
    (0..=seed % 4).map(constraint).collect()
}
