//! The value of an option that sets a gap.

use orthopipe_schemas::{Coord, from_px, to_px};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A distance from 0 to 10,000 pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "f64", into = "f64")]
#[schemars(inline)]
pub struct Gap(pub(super) Coord);

impl TryFrom<f64> for Gap {
    type Error = GapOutOfRange;
    fn try_from(pixels: f64) -> Result<Gap, GapOutOfRange> {
        (0.0..=10_000.0).contains(&pixels).then(|| Gap(from_px(pixels))).ok_or(GapOutOfRange(pixels))
    }
}

impl From<Gap> for f64 {
    fn from(gap: Gap) -> f64 {
        to_px(gap.0)
    }
}

/// A number of pixels that is no [`Gap`].
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("must be from 0 to 10000, not {0}")]
pub struct GapOutOfRange(f64);
