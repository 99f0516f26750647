//! The traits that a program implements: `Stage`, and the store's `Task`.

use std::time::Duration;

use orthopipe::schemas::{Drawing, Graph, Kind, Message, PX, Placement, Point, Rect};
use orthopipe::stages::{Inputs, Output, Reads, Stage, StageError};
use orthopipe::{Error, Input, Pipeline, Preset};
use orthopipe_cache::{Manifest, Outcome, Plan, Product, Report, Scheduler, Store, Task, TaskId, write_atomically};

/// Puts the boxes in a row.
#[derive(Default, serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
struct Row {
    pitch: i64,
}

impl Stage for Row {
    const NAME: &'static str = "row";
    const WRITES: &'static [Kind] = &[Kind::Placement];

    fn reads(&self) -> Reads {
        Reads { required: Reads::all(&[Kind::Graph]).required, optional: &[Kind::Drawing] }
    }

    fn run(&self, inputs: &Inputs<'_>) -> Result<Output, StageError> {
        assert!(inputs.optional::<Drawing>().is_none());
        match self.pitch {
            ..0 => return Err(StageError::Option { name: "pitch", problem: "is negative".into() }),
            0 => return Err(StageError::Missing(Kind::Ports)),
            1 => return Err(StageError::Precondition(Message::new("too narrow", []))),
            2 => return Err(StageError::Failed(Message::new("too narrow", []))),
            _ => {}
        }
        let nodes = inputs.get::<Graph>()?.nodes.iter().zip(0..);
        let boxes = nodes.map(|(node, at)| Rect::new(Point::new(at * self.pitch * PX, 0), node.size)).collect();
        Ok(Output::of(Placement { boxes, flow: None }).warning([Message::new("in a row", [])]))
    }
}

fn in_a_row(pitch: i64, graph: &str) -> Result<orthopipe::Diagram, Error> {
    let pipeline = Pipeline::from(Preset::Route).replace("place", Row { pitch: 0 })?;
    pipeline.set("row.pitch", pitch)?.draw(&Input::new("net.dot", graph))
}

#[test]
fn a_stage_of_ones_own_places_plain_and_clustered_graphs() {
    for graph in ["graph { a -- b -- c }", "graph { subgraph cluster_x { label=X; a -- b } b -- c }"] {
        let diagram = in_a_row(200, graph).unwrap();
        let lefts: Vec<_> = diagram.drawing().boxes.iter().map(|drawn| drawn.x / PX).collect();
        assert_eq!(lefts, [0, 200, 400]);
        assert!(diagram.warnings().iter().any(|warning| warning == "in a row"));
    }
    let pipeline = Pipeline::from(Preset::Force).insert_after("place", Row { pitch: 200 }).unwrap();
    assert_eq!(pipeline.draw(&Input::new("net.csv", "a,b\n")).unwrap().drawing().routes.len(), 1);
}

#[test]
fn its_errors_reach_the_caller() {
    let error = |pitch| in_a_row(pitch, "graph { a }").unwrap_err();
    assert!(matches!(error(-1), Error::Setting(text) if text.contains("pitch")));
    assert!(matches!(error(0), Error::Missing { stage, kind: Kind::Ports, outdated: false, .. } if stage == "row"));
    for pitch in [1, 2] {
        assert!(
            matches!(error(pitch), Error::Stage { stage, problem, .. } if stage == "row" && problem == "too narrow")
        );
    }
}

#[derive(PartialEq)]
struct Append(u8);

impl Task for Append {
    type State = Vec<u8>;
    type Error = ();

    fn label(&self) -> String {
        "append".into()
    }

    fn is_forced(&self) -> bool {
        false
    }

    fn is_cheap(&self) -> bool {
        false
    }

    fn manifest(&self, before: &Vec<u8>) -> Result<Option<Manifest>, ()> {
        let mut manifest = Manifest::default();
        manifest.add("bytes", format!("{before:?} {}", self.0));
        Ok(Some(manifest))
    }

    fn run(&self, before: &Vec<u8>) -> Result<Vec<u8>, ()> {
        Ok([before, &[self.0][..]].concat())
    }

    fn product(&self, after: &Vec<u8>) -> Product {
        Product { note: String::new(), objects: vec![after.clone()] }
    }

    fn restore(&self, _: &Vec<u8>, mut product: Product) -> Option<Vec<u8>> {
        product.objects.pop()
    }
}

#[test]
fn a_task_of_ones_own_is_cached() {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::new(folder.path(), Store::DEFAULT_LIMIT);
    let mut plan = Plan::default();
    let task: TaskId = plan.add(Append(2), None);
    let fates = [true, false, false].map(|dry_run| {
        let Report { outcome, reason, elapsed, work, .. } =
            Scheduler::new(Some(&store)).dry_run(dry_run).run(&plan, &vec![1]).remove(task);
        let _: (String, [Duration; 2]) = (reason, [elapsed, work]);
        assert_eq!(outcome.state(), (!dry_run).then_some(&vec![1, 2]));
        match outcome {
            Outcome::Ran(_) => "ran",
            Outcome::Cached(_) => "cached",
            Outcome::Failed(()) => "failed",
            Outcome::Pending => "pending",
        }
    });
    assert_eq!(fates, ["pending", "ran", "cached"]);

    assert_eq!((store.root(), store.limit(), store.take_warnings().len()), (folder.path(), Store::DEFAULT_LIMIT, 0));
    let (usage, verified): (orthopipe_cache::Usage, orthopipe_cache::Verified) =
        (store.usage().unwrap(), store.verify().unwrap());
    assert!(usage.bytes > 0 && verified.sound == usage.entries && verified.damaged.is_empty());
    assert_eq!((store.collect_garbage().unwrap().entries, store.clear().unwrap()), (0, usage));
    write_atomically(&folder.path().join("file"), b"whole").unwrap();
}
