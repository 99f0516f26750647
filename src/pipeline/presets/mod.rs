//! The pipelines that come with the program. Each is the list of stages of a pipeline file.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use schemars::JsonSchema;
use serde::Deserialize;

use super::Pipeline;
use super::entry::StageEntry;
use crate::Error;
use crate::error::unknown;

/// A pipeline that comes with the program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Preset {
    /// The best drawing at interactive speed; layered where the input asks for a direction.
    #[default]
    Auto,
    /// Like `auto`, with less search.
    Fast,
    /// Like `auto`, with more search.
    Best,
    /// The paper's Force: force-directed placement, shortest routes, full nudging.
    Force,
    /// The paper's Hybrid1: the input's positions, new ports and routes, full nudging.
    Hybrid1,
    /// The paper's Hybrid2: the input's positions and routes, full nudging alone.
    Hybrid2,
    /// Boxes stay exactly where they are; edges are routed and spread.
    Route,
}

impl Preset {
    /// Every preset.
    pub const ALL: &[Preset] =
        &[Preset::Auto, Preset::Fast, Preset::Best, Preset::Force, Preset::Hybrid1, Preset::Hybrid2, Preset::Route];

    fn definition(self) -> (&'static str, &'static str) {
        match self {
            Preset::Auto => ("auto", include_str!("auto.toml")),
            Preset::Fast => ("fast", include_str!("fast.toml")),
            Preset::Best => ("best", include_str!("best.toml")),
            Preset::Force => ("force", include_str!("force.toml")),
            Preset::Hybrid1 => ("hybrid1", include_str!("hybrid1.toml")),
            Preset::Hybrid2 => ("hybrid2", include_str!("hybrid2.toml")),
            Preset::Route => ("route", include_str!("route.toml")),
        }
    }

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        self.definition().0
    }

    /// Its stages, as a pipeline file lists them.
    pub fn to_toml(self) -> &'static str {
        self.definition().1
    }
}

impl From<Preset> for Pipeline {
    fn from(preset: Preset) -> Pipeline {
        #[derive(Deserialize)]
        struct Definition {
            stages: Vec<StageEntry>,
        }
        let definition: Definition = toml::from_str(preset.to_toml()).expect("presets are well-formed");
        let steps: Result<_, _> = definition.stages.iter().map(|entry| entry.step(None, Path::new(""))).collect();
        steps.and_then(Pipeline::of_steps).expect("presets name only stages and options that exist")
    }
}

impl FromStr for Preset {
    type Err = Error;
    fn from_str(name: &str) -> Result<Preset, Error> {
        let all = || Preset::ALL.iter().copied();
        let found = all().find(|preset| preset.name() == name);
        found.ok_or_else(|| Error::Setting(unknown("preset", name, all().map(Preset::name))))
    }
}

impl fmt::Display for Preset {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}
