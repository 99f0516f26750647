//! How much a stage searches.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// How much to search. Effort is counted in steps, never in seconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Effort {
    /// Little search.
    Fast,
    /// As much as fits interactive use.
    #[default]
    Normal,
    /// Up to twenty times as much.
    Best,
}
