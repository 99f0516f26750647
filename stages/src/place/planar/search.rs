//! Draws a connected graph in several ways, and keeps the best.

use orthopipe_schemas::{Coord, Graph};
use rayon::prelude::*;

use super::budget::DrawingBudget;
use super::bundles::Bundles;
use super::compact::Geometry;
use super::cost::layout_cost;
use super::crossings::Solutions;
use super::embed::{Network, embed};
use super::form::{Form, form, relieve};
use super::random;
use crate::model::{Layout, Prices};
use crate::place::Task;

/// The number of candidates that are finished.
const FINALISTS: usize = 2;
/// The passes of compaction after which drawings are compared.
const ROUGH_PASSES: usize = 2;
/// How far from the heaviest the outer face of the later candidates may be.
const DARING: f64 = 0.5;

struct Candidate {
    network: Network,
    form: Form,
    geometry: Geometry,
}

pub(super) fn draw(graph: &Graph, Task { seed, effort, prices }: Task) -> Layout {
    let bundles = Bundles::new(graph);
    let solutions = Solutions::search(&bundles, seed, effort);
    let budget = DrawingBudget::new(effort, graph.nodes.len() + solutions.crossing_count());
    let cost = |geometry: &Geometry| layout_cost(&geometry.layout(graph, &bundles), graph, prices);
    let rank =
        |candidate: &Candidate| candidate.network.vertex_count() as Coord * prices.crossing + cost(&candidate.geometry);

    let propose = |index| Candidate::new(&bundles, &solutions, index, random(seed, index as u64));
    let mut candidates: Vec<Candidate> = (0..budget.candidates).into_par_iter().map(propose).collect();
    candidates.sort_by_cached_key(rank);
    candidates.truncate(FINALISTS);
    candidates.par_iter_mut().for_each(|candidate| candidate.finish(&bundles, budget, prices, cost));
    candidates.into_iter().min_by_key(rank).expect("there is a candidate").geometry.layout(graph, &bundles)
}

impl Candidate {
    fn new(bundles: &Bundles, solutions: &Solutions, index: usize, mut random: fastrand::Rng) -> Candidate {
        let daring = if index < FINALISTS { 0.0 } else { DARING };
        let embedding = embed(bundles, solutions.crossings(bundles, index), daring, &mut random);
        let form = form(bundles, &embedding, &mut random);
        let geometry = rough_drawing(bundles, &embedding.network, &form);
        Candidate { network: embedding.network, form, geometry }
    }

    fn finish(&mut self, bundles: &Bundles, budget: DrawingBudget, prices: Prices, cost: impl Fn(&Geometry) -> Coord) {
        let (mut least, mut worse) = (cost(&self.geometry), None);
        for _ in 0..budget.reliefs {
            let latest = worse.as_ref().unwrap_or(&self.geometry);
            if !relieve(&mut self.form, bundles, &self.network, prices, |dart| latest.port(dart)) {
                break;
            }
            let geometry = rough_drawing(bundles, &self.network, &self.form);
            match cost(&geometry) {
                cost if cost < least => (least, self.geometry, worse) = (cost, geometry, None),
                _ => worse = Some(geometry),
            }
        }
        self.geometry.compact(bundles, budget.passes);
    }
}

fn rough_drawing(bundles: &Bundles, network: &Network, form: &Form) -> Geometry {
    let mut geometry = Geometry::new(bundles, network, form);
    geometry.compact(bundles, ROUGH_PASSES);
    geometry
}
