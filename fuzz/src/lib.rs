//! The readers, compiled on their own so that fuzzing needs no build of HiGHS.

#[path = "../../src/fingerprint.rs"]
mod fingerprint;
#[allow(dead_code, unused_imports, reason = "the pipeline uses the rest")]
#[path = "../../src/read/mod.rs"]
pub mod read;
#[allow(dead_code, unused_imports, reason = "the writers use the rest")]
#[path = "../../src/text/mod.rs"]
mod text;
