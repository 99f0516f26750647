//! How a drawing is to look.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::WriteError;

/// Writes a drawing to a file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct WriteOptions {
    /// The colours of whatever the input does not colour itself.
    pub theme: Theme,
    /// Rounds the bends of edges and the corners of boxes.
    pub rounded: bool,
    /// Lets horizontal segments hop over the vertical ones that they cross.
    pub hops: bool,
    /// Leaves the background unpainted.
    pub transparent: bool,
    /// The empty border around the picture, in pixels. The default gives way to the input's padding.
    pub margin: f64,
    /// The dots of a PNG for each pixel of the drawing.
    pub scale: f64,
}

impl Default for WriteOptions {
    fn default() -> WriteOptions {
        WriteOptions { theme: Theme::Light, rounded: false, hops: false, transparent: false, margin: 12.0, scale: 2.0 }
    }
}

impl WriteOptions {
    /// Fails if an option is out of range.
    pub fn check(&self) -> Result<(), WriteError> {
        for (name, value, least, most) in [("margin", self.margin, 0.0, 10_000.0), ("scale", self.scale, 0.01, 100.0)] {
            if !(least..=most).contains(&value) {
                return Err(WriteError::Option { name, problem: format!("must be from {least} to {most}") });
            }
        }
        Ok(())
    }
}

/// A set of default colours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Theme {
    /// Dark lines on white.
    #[default]
    Light,
    /// Light lines on near black.
    Dark,
}
