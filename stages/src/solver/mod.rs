//! Linear programs over differences of coordinates, and the minimum-cost flow that is their dual.

mod demands;
mod flow;
mod program;
mod spanning_tree;

pub(crate) use demands::Demands;
pub(crate) use program::Program;
pub use program::Solver;
#[cfg(feature = "highs")]
pub(crate) use program::solve_quietly;
