//! Why there is no drawing.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use orthopipe_schemas::{DecodeError, Kind};

use crate::read::ReadError;
use crate::write::WriteError;

/// Why there is no drawing. Nodes and edges are called as the input calls them.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file cannot be read or written.
    #[error("{}: {cause}", path.display())]
    #[non_exhaustive]
    File {
        /// The file.
        path: PathBuf,
        /// What the system says.
        cause: Arc<io::Error>,
    },
    /// The input is no graph in any known format.
    #[error(transparent)]
    Read(Arc<ReadError>),
    /// The input is no usable bundle of artifacts.
    #[error("{file}: {cause}")]
    #[non_exhaustive]
    Bundle {
        /// The input's name.
        file: String,
        /// What is wrong with it.
        cause: DecodeError,
    },
    /// A stage or an option does not exist, or an option's value is out of range.
    #[error("{0}")]
    Setting(String),
    /// A stage lacks an artifact.
    #[error("{stage} expects the {kind} artifact, but {}; {makers} makes it", lack(*outdated))]
    #[non_exhaustive]
    Missing {
        /// The stage.
        stage: String,
        /// What it lacks.
        kind: Kind,
        /// Whether there is one, but from before something that it builds on changed.
        outdated: bool,
        /// The commands that make it, as a phrase.
        makers: String,
    },
    /// A stage found no result.
    #[error("{stage}: {problem}")]
    #[non_exhaustive]
    Stage {
        /// The stage.
        stage: String,
        /// Why.
        problem: String,
    },
    /// The stages made a drawing that breaks the guarantees, in these ways.
    #[error("the drawing is withheld because it fails the check:{}", listed(.0))]
    Faulty(Vec<String>),
    /// The drawing cannot be written in the format asked for.
    #[error(transparent)]
    Write(Arc<WriteError>),
    /// The run was stopped through [`Pipeline::cancelled_by`](crate::Pipeline::cancelled_by).
    #[error("cancelled")]
    Cancelled,
}

impl Error {
    pub(crate) fn file(path: &Path) -> impl Fn(io::Error) -> Error {
        move |cause| Error::File { path: path.into(), cause: Arc::new(cause) }
    }

    pub(crate) fn stage(stage: &str, problem: impl ToString) -> Error {
        Error::Stage { stage: stage.into(), problem: problem.to_string() }
    }
}

impl From<ReadError> for Error {
    fn from(error: ReadError) -> Error {
        Error::Read(Arc::new(error))
    }
}

impl From<WriteError> for Error {
    fn from(error: WriteError) -> Error {
        Error::Write(Arc::new(error))
    }
}

fn lack(outdated: bool) -> &'static str {
    if outdated { "an earlier stage was run again and has outdated it" } else { "its input has none" }
}

fn listed(faults: &[String]) -> String {
    const MOST_SHOWN: usize = 10;
    let mut list: String = faults.iter().take(MOST_SHOWN).map(|fault| format!("\n  {fault}")).collect();
    if faults.len() > MOST_SHOWN {
        list += &format!("\n  and {} more", faults.len() - MOST_SHOWN);
    }
    list
}

/// Such as "unknown option `detla`; did you mean `delta`?"
pub(crate) fn unknown<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    const LEAST_SIMILARITY: f64 = 0.75;
    let mut known: Vec<&str> = known.into_iter().collect();
    known.sort_unstable();
    known.dedup();
    let similarity = |other: &&str| strsim::jaro_winkler(&name.to_lowercase(), other);
    let nearest = known.iter().copied().max_by(|a, b| similarity(a).total_cmp(&similarity(b)));
    match nearest {
        Some(nearest) if similarity(&nearest) >= LEAST_SIMILARITY => {
            format!("unknown {what} `{name}`; did you mean `{nearest}`?")
        }
        Some(_) => format!("unknown {what} `{name}`; expected one of {}", known.join(", ")),
        None => format!("unknown {what} `{name}`; there are none"),
    }
}
