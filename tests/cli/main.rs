//! End-to-end tests of the binary and the library. They are one program, because linking is slow.
#![cfg(all(feature = "cli", unix))]

mod artifacts;
mod boxes;
mod compatibility;
mod constraints;
mod details;
mod docs;
mod dot;
mod draw;
mod inputs;
mod inspection;
mod library;
mod manners;
mod options;
mod pipeline_file;
mod previous;
mod reading;
mod sandbox;
mod scheduler;
mod snapshots;
mod store;
mod watch;
