//! Exact integer solvers for network problems, for use inside searches where HiGHS would cost too much.

mod flow;
mod separation;
mod spanning_tree;

pub(crate) use flow::MinCostFlow;
pub(crate) use separation::Separation;
