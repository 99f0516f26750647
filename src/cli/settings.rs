//! The flags that choose a pipeline and a store, and say how to schedule.

use std::ffi::OsString;
use std::path::PathBuf;
use std::{env, iter};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{ArgMatches, Args};
use orthopipe_cache::{Scheduler, Store};
use orthopipe_schemas::{Constraints, Placement, Rules};
use orthopipe_stages::Placer;
use serde::Deserialize;
use serde_json::Value;

use super::companions::CompanionPaths;
use super::streams::warn;
use super::{Failure, flags, help};
use crate::pipeline::execute::Trace;
use crate::pipeline::options::{OptionSpec, Takes};
use crate::{Pipeline, Preset};

/// The flags that choose the stages and their options.
#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = flags::LAYOUT)]
pub(super) struct Choice {
    /// The pipeline to run
    #[arg(long, default_value_t, value_parser = preset_parser())]
    preset: Preset,

    #[command(flatten)]
    pub(super) companions: CompanionPaths,

    #[command(flatten)]
    overrides: Overrides,
}

impl Choice {
    pub(super) fn pipeline(&self, matches: &ArgMatches) -> Result<Pipeline, Failure> {
        let mut pipeline = Pipeline::from(self.preset);
        for (option, value) in flags::given(matches)?.into_iter().chain(self.overrides.pairs()) {
            if !pipeline.set_where_present(option, &value)? {
                warn(format_args!("`{option}` is ignored: no stage of the preset {} has that option", self.preset));
            }
        }
        Ok(pipeline)
    }

    /// Whether `--positions` had no effect on the run that left `trace`.
    pub(super) fn ignores_positions(&self, trace: &Trace<'_>) -> bool {
        let imported = trace.states().next().and_then(|imported| imported.bundle.get::<Constraints>());
        let has_pins = imported.is_some_and(|constraints| constraints.has_pins());
        self.companions.positions.is_some() && !uses_given_positions(trace) && !has_pins
    }

    pub(super) fn warn_of_positions(&self) {
        warn(format_args!("the preset {} ignores --positions; hybrid1, hybrid2 and route use them", self.preset));
    }
}

/// Whether the run that left `trace` started from the positions of its input.
pub(super) fn uses_given_positions(trace: &Trace<'_>) -> bool {
    let mut steps = trace.0.iter().filter_map(|passage| passage.step);
    let imported = trace.states().next().map(|imported| &imported.bundle);
    match steps.find_map(|step| Placer::deserialize(step.options.get("with")?).ok()) {
        None | Some(Placer::Given) => true,
        Some(Placer::GivenOrLayered) => imported.is_none_or(|bundle| bundle.get::<Placement>().is_some()),
        Some(Placer::Auto) => imported.and_then(|bundle| bundle.get::<Rules>()).is_some_and(|rules| rules.keeps_boxes),
        Some(_) => false,
    }
}

pub(super) fn preset_parser() -> impl TypedValueParser<Value = Preset> {
    let spec = OptionSpec { name: String::new(), schema: schemars::schema_for!(Preset).into() };
    let words = if let Takes::Choice(words) = spec.takes() { words } else { Vec::new() };
    let values = words.into_iter().map(|(word, help)| PossibleValue::new(word).help(help));
    PossibleValuesParser::new(values).try_map(|name| name.parse::<Preset>())
}

#[derive(Args)]
#[group(skip)]
pub(super) struct Overrides {
    /// Sets an option in one stage, as in place.seed=3, or in all, as in seed=3; may be repeated
    #[arg(long, value_name = "[STAGE.]OPTION=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,
}

impl Overrides {
    pub(super) fn pairs(&self) -> impl Iterator<Item = (&str, Value)> {
        self.set.iter().map(|(option, value)| (option.as_str(), value.as_str().into()))
    }
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=').map(|(option, value)| (option.into(), value.into())).ok_or("expected OPTION=VALUE")
}

/// The flags that say where the store is.
#[derive(Args)]
#[group(skip)]
pub(super) struct StorePlace {
    /// The folder of the store [default: $ORTHOPIPE_CACHE, else the user's cache folder]
    #[arg(long, global = true, value_name = "DIR")]
    cache: Option<PathBuf>,

    /// The size that the store keeps to, such as 500M or 20G [default: $ORTHOPIPE_CACHE_LIMIT, else 1G]
    #[arg(long, global = true, value_name = "SIZE", value_parser = size)]
    cache_limit: Option<u64>,
}

impl StorePlace {
    /// The store, unless there is no folder for it.
    pub(super) fn open(&self) -> Result<Option<Store>, Failure> {
        let limit = match (self.cache_limit, variable("ORTHOPIPE_CACHE_LIMIT")) {
            (Some(limit), _) => limit,
            (None, Some(text)) => size(&text.to_string_lossy())
                .map_err(|problem| Failure::Usage(format!("ORTHOPIPE_CACHE_LIMIT: {problem}")))?,
            (None, None) => Store::DEFAULT_LIMIT,
        };
        Ok(self.cache.clone().or_else(default_store).map(|folder| Store::new(folder, limit)))
    }
}

/// The folder of the store where no flag names one.
pub fn default_store() -> Option<PathBuf> {
    variable("ORTHOPIPE_CACHE").map(PathBuf::from).or_else(|| Some(dirs::cache_dir()?.join("orthopipe")))
}

fn variable(name: &str) -> Option<OsString> {
    env::var_os(name).filter(|value| !value.is_empty())
}

fn size(text: &str) -> Result<u64, &'static str> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = text[number.len()..].to_uppercase();
    let power = ["", "K", "M", "G", "T"].iter().position(|&name| name == unit.trim_end_matches(['I', 'B']));
    let amount = number.trim().parse::<f64>().ok().filter(|&amount| amount >= 0.0);
    let bytes = amount.zip(power).map(|(amount, power)| amount * (1u64 << (10 * power)) as f64);
    bytes.map(|bytes| bytes as u64).ok_or("expected a size such as 500M or 20G")
}

/// The flags that say whether to use a store, and which.
#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = help::STORE)]
pub(super) struct Caching {
    #[command(flatten)]
    place: StorePlace,

    /// Neither reads nor writes the store
    #[arg(long)]
    no_cache: bool,
}

impl Caching {
    /// Does `work` with a scheduler, and then tells what went wrong with the store.
    pub(super) fn with_scheduler<T>(
        &self,
        work: impl FnOnce(Scheduler<'_>) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        const MOST_WARNINGS: usize = 3;
        let store = if self.no_cache { None } else { self.place.open()? };
        let result = work(Scheduler::new(store.as_ref()));
        let warnings = store.as_ref().map(Store::take_warnings).unwrap_or_default();
        warnings.iter().take(MOST_WARNINGS).for_each(warn);
        if warnings.len() > MOST_WARNINGS {
            warn(format_args!("and {} more like that about the cache", warnings.len() - MOST_WARNINGS));
        }
        result
    }
}

/// The flags that say which stages run, and what is told and kept of them.
#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = help::RUNNING)]
pub(super) struct Scheduling {
    /// Says of each stage whether it ran or was cached, why, and how long it took
    #[arg(long)]
    pub(super) explain: bool,

    /// Says which stages would run, and writes nothing
    #[arg(long)]
    pub(super) dry_run: bool,

    /// Stops after this stage
    #[arg(long, value_name = "STAGE")]
    until: Option<String>,

    /// Runs this stage even if it is cached; may be repeated
    #[arg(long, value_name = "STAGE")]
    pub(super) force: Vec<String>,

    /// Writes the bundle after each stage into this folder
    #[arg(long, value_name = "DIR")]
    pub(super) keep: Option<PathBuf>,

    #[command(flatten)]
    pub(super) caching: Caching,
}

impl Scheduling {
    /// The stage to stop after, unless that is the last.
    pub(super) fn until(&self) -> Option<&str> {
        self.until.as_deref().filter(|&stage| stage != "render")
    }

    /// Cuts the pipelines short as asked. Each stage that is named must be in one of them.
    pub(super) fn apply(&self, pipelines: &mut [&mut Pipeline]) -> Result<(), Failure> {
        for stage in iter::chain(&self.until, &self.force).filter(|&stage| stage != "render") {
            let found = pipelines.iter().map(|pipeline| pipeline.position(stage)).reduce(Result::or);
            found.transpose()?;
        }
        for pipeline in pipelines {
            if let Some(last) = self.until().and_then(|stage| pipeline.position(stage).ok()) {
                pipeline.steps.truncate(last + 1);
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::size;

    #[test]
    fn sizes_take_binary_units() {
        let sizes = ["100", "2k", "1.5MB", "3 GiB"].map(size);
        assert_eq!(sizes, [Ok(100), Ok(2048), Ok(1_572_864), Ok(3 << 30)]);
        assert!(["", "-1", "5X", "many"].iter().all(|text| size(text).is_err()));
    }
}
