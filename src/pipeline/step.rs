//! A stage with its options, and what it does to a bundle.

use std::collections::BTreeMap;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use orthopipe_schemas::{Bundle, Envelope, Kind, Message, Payload, Provenance};
use orthopipe_stages::{Inputs, Output, Reads, Stage, StageError};
use serde_json::Value;

use super::fallback;
use super::inputs::{missing, pictured, select};
use super::options::{OptionSpec, canonical};
use super::outside::OutsideCommand;
use super::registry::Declaration;
use crate::input::{Omission, dropped_details};
use crate::read::ReadOptions;
use crate::write::{self, OutputFormat, WriteOptions, write_stage};
use crate::{Error, Input};

/// The part of a [`Stage`] that does not need its type.
pub(crate) trait AnyStage: Send + Sync {
    fn reads(&self) -> Reads;
    fn check_options(&self) -> Result<(), StageError>;
    fn run(&self, inputs: &Inputs<'_>) -> Result<Output, StageError>;
}

impl<S: Stage> AnyStage for S {
    fn check_options(&self) -> Result<(), StageError> {
        Stage::check_options(self)
    }

    fn reads(&self) -> Reads {
        Stage::reads(self)
    }

    fn run(&self, inputs: &Inputs<'_>) -> Result<Output, StageError> {
        Stage::run(self, inputs)
    }
}

#[derive(Clone)]
pub(crate) enum Work {
    Import(ReadOptions),
    Layout(Arc<dyn AnyStage>),
    Outside(OutsideCommand),
    Render(WriteOptions),
}

/// A stage with its options.
#[derive(Clone)]
pub(crate) struct Step {
    pub(crate) name: String,
    pub(crate) options: BTreeMap<String, Value>,
    pub(crate) work: Work,
    /// Absent for an outside command.
    pub(crate) declaration: Option<Declaration>,
}

/// Where a computation stands after a step.
#[derive(Clone, Debug, Default)]
pub(crate) struct State {
    pub(crate) bundle: Bundle,
    /// The artifacts that the step added.
    pub(crate) made: Vec<Envelope>,
    /// The file that it rendered.
    pub(crate) file: Option<Vec<u8>>,
    pub(crate) warnings: Vec<Message>,
}

impl State {
    pub(crate) fn of(bundle: Bundle) -> State {
        State { bundle, ..State::default() }
    }

    /// Those of the step, and those of fitting its output into the bundle, which are not stored.
    pub(crate) fn all_warnings(&self) -> impl Iterator<Item = Message> {
        self.warnings.iter().cloned().chain(dropped_details(&self.bundle).filter(|_| !self.made.is_empty()))
    }

    #[cfg(feature = "cli")]
    pub(crate) fn named_warnings(&self) -> impl Iterator<Item = String> {
        self.all_warnings().map(|warning| warning.named(self.bundle.get()))
    }
}

/// What a step works on.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    /// What `import` reads.
    pub(crate) input: &'a Input,
    /// What `import` leaves out.
    pub(crate) omission: Omission,
    /// What `render` writes.
    pub(crate) format: OutputFormat,
}

impl<'a> Context<'a> {
    pub(crate) fn of(input: &'a Input) -> Context<'a> {
        Context { input, omission: Omission::default(), format: OutputFormat::default() }
    }
}

impl Step {
    pub(crate) fn new(declaration: Declaration) -> Result<Step, Error> {
        Step::configured(declaration, (declaration.configure)(None))
    }

    /// The stage exactly as it is, also with fields that are no options.
    pub(crate) fn of<S: Stage>(stage: S) -> Result<Step, Error> {
        let options = serde_json::to_value(&stage);
        Step::configured(Declaration::of::<S>(), options.map(|options| (options, Work::Layout(Arc::new(stage)))))
    }

    fn configured(declaration: Declaration, configured: serde_json::Result<(Value, Work)>) -> Result<Step, Error> {
        let (options, work) = configured.map_err(|error| Error::Setting(error.to_string()))?;
        let options = options.as_object().into_iter().flatten();
        let options = options.map(|(name, value)| (name.clone(), canonical(value.clone()))).collect();
        Ok(Step { name: declaration.name.into(), options, work, declaration: Some(declaration) })
    }

    pub(crate) fn specs(&self) -> Vec<OptionSpec> {
        self.declaration.map(|declaration| declaration.options()).unwrap_or_default()
    }

    /// Sets the option `name`. Returns whether the stage has one.
    pub(crate) fn set(&mut self, name: &str, value: &Value) -> Result<bool, Error> {
        let spec = self.specs().into_iter().find(|spec| spec.name == name);
        let Some((spec, declaration)) = spec.zip(self.declaration) else { return Ok(false) };
        let refused = |problem: String| Error::Setting(format!("option `{name}` of {}: {problem}", declaration.name));
        let mut options: serde_json::Map<_, _> = self.options.clone().into_iter().collect();
        options.insert(name.into(), spec.accept(value).map_err(refused)?);
        let configured = Step::configured(declaration, (declaration.configure)(Some(options.into())));
        *self = configured.map_err(|error| refused(error.to_string()))?;
        Ok(true)
    }

    /// Whether its code is not ours.
    pub(crate) fn is_foreign(&self) -> bool {
        self.declaration.is_none_or(|declaration| !declaration.is_ours())
    }

    /// Whether it names `kind` among those that it reads.
    pub(crate) fn asks_for(&self, kind: Kind) -> bool {
        match &self.work {
            Work::Layout(stage) => stage.reads().required.contains(&kind) || stage.reads().optional.contains(&kind),
            Work::Outside(command) => command.reads.as_ref().is_some_and(|reads| reads.contains(&kind)),
            Work::Import(_) | Work::Render(_) => false,
        }
    }

    /// Fails if an option is out of range.
    pub(crate) fn check_options(&self) -> Result<(), Error> {
        guarded(&self.name, || match &self.work {
            Work::Layout(stage) => stage.check_options().map_err(|error| self.named_error(error, &Bundle::default())),
            Work::Render(options) => Ok(options.check()?),
            Work::Import(ReadOptions { image_folder: Some(folder), .. }) if !folder.is_dir() => {
                Err(Error::Setting(format!("import: option `image-folder`: {} is no folder", folder.display())))
            }
            Work::Import(_) | Work::Outside(_) => Ok(()),
        })
    }

    /// The artifacts of `bundle` that the step sees.
    pub(crate) fn inputs<'a>(&self, bundle: &'a Bundle) -> Result<Vec<&'a Envelope>, Error> {
        match &self.work {
            Work::Import(_) => Ok(Vec::new()),
            Work::Layout(stage) => select(bundle, stage.reads(), &self.name),
            Work::Outside(command) => command.inputs(bundle, &self.name),
            Work::Render(_) => pictured(bundle),
        }
    }

    pub(crate) fn provenance(&self, bundle: &Bundle, context: Context<'_>) -> Result<Provenance, Error> {
        let mut provenance = Provenance::default();
        provenance.stage = self.name.clone();
        provenance.options = self.options.clone();
        provenance.inputs = match self.work {
            Work::Import(_) => context.input.files().map(|(role, file)| (role.into(), file.hash())).collect(),
            _ => self.inputs(bundle)?.iter().map(|input| (input.kind().name().into(), input.hash())).collect(),
        };
        Ok(provenance)
    }

    pub(crate) fn run(&self, bundle: &Bundle, context: Context<'_>) -> Result<State, Error> {
        let payloads: Vec<&Payload> = self.inputs(bundle)?.into_iter().map(Envelope::payload).collect();
        guarded(&self.name, || {
            let output = match &self.work {
                Work::Import(options) => {
                    fallback::relaxed(context.input.import(options, context.omission)?, context.omission)
                }
                Work::Layout(stage) => {
                    stage.run(&payloads.into_iter().collect()).map_err(|error| self.named_error(error, bundle))?
                }
                Work::Outside(command) => command.run(bundle).map_err(|problem| Error::stage(&self.name, problem))?,
                Work::Render(options) => {
                    let file = write_stage(context.format, &payloads, options)?;
                    let warnings = write::warnings(context.format, &payloads, options);
                    let warnings = warnings.into_iter().map(|text| Message::new(text, [])).collect();
                    return Ok(State { file: Some(file), warnings, ..State::of(bundle.clone()) });
                }
            };
            self.finish(bundle, context, output)
        })
    }

    /// The state after the step has made `output` of `bundle`.
    pub(crate) fn finish(&self, bundle: &Bundle, context: Context<'_>, output: Output) -> Result<State, Error> {
        let provenance = self.provenance(bundle, context)?;
        let wrap = |artifact| Envelope::new(artifact, provenance.clone());
        let made: Vec<_> = output.artifacts.into_iter().map(wrap).collect();
        let bundle = bundle.with(made.clone()).map_err(|invalid| Error::stage(&self.name, invalid))?;
        Ok(State { bundle, made, file: None, warnings: output.warnings })
    }

    fn named_error(&self, error: StageError, bundle: &Bundle) -> Error {
        match error {
            StageError::Missing(kind) => missing(bundle, kind, &self.name),
            StageError::Option { .. } => Error::Setting(format!("{}: {error}", self.name)),
            StageError::Precondition(message) | StageError::Failed(message) => {
                Error::stage(&self.name, message.named(bundle.get()))
            }
            _ => Error::stage(&self.name, error),
        }
    }
}

impl PartialEq for Step {
    fn eq(&self, other: &Step) -> bool {
        (&self.name, &self.options) == (&other.name, &other.options)
    }
}

impl fmt::Debug for Step {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {:?}", self.name, self.options)
    }
}

/// Turns a panic into an error, so that one graph cannot take the others of a batch with it.
pub(crate) fn guarded<T>(stage: &str, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(Error::stage(stage, format!("internal error: {}", cause.unwrap_or("no cause given"))))
    })
}
