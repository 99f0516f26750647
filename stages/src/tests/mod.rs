//! Tests of rules that several stages keep together, on the chains of stages that the presets run.

mod frames;
mod gaps;
mod overlaps;
mod ports;
mod shapes;

use orthopipe_schemas::{Artifact, Coord, Drawing, Graph, Message, PX, Payload, Placement, Point, Rect, Size};

use crate::quality::{self, FaultKind, Review};
use crate::{
    AssignPorts, BuildRoutingGraph, Connect, Effort, Inputs, Nudge, NudgeMode, Order, Place, Placer, Refine, Route,
    Separate, Stage, testing,
};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Chain {
    Placed(Placer),
    Force,
    /// Routes among the boxes of the scene, which stay.
    Route,
}

const MOVING: [Chain; 3] = [Chain::Placed(Placer::Planar), Chain::Placed(Placer::Layered), Chain::Force];

/// The artifacts so far, and the warnings.
#[derive(Clone, Default)]
struct Scene {
    artifacts: Vec<Payload>,
    warnings: Vec<Message>,
}

impl Scene {
    fn of(graph: Graph) -> Scene {
        Scene::default().with(graph)
    }

    /// Boxes given as x, y, width and height in pixels.
    fn placed(boxes: &[[Coord; 4]], edges: &[(u32, u32)]) -> Scene {
        let placement = Placement { boxes: boxes.iter().copied().map(rect).collect(), flow: None };
        let mut graph = testing::graph(boxes.len() as u32, edges);
        graph.nodes.iter_mut().zip(&placement.boxes).for_each(|(node, rect)| node.size = rect.size());
        Scene::of(graph).with(placement)
    }

    fn with(mut self, artifact: impl Into<Payload>) -> Scene {
        self.artifacts.push(artifact.into());
        self
    }

    fn edited<A: Artifact + Clone + Default + Into<Payload>>(self, edit: impl FnOnce(&mut A)) -> Scene {
        let mut artifact: A = self.inputs().optional().cloned().unwrap_or_default();
        edit(&mut artifact);
        self.with(artifact)
    }

    fn inputs(&self) -> Inputs<'_> {
        self.artifacts.iter().collect()
    }

    fn get<A: Artifact>(&self) -> &A {
        self.inputs().get().unwrap()
    }

    #[track_caller]
    fn then(mut self, stage: impl Stage) -> Scene {
        let output = stage.run(&self.inputs()).unwrap();
        self.artifacts.extend(output.artifacts);
        self.warnings.extend(output.warnings);
        self
    }

    fn run(&self, chain: Chain) -> Scene {
        let (scene, effort) = (self.clone(), Effort::Fast);
        let routed = match chain {
            Chain::Placed(with) => (scene.then(Place { with, effort, ..Place::default() }))
                .then(Refine { effort, ..Refine::default() })
                .then(Connect { keep: true, quiet: true, free_tips: true, ..Connect::default() }),
            Chain::Force => (scene.then(Place { with: Placer::Force, effort, ..Place::default() }))
                .then(Separate::default())
                .then(AssignPorts::default())
                .then(BuildRoutingGraph::default())
                .then(Route::default()),
            Chain::Route => scene.then(Connect::default()),
        };
        let mode = if chain == Chain::Route { NudgeMode::Constrained } else { NudgeMode::Full };
        routed.then(Order::default()).then(Nudge { mode, ..Nudge::default() })
    }

    fn review(&self) -> Review {
        quality::review(&self.inputs()).unwrap()
    }

    /// The kinds of the faults and of the concessions.
    fn findings(&self) -> [Vec<FaultKind>; 2] {
        let Review { faults, concessions } = self.review();
        [faults, concessions].map(|found| found.iter().map(|fault| fault.kind).collect())
    }

    /// The drawing, which must have neither a fault nor a concession.
    #[track_caller]
    fn flawless(&self, chain: Chain, case: impl std::fmt::Debug) -> Drawing {
        let drawn = self.run(chain);
        let Review { faults, concessions } = drawn.review();
        assert_eq!([faults, concessions].concat(), [], "{case:?} under {chain:?}");
        drawn.get::<Drawing>().clone()
    }

    /// This scene with the boxes of its drawing, set further apart, as its placement.
    fn spread_out(&self) -> Scene {
        let drawn = self.run(Chain::Placed(Placer::Layered));
        let moved = |rect: &Rect| rect.moved(Point::new(2 * rect.x, 2 * rect.y));
        self.clone().with(Placement { boxes: drawn.get::<Drawing>().boxes.iter().map(moved).collect(), flow: None })
    }
}

fn rect([x, y, width, height]: [Coord; 4]) -> Rect {
    Rect::new(Point::new(x * PX, y * PX), Size::new(width * PX, height * PX))
}
