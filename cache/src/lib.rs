//! A content-addressed store and a make-like scheduler. Knows nothing of drawing.
//!
//! A [`Task`] describes all that its result depends on in a [`Manifest`]. The [`Scheduler`] walks a [`Plan`] of
//! tasks, and runs only those whose manifest the [`Store`] has no [`Product`] for.

mod atomic;
mod entry;
mod manifest;
mod schedule;
mod store;
mod upkeep;

pub use atomic::write_atomically;
pub use manifest::Manifest;
pub use schedule::{Outcome, Plan, Report, Scheduler, Task, TaskId};
pub use store::{Product, Store};
pub use upkeep::{Usage, Verified};
