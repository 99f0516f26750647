//! The readers, compiled on their own so that fuzzing needs no build of HiGHS.

#[path = "../../src/fingerprint.rs"]
mod fingerprint;
#[allow(dead_code, unused_imports, reason = "the pipeline uses the rest")]
#[path = "../../src/read/mod.rs"]
pub mod read;
#[allow(dead_code, unused_imports, reason = "the writers use the rest")]
#[path = "../../src/text/mod.rs"]
mod text;

use orthopipe_schemas::{Bundle, Envelope, Payload, Provenance};

use self::read::{Earlier, Imported, ReadError};

/// Panics unless the artifacts make a valid bundle.
pub fn validate(payloads: impl IntoIterator<Item = Payload>) {
    let envelopes = payloads.into_iter().map(|payload| Envelope::new(payload, Provenance::default()));
    Bundle::default().with(envelopes.collect()).expect("what is read is valid");
}

pub fn payloads(
    Imported { graph, annotations, details, placement, paths, .. }: Imported,
) -> impl Iterator<Item = Payload> {
    let geometry = placement.map(Payload::from).into_iter().chain(paths.map(Payload::from));
    [graph.into(), annotations.into()].into_iter().chain(details).chain(geometry)
}

/// `imported` with the hints of the `previous` drawing.
pub fn follow(mut imported: Imported, previous: &[u8], file_name: &str) -> Result<Imported, ReadError> {
    imported.follow(&Earlier::read(previous, file_name, false, true)?)?;
    Ok(imported)
}
