//! The `refine` stage: simulated annealing of boxes and routes together, on a lattice.
//!
//! Precondition: boxes and routes that meet only where routes cross or share a port, as the placers give them.
//! Postcondition: the same, and without crossings if there were none. Ports keep their rules, and unless the drawing is
//! folded, edges that followed the flow still do. A component that lacks a route or breaks a port rule is not searched.

mod anneal;
mod bars;
mod board;
mod branches;
mod canvas;
mod compact;
mod cost;
mod facts;
mod fold;
mod inertia;
mod label_room;
mod lattice;
mod moves;
mod nets;
mod parting;
mod pattern;
mod pressure;
mod propose;
mod regrow;
mod router;
mod rows;
mod schedule;
mod sketch;
mod splice;
mod terminals;
#[cfg(test)]
mod tests;
mod ties;

use orthopipe_schemas::{Axis, Coord, Direction, Kind, Message, NodeId, Paths, Placement, Subject, from_px};
use rayon::prelude::*;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use self::board::Board;
use self::compact::{Lean, compact};
use self::cost::Tariff;
use self::facts::Facts;
use self::schedule::{FULL_SEARCH_NODES, Schedule};
use self::sketch::Sketch;
use crate::model::{Layout, Model, Packing, PortRules, Prices};
use crate::support::{ASPECT, within};
use crate::{Effort, Inputs, Output, Reads, Stage, StageError};

/// With more nodes than this, the search has less than a third of its usual work.
const LARGE_NETWORK: usize = 2_000;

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
    /// Folds a drawing that is too long in the direction of its flow, so that it comes near the aspect.
    pub fold: bool,
}

impl Default for Refine {
    fn default() -> Refine {
        let effort = Effort::default();
        Refine {
            seed: 0,
            effort,
            crossing_weight: 1.0,
            bend_weight: 1.0,
            area_weight: 1.0,
            aspect: 1.0,
            pitch: 12.0,
            fold: false,
        }
    }
}

impl Stage for Refine {
    const NAME: &'static str = "refine";
    const WRITES: &'static [Kind] = &[Kind::Placement, Kind::Paths];

    fn reads(&self) -> Reads {
        Reads {
            required: &[Kind::Graph, Kind::Placement],
            optional: &[Kind::Nesting, Kind::Rules, Kind::Outlines, Kind::Constraints, Kind::Hints, Kind::Paths],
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
        if model.hints().is_unchanged {
            return Ok(Output::of(placement.clone()).and(paths.clone()));
        }
        let prices = self.prices()?.for_search(model.has_bound_ports(), placement.flow.is_some());
        // The search of a large network is too short to win back the crossings and bends that it would trade away.
        let prices = match model.nodes.len() {
            _ if placement.flow.is_some() || model.is_steered() => prices,
            nodes if nodes > LARGE_NETWORK => prices.dearer(100, 4),
            nodes if nodes > FULL_SEARCH_NODES => prices.dearer(10, 1),
            _ => prices,
        };
        let tariff = Tariff::new(prices, self.aspect, placement.flow.is_some());
        let packing = Packing { gap: 2 * from_px(self.pitch), aspect: self.aspect, is_roomy: false };
        let (drawing, warnings) = model.draw_parts(packing, |part| {
            let (given, tariff) = (part.layout(placement, paths), tariff.for_component(&part.model));
            let (mut layout, warnings) =
                match self.refine(&part.model, &given, placement.flow, tariff, model.nodes.len()) {
                    Ok(refined) => (refined.unwrap_or(given), Vec::new()),
                    Err(warning) => (given, vec![warning]),
                };
            if let Some(flow) = placement.flow.filter(|_| self.fold && !part.model.is_steered()) {
                layout = fold::fold(layout, flow, self.aspect);
            }
            Ok((layout.into(), warnings))
        })?;
        let unfolded =
            (self.fold && model.is_constrained()).then(|| Message::new("what has constraints is not folded", []));
        Ok(Layout::from(drawing).into_output(placement.flow).warning(warnings).warning(unfolded))
    }
}

impl Refine {
    fn prices(&self) -> Result<Prices, StageError> {
        Prices::weighted(self.crossing_weight, self.bend_weight, self.area_weight)
    }

    /// `None` if `layout` is best left as it is, and a warning if it is at fault.
    fn refine(
        &self,
        graph: &Model,
        layout: &Layout,
        flow: Option<Direction>,
        tariff: Tariff,
        all_nodes: usize,
    ) -> Result<Option<Layout>, Message> {
        let is_routed = !graph.is_nested() || layout.routes.iter().all(|route| !route.is_empty());
        let schedule = Schedule::new(self.effort, graph.nodes.len(), all_nodes, flow.is_some());
        // The search does not keep the order of the edges round a box.
        let has_ordered_edges =
            flow.is_some() && graph.sequences().iter().any(|sequence| sequence.is_firm && sequence.hub.is_some());
        let Some(schedule) = schedule.filter(|_| is_routed && !graph.edges.is_empty() && !has_ordered_edges) else {
            return Ok(None);
        };
        let pitch = self.pitch_for(graph);
        let Some(facts) = Facts::new(graph, layout, flow, pitch).filter(canvas::can_mark) else {
            return Ok(None);
        };
        let snap = |sketch: Sketch, lean: Lean| {
            let mut sketch = sketch.with_labels(&facts)?;
            sketch.homes.clone_from(&facts.inertia.homes);
            Axis::BOTH.into_iter().try_for_each(|axis| compact(&facts, &tariff, &mut sketch, axis, lean, 0))?;
            sketch.feel_at_home();
            Some(sketch)
        };
        // Boxes are seldom square, so a drawing that is free to turn may fit better mirrored in its diagonal.
        let sketch =
            Sketch::ranked(&facts, layout).and_then(|sketch| parting::part(&facts, sketch)).and_then(|upright| {
                let mirrored = (facts.is_free && !graph.is_steered()).then(|| upright.transposed());
                let (upright, mirrored) = rayon::join(|| snap(upright, Lean::Low), || snap(mirrored?, Lean::Low));
                upright.into_iter().chain(mirrored).min_by_key(|sketch| tariff.total(&facts, sketch, 0))
            });
        if sketch.as_ref().is_some_and(|sketch| !Board::can_hold(sketch)) {
            return Ok(None);
        }
        let Some(board) = sketch.and_then(|sketch| Board::new(&facts, tariff, sketch)) else {
            let text = "the component of {} is not refined: its boxes or routes overlap, or a route is not orthogonal";
            // Round ports, a placer may leave a route that meets itself, for nudging to sort out.
            return if facts.is_free && flow.is_none() && !graph.is_steered() {
                Err(Message::new(text, [Subject::Node(NodeId(0))]))
            } else {
                Ok(None)
            };
        };
        // The search would stagger the rows of a tree to save a little area.
        if !graph.is_steered()
            && board.first_crossings == 0
            && flow.is_some_and(|flow| graph.is_tidy_tree(flow, &layout.boxes))
        {
            return Ok(None);
        }
        let schedule = if graph.has_hints() {
            schedule.after_edit(graph.nodes.len())
        } else if graph.has_bound_ports() {
            schedule.for_circuit(board.first_crossings, graph.nodes.len())
        } else if facts.is_free {
            schedule.for_free_boxes()
        } else {
            schedule
        };
        let seeds = (0..schedule.candidates).into_par_iter().map(|run| self.seed.wrapping_add(run << 32));
        let runs: Vec<_> = seeds.map(|seed| anneal::anneal(board.clone(), &schedule, seed)).collect();
        // A regular pattern reads so much better that it may cost half as much again.
        let is_free_to_choose = !graph.is_steered() && !graph.has_wishes();
        let patterns = if is_free_to_choose { pattern::patterns(&facts, self.aspect) } else { Vec::new() };
        let patterns = patterns.into_iter().filter_map(|sketch| snap(sketch, Lean::Centred));
        let patterns = patterns.map(|sketch| (tariff.total(&facts, &sketch, 0) * 2 / 3, sketch));
        let best = runs.into_iter().chain(patterns).min_by_key(|&(cost, _)| cost);
        // The rows of a small layered drawing also read well, so they stay unless the search saves 4%; in a flowchart, and
        // under hints or constraints, 15%.
        let has_rows = facts.rows.iter().any(|row| !row.is_empty());
        let is_deliberate = graph.has_decisions() || !is_free_to_choose;
        let worth = match () {
            () if graph.has_hints() => board.total_cost(),
            () if has_rows && graph.pins().nth(1).is_none() => {
                board.total_cost() * if is_deliberate { 85 } else { 96 } / 100
            }
            () => i64::MAX,
        };
        Ok(best.filter(|&(cost, _)| cost < worth).map(|(_, sketch)| sketch.layout(graph, &facts, pitch)))
    }

    /// Large boxes get a coarser lattice, since the time of a move grows with the points that a box takes.
    fn pitch_for(&self, graph: &Model) -> Coord {
        let sides = graph.nodes.iter().map(|node| node.size.width + node.size.height);
        let (mean, longest) = (sides.clone().sum::<Coord>() / graph.nodes.len() as Coord, sides.max().unwrap_or(0));
        let pitch = from_px(self.pitch).max(mean / 24).max(longest / 400);
        // What fits between two pins on the lattice must surely fit in the drawing.
        if graph.pins().nth(1).is_some() { pitch * 9 / 8 } else { pitch }
    }
}
