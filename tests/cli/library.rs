//! The library, as an outside crate uses it.

use std::sync::atomic::{AtomicUsize, Ordering};

use orthopipe::schemas::{Edge, EdgeId, Envelope, Graph, Kind, Message, Node, NodeId, PX, Placement, Size, Subject};
use orthopipe::stages::quality::FaultKind;
use orthopipe::stages::{Inputs, Output, Reads, Stage, StageError};
use orthopipe::{Cancel, Error, Input, OutputFormat, Pipeline, Preset, Workpiece};

use crate::sandbox::{DRAW, Sandbox, has};

static RUNS: AtomicUsize = AtomicUsize::new(0);

#[derive(Default, serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
struct Meddle {
    how: String,
}

impl Stage for Meddle {
    const NAME: &'static str = "meddle";
    const WRITES: &'static [Kind] = &[Kind::Placement];

    fn reads(&self) -> Reads {
        Reads::all(&[Kind::Placement])
    }

    fn run(&self, inputs: &Inputs<'_>) -> Result<Output, StageError> {
        match self.how.as_str() {
            "panic" => panic!("on purpose"),
            "peek" => inputs.get::<Graph>().map(|_| Output::default()),
            "remark" => Ok(Output::default().warning([Message::new("{} is short", [Subject::Edge(EdgeId(0))])])),
            "forget" => Ok(Output::of(Placement::default())),
            _ => {
                RUNS.fetch_add(1, Ordering::Relaxed);
                Ok(Output::default().warning([Message::new("{} was spared", [Subject::Node(NodeId(1))])]))
            }
        }
    }
}

fn pair() -> Input {
    let nodes = [Node::new(Size::new(50 * PX, 30 * PX)); 2].into_iter().collect();
    Input::from_graph(Graph { nodes, edges: vec![Edge::new(NodeId(0), NodeId(1))].into(), ..Graph::default() }).unwrap()
}

fn meddling() -> Pipeline {
    Pipeline::from(Preset::Force).insert_after("separate", Meddle::default()).unwrap()
}

#[test]
fn the_library_and_the_binary_give_the_same_bytes() {
    let sandbox = Sandbox::new();
    let pipeline = Pipeline::from(Preset::Force).set("delta", 15).unwrap().set("theme", "dark").unwrap();
    let diagram = pipeline.draw(&Input::open(sandbox.path("examples/network.graphml")).unwrap()).unwrap();
    let expected = sandbox.ok(&format!("{DRAW} --delta 15 --theme dark")).stdout;
    assert_eq!(diagram.render(OutputFormat::Svg).unwrap(), expected.as_bytes());
}

#[test]
fn a_stage_of_ones_own_is_never_taken_from_the_store() {
    let sandbox = Sandbox::new();
    let pipeline = meddling().cache(sandbox.path("store"));
    for runs in 1..=2 {
        assert_eq!(pipeline.draw(&pair()).unwrap().warnings(), ["node \"n1\" was spared"]);
        assert_eq!(RUNS.load(Ordering::Relaxed), runs);
    }
    assert!(!sandbox.files("store/results").is_empty());
}

#[test]
fn a_stage_that_misbehaves_gives_an_error() {
    let error = |how: &str| meddling().set("how", how).unwrap().draw(&pair()).unwrap_err();
    assert_eq!(error("panic").to_string(), "meddle: internal error: on purpose");
    assert!(matches!(error("peek"), Error::Missing { kind: Kind::Graph, .. }));
    has(&error("forget").to_string(), &["meddle", "boxes has 0 entries"]);
}

#[test]
fn a_graph_with_a_dangling_edge_is_refused() {
    let graph = Graph { edges: vec![Edge::new(NodeId(0), NodeId(1))].into(), ..Graph::default() };
    has(&Input::from_graph(graph).unwrap_err().to_string(), &["edges[0]: there is no node 0"]);
}

#[test]
fn a_pipeline_in_pieces_gives_the_same_drawing() {
    let (pipeline, input) = (Pipeline::from(Preset::Force), Input::new("ring.csv", "a,b\nb,c\nc,a\n"));
    let placed = pipeline.clone().until("separate").unwrap().run(&input).unwrap();
    assert!(matches!(placed.metrics(), Err(Error::Missing { kind: Kind::Drawing, .. })));
    let routed = Pipeline::of_stages(["ports", "routing-graph", "route"]).unwrap().resume(placed.bundle()).unwrap();
    let finished = pipeline.clone().after("route").unwrap().resume(routed.bundle()).unwrap();
    assert_eq!(finished.checked().unwrap().bundle(), pipeline.draw(&input).unwrap().bundle());
}

#[test]
fn progress_names_each_stage_that_runs() {
    let (sender, seen) = std::sync::mpsc::channel();
    let sandbox = Sandbox::new();
    let pipeline = Pipeline::default().cache(sandbox.path("store"));
    let pipeline =
        pipeline.on_progress(move |at| sender.send(format!("{} {}/{}", at.stage, at.done, at.total)).unwrap());
    pipeline.draw(&pair()).unwrap();
    let stages = ["import 0/7", "place 1/7", "refine 2/7", "connect 3/7", "order 4/7", "nudge 5/7", "check 6/7"];
    assert_eq!(Vec::from_iter(seen.try_iter()), stages);
    pipeline.set("delta", 20).unwrap().draw(&pair()).unwrap();
    assert_eq!(Vec::from_iter(seen.try_iter()), stages[5..]);
}

#[test]
fn warnings_and_faults_come_as_data() {
    let diagram = meddling().set("how", "remark").unwrap().draw(&pair()).unwrap();
    let [notice] = diagram.notices() else { panic!("there is one warning") };
    assert_eq!((&*notice.stage, &notice.subjects[..]), ("meddle", &[Subject::Edge(EdgeId(0))][..]));

    let mut drawing = diagram.drawing().clone();
    drawing.boxes[NodeId(1)] = drawing.boxes[NodeId(0)];
    let spoilt = diagram.bundle().with(vec![Envelope::new(drawing.into(), Default::default())]).unwrap();
    let faults = Workpiece::from(spoilt.clone()).review().unwrap().faults;
    let overlap = faults.iter().find(|fault| fault.kind == FaultKind::BoxesMeet).unwrap();
    assert_eq!(overlap.message.subjects, [NodeId(0), NodeId(1)].map(Subject::Node));
    assert!(matches!(Workpiece::from(spoilt).checked(), Err(Error::Faulty(_))));
}

#[test]
fn a_cancelled_run_starts_no_further_stage_and_stores_only_whole_results() {
    let (sandbox, cancel, (sender, seen)) = (Sandbox::new(), Cancel::default(), std::sync::mpsc::channel());
    let (pipeline, flag) = (Pipeline::from(Preset::Force).cache(sandbox.path("store")), cancel.clone());
    let pipeline = pipeline.on_progress(move |at| {
        sender.send(at.stage.to_owned()).unwrap();
        if at.stage == "place" {
            flag.cancel();
        }
    });
    assert!(matches!(pipeline.clone().cancelled_by(cancel).draw(&pair()), Err(Error::Cancelled)));
    assert_eq!(Vec::from_iter(seen.try_iter()), ["import", "place"]);
    let resumed = pipeline.cancelled_by(Cancel::default()).draw(&pair()).unwrap();
    assert_eq!(seen.try_recv().unwrap(), "place");
    assert_eq!(resumed.bundle(), Pipeline::from(Preset::Force).draw(&pair()).unwrap().bundle());
}

#[test]
fn the_drawing_records_its_solver() {
    let solver = |pipeline: Pipeline| {
        let diagram = pipeline.draw(&Input::new("pairs.csv", "a,b\nb,c\nc,a\n")).unwrap();
        diagram.bundle().current(Kind::Drawing).unwrap().provenance().options["solver"].clone()
    };
    assert_eq!(solver(Pipeline::default()), if cfg!(feature = "highs") { "highs" } else { "network-simplex" });
    assert_eq!(solver(Pipeline::default().set("solver", "network-simplex").unwrap()), "network-simplex");
}
