//! The `order` stage.

use orthopipe_schemas::Kind;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Inputs, Output, Reads, Stage, StageError};

/// Orders the paths that share a segment.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Order {}

impl Stage for Order {
    const NAME: &'static str = "order";
    const WRITES: &'static [Kind] = &[Kind::Orders];

    fn reads(&self) -> Reads {
        Reads { required: &[Kind::Graph, Kind::Paths], optional: &[] }
    }

    fn run(&self, _inputs: &Inputs<'_>) -> Result<Output, StageError> {
        unimplemented!("order")
    }
}
