//! The pipeline file, as it is written.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use schemars::JsonSchema;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};

use crate::error::unknown;
use crate::pipeline::entry::StageEntry;
use crate::pipeline::registry::STAGES;
use crate::read::NamedConstraint;
use crate::{Error, Preset};

/// What `orthopipe run` does. Paths count from the file's folder.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(super) struct PipelineFile {
    /// The graphs, as glob patterns.
    pub(super) inputs: Vec<String>,
    /// The files to write for each input and variant, with `{name}` and `{variant}` filled in. The extension picks
    /// the format; `.bundle` is the bundle of artifacts.
    pub(super) outputs: Vec<String>,
    /// A CSV file for the metrics and the stages' times.
    pub(super) metrics: Option<PathBuf>,
    /// The pipeline to start from; `auto` by default.
    preset: Option<Preset>,
    /// The stages, in place of a preset. `import` and `render` may be left out.
    stages: Option<Vec<StageEntry>>,
    /// For the name of a stage, what runs in its place.
    replace: BTreeMap<String, StageEntry>,
    /// Options by `OPTION`, for every stage that has it, or by `STAGE.OPTION`.
    options: Map<String, Value>,
    /// A file with positions and routes, or a folder with one named like each input.
    positions: Option<PathBuf>,
    /// An earlier drawing to stay close to, or a folder with one named like each input.
    previous: Option<PathBuf>,
    /// Where nodes go.
    constraints: Vec<NamedConstraint>,
    /// For an option, the values to try. Every combination is run.
    sweep: Map<String, Value>,
    /// Named pipelines, each laid over the settings above.
    pub(super) variants: BTreeMap<String, Settings>,
}

/// A variant: what it changes of the file's settings.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Settings {
    /// The pipeline to start from.
    pub(super) preset: Option<Preset>,
    /// The stages, in place of a preset.
    pub(super) stages: Option<Vec<StageEntry>>,
    /// For the name of a stage, what runs in its place.
    pub(super) replace: BTreeMap<String, StageEntry>,
    /// Options by `OPTION` or `STAGE.OPTION`.
    pub(super) options: Map<String, Value>,
    /// A file with positions and routes, or a folder with one named like each input.
    pub(super) positions: Option<PathBuf>,
    /// An earlier drawing to stay close to, or a folder with one named like each input.
    pub(super) previous: Option<PathBuf>,
    /// Where nodes go, besides the constraints of the file.
    pub(super) constraints: Vec<NamedConstraint>,
    /// For an option, the values to try.
    pub(super) sweep: Map<String, Value>,
}

impl PipelineFile {
    /// The settings that all variants start from.
    pub(super) fn common(&self) -> Settings {
        Settings {
            preset: self.preset,
            stages: self.stages.clone(),
            replace: self.replace.clone(),
            options: self.options.clone(),
            positions: self.positions.clone(),
            previous: self.previous.clone(),
            constraints: self.constraints.clone(),
            sweep: self.sweep.clone(),
        }
    }
}

/// Reads a TOML file. An error shows the line, and suggests a word for one that is unknown.
pub(in crate::cli) fn read_toml<T: DeserializeOwned>(path: &Path) -> Result<T, String> {
    let bytes = std::fs::read(path).map_err(|error| Error::file(path)(error).to_string())?;
    let text = String::from_utf8(bytes).map_err(|error| {
        let line = error.as_bytes()[..error.utf8_error().valid_up_to()].split(|&byte| byte == b'\n').count();
        format!("{}:{line}: a TOML file must be saved as UTF-8", path.display())
    })?;
    toml::from_str(&text).map_err(|error| {
        let mut quoted = error.message().split('`').skip(1).step_by(2);
        let problem = match (error.message().split(" `").next(), quoted.next()) {
            (Some("unknown field"), Some(key)) => unknown("key", key, quoted),
            (Some("unknown variant"), Some(value)) => unknown("value", value, quoted),
            _ => error.message().into(),
        };
        let Some(before) = error.span().and_then(|span| text.get(..span.start)) else {
            return format!("{}: {problem}", path.display());
        };
        let start = before.rfind('\n').map_or(0, |end| end + 1);
        let (line, column) = (before.matches('\n').count() + 1, before[start..].chars().count() + 1);
        let shown = text[start..].lines().next().unwrap_or_default();
        format!("{}:{line}:{column}: {problem}\n  {shown}", path.display())
    })
}

/// The JSON Schema of the file, with the options of each stage.
pub(in crate::cli) fn schema() -> schemars::Schema {
    let stages = STAGES.iter().map(|stage| {
        let mut options: Map<_, _> = stage.options().into_iter().map(|spec| (spec.name, spec.schema)).collect();
        options.insert("stage".into(), true.into());
        let is_builtin = json!({ "const": stage.name });
        json!({
            "if": { "properties": { "stage": is_builtin, "command": false }, "required": ["stage"] },
            "then": { "properties": options, "additionalProperties": false },
        })
    });
    let mut schema = schemars::schema_for!(PipelineFile);
    if let Some(Value::Object(entry)) = schema.pointer_mut("/$defs/StageEntry") {
        entry.insert("allOf".into(), stages.collect());
    }
    schema
}
