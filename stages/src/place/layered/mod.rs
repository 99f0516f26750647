//! Layered placement after Sugiyama, Tagawa and Toda, with ports and orthogonal routes.
//!
//! Every step works in a [`View`] in which edges flow down. Each component is laid out several times, from
//! other layers and orders, and the cheapest result is kept.

mod abreast;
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
mod precedence;
mod ranks;
mod routes;
mod search;
mod side_exits;
mod sifting;
mod springs;
mod stacking;
#[cfg(test)]
mod tests;
mod tracks;
mod turned;
mod unfold;
mod upward;
mod view;

use super::Task;
use crate::model::{Layout, Model, Packing, PortRules};
pub(super) use view::View;

pub(super) fn place(model: &Model, view: View, task: Task) -> Layout {
    let task = Task { prices: task.prices.for_ports(model.has_bound_ports()), ..task };
    let in_view = |model: &Model, view: View| {
        let mut layout = search::best_layout(model, view, task);
        layout.transform(|point| view.outward(point));
        layout
    };
    model.place_parts(Packing::PROVISIONAL, |part| turned::lay_out(part, view, in_view))
}
