//! The readers, compiled on their own so that fuzzing needs no build of HiGHS.

#[path = "../../src/read/mod.rs"]
pub mod read;
#[path = "../../src/text/mod.rs"]
mod text;
