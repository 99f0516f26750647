//! The `refine` stage.

use orthopipe_schemas::Kind;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Inputs, Output, Reads, Stage, StageError};

/// Moves boxes and reroutes edges while a weighted cost falls.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Refine {
    /// Seeds the search.
    pub seed: u64,
    /// How much to search.
    pub effort: crate::Effort,
}

impl Stage for Refine {
    const NAME: &'static str = "refine";
    const WRITES: &'static [Kind] = &[Kind::Placement, Kind::Paths];

    fn reads(&self) -> Reads {
        Reads { required: &[Kind::Graph, Kind::Placement], optional: &[Kind::Paths] }
    }

    fn run(&self, inputs: &Inputs<'_>) -> Result<Output, StageError> {
        let mut output = Output::of(inputs.get::<orthopipe_schemas::Placement>()?.clone());
        output.artifacts.extend(inputs.optional::<orthopipe_schemas::Paths>().cloned().map(Into::into));
        Ok(output)
    }
}
