//! The `connect` stage: routes edges around boxes that it does not move.
//!
//! Only where frames do not hold their members, or boxes hide each other, does it first mend the placement.

mod board;
mod borders;
mod boxes;
mod complete;
mod costs;
mod ends;
mod goal;
mod keep;
mod lanes;
mod maze;
mod mend;
mod moorings;
mod narrows;
mod queue;
mod reroute;
mod rings;
mod search;
mod seeds;
#[cfg(test)]
mod tests;
mod thin;
mod tips;
mod tracks;

use std::borrow::Cow;

use orthopipe_schemas::{Kind, Paths, Placement, from_px, to_px};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use self::boxes::Boxes;
use self::costs::Costs;
use self::keep::Kept;
use crate::model::{Ends, GAP, Model, Prices, StandIns};
use crate::separate::{mended_frames, uncovered};
use crate::support::within;
use crate::{Effort, Inputs, Output, Reads, Stage, StageError, ports};

/// Routes edges around fixed boxes, charging for crossings and bends.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Connect {
    /// Keeps and mends the given routes, and routes only the edges that have no usable one.
    pub keep: bool,
    /// Does not warn of given routes that could not be kept.
    pub quiet: bool,
    /// Also reroutes the given routes that share a tip of a diamond or a circle while another tip is free.
    pub free_tips: bool,
    /// How much to search.
    pub effort: Effort,
    /// The detour, in pixels, that is worth making to avoid a crossing.
    pub crossing_weight: f64,
    /// The detour, in pixels, that is worth making to avoid a bend.
    pub bend_weight: f64,
    /// The room, in pixels, that a route should have on either side; tighter places cost extra.
    pub clearance: f64,
}

impl Default for Connect {
    fn default() -> Connect {
        Connect {
            keep: false,
            quiet: false,
            free_tips: false,
            effort: Effort::default(),
            // A router cannot move boxes closer afterwards, so it goes far less out of its way than a placer.
            crossing_weight: to_px(Prices::USUAL.crossing / 8),
            bend_weight: to_px(Prices::USUAL.bend),
            clearance: to_px(GAP),
        }
    }
}

impl Stage for Connect {
    const NAME: &'static str = "connect";
    const WRITES: &'static [Kind] = &[Kind::Paths];

    fn reads(&self) -> Reads {
        Reads {
            required: &[Kind::Graph, Kind::Placement],
            optional: if self.keep {
                &[Kind::Nesting, Kind::Rules, Kind::Outlines, Kind::Paths]
            } else {
                &[Kind::Nesting, Kind::Rules, Kind::Outlines]
            },
        }
    }

    fn check_options(&self) -> Result<(), StageError> {
        within("crossing-weight", self.crossing_weight, 0.0..=Connect::MOST_WEIGHT)?;
        within("bend-weight", self.bend_weight, 0.0..=Connect::MOST_WEIGHT)?;
        within("clearance", self.clearance, 0.1..=1e3)
    }

    fn run(&self, inputs: &Inputs<'_>) -> Result<Output, StageError> {
        self.check_options()?;
        let (model, placement) = (&Model::of(inputs)?, inputs.get::<Placement>()?);
        let holds_boxes = !self.keep || model.rules().keeps_boxes;
        let route = |model: &Model, placement: &Placement| self.route(model, placement, inputs.optional(), holds_boxes);
        let (mended, warning) = if holds_boxes && model.frames_hold_members(&placement.boxes) {
            match model.stand_ins(&placement.boxes) {
                Ok(None) => return route(model, placement),
                Ok(Some(StandIns { model, boxes })) => {
                    return route(&model, &Placement { boxes, flow: placement.flow });
                }
                Err(hidden) => uncovered(model, placement, hidden),
            }
        } else {
            let Some(mended) = mended_frames(model, placement) else { return route(model, placement) };
            mended
        };
        Ok(route(model, &mended)?.and(mended).warning([warning]))
    }
}

impl Connect {
    pub(crate) const MOST_WEIGHT: f64 = 1e6;

    fn route(
        &self,
        model: &Model,
        placement: &Placement,
        given: Option<&Paths>,
        are_boxes_final: bool,
    ) -> Result<Output, StageError> {
        let [crossing, bend, clearance] = [self.crossing_weight, self.bend_weight, self.clearance].map(from_px);
        let (mut costs, boxes) = (Costs { crossing, bend, clearance, are_boxes_final }, Boxes::new(&placement.boxes));
        let given = given.filter(|_| self.keep);
        let keep = |model: &Model| given.map_or_else(|| Kept::nothing(model), |given| Kept::of(model, &boxes, given));
        let (mut model, mut kept) = (Cow::Borrowed(model), keep(model));
        if model.has_port_ties() {
            let facing = ports::assign(&model, placement)?;
            let places = |edge| kept.ends(&model, &boxes, edge).or(Some(facing.ends[edge]));
            model = Cow::Owned(model.with_ties_settled(&placement.boxes, places, Ends::Wished).into_owned());
            kept = keep(&model);
        }
        if self.free_tips {
            tips::crowding(&model, &boxes, &kept).into_iter().for_each(|edge| kept.release(edge));
            // A free tip must not be bought with a crossing that the placer has avoided.
            costs.crossing *= if kept.released.is_empty() { 1 } else { 4 };
        }
        if self.keep && kept.is_complete() {
            return Ok(Output::of(Paths { routes: kept.routes }));
        }
        let warnings = if self.keep && !self.quiet { kept.warnings() } else { Vec::new() };
        Ok(Output::of(complete::complete(&model, placement, &boxes, kept, costs, self.effort)?).warning(warnings))
    }
}
