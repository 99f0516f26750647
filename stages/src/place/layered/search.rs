//! Orders a component several times, on other layers, and keeps the cheapest layout that the best orders give.

use std::collections::BTreeSet;

use orthopipe_schemas::{Coord, EdgeId, Id, NodeId, Size, simplify, to_px};
use rayon::prelude::*;

use super::abreast::Teams;
use super::arrangement::Arrangement;
use super::budget::{self, Budget};
use super::columns::{Weight, Wishes};
use super::cycles::{Cycles, count_reversed};
use super::exits::{self, Exits};
use super::hierarchy::Hierarchy;
use super::precedence::Precedence;
use super::ranks::{Ranks, Step};
use super::unfold::{Unfolded, unfold};
use super::view::{Arcs, View};
use super::{bundles, columns, ordering, routes, side_exits, tracks, upward};
use crate::model::{GAP, Layout, Model, PortRules, Prices, Reading};
use crate::place::Task;

/// The main path outweighs the two other branches of a decision.
const MAIN_WEIGHT: u32 = 3;

/// An edge against the flow is as bad as one and a half crossings.
const REVERSAL: Coord = Prices::USUAL.crossing * 3 / 2;

/// Layers and their orders.
struct Attempt {
    flat: Unfolded,
    exits: Exits,
    hierarchy: Hierarchy,
    precedence: Precedence,
    arrangement: Arrangement,
    crossings: u64,
    /// The price of its edges against the flow.
    penalty: Coord,
}

impl Attempt {
    fn new(
        flat: Unfolded,
        view: View,
        random: &mut fastrand::Rng,
        share_of_trunks: f32,
        precedence: impl FnOnce(&Unfolded, &Hierarchy) -> Precedence,
        order: impl FnOnce(&Hierarchy, &Precedence, &mut fastrand::Rng) -> (Arrangement, u64),
    ) -> Attempt {
        let exits = exits::assign(&flat, view);
        let hierarchy = Hierarchy::new(&flat, &exits, || random.f32() < share_of_trunks);
        let precedence = precedence(&flat, &hierarchy);
        let (arrangement, crossings) = order(&hierarchy, &precedence, random);
        Attempt { flat, exits, hierarchy, precedence, arrangement, crossings, penalty: 0 }
    }

    /// A guess at its cost before it has coordinates: its crossings, and a box and a gap for each place in its layers.
    fn estimate(&self, prices: Prices) -> Coord {
        const PLACE: Size = Size::new(2 * GAP, 8 * GAP);
        let widest = self.arrangement.layers.iter().map(<[_]>::len).max().unwrap_or(0);
        let area = (widest * self.hierarchy.layers) as f64 * to_px(PLACE.width) * to_px(PLACE.height) * prices.area;
        let length = self.hierarchy.links.len() as Coord * PLACE.height;
        (self.crossings as Coord).saturating_mul(prices.crossing).saturating_add(self.penalty + length + area as Coord)
    }

    /// The layout, and its cost.
    fn finish(self, model: &Model, reading: &Reading, prices: Prices) -> (Coord, Layout) {
        let Attempt { flat, mut exits, hierarchy, precedence, arrangement, penalty, .. } = self;
        let bundles = bundles::find(&hierarchy, &arrangement);
        let main_path = BTreeSet::from_iter(&reading.main_path);
        let weight = |edge| {
            let (factor, is_main) = (model.link(edge).weight, main_path.contains(&edge));
            Weight { factor: if is_main && reading.insists { factor.max(MAIN_WEIGHT) } else { factor }, is_main }
        };
        let weights = flat.pieces.entries().flat_map(|(edge, pieces)| std::iter::repeat_n(weight(edge), pieces.len()));
        let wishes = Wishes { reading, prices, box_gap: model.distances(GAP).boxes };
        let mut columns = columns::assign(&hierarchy, &arrangement, &exits, &bundles, &weights.collect(), wishes);
        side_exits::open(&hierarchy, &arrangement, &precedence, &mut exits, &mut columns);
        let tracks = tracks::assign(&hierarchy, &bundles, &columns);
        let Layout { boxes, routes } = routes::draw(&hierarchy, &arrangement, &exits, &columns, &tracks);
        let joined =
            flat.pieces.iter().map(|pieces| simplify(pieces.clone().flat_map(|piece| &routes[EdgeId(piece)]).copied()));
        let boxes = boxes.iter().take(boxes.len() - 2 * flat.interiors.len()).copied().collect();
        let layout = Layout { boxes, routes: joined.collect() };

        let (ink, size) = (layout.ink(), layout.bounds().size());
        let area = (to_px(size.width) * to_px(size.height) * prices.area) as Coord;
        // A bend of the main path counts twice.
        let kinks: Coord = main_path.iter().map(|&&edge| layout.routes[edge].len().saturating_sub(2) as Coord).sum();
        let cost = ink
            .crossings
            .saturating_mul(prices.crossing)
            .saturating_add((ink.bends + kinks) * prices.bend + ink.length + area + penalty);
        (cost, layout)
    }
}

pub(super) fn best_layout(model: &Model, view: View, task: Task) -> Layout {
    let mut wanted = view.wanted_arcs(model);
    let teams = Teams::find(model, &mut wanted);
    let cycles = Cycles::new(model, &wanted);
    let natural = cycles.break_naturally();
    let ranks = Ranks::new(model, view, natural.clone(), &teams);
    let first = unfold(model, view, &ranks, &teams, None);
    let has_loose_orders = model.sequences().iter().any(|sequence| !sequence.is_firm);
    let (budget, prices) = (Budget::new(task.effort, first.size()), task.prices);

    let attempt = |number: usize| {
        let mut random = stream(task.seed, number);
        // A flowchart's cycles are always broken at the edges that lead back. Other graphs also try other edges.
        let may_start_elsewhere = number % 2 == 1 && (!view.is_asked_for || model.has_bound_ports());
        let other_arcs = may_start_elsewhere.then(|| cycles.break_anyhow(&mut random)).filter(|arcs| *arcs != natural);
        let flat = if number == 0 {
            first.clone()
        } else {
            let other_ranks = other_arcs.clone().map(|arcs| Ranks::new(model, view, arcs, &teams));
            unfold(model, view, other_ranks.as_ref().unwrap_or(&ranks), &teams, Some(&mut random))
        };
        // A trunk may have to cross what its edges could pass on either side, so some attempts go without a few.
        let share_of_trunks = if number % 3 == 2 { 0.5 } else { 1.0 };
        let precedence = |flat: &_, hierarchy: &_| Precedence::new(model, view, flat, hierarchy, number == 0);
        let attempt =
            Attempt::new(flat, view, &mut random, share_of_trunks, precedence, |hierarchy, precedence, random| {
                ordering::minimise_crossings(hierarchy, precedence, &budget, random)
            });
        // Breaking cycles elsewhere must pay off in crossings.
        let more =
            |arcs: Arcs| count_reversed(&wanted, &arcs).saturating_sub(count_reversed(&wanted, &natural)) as Coord;
        let turning = other_arcs.map_or(0, |arcs| more(arcs) * REVERSAL + Prices::USUAL.crossing / 2);
        // So must leaving the order of the input, where that is asked for.
        let disorder = Coord::from(has_loose_orders && number > 0) * Prices::USUAL.crossing * 3 / 4;
        Attempt { penalty: turning + disorder, ..attempt }
    };
    let (upward, are_ahead) = upward_attempts(model, view, &first, &natural, task);
    let layered = (0..if are_ahead { 0 } else { budget.attempts.max(1 + usize::from(has_loose_orders)) })
        .into_par_iter()
        .map(attempt);
    let mut attempts: Vec<(usize, Attempt)> =
        layered.collect::<Vec<_>>().into_iter().chain(upward).enumerate().collect();
    attempts.sort_by_cached_key(|(_, attempt)| attempt.estimate(prices));
    attempts.truncate(budget.finalists);

    let is_forward = |step: &Step, arc: &[NodeId; 2]| step.ends == *arc && arc[0] != arc[1];
    let reading = model.reading(|edge| is_forward(&ranks.steps[edge.index()], &wanted[edge]));
    let finished = attempts.into_par_iter().map(|(number, attempt)| {
        let (cost, layout) = attempt.finish(model, &reading, prices);
        // The first attempt keeps the input's order where it can, which is worth a bend.
        ((cost - Prices::USUAL.bend * Coord::from(number == 0), number), layout)
    });
    let mut best = finished.min_by_key(|&(score, _)| score).map(|(_, layout)| layout).unwrap_or_default();
    teams.stagger(model, &mut best);
    best
}

fn stream(seed: u64, number: usize) -> fastrand::Rng {
    fastrand::Rng::with_seed(seed ^ ((number as u64) << 32))
}

/// The attempts whose layers follow from their crossings, which know no ports, frames or constraints; and whether they are so far
/// ahead that fixed layers are not worth trying.
fn upward_attempts(model: &Model, view: View, first: &Unfolded, arcs: &Arcs, task: Task) -> (Vec<Attempt>, bool) {
    let nodes = model.nodes.len();
    let is_plain = model.ports.is_empty() && !model.is_nested() && !model.is_constrained() && !model.has_wishes();
    let any_order = |_: &_, _: &_| Precedence::default();
    let plans_for = |crossings: u64| budget::upward(task.effort, nodes, arcs.len(), crossings as usize);
    if !is_plain || !(nodes..upward::MOST_ARCS).contains(&arcs.len()) || plans_for(0).is_none() {
        return (Vec::new(), false);
    }
    let random = || stream(task.seed, 0);
    let mut glance =
        Attempt::new(first.clone(), view, &mut random(), 0.0, any_order, |hierarchy, precedence, random| {
            ordering::minimise_crossings(hierarchy, precedence, &Budget::GLANCE, random)
        });
    // An upward plan leaves about a third of these crossings, and a full search on fixed layers at least half.
    let Some([plans, sweeps]) = plans_for(glance.crossings / 3).filter(|_| glance.crossings > 0) else {
        return (Vec::new(), false);
    };
    glance.crossings /= 2;
    let plan = |number: usize| upward::plan(nodes, arcs, sweeps, &mut stream(task.seed, number));
    let mut plans: Vec<_> = (0..plans).into_par_iter().map(plan).collect();
    let fewest = plans.iter().map(|plan| plan.crossings).min();
    plans.retain(|plan| Some(plan.crossings) == fewest);
    let attempts = plans.into_iter().map(|plan| {
        let flat = Unfolded { layers: plan.layers, ..first.clone() };
        Attempt::new(flat, view, &mut random(), 0.0, any_order, |hierarchy, _, _| {
            ordering::follow(hierarchy, &plan.rows)
        })
    });
    let attempts: Vec<Attempt> = attempts.collect();
    let are_ahead = attempts
        .iter()
        .any(|attempt| attempt.estimate(task.prices) + task.prices.crossing < glance.estimate(task.prices));
    (attempts, are_ahead)
}
