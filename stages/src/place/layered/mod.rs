//! Layered placement after Sugiyama, Tagawa and Toda, with ports and orthogonal routes.
//!
//! Every step works in a [`View`] in which edges flow down. Each component is laid out several times, from
//! other layers and orders, and the cheapest result is kept.

mod alignment;
mod arrangement;
mod budget;
mod bundles;
mod columns;
mod cycles;
mod exits;
mod hierarchy;
mod layers;
mod ordering;
mod routes;
mod side_exits;
mod sifting;
mod springs;
mod stacking;
#[cfg(test)]
mod tests;
mod tracks;
mod turned;
mod unfold;
mod view;

use orthopipe_schemas::{Coord, Direction, EdgeId, simplify, to_px};
use rayon::prelude::*;

use super::Task;
use crate::model::{Layout, Model, Packing, Prices};
use budget::Budget;
use hierarchy::Hierarchy;
use unfold::{Unfolded, unfold};
use view::View;

/// A crossing is as bad as this many edges against the flow.
const REVERSALS_PER_CROSSING: Coord = 2;

/// The layout and its flow. Without a `direction`, edges flow the way that suits the sides of their ports.
pub(super) fn place(model: &Model, direction: Option<Direction>, task: Task) -> (Layout, Direction) {
    let view = View::new(model, direction);
    let in_view = |model: &Model, view: View| {
        let mut layout = best_layout(model, view, task);
        layout.transform(|point| view.outward(point));
        layout
    };
    (model.place_parts(Packing::PROVISIONAL, |part| turned::lay_out(part, view, in_view)), view.flow)
}

/// The cost of the bends, edge length and area.
fn layout_cost(layout: &Layout, prices: Prices) -> Coord {
    let size = layout.bounds().size();
    layout.bends() * prices.bend + layout.length() + (to_px(size.width) * to_px(size.height) * prices.area) as Coord
}

fn best_layout(graph: &Model, view: View, Task { seed, effort, prices }: Task) -> Layout {
    let wanted = view.wanted_arcs(graph);
    let natural = cycles::break_naturally(graph, &wanted);
    let natural_reversals = cycles::count_reversed(&wanted, &natural);
    let first = unfold(graph, view, &natural, None);
    let budget = Budget::new(effort, first.size());

    let attempt = |attempt: usize| {
        let mut random = fastrand::Rng::with_seed(seed ^ ((attempt as u64) << 32));
        // Where the input asks for a flow, each cycle must start at the node that the input starts it with.
        let may_start_elsewhere = attempt % 2 == 1 && !view.is_asked_for;
        let other_arcs = may_start_elsewhere.then(|| cycles::break_greedily(graph.nodes.len(), &wanted, &mut random));
        let arcs = other_arcs.as_ref().unwrap_or(&natural);
        let varied = (attempt > 0).then(|| unfold(graph, view, arcs, Some(&mut random)));
        let (layout, crossings) = lay_out(varied.as_ref().unwrap_or(&first), view, &budget, prices, &mut random);
        // Breaking cycles elsewhere must pay off in crossings, so it never counts as fewer reversals.
        let reversals = cycles::count_reversed(&wanted, arcs).max(natural_reversals) + usize::from(*arcs != natural);
        let flaws =
            crossings as Coord * prices.crossing + reversals as Coord * Prices::USUAL.crossing / REVERSALS_PER_CROSSING;
        (flaws.saturating_add(layout_cost(&layout, prices)), layout)
    };
    let (first_cost, first) = attempt(0);
    let others = (1..budget.attempts).into_par_iter().map(|number| (attempt(number), number));
    // The first attempt keeps the input's order where it can, which is worth a bend.
    match others.min_by_key(|&((score, _), number)| (score, number)) {
        Some(((score, layout), _)) if score < first_cost - Prices::USUAL.bend => layout,
        _ => first,
    }
}

/// Returns the layout on the given layers, and the number of its crossings.
fn lay_out(flat: &Unfolded, view: View, budget: &Budget, prices: Prices, random: &mut fastrand::Rng) -> (Layout, u64) {
    let mut exits = exits::assign(flat, view);
    let hierarchy = Hierarchy::new(flat, &exits);
    let (arrangement, crossings) = ordering::minimise_crossings(&hierarchy, budget, random);
    let bundles = bundles::find(&hierarchy, &arrangement);
    let mut columns = columns::assign(&hierarchy, &arrangement, &exits, &bundles, prices);
    side_exits::open(&hierarchy, &arrangement, &mut exits, &mut columns);
    let tracks = tracks::assign(&hierarchy, &bundles, &columns);
    let Layout { boxes, routes } = routes::draw(&hierarchy, &arrangement, &exits, &columns, &tracks);
    let joined =
        flat.pieces.iter().map(|pieces| simplify(pieces.clone().flat_map(|piece| &routes[EdgeId(piece)]).copied()));
    let boxes = boxes.iter().take(boxes.len() - 2 * flat.interiors.len()).copied().collect();
    (Layout { boxes, routes: joined.collect() }, crossings)
}
