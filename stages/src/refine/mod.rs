//! The `refine` stage: simulated annealing of boxes and routes together, on a lattice.
//!
//! Precondition: boxes and routes that meet only where routes cross, as the planar placer gives them. Postcondition: the same,
//! at a lower cost, and without crossings if there were none. A placement that has a flow, bound ports or no
//! routes passes through unchanged, and so does a component in which an edge leaves a frame inwards.

mod anneal;
mod board;
mod branches;
mod canvas;
mod compact;
mod cost;
mod facts;
mod lattice;
mod moves;
mod pattern;
mod pressure;
mod propose;
mod regrow;
mod router;
mod schedule;
mod sketch;
#[cfg(test)]
mod tests;

use orthopipe_schemas::{Axis, Coord, Graph, Kind, Message, NodeId, Paths, Placement, Subject, from_px};
use rayon::prelude::*;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use self::board::Board;
use self::compact::{Lean, compact};
use self::cost::Tariff;
use self::facts::Facts;
use self::schedule::Schedule;
use self::sketch::Sketch;
use crate::model::{Layout, Model, Packing, PortRules, Prices};
use crate::support::{ASPECT, within};
use crate::{Effort, Inputs, Output, Reads, Stage, StageError};

/// Moves boxes and reroutes edges while a weighted cost falls.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Refine {
    /// Seeds the search.
    pub seed: u64,
    /// How much to search.
    pub effort: Effort,
    /// Multiplies the price of a crossing.
    pub crossing_weight: f64,
    /// Multiplies the price of a bend.
    pub bend_weight: f64,
    /// Multiplies the price of area.
    pub area_weight: f64,
    /// The width over height to aim at.
    pub aspect: f64,
    /// The spacing, in pixels, that the search expects nudging to keep.
    pub pitch: f64,
}

impl Default for Refine {
    fn default() -> Refine {
        let effort = Effort::default();
        Refine { seed: 0, effort, crossing_weight: 1.0, bend_weight: 1.0, area_weight: 1.0, aspect: 1.0, pitch: 12.0 }
    }
}

impl Stage for Refine {
    const NAME: &'static str = "refine";
    const WRITES: &'static [Kind] = &[Kind::Placement, Kind::Paths];

    fn reads(&self) -> Reads {
        Reads {
            required: &[Kind::Graph, Kind::Placement],
            optional: &[Kind::Nesting, Kind::Rules, Kind::Outlines, Kind::Paths],
        }
    }

    fn check_options(&self) -> Result<(), StageError> {
        within("aspect", self.aspect, ASPECT)?;
        within("pitch", self.pitch, 1.0..=10_000.0)?;
        self.prices().map(drop)
    }

    fn run(&self, inputs: &Inputs<'_>) -> Result<Output, StageError> {
        self.check_options()?;
        let (model, placement) = (Model::of(inputs)?, inputs.get::<Placement>()?);
        let Some(paths) = inputs.optional::<Paths>() else { return Ok(Output::of(placement.clone())) };
        if placement.flow.is_some() || model.has_bound_ports() {
            return Ok(Output::of(placement.clone()).and(paths.clone()));
        }

        let tariff = Tariff::new(self.prices()?, self.aspect);
        let packing = Packing { gap: 2 * from_px(self.pitch), aspect: self.aspect, is_roomy: false };
        let (drawing, warnings) = model.draw_parts(packing, |part| {
            let (layout, warning) = self.refine(&part.model, part.layout(placement, paths), tariff, model.nodes.len());
            Ok((layout.into(), warning.into_iter().collect()))
        })?;
        Ok(Layout::from(drawing).into_output(None).warning(warnings))
    }
}

impl Refine {
    fn prices(&self) -> Result<Prices, StageError> {
        Prices::weighted(self.crossing_weight, self.bend_weight, self.area_weight)
    }

    /// The refined layout; else the given one, with a warning if it is at fault.
    fn refine(&self, graph: &Model, layout: Layout, tariff: Tariff, all_nodes: usize) -> (Layout, Option<Message>) {
        let is_plain =
            |edge| graph.inward(edge) == [false; 2] && (!layout.routes[edge].is_empty() || !graph.is_nested());
        let is_searchable = !graph.edges.is_empty()
            && graph.edges.ids().all(is_plain)
            && graph.nodes.len() + graph.edges.len() <= canvas::MOST_OBJECTS;
        let Some(schedule) = Schedule::new(self.effort, graph.nodes.len(), all_nodes).filter(|_| is_searchable) else {
            return (layout, None);
        };
        let pitch = self.pitch_for(graph);
        let facts = Facts::new(graph, pitch);
        let snap = |mut sketch: Sketch, lean: Lean| {
            Axis::BOTH.into_iter().try_for_each(|axis| compact(&facts, &tariff, &mut sketch, axis, lean, 0))?;
            Some(sketch)
        };
        // Boxes are seldom square, so the drawing may fit better mirrored in its diagonal.
        let sketch = Sketch::ranked(&facts, &layout).and_then(|sketch| {
            let (mirrored, upright) = (sketch.transposed(), sketch);
            let (upright, mirrored) = rayon::join(|| snap(upright, Lean::Low), || snap(mirrored, Lean::Low));
            upright.into_iter().chain(mirrored).min_by_key(|sketch| tariff.total(&facts, sketch, 0))
        });
        if sketch.as_ref().is_some_and(|sketch| !Board::can_hold(sketch)) {
            return (layout, None);
        }
        let Some(board) = sketch.and_then(|sketch| Board::new(&facts, tariff, sketch)) else {
            let text = "the component of {} is not refined: its boxes or routes overlap, or a route is not orthogonal";
            return (layout, Some(Message::new(text, [Subject::Node(NodeId(0))])));
        };
        let seeds = (0..schedule.candidates).into_par_iter().map(|run| self.seed.wrapping_add(run << 32));
        let runs: Vec<_> = seeds.map(|seed| anneal::anneal(board.clone(), &schedule, seed)).collect();
        // A regular pattern reads so much better that it may cost half as much again.
        let patterns =
            pattern::patterns(&facts, self.aspect).into_iter().filter_map(|sketch| snap(sketch, Lean::Centred));
        let patterns = patterns.map(|sketch| (tariff.total(&facts, &sketch, 0) * 2 / 3, sketch));
        let best = runs.into_iter().chain(patterns).min_by_key(|&(cost, _)| cost);
        (best.map_or(layout, |(_, sketch)| sketch.layout(graph, pitch)), None)
    }

    /// Large boxes get a coarser lattice, since the time of a move grows with the points that a box takes.
    fn pitch_for(&self, graph: &Graph) -> Coord {
        let sides = graph.nodes.iter().map(|node| node.size.width + node.size.height);
        let (mean, longest) = (sides.clone().sum::<Coord>() / graph.nodes.len() as Coord, sides.max().unwrap_or(0));
        from_px(self.pitch).max(mean / 24).max(longest / 400)
    }
}
