//! The form that every stage has.

use orthopipe_schemas::{Artifact, Kind, Message, Payload};
use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// A pure function from artifacts to artifacts. The implementing type holds its options.
///
/// The subcommand, its flags and help, the pipeline-file entry and the cache key all follow from this
/// declaration: each field is an option, and its doc comment is the help.
pub trait Stage: Default + Serialize + DeserializeOwned + JsonSchema + Send + Sync + 'static {
    /// The name of the subcommand.
    const NAME: &'static str;

    /// The kinds that it reads under these options. It sees no others.
    fn reads(&self) -> Reads;

    /// The kinds that it may write.
    const WRITES: &'static [Kind];

    /// Fails if an option is out of range. A pipeline asks this before it runs any stage.
    fn check_options(&self) -> Result<(), StageError> {
        Ok(())
    }

    /// Runs it. The inputs fit each other (lengths, ids, ranges); geometric preconditions are checked here.
    fn run(&self, inputs: &Inputs<'_>) -> Result<Output, StageError>;
}

/// The kinds of artifact that a stage reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reads {
    /// Those that it cannot do without.
    pub required: &'static [Kind],
    /// Those that it uses where they are present.
    pub optional: &'static [Kind],
}

impl Reads {
    /// All of `kinds`, and nothing else.
    pub const fn all(kinds: &'static [Kind]) -> Reads {
        Reads { required: kinds, optional: &[] }
    }
}

/// The artifacts handed to a stage.
#[derive(Clone, Debug, Default)]
pub struct Inputs<'a>(Vec<&'a Payload>);

impl<'a> FromIterator<&'a Payload> for Inputs<'a> {
    fn from_iter<Payloads: IntoIterator<Item = &'a Payload>>(payloads: Payloads) -> Self {
        Inputs(payloads.into_iter().collect())
    }
}

impl<'a> Inputs<'a> {
    /// These artifacts and a newer one.
    pub(crate) fn and(&self, artifact: &'a Payload) -> Inputs<'a> {
        self.0.iter().copied().chain([artifact]).collect()
    }

    /// These artifacts and several newer ones.
    pub(crate) fn with(&self, newer: &'a [Payload]) -> Inputs<'a> {
        self.0.iter().copied().chain(newer).collect()
    }

    /// A copy of the latest artifact of type `A`, or the one that says nothing.
    pub(crate) fn or_default<A: Artifact + Clone + Default>(&self) -> A {
        self.optional().cloned().unwrap_or_default()
    }

    /// The latest artifact of type `A`.
    pub fn get<A: Artifact>(&self) -> Result<&'a A, StageError> {
        self.optional().ok_or(StageError::Missing(A::KIND))
    }

    /// The latest artifact of type `A`, if there is one.
    pub fn optional<A: Artifact>(&self) -> Option<&'a A> {
        self.0.iter().rev().find_map(|payload| A::of(payload))
    }
}

/// What a stage made.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Output {
    /// The new artifacts.
    pub artifacts: Vec<Payload>,
    /// What the user should know about them.
    pub warnings: Vec<Message>,
}

impl Output {
    /// An output of one artifact.
    pub fn of(artifact: impl Into<Payload>) -> Output {
        Output::default().and(artifact)
    }

    /// This output with one more artifact.
    pub fn and(mut self, artifact: impl Into<Payload>) -> Output {
        self.artifacts.push(artifact.into());
        self
    }

    /// This output with more warnings.
    pub fn warning(mut self, warnings: impl IntoIterator<Item = Message>) -> Output {
        self.warnings.extend(warnings);
        self
    }
}

/// Why a stage made nothing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StageError {
    /// An artifact that it reads is not there.
    #[error("there is no {0} artifact")]
    Missing(Kind),
    /// An option is out of range.
    #[error("option `{name}` {problem}")]
    Option {
        /// The option's name.
        name: &'static str,
        /// What is wrong, such as "must be positive".
        problem: String,
    },
    /// The inputs break one of its preconditions.
    #[error("{0}")]
    Precondition(Message),
    /// The algorithm or its solver found no result.
    #[error("{0}")]
    Failed(Message),
    /// It was stopped through a [`Cancel`](crate::Cancel).
    #[error("cancelled")]
    Cancelled,
}
