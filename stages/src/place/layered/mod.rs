//! Layered placement after Sugiyama, Tagawa and Toda, with ports and orthogonal routes.
//!
//! Every step works in a [`Frame`] in which edges flow down. Each component is laid out several times, from
//! other layers and orders, and the cheapest result is kept.

mod alignment;
mod arrangement;
mod budget;
mod bundles;
mod columns;
mod cycles;
mod frame;
mod groups;
mod hierarchy;
mod layers;
mod ordering;
mod routes;
mod seats;
mod side_exits;
mod sifting;
mod springs;
mod stacking;
#[cfg(test)]
mod tests;
mod tracks;

use orthopipe_schemas::{Coord, Direction, Graph, IdVec, NodeId, PX, Paths, Placement, Rect};
use rayon::prelude::*;

use crate::layout::{Layout, assemble};
use crate::pack::pack;
use crate::{Effort, components};
use budget::Budget;
use frame::Frame;
use hierarchy::Hierarchy;

/// The distance kept between objects. Nudging sets the final one.
const GAP: Coord = 12 * PX;

/// A crossing is as bad as this many edges against the flow.
const REVERSALS_PER_CROSSING: u64 = 2;
/// What a bend costs, in pixels of edge length.
const BEND_COST: i64 = 60;
/// This many square pixels cost as much as one pixel of edge length.
const AREA_PER_COST: i64 = 100;

/// Without a `direction`, edges flow the way that suits the sides of their ports.
pub(super) fn place(graph: &Graph, direction: Option<Direction>, seed: u64, effort: Effort) -> (Placement, Paths) {
    let frame = Frame::new(graph, direction);
    let parts = components::split(graph);
    let layouts: Vec<Layout> =
        parts.par_iter().map(|part| turned(best_layout(&part.graph, frame, seed, effort), frame)).collect();

    let offsets = pack(&layouts.iter().map(Layout::bounds).collect::<Vec<_>>(), 2 * GAP, 1.0);
    let (placement, paths) = assemble(graph, &parts, &layouts, &offsets);
    (Placement { flow: Some(frame.flow), ..placement }, paths)
}

/// The cost of the bends, edge length and area.
fn layout_cost(layout: &Layout) -> i64 {
    let segments = layout.routes.iter().flat_map(|route| route.windows(2));
    let size = layout.bounds().size();
    let area = (size.width / PX).saturating_mul(size.height / PX);
    segments.map(|ends| BEND_COST + ends[0].manhattan(ends[1]) / PX).sum::<i64>() + area / AREA_PER_COST
}

fn turned(mut layout: Layout, frame: Frame) -> Layout {
    layout
        .boxes
        .iter_mut()
        .for_each(|rect| *rect = Rect::between(frame.outward(rect.min()), frame.outward(rect.max())));
    layout.routes.iter_mut().flatten().for_each(|corner| *corner = frame.outward(*corner));
    layout
}

fn best_layout(graph: &Graph, frame: Frame, seed: u64, effort: Effort) -> Layout {
    let wanted = frame.wanted_arcs(graph);
    let natural = cycles::break_naturally(graph.nodes.len(), &wanted);
    let natural_reversals = cycles::count_reversed(&wanted, &natural);
    let natural_layers = layers::assign(graph.nodes.len(), &natural, None);
    let budget = Budget::new(effort, graph.nodes.len() + layers::total_span(&natural, &natural_layers));

    let attempt = |attempt: usize| {
        let mut random = fastrand::Rng::with_seed(seed ^ ((attempt as u64) << 32));
        // Who asks for a flow expects cycles to start where the input starts them.
        let may_start_elsewhere = attempt % 2 == 1 && !frame.is_asked_for;
        let other_arcs = may_start_elsewhere.then(|| cycles::break_greedily(graph.nodes.len(), &wanted, &mut random));
        let arcs = other_arcs.as_ref().unwrap_or(&natural);
        let varied = (attempt > 0).then(|| layers::assign(graph.nodes.len(), arcs, Some(&mut random)));
        let (layout, crossings) =
            lay_out(graph, frame, varied.as_ref().unwrap_or(&natural_layers), &budget, &mut random);
        // Another start has to save crossings; fewer reversals earn it nothing.
        let reversals = cycles::count_reversed(&wanted, arcs).max(natural_reversals) + usize::from(*arcs != natural);
        ((crossings * REVERSALS_PER_CROSSING + reversals as u64, layout_cost(&layout)), layout)
    };
    let ((first_flaws, first_cost), first) = attempt(0);
    let others = (1..budget.attempts).into_par_iter().map(|number| (attempt(number), number));
    // The first attempt keeps the input's order where it can, which is worth a bend or two.
    match others.min_by_key(|&((score, _), number)| (score, number)) {
        Some(((score, layout), _)) if score < (first_flaws, first_cost - 2 * BEND_COST) => layout,
        _ => first,
    }
}

/// Returns the layout on the given layers, and the number of its crossings.
fn lay_out(
    graph: &Graph,
    frame: Frame,
    layers: &IdVec<NodeId, u32>,
    budget: &Budget,
    random: &mut fastrand::Rng,
) -> (Layout, u64) {
    let mut seats = seats::assign(graph, frame, layers);
    let hierarchy = Hierarchy::new(graph, &seats, layers);
    let (arrangement, crossings) = ordering::minimise_crossings(&hierarchy, budget, random);
    let bundles = bundles::find(&hierarchy, &arrangement);
    let mut columns = columns::assign(&hierarchy, &arrangement, &seats, &bundles);
    side_exits::open(&hierarchy, &arrangement, &mut seats, &mut columns);
    let tracks = tracks::assign(&hierarchy, &bundles, &columns);
    (routes::draw(&hierarchy, &arrangement, &seats, &columns, &tracks), crossings)
}
