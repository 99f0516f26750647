//! Steps as the scheduler sees them: what goes into a cache key, and what is stored under it.

use std::any::TypeId;
use std::hash::{DefaultHasher, Hash as _, Hasher};

use orthopipe_cache::{Manifest, Product, Task};
use orthopipe_schemas::{Hash, Kind, Message, Payload};
use orthopipe_stages::{Cancel, Output, quality};
use serde::{Deserialize, Serialize};

use super::Progress;
use super::check::{CHECK, require_sound};
use super::execute::Watcher;
use super::inputs::select;
use super::step::{Context, State, Step, Work, guarded};
use crate::Error;

/// A step of a pipeline for one input, or the check of its drawing.
pub(crate) struct Job<'a> {
    /// Absent for the check.
    pub(crate) step: Option<&'a Step>,
    pub(crate) context: Context<'a>,
    pub(crate) label: String,
    pub(crate) forced: bool,
    /// The number of jobs before it in its chain, and of all.
    pub(crate) position: (usize, usize),
    pub(crate) watcher: Watcher<'a>,
    pub(crate) cancel: Option<&'a Cancel>,
}

/// What is stored beside the bytes of the artifacts.
#[derive(Serialize, Deserialize)]
struct Note {
    kinds: Vec<Kind>,
    warnings: Vec<Message>,
}

impl Job<'_> {
    fn name(&self) -> &str {
        self.step.map_or(CHECK, |step| &step.name)
    }

    fn work(&self) -> Option<&Work> {
        self.step.map(|step| &step.work)
    }
}

impl PartialEq for Job<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.step == other.step
            && self.context.format == other.context.format
            && std::ptr::eq(self.context.input, other.context.input)
    }
}

impl Task for Job<'_> {
    type State = State;
    type Error = Error;

    fn label(&self) -> String {
        self.label.clone()
    }

    fn is_forced(&self) -> bool {
        self.forced
    }

    fn is_cheap(&self) -> bool {
        matches!(self.work(), Some(Work::Import(_)) | None)
    }

    fn manifest(&self, before: &State) -> Result<Option<Manifest>, Error> {
        let mut manifest = Manifest::default();
        manifest.add("the stage", self.name());
        manifest.add("the code", code_identity(matches!(self.work(), Some(Work::Layout(_)))));
        let Some(step) = self.step else {
            for input in select(&before.bundle, quality::READS, CHECK)? {
                manifest.add(format_args!("input {}", input.kind()), input.hash());
            }
            return Ok(Some(manifest));
        };
        if step.declaration.is_some_and(|declaration| !declaration.is_ours()) {
            return Ok(None);
        }
        let step = step.suited_to(&before.bundle)?;
        let provenance = step.provenance(&before.bundle, self.context)?;
        provenance.options.iter().for_each(|(name, value)| manifest.add(format_args!("option {name}"), value));
        provenance.inputs.iter().for_each(|(name, hash)| manifest.add(format_args!("input {name}"), hash));
        match &step.work {
            // Which image files it depends on is only known once it has run.
            Work::Import(options) if options.image_folder.is_some() => return Ok(None),
            // Names hint at formats and stand in warnings.
            Work::Import(_) => {
                for (role, file) in self.context.input.files() {
                    manifest.add(format_args!("the name of the {role}"), &file.name);
                }
                manifest.add("what is left out", format_args!("{:?}", self.context.omission));
            }
            Work::Layout(_) => {}
            Work::Outside(command) => command.describe(&mut manifest).map_err(|why| Error::stage(&step.name, why))?,
            // PNG and PDF also depend on the fonts that are installed.
            Work::Render(_) if self.context.format.is_binary() => return Ok(None),
            Work::Render(_) => manifest.add("the format", self.context.format),
        }
        Ok(Some(manifest))
    }

    fn run(&self, before: &State) -> Result<State, Error> {
        if self.cancel.is_some_and(Cancel::is_cancelled) {
            return Err(Error::Cancelled);
        }
        let (done, total) = self.position;
        (self.watcher)(Progress { stage: self.name(), done, total });
        match self.step {
            Some(step) => step.suited_to(&before.bundle)?.run(&before.bundle, self.context),
            None => guarded(CHECK, || require_sound(&before.bundle)).map(|()| State::of(before.bundle.clone())),
        }
    }

    fn product(&self, after: &State) -> Product {
        let note =
            Note { kinds: after.made.iter().map(|made| made.kind()).collect(), warnings: after.warnings.clone() };
        Product {
            note: serde_json::to_string(&note).expect("a note is plain data"),
            objects: after.made.iter().map(|made| made.payload().to_bytes()).chain(after.file.clone()).collect(),
        }
    }

    fn restore(&self, before: &State, mut product: Product) -> Option<State> {
        let note: Note = serde_json::from_str(&product.note).ok()?;
        match self.step {
            Some(step) if !matches!(step.work, Work::Render(_)) => {
                let mut output = Output::default().warning(note.warnings);
                for (&kind, bytes) in note.kinds.iter().zip(&product.objects) {
                    output = output.and(Payload::from_bytes(kind, bytes)?);
                }
                step.suited_to(&before.bundle).ok()?.finish(&before.bundle, self.context, output).ok()
            }
            _ => {
                Some(State { file: product.objects.pop(), warnings: note.warnings, ..State::of(before.bundle.clone()) })
            }
        }
    }
}

/// The build scripts hash the sources. A type's id adds the compiler, the features and the dependencies' versions.
fn code_identity(is_layout: bool) -> Hash {
    let mut hasher = DefaultHasher::new();
    (orthopipe_schemas::SOURCE_HASH, orthopipe_stages::SOURCE_HASH, TypeId::of::<Output>()).hash(&mut hasher);
    if !is_layout {
        (env!("SOURCE_HASH"), TypeId::of::<Note>()).hash(&mut hasher);
    }
    Hash::of(&hasher.finish().to_le_bytes())
}
