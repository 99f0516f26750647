//! Draws a connected graph in several ways, and keeps the best.

use orthopipe_schemas::{Coord, Graph};
use rayon::prelude::*;

use super::budget::{CrossingBudget, DrawingBudget};
use super::bundles::Bundles;
use super::compact::Geometry;
use super::cost::layout_cost;
use super::crossings::{Fenced, Solutions, planarise};
use super::embed::{Embedding, Network, embed, embed_fenced};
use super::form::{Form, form, relieve};
use super::random;
use crate::model::{Layout, Prices};
use crate::place::Task;

/// The number of candidates whose outer face is the heaviest.
const CAUTIOUS: usize = 2;
/// How far from the heaviest the outer face of the later candidates may be.
const DARING: f64 = 0.5;

struct Candidate {
    network: Network,
    form: Form,
    geometry: Geometry,
}

/// Precondition: the graph is connected, be it only through the crossings with its fences.
pub(super) fn draw(graph: &Graph, bundles: &Bundles, task: Task) -> Layout {
    if bundles.fences.is_empty() {
        let solutions = Solutions::search(bundles, task.seed, task.effort);
        let embed = |index, daring, random: &mut _| embed(bundles, solutions.crossings(bundles, index), daring, random);
        return best_drawing(graph, bundles, task, solutions.crossing_count(), embed);
    }
    let budget = CrossingBudget::new(task.effort, bundles.ends.len());
    let runs = (0..budget.runs).into_par_iter().map(|run| planarise(bundles, random(task.seed, run), budget));
    let mut runs: Vec<Fenced> = runs.collect();
    let least = runs.iter().map(|run| run.cost).min();
    runs.retain(|run| Some(run.cost) == least);
    let embed = |index: usize, daring, random: &mut _| embed_fenced(bundles, &runs[index % runs.len()], daring, random);
    best_drawing(graph, bundles, task, runs[0].crossings.count as usize, embed)
}

/// `embed` is given the number of a candidate, and how daring it may be.
fn best_drawing(
    graph: &Graph,
    bundles: &Bundles,
    Task { seed, effort, prices }: Task,
    crossings: usize,
    embed: impl Fn(usize, f64, &mut fastrand::Rng) -> Embedding + Sync,
) -> Layout {
    let budget = DrawingBudget::new(effort, graph.nodes.len() + crossings);
    let cost = |geometry: &Geometry| layout_cost(&geometry.layout(graph, bundles), graph, prices);
    let rank =
        |candidate: &Candidate| candidate.network.vertex_count() as Coord * prices.crossing + cost(&candidate.geometry);

    let propose = |index: usize| {
        let mut random = random(seed, index as u64);
        let embedding = embed(index, if index < CAUTIOUS { 0.0 } else { DARING }, &mut random);
        let form = form(bundles, &embedding, &mut random);
        Candidate {
            geometry: rough_drawing(bundles, &embedding.network, &form, budget),
            network: embedding.network,
            form,
        }
    };
    let mut candidates: Vec<Candidate> = (0..budget.candidates).into_par_iter().map(propose).collect();
    candidates.sort_by_cached_key(rank);
    candidates.truncate(budget.finalists);
    candidates.par_iter_mut().for_each(|candidate| candidate.finish(bundles, budget, prices, cost));
    candidates.into_iter().min_by_key(rank).expect("there is a candidate").geometry.layout(graph, bundles)
}

impl Candidate {
    fn finish(&mut self, bundles: &Bundles, budget: DrawingBudget, prices: Prices, cost: impl Fn(&Geometry) -> Coord) {
        let (mut least, mut worse) = (cost(&self.geometry), None);
        for _ in 0..budget.reliefs {
            let latest = worse.as_ref().unwrap_or(&self.geometry);
            if !relieve(&mut self.form, bundles, &self.network, prices, |dart| latest.port(dart)) {
                break;
            }
            let geometry = rough_drawing(bundles, &self.network, &self.form, budget);
            match cost(&geometry) {
                cost if cost < least => (least, self.geometry, worse) = (cost, geometry, None),
                _ => worse = Some(geometry),
            }
        }
        self.geometry.compact(bundles, budget.passes);
    }
}

fn rough_drawing(bundles: &Bundles, network: &Network, form: &Form, budget: DrawingBudget) -> Geometry {
    let mut geometry = Geometry::new(bundles, network, form);
    geometry.compact(bundles, budget.rough_passes);
    geometry
}
