//! The `ports` stage.

use orthopipe_schemas::Kind;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Inputs, Output, Reads, Stage, StageError};

/// Gives each edge end a side and a position.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct AssignPorts {}

impl Stage for AssignPorts {
    const NAME: &'static str = "ports";
    const WRITES: &'static [Kind] = &[Kind::Ports];

    fn reads(&self) -> Reads {
        Reads { required: &[Kind::Graph, Kind::Placement], optional: &[] }
    }

    fn run(&self, _inputs: &Inputs<'_>) -> Result<Output, StageError> {
        unimplemented!("ports")
    }
}
