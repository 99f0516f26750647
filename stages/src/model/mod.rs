//! What is to be drawn, as every algorithm sees it. No algorithm cares which artifact a fact came from.

mod ink;
mod layout;
mod nesting;
mod pack;
mod parts;
mod port_rules;
mod prices;
mod seats;
mod shares;

use orthopipe_schemas::{Graph, Nesting, Outlines, Rules};

use crate::{Inputs, StageError};
pub(crate) use layout::Layout;
pub(crate) use nesting::{Region, TITLE_MARGIN};
pub(crate) use parts::{Packing, Part};
pub(crate) use port_rules::{Binding, PortRules, clockwise};
pub(crate) use prices::{GAP, Prices};
pub(crate) use seats::{Seat, SeatId, Seats, spread};

/// The graph, to which it dereferences, with all else that the input says of it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Model {
    graph: Graph,
    nesting: Nesting,
    rules: Rules,
    outlines: Outlines,
    tree: nesting::Tree,
}

impl Model {
    pub(crate) fn of(inputs: &Inputs<'_>) -> Result<Model, StageError> {
        let model = Model::new(inputs.get::<Graph>()?.clone(), inputs.optional().cloned().unwrap_or_default());
        Ok(model.asking(inputs.optional().cloned().unwrap_or_default(), inputs.optional().cloned().unwrap_or_default()))
    }

    pub(crate) fn new(graph: Graph, nesting: Nesting) -> Model {
        Model { tree: nesting::Tree::new(&graph, &nesting), graph, nesting, ..Model::default() }
    }

    /// This model with `rules` and `outlines` in place of its own.
    pub(crate) fn asking(self, rules: Rules, outlines: Outlines) -> Model {
        Model { rules, outlines, ..self }
    }

    /// This model with another graph, in which all elements of its own have kept their ids.
    pub(crate) fn with_graph(&self, graph: Graph) -> Model {
        Model::new(graph, self.nesting.clone()).asking(self.rules.clone(), self.outlines.clone())
    }

    /// For changes that leave the members of groups and the ends of edges alone.
    pub(crate) fn graph_mut(&mut self) -> &mut Graph {
        &mut self.graph
    }

    /// The frames as the artifact has them.
    pub(crate) fn nesting(&self) -> &Nesting {
        &self.nesting
    }

    pub(crate) fn rules(&self) -> &Rules {
        &self.rules
    }

    pub(crate) fn outlines(&self) -> &Outlines {
        &self.outlines
    }
}

impl From<&Graph> for Model {
    fn from(graph: &Graph) -> Model {
        Model::new(graph.clone(), Nesting::default())
    }
}

impl std::ops::Deref for Model {
    type Target = Graph;
    fn deref(&self) -> &Graph {
        &self.graph
    }
}
