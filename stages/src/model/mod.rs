//! What is to be drawn, as every algorithm sees it. No algorithm cares which artifact a fact came from.

mod bounds;
mod constraints;
mod distances;
mod ink;
mod layout;
mod nesting;
mod overlaps;
mod pack;
mod parts;
mod port_rules;
mod port_ties;
mod prices;
mod reading;
mod seats;
mod shapes;
mod shares;
mod stretch;

use std::collections::BTreeSet;

use orthopipe_schemas::{Constraints, Gaps, Graph, Hints, Nesting, NodeId, Outlines, Rules, Side};

use crate::{Inputs, StageError};
pub(crate) use bounds::{Bound, Firmness, Mark, ROUNDING};
pub(crate) use distances::Distances;
pub(crate) use layout::Layout;
pub(crate) use nesting::{Region, TITLE_MARGIN};
pub(crate) use overlaps::{Hidden, LEAST_GAP, StandIns};
pub(crate) use parts::{Packing, Part};
pub(crate) use port_rules::{Binding, PortBody, PortRules, anchors, clockwise};
pub(crate) use port_ties::Ends;
pub(crate) use prices::{GAP, Prices};
pub(crate) use reading::{Family, Reading};
pub(crate) use seats::{Seat, SeatId, Seats, spread};
pub(crate) use shapes::Silhouette;

/// The graph, to which it dereferences, with all else that the input says of it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Model {
    graph: Graph,
    nesting: Nesting,
    rules: Rules,
    outlines: Outlines,
    constraints: Constraints,
    hints: Hints,
    tree: nesting::Tree,
    /// The sides at which stand-ins were cut out of their boxes.
    cuts: BTreeSet<(NodeId, Side)>,
}

impl Model {
    pub(crate) fn of(inputs: &Inputs<'_>) -> Result<Model, StageError> {
        let model = Model::new(inputs.get::<Graph>()?.clone(), inputs.or_default());
        Ok(model.asking(inputs.or_default(), inputs.or_default()).steered(inputs.or_default(), inputs.or_default()))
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
        let model = Model::new(graph, self.nesting.clone()).asking(self.rules.clone(), self.outlines.clone());
        Model { cuts: self.cuts.clone(), ..model.steered(self.constraints.clone(), self.hints.clone()) }
    }

    /// For changes that leave the members of groups and the ends of edges alone.
    pub(crate) fn graph_mut(&mut self) -> &mut Graph {
        &mut self.graph
    }

    /// The frames as the artifact has them.
    pub(crate) fn nesting(&self) -> &Nesting {
        &self.nesting
    }

    /// Whether it is only boxes and edges.
    pub(crate) fn is_plain(&self) -> bool {
        let asks_nothing =
            self.rules.gaps == Gaps::default() && !self.rules.keeps_sizes && self.outlines.shapes.is_empty();
        asks_nothing && self.ports.is_empty() && self.labels.is_empty() && !self.is_nested()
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
