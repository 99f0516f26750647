//! How a command ends when it cannot do its job.

use super::streams::say;
use crate::Error;
use crate::write::WriteError;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Failure {
    /// The command line is wrong.
    Usage(String),
    /// The input is bad or the run failed.
    Failed(String),
    /// Likewise, and all has been said.
    Reported,
    /// Nobody reads the output any more, which is their right.
    ClosedPipe,
}

impl Failure {
    /// The failure for an `error` with the input called `file`.
    pub(super) fn at(file: &str) -> impl Fn(Error) -> Failure {
        move |error| match (matches!(error, Error::File { .. } | Error::Read(_) | Error::Bundle { .. }), error.into()) {
            (false, Failure::Failed(message)) => Failure::Failed(format!("{file}: {message}")),
            (_, failure) => failure,
        }
    }

    pub(super) fn message(&self) -> Option<&str> {
        match self {
            Failure::Usage(message) | Failure::Failed(message) => Some(message),
            Failure::Reported | Failure::ClosedPipe => None,
        }
    }

    /// Tells the user, and gives the exit status.
    pub(super) fn report(self) -> u8 {
        if let Some(message) = self.message() {
            say(&format!("error: {message}\n"));
        }
        match self {
            Failure::ClosedPipe => 0,
            Failure::Failed(_) | Failure::Reported => 1,
            Failure::Usage(_) => 2,
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        match &error {
            Error::Setting(_) => Failure::Usage(error.to_string()),
            Error::Write(cause) if matches!(**cause, WriteError::Option { .. }) => Failure::Usage(error.to_string()),
            _ => Failure::Failed(error.to_string()),
        }
    }
}

impl From<clap::Error> for Failure {
    fn from(error: clap::Error) -> Failure {
        Failure::Usage(error.to_string())
    }
}
