//! Which artifacts of a bundle a stage gets to see.

use orthopipe_schemas::{Bundle, Envelope, Kind};
use orthopipe_stages::Reads;

use super::registry::{RENDER, makers_of};
use crate::Error;

/// The artifacts that `stage` says it reads.
pub(crate) fn select<'a>(bundle: &'a Bundle, reads: Reads, stage: &str) -> Result<Vec<&'a Envelope>, Error> {
    let required = reads.required.iter().map(|&kind| require(bundle, kind, stage));
    let optional = reads.optional.iter().filter_map(|&kind| match kind {
        Kind::Paths => bundle.current(kind).or_else(|| bundle.mendable_paths()),
        _ => bundle.current(kind),
    });
    required.chain(optional.map(Ok)).collect()
}

/// The artifacts that a picture is made of. A finished drawing needs none of the layout before it.
pub(crate) fn pictured(bundle: &Bundle) -> Result<Vec<&Envelope>, Error> {
    require(bundle, Kind::Graph, RENDER.name)?;
    require(bundle, Kind::Annotations, RENDER.name)?;
    let is_unfinished = bundle.current(Kind::Drawing).is_none();
    let is_shown = |kind: Kind| is_unfinished || kind.describes_input() || kind == Kind::Drawing;
    Ok(bundle.all_current().filter(|envelope| is_shown(envelope.kind())).collect())
}

/// The current artifact of `kind`, without which `stage` cannot run.
pub(crate) fn require<'a>(bundle: &'a Bundle, kind: Kind, stage: &str) -> Result<&'a Envelope, Error> {
    bundle.current(kind).ok_or_else(|| missing(bundle, kind, stage))
}

pub(crate) fn missing(bundle: &Bundle, kind: Kind, stage: &str) -> Error {
    Error::Missing { stage: stage.into(), kind, outdated: bundle.latest(kind).is_some(), makers: makers_of(kind) }
}
