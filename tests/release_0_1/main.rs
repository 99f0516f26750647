//! A program written against release 0.1.0, with files that this release wrote.
//!
//! Nothing in this folder is ever edited: if it no longer compiles or passes, the change breaks a promise of
//! `CONTRIBUTING.md`. It pins names, types and meanings, and no coordinates that a layout stage chooses.
#![allow(deprecated, reason = "what is deprecated must keep working too")]

mod artifacts;
#[cfg(all(feature = "cli", unix))]
mod command_line;
mod extensions;
mod functions;
mod geometry;
