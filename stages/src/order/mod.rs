//! The `order` stage: Pupyrev, Nachmanson, Bereg and Holroyd's path ordering, on whole segments.
//!
//! Precondition: each route has at least one segment, and its segments alternate between the axes.
//! Postcondition: the ranks order each line totally. Once the segments are spread in that order, two routes
//! cross at most once on each stretch that they share, and only if they leave it on other sides than they
//! entered. No bend is added, since a segment keeps one rank over its whole length.

mod bundles;
mod segments;
mod strands;
#[cfg(test)]
pub(crate) mod tests;

use orthopipe_schemas::{Kind, Orders, Paths};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::model::Model;
use crate::{Inputs, Output, Reads, Stage, StageError};
use segments::Segments;

/// Orders the paths that share a segment.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Order {}

impl Stage for Order {
    const NAME: &'static str = "order";
    const WRITES: &'static [Kind] = &[Kind::Orders];

    fn reads(&self) -> Reads {
        Reads { required: &[Kind::Graph, Kind::Paths], optional: &[Kind::Nesting] }
    }

    fn run(&self, inputs: &Inputs<'_>) -> Result<Output, StageError> {
        Ok(Output::of(order(&Model::of(inputs)?, inputs.get()?)?))
    }
}

/// Ranks the segments of `paths`.
pub(crate) fn order(graph: &Model, paths: &Paths) -> Result<Orders, StageError> {
    let segments = Segments::of(paths)?;
    let bundles = bundles::find(&segments);
    let strands = strands::find(graph, &segments, &bundles);
    let ranks = bundles::rank(&segments, &bundles, &strands);
    Ok(Orders { ranks: paths.routes.ids().map(|edge| segments.of_edge(edge).map(|id| ranks[id]).collect()).collect() })
}
