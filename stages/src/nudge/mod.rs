//! The `nudge` stage.

use orthopipe_schemas::Kind;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Inputs, Output, Reads, Stage, StageError};

/// Spaces and compacts the drawing by linear programs.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Nudge {}

impl Stage for Nudge {
    const NAME: &'static str = "nudge";
    const WRITES: &'static [Kind] = &[Kind::Drawing];

    fn reads(&self) -> Reads {
        Reads { required: &[Kind::Graph, Kind::Placement, Kind::Paths, Kind::Orders], optional: &[] }
    }

    fn run(&self, _inputs: &Inputs<'_>) -> Result<Output, StageError> {
        unimplemented!("nudge")
    }
}
