//! A stage as a pipeline file or a preset lists it.

use std::collections::BTreeMap;
use std::path::Path;

use orthopipe_schemas::Kind;
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value;

use super::outside::OutsideCommand;
use super::registry::Declaration;
use super::step::Step;
use crate::Error;
use crate::error::unknown;

/// A stage with its options, or an outside command.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
pub(crate) struct StageEntry {
    /// The stage's name; for a command, any name. In `replace` it defaults to the name of the stage replaced.
    stage: Option<String>,
    /// A program and its arguments. It reads the JSON view of a bundle and writes the artifacts that it makes.
    command: Option<Vec<String>>,
    /// The kinds of artifact that the command is given besides the graph; by default all.
    reads: Option<Vec<Kind>>,
    /// Files whose change makes the command run again, besides those among its arguments.
    depends: Option<Vec<String>>,
    #[serde(flatten)]
    options: BTreeMap<String, Value>,
}

const KEYS: [&str; 4] = ["stage", "command", "reads", "depends"];

impl StageEntry {
    /// The step, with a command run in `folder`.
    pub(crate) fn step(&self, default_name: Option<&str>, folder: &Path) -> Result<Step, Error> {
        let refuse = |problem: &str| Err(Error::Setting(problem.into()));
        let Some(name) = self.stage.as_deref().or(default_name) else { return refuse("the key `stage` is missing") };
        let mut step = match self.command.as_deref() {
            Some([]) => return refuse("`command` is empty"),
            Some([program, arguments @ ..]) => OutsideCommand {
                program: program.clone(),
                arguments: arguments.into(),
                reads: self.reads.clone(),
                depends: self.depends.clone().unwrap_or_default(),
                folder: folder.into(),
            }
            .into_step(name),
            None if self.reads.is_some() || self.depends.is_some() => {
                return refuse("`reads` and `depends` need a `command`");
            }
            None => Step::new(Declaration::named(name)?)?,
        };
        for (key, value) in &self.options {
            if !step.set(key, value)? {
                let specs = step.specs();
                return refuse(&unknown("key", key, specs.iter().map(|spec| spec.name.as_str()).chain(KEYS)));
            }
        }
        Ok(step)
    }
}
