//! Checks and measures the drawing of a bundle, against all of its artifacts.

use orthopipe_schemas::{Bundle, Envelope};
use orthopipe_stages::quality::{self, Metrics, Review};
use orthopipe_stages::{Inputs, StageError};

use super::inputs::select;
use crate::Error;

pub(crate) const CHECK: &str = "check";

/// `command` stands in messages.
pub(crate) fn review(bundle: &Bundle, command: &str) -> Result<Review, Error> {
    judge(bundle, command, quality::review)
}

pub(crate) fn measure(bundle: &Bundle, command: &str) -> Result<Metrics, Error> {
    judge(bundle, command, quality::measure)
}

/// Fails if the drawing breaks a guarantee.
pub(crate) fn require_sound(bundle: &Bundle) -> Result<(), Error> {
    let faults = review(bundle, CHECK)?.faults;
    let named: Vec<_> =
        faults.iter().filter(|fault| fault.kind.withholds()).map(|fault| fault.message.named(bundle.get())).collect();
    if named.is_empty() { Ok(()) } else { Err(Error::Faulty(named)) }
}

fn judge<T>(bundle: &Bundle, command: &str, how: fn(&Inputs<'_>) -> Result<T, StageError>) -> Result<T, Error> {
    let inputs = select(bundle, quality::READS, command)?.into_iter().map(Envelope::payload).collect();
    how(&inputs).map_err(|error| Error::stage(command, error))
}
