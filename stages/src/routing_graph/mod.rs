//! The `routing-graph` stage.

use orthopipe_schemas::Kind;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Inputs, Output, Reads, Stage, StageError};

/// Builds the grid on which edges are routed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct BuildRoutingGraph {}

impl Stage for BuildRoutingGraph {
    const NAME: &'static str = "routing-graph";
    const WRITES: &'static [Kind] = &[Kind::RoutingGraph];

    fn reads(&self) -> Reads {
        Reads { required: &[Kind::Graph, Kind::Placement, Kind::Ports], optional: &[] }
    }

    fn run(&self, _inputs: &Inputs<'_>) -> Result<Output, StageError> {
        unimplemented!("routing-graph")
    }
}
