//! The `connect` stage.

use orthopipe_schemas::Kind;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Inputs, Output, Reads, Stage, StageError};

/// Routes edges around fixed boxes, charging for crossings and bends.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Connect {}

impl Stage for Connect {
    const NAME: &'static str = "connect";
    const WRITES: &'static [Kind] = &[Kind::Paths];

    fn reads(&self) -> Reads {
        Reads { required: &[Kind::Graph, Kind::Placement], optional: &[Kind::Paths] }
    }

    fn run(&self, _inputs: &Inputs<'_>) -> Result<Output, StageError> {
        unimplemented!("connect")
    }
}
