//! The `separate` stage.

use orthopipe_schemas::Kind;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Inputs, Output, Reads, Stage, StageError};

/// Moves boxes apart until none overlap.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Separate {}

impl Stage for Separate {
    const NAME: &'static str = "separate";
    const WRITES: &'static [Kind] = &[Kind::Placement];

    fn reads(&self) -> Reads {
        Reads { required: &[Kind::Placement], optional: &[] }
    }

    fn run(&self, _inputs: &Inputs<'_>) -> Result<Output, StageError> {
        unimplemented!("separate")
    }
}
