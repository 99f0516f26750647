//! What is to be drawn, as every algorithm sees it. No algorithm cares which artifact a fact came from.

mod layout;
mod pack;
mod parts;
mod port_rules;
mod prices;
mod seats;

use orthopipe_schemas::{Graph, Nesting};

use crate::{Inputs, StageError};
pub(crate) use layout::Layout;
pub(crate) use parts::{Packing, Part};
pub(crate) use port_rules::{Binding, PortRules, clockwise};
pub(crate) use prices::{GAP, Prices};
pub(crate) use seats::{Seat, SeatId, Seats, spread};

/// The graph, to which it dereferences, with all else that the input says of it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Model {
    graph: Graph,
    nesting: Nesting,
}

impl Model {
    pub(crate) fn of(inputs: &Inputs<'_>) -> Result<Model, StageError> {
        Ok(Model { graph: inputs.get::<Graph>()?.clone(), nesting: inputs.optional().cloned().unwrap_or_default() })
    }
}

impl From<&Graph> for Model {
    fn from(graph: &Graph) -> Model {
        Model { graph: graph.clone(), ..Model::default() }
    }
}

impl std::ops::Deref for Model {
    type Target = Graph;
    fn deref(&self) -> &Graph {
        &self.graph
    }
}
