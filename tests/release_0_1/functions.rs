//! Pipelines, the stages, the check, the readers and the writers.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::time::Duration;

use orthopipe::read::{Header, Imported, InputFormat, MAX_BYTES, Place as TextPlace, ReadError, ReadOptions};
use orthopipe::read::{UnknownInputFormat, read, read_drawing};
use orthopipe::schemas::{Annotations, Direction, Drawing, Graph, Kind, NodeId, PX, Payload};
use orthopipe::stages::quality::{Fault, FaultKind, Metrics, check, concessions, metrics, moved_boxes};
use orthopipe::stages::{AssignPorts, BuildRoutingGraph, Connect, Effort, Nudge, NudgeMode, Order, Output, Place};
use orthopipe::stages::{Placer, Refine, Route, Separate, Stage};
use orthopipe::write::{ReportStep, Theme, UnknownOutputFormat, WriteError, WriteOptions};
use orthopipe::write::{report, warnings, write, write_stage};
use orthopipe::{Diagram, Error, Input, OutputFormat, Pipeline, Preset};

use crate::artifacts::{annotations, drawing, graph, placement};

#[test]
fn the_types_can_be_shared_between_threads() {
    fn shared<T: Clone + std::fmt::Debug + Send + Sync + 'static>() {}
    fn plain<T: UnwindSafe + RefUnwindSafe>() {}
    fn error<T: std::error::Error + Send + Sync>() {}
    shared::<(Pipeline, Input, Diagram, Error, Imported, ReadOptions, WriteOptions, Output)>();
    plain::<(Input, Diagram, Imported, ReadOptions, WriteOptions, Output)>();
    let _ = [error::<Error>, error::<ReadError>, error::<WriteError>];
    let _ = [error::<UnknownInputFormat>, error::<UnknownOutputFormat>];
}

#[test]
fn every_preset_draws_a_graph_built_in_code() {
    use Preset::{Auto, Best, Fast, Force, Hybrid1, Hybrid2, Route};
    let input = Input::from_artifacts([graph().into(), annotations().into(), placement().into()]).unwrap();
    let names = ["auto", "fast", "best", "force", "hybrid1", "hybrid2", "route"];
    for (preset, name) in [Auto, Fast, Best, Force, Hybrid1, Hybrid2, Route].into_iter().zip(names) {
        assert!(Preset::ALL.contains(&preset) && preset.to_toml().contains("[[stages]]"));
        assert_eq!((preset.name(), name.parse().ok(), preset.to_string()), (name, Some(preset), name.into()));
        let diagram: Diagram = Pipeline::from(preset).set("delta", 16).unwrap().draw(&input).unwrap();
        assert_eq!((diagram.graph(), diagram.annotations()), (&graph(), &annotations()));
        assert_eq!((diagram.bundle().get(), diagram.drawing().spacing.delta), (Some(diagram.drawing()), 16 * PX));
        assert_eq!(diagram.metrics(), metrics(diagram.graph(), diagram.drawing()));
        assert!(diagram.render(OutputFormat::Svg).unwrap().starts_with(b"<"));
    }
}

#[test]
fn inputs_the_store_and_errors() {
    let folder = tempfile::tempdir().unwrap();
    let pipeline = Pipeline::default().cache(folder.path());
    let first = pipeline.draw(&Input::new("pair.csv", "a,b\n")).unwrap();
    let placed = Input::new("pair.json", first.render(OutputFormat::Elk).unwrap());
    let again = Pipeline::from(Preset::Route).draw(&Input::new("pair.csv", "a,b\n").with_positions(placed)).unwrap();
    assert_eq!(again.drawing().boxes.len(), 2);
    assert_eq!(pipeline.draw(&Input::from_graph(graph()).unwrap()).unwrap().annotations().nodes[NodeId(1)].id, "n1");

    let errors = [
        Input::open(folder.path().join("absent")).unwrap_err(),
        pipeline.draw(&Input::new("bad.dot", "digraph { a -> }")).unwrap_err(),
        pipeline.draw(&Input::new("bad.bundle", b"\x89ORTHO".to_vec())).unwrap_err(),
        pipeline.set("no-such-option", 1).unwrap_err(),
        Error::Faulty(vec!["faulty".to_owned()]),
        WriteError::Missing(Kind::Graph).into(),
    ];
    let named = errors.map(|error| match error {
        Error::File { path, cause, .. } => path.ends_with("absent") && cause.kind() == std::io::ErrorKind::NotFound,
        Error::Read(error) => error.file == "bad.dot",
        Error::Bundle { file, cause, .. } => file == "bad.bundle" && !cause.to_string().is_empty(),
        Error::Setting(text) => text.contains("no-such-option"),
        Error::Faulty(faults) => faults == ["faulty"],
        Error::Write(error) => *error == WriteError::Missing(Kind::Graph),
        _ => false,
    });
    assert_eq!(named, [true; 6]);
}

fn apply<S: Stage>(stage: S, name: &str, artifacts: &mut Vec<Payload>) {
    assert!(S::NAME == name && !stage.reads().required.is_empty());
    let Output { artifacts: made, warnings: _, .. } = stage.run(&artifacts.iter().collect()).unwrap();
    assert!(made.iter().all(|made| S::WRITES.contains(&made.kind())));
    artifacts.extend(made);
}

#[test]
fn the_stages_run_one_by_one() {
    let _ = [Placer::Auto, Placer::Force, Placer::Layered, Placer::Planar, Placer::Given, Placer::GivenOrLayered];
    let mut place = Place::default();
    (place.with, place.seed, place.effort, place.direction) =
        (Placer::Layered, 1u64, Effort::Fast, Some(Direction::Up));
    let mut refine = Refine::default();
    (refine.seed, refine.effort, refine.aspect, refine.pitch) = (1u64, Effort::Normal, 1.5f64, 12f64);
    [refine.crossing_weight, refine.bend_weight, refine.area_weight] = [2f64; 3];
    let mut connect = Connect::default();
    assert_eq!([connect.crossing_weight, connect.bend_weight], [400f64, 150.0]);
    (connect.keep, connect.quiet, connect.effort, connect.clearance) = (true, true, Effort::Best, 10f64);
    let mut nudge = Nudge::default();
    assert!(nudge.mode == NudgeMode::Full && nudge.mode != NudgeMode::Constrained);
    (nudge.delta, nudge.passes, nudge.aspect, nudge.growth_weight, nudge.centring_weight) = (14.0, 4u32, 1.0, 5.0, 1.0);

    let artifacts = &mut Output::of(graph()).and(annotations()).artifacts;
    apply(place, "place", artifacts);
    apply(refine, "refine", artifacts);
    apply(Separate::default(), "separate", artifacts);
    apply(AssignPorts::default(), "ports", artifacts);
    apply(BuildRoutingGraph::default(), "routing-graph", artifacts);
    apply(Route::default(), "route", artifacts);
    apply(connect, "connect", artifacts);
    apply(Order::default(), "order", artifacts);
    apply(nudge, "nudge", artifacts);
    let Some(Payload::Drawing(drawn)) = artifacts.last() else { panic!("nudge writes the drawing") };
    assert_eq!((check(&graph(), drawn), drawn.spacing.delta), (Vec::new(), 14 * PX));
}

#[test]
fn the_check_and_the_metrics() {
    use FaultKind::*;
    let _ = [Missing, Shrunk, BoxMoved, BoxesMeet, Slanted, BadEnd, EdgeMeetsBox, EdgeMeetsItself, EdgesMeet];
    let _ = [PortMisplaced, PortCovered, LabelCovered, LabelAstray, TooClose];
    assert_eq!([check(&graph(), &drawing()), concessions(&graph(), &drawing())], [[], []]);
    let Metrics { crossings, bends, length, variance, area, aspect, delta, growth, .. } = metrics(&graph(), &drawing());
    assert_eq!(([crossings, bends], [length, variance, area, aspect]), ([0u64, 0], [100.0, 0.0, 7200.0, 4.5]));
    assert!(delta > 0.0 && growth == 1.0);

    let mut moved = drawing();
    moved.boxes[NodeId(1)].y += PX;
    let [fault @ Fault { kind: BoxMoved, message, .. }] = &moved_boxes(&placement(), &moved)[..] else { panic!() };
    assert_eq!(fault.to_string(), message.to_string());
}

#[test]
fn reading() {
    use InputFormat::*;
    let names = ["elk", "graphml", "dot", "gml", "praline", "tglf", "node-link", "mermaid", "csv"];
    for (format, name) in [Elk, Graphml, Dot, Gml, Praline, Tglf, NodeLink, Mermaid, Csv].into_iter().zip(names) {
        assert!(InputFormat::ALL.contains(&format) && format.to_string() == name);
        assert_eq!((format.name(), name.parse()), (name, Ok(format)));
    }
    let mut options = ReadOptions::default();
    (options.from, options.encoding, options.columns) = (Some(Csv), Some("utf-8".into()), Some("2,3".into()));
    (options.header, options.node_label, options.edge_label) = (Some(Header::Yes), None, Some("by".into()));
    (options.no_edge_labels, options.no_port_labels) = (false, options.header == Some(Header::No));
    let mut imported: Imported = read(b"by,from,to\nrail,a,b\n", "net", &options).unwrap();
    let Imported { graph, annotations, placement: None, paths: None, warnings, .. } = &imported else { panic!() };
    assert_eq!((graph.edges.len(), annotations.labels.len(), warnings.as_slice()), (1, 1, &[][..]));

    let placed = br#"{"id": "g", "children": [{"id": "a", "x": 0, "y": 0, "width": 90, "height": 40},
        {"id": "b", "x": 200, "y": 0, "width": 90, "height": 40}]}"#;
    imported.take_positions(&read(placed, "placed.json", &ReadOptions::default()).unwrap()).unwrap();
    assert!(imported.placement.is_some() && placed.len() < MAX_BYTES);
    let (_, _, drawn): (Graph, Annotations, Drawing) = read_drawing(placed, "placed.json").unwrap();
    assert_eq!(drawn.boxes[NodeId(1)].x, 200 * PX);

    let error = read(b"digraph {\na -> ]", "bad.dot", &ReadOptions::default()).unwrap_err();
    let ReadError { file, place: Some(TextPlace { line, column, excerpt, .. }), message, .. } = error else { panic!() };
    assert_eq!((&*file, line, column, &*excerpt, message.is_empty()), ("bad.dot", 2, 6, "a -> ]", false));
}

#[test]
fn writing() {
    use OutputFormat::*;
    let mut options = WriteOptions::default();
    assert_eq!(options.theme, Theme::Light);
    (options.theme, options.margin, options.scale) = (Theme::Dark, 4f64, 1f64);
    [options.rounded, options.hops, options.transparent] = [true; 3];
    let artifacts = [&graph().into(), &annotations().into(), &drawing().into()];
    let names = ["svg", "elk", "png", "pdf", "drawio", "graphml", "dot", "tglf", "tikz"];
    for (format, name) in [Svg, Elk, Png, Pdf, Drawio, Graphml, Dot, Tglf, Tikz].into_iter().zip(names) {
        assert!(OutputFormat::ALL.contains(&format) && format.to_string() == name);
        assert_eq!((format.name(), name.parse()), (name, Ok(format)));
        assert_eq!(OutputFormat::from_extension(format.extension()), Some(format));
        if cfg!(feature = "raster") || !format.is_binary() {
            let file = write(format, &graph(), &annotations(), &drawing(), &options).unwrap();
            assert_eq!(file, write_stage(format, &artifacts, &options).unwrap());
        }
    }
    let _: Vec<String> = warnings(Svg, &artifacts, &options);

    let mut step = ReportStep::new("own", artifacts.to_vec());
    (step.options, step.time, step.cached) = ("seed=1".into(), Some(Duration::ZERO), true);
    step.warnings.push(format!("{} made {}", step.stage, step.made.len()));
    assert!(report("title", &[step], &options).unwrap().contains("own made 3"));

    let errors = [
        WriteError::Mismatch { kind: Kind::Drawing, elements: "nodes", found: 0, expected: 2 },
        WriteError::Damaged { kind: Kind::Drawing, problem: String::new() },
        WriteError::Option { name: "margin", problem: String::new() },
        WriteError::Unwritable { format: Png, cause: String::new() },
    ];
    assert_eq!(write(Svg, &graph(), &annotations(), &Drawing::default(), &options).unwrap_err(), errors[0]);
}
