//! The `nudge` stage: gives every segment and box its final coordinates, one axis at a time.
//!
//! Precondition: no boxes overlap, and each route is orthogonal, leaves its boxes outwards and enters none.
//! Postcondition: the drawing is sound, and has the crossings that the routes and their orders imply and no others.

mod centre;
mod constrained;
mod constraints;
mod distances;
mod full;
mod holding;
mod labels;
mod objective;
mod owners;
mod rescue;
mod rig;
mod steps;
mod sweep;
#[cfg(test)]
mod tests;
mod whole;
mod wide_gaps;

use orthopipe_schemas::{Kind, from_px};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::model::Model;
use crate::support::{ASPECT, WEIGHT, within};
use crate::{Inputs, Output, Reads, Solver, Stage, StageError};
use full::Weights;
use objective::LENGTH;
use whole::Settings;

/// Spaces and compacts the drawing by linear programs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Nudge {
    /// Whether boxes may move.
    pub mode: NudgeMode,
    /// The least distance between facing objects, in pixels, where no other gap is asked for.
    pub delta: f64,
    /// The number of passes, horizontal and vertical in turn; at least 2.
    pub passes: u32,
    /// The width over the height that components are packed towards.
    pub aspect: f64,
    /// The length of edges, in pixels, that must be saved for a box to grow by a pixel more than it has to.
    pub growth_weight: f64,
    /// The length of edges, in pixels, that is worth spending to bring the only edge on a side a pixel nearer its middle.
    pub centring_weight: f64,
    /// What solves the linear programs.
    pub solver: Solver,
}

/// What nudging may move.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum NudgeMode {
    /// Boxes move and may grow, so that the spacing holds everywhere.
    #[default]
    Full,
    /// Boxes and given ports stay; where the spacing cannot fit, it is the largest that does.
    Constrained,
}

impl Default for Nudge {
    fn default() -> Nudge {
        Nudge {
            mode: NudgeMode::Full,
            delta: 12.0,
            passes: 3,
            aspect: 1.0,
            growth_weight: 6.0,
            centring_weight: 0.0,
            solver: Solver::default(),
        }
    }
}

impl Stage for Nudge {
    const NAME: &'static str = "nudge";
    const WRITES: &'static [Kind] = &[Kind::Drawing];

    fn reads(&self) -> Reads {
        let optional: &[Kind] = if self.mode == NudgeMode::Constrained {
            &[Kind::Nesting, Kind::Rules, Kind::Outlines, Kind::Constraints, Kind::Ports]
        } else {
            &[Kind::Nesting, Kind::Rules, Kind::Outlines, Kind::Constraints, Kind::Hints]
        };
        Reads { required: &[Kind::Graph, Kind::Placement, Kind::Paths, Kind::Orders], optional }
    }

    fn check_options(&self) -> Result<(), StageError> {
        if !self.solver.is_available() {
            let problem = "cannot be `highs`: this build lacks that feature".into();
            return Err(StageError::Option { name: "solver", problem });
        }
        within("delta", self.delta, 0.1..=10_000.0)?;
        within("passes", self.passes.into(), 2.0..=1000.0)?;
        within("aspect", self.aspect, ASPECT)?;
        within("growth-weight", self.growth_weight, WEIGHT)?;
        within("centring-weight", self.centring_weight, 0.0..=100.0)
    }

    fn run(&self, inputs: &Inputs<'_>) -> Result<Output, StageError> {
        self.check_options()?;
        let model = Model::of(inputs)?;
        let (drawing, warnings) = holding::draw(&model, inputs, self.mode, self.settings(&model))?;
        Ok(Output::of(drawing).warning(warnings))
    }
}

impl Nudge {
    fn settings(&self, model: &Model) -> Settings {
        let price = |weight: f64| (weight * LENGTH as f64).round() as i64;
        Settings {
            distances: model.distances(from_px(self.delta)),
            passes: self.passes,
            aspect: self.aspect,
            solver: self.solver,
            weights: Weights { growth: price(self.growth_weight), off_centre: price(self.centring_weight) },
        }
    }
}
