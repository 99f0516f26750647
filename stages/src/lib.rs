//! The layout algorithms of orthopipe. Each is a [`Stage`]: a pure function from artifacts and options to
//! artifacts, without files, clock or globals.

mod connect;
mod effort;
mod model;
mod nudge;
mod order;
mod place;
mod ports;
pub mod quality;
mod refine;
mod route;
mod routing_graph;
mod separate;
mod solver;
mod stage;
mod support;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;

pub use connect::Connect;
pub use effort::Effort;
pub use nudge::{Nudge, NudgeMode};
pub use order::Order;
pub use place::{Place, Placer};
pub use ports::AssignPorts;
pub use refine::Refine;
pub use route::Route;
pub use routing_graph::BuildRoutingGraph;
pub use separate::Separate;
pub use solver::Solver;
pub use stage::{Inputs, Output, Reads, Stage, StageError};
pub use support::Cancel;

/// A hash of this crate's sources, for cache keys.
#[doc(hidden)]
pub const SOURCE_HASH: &str = env!("SOURCE_HASH");
