//! The `route` stage.

use orthopipe_schemas::Kind;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Inputs, Output, Reads, Stage, StageError};

/// Finds a shortest path for each edge, then reduces crossings.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Route {}

impl Stage for Route {
    const NAME: &'static str = "route";
    const WRITES: &'static [Kind] = &[Kind::Paths];

    fn reads(&self) -> Reads {
        Reads { required: &[Kind::Ports, Kind::RoutingGraph], optional: &[] }
    }

    fn run(&self, _inputs: &Inputs<'_>) -> Result<Output, StageError> {
        unimplemented!("route")
    }
}
