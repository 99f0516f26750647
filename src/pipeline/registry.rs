//! The list of stages. Subcommands, flags, help, pipeline-file entries and cache keys all follow from it.

use std::any::TypeId;
use std::sync::Arc;

use orthopipe_schemas::Kind;
use orthopipe_stages::{AssignPorts, BuildRoutingGraph, Connect, Nudge, Order, Place, Refine, Route, Separate, Stage};
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::options::{OptionSpec, options_of};
use super::step::Work;
use crate::Error;
use crate::error::unknown;
use crate::read::ReadOptions;
use crate::write::WriteOptions;

pub(crate) const IMPORT: Declaration = Declaration {
    name: "import",
    writes: Kind::describes_input,
    type_id: TypeId::of::<ReadOptions>,
    schema: schema::<ReadOptions>,
    configure: |options| configure(options, Work::Import),
};

pub(crate) const RENDER: Declaration = Declaration {
    name: "render",
    writes: |_| false,
    type_id: TypeId::of::<WriteOptions>,
    schema: schema::<WriteOptions>,
    configure: |options| configure(options, Work::Render),
};

/// Every stage, in an order in which they can run.
pub(crate) const STAGES: &[Declaration] = &[
    IMPORT,
    Declaration::of::<Place>(),
    Declaration::of::<Separate>(),
    Declaration::of::<Refine>(),
    Declaration::of::<AssignPorts>(),
    Declaration::of::<BuildRoutingGraph>(),
    Declaration::of::<Route>(),
    Declaration::of::<Connect>(),
    Declaration::of::<Order>(),
    Declaration::of::<Nudge>(),
    RENDER,
];

/// A stage, whatever its type.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Declaration {
    pub(crate) name: &'static str,
    /// Whether it is there to make a kind.
    pub(crate) writes: fn(Kind) -> bool,
    pub(crate) type_id: fn() -> TypeId,
    pub(crate) schema: fn() -> Schema,
    /// From some options, or none for the defaults, to all of them and the work that they describe.
    pub(crate) configure: fn(Option<Value>) -> serde_json::Result<(Value, Work)>,
}

impl Declaration {
    pub(crate) const fn of<S: Stage>() -> Declaration {
        Declaration {
            name: S::NAME,
            writes: |kind| S::WRITES.contains(&kind),
            type_id: TypeId::of::<S>,
            schema: schema::<S>,
            configure: |options| configure(options, |stage: S| Work::Layout(Arc::new(stage))),
        }
    }

    pub(crate) fn named(name: &str) -> Result<Declaration, Error> {
        let found = STAGES.iter().find(|stage| stage.name == name).copied();
        found.ok_or_else(|| Error::Setting(unknown("stage", name, STAGES.iter().map(|stage| stage.name))))
    }

    pub(crate) fn options(&self) -> Vec<OptionSpec> {
        options_of((self.schema)().as_value())
    }

    /// Whether its code is covered by the hashes of our sources.
    pub(crate) fn is_ours(&self) -> bool {
        STAGES.iter().any(|stage| (stage.type_id)() == (self.type_id)())
    }
}

/// The subcommands whose main product is of `kind`, as a phrase.
pub(crate) fn makers_of(kind: Kind) -> String {
    let writers = || STAGES.iter().filter(|stage| (stage.writes)(kind));
    let makers: Vec<_> = match kind {
        Kind::Paths => writers().filter(|stage| !(stage.writes)(Kind::Placement)).collect(),
        _ => writers().take(1).collect(),
    };
    makers.iter().map(|stage| format!("`orthopipe {}`", stage.name)).collect::<Vec<_>>().join(" or ")
}

fn schema<T: JsonSchema>() -> Schema {
    let settings = SchemaGenerator::default().settings().clone().with(|settings| settings.inline_subschemas = true);
    settings.into_generator().into_root_schema_for::<T>()
}

fn configure<T: Default + Serialize + DeserializeOwned>(
    options: Option<Value>,
    work: impl FnOnce(T) -> Work,
) -> serde_json::Result<(Value, Work)> {
    let options = options.map_or_else(|| Ok(T::default()), serde_json::from_value)?;
    Ok((serde_json::to_value(&options)?, work(options)))
}
