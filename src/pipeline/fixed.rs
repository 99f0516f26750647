//! An input may ask to keep its boxes where they are. The stages of the default drawing then work as under `route`.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use orthopipe_schemas::{Bundle, Envelope, Rules};
use orthopipe_stages::{Inputs, Nudge, Output, Place, Reads, Refine, Stage, StageError};
use serde_json::Value;

use super::step::{AnyStage, Step, Work};
use crate::Error;

/// Makes nothing.
struct Idle;

impl AnyStage for Idle {
    fn reads(&self) -> Reads {
        Reads::all(&[])
    }

    fn check_options(&self) -> Result<(), StageError> {
        Ok(())
    }

    fn run(&self, _: &Inputs<'_>) -> Result<Output, StageError> {
        Ok(Output::default())
    }
}

impl Step {
    /// The step as it is to run on `bundle`.
    pub(crate) fn suited_to(&self, bundle: &Bundle) -> Result<Cow<'_, Step>, Error> {
        if !bundle.get::<Rules>().is_some_and(|rules| rules.keeps_boxes) || self.is_foreign() {
            return Ok(Cow::Borrowed(self));
        }
        let placed = bundle.envelopes().iter().map(Envelope::provenance).rfind(|made| made.stage == Place::NAME);
        let has_given_boxes = placed.is_some_and(|placed| names_placer(&placed.options, "given"));
        let mut step = self.clone();
        match self.name.as_str() {
            Place::NAME if names_placer(&self.options, "auto") && self.options["direction"].is_null() => {
                step.set("with", &"given".into())?;
            }
            Refine::NAME if has_given_boxes => {
                (step.work, step.options) = (Work::Layout(Arc::new(Idle)), [("skipped".into(), true.into())].into());
            }
            Nudge::NAME if has_given_boxes => {
                step.set("mode", &"constrained".into())?;
            }
            _ => {}
        }
        Ok(Cow::Owned(step))
    }
}

fn names_placer(options: &BTreeMap<String, Value>, placer: &str) -> bool {
    options.get("with").is_some_and(|with| with == placer)
}
