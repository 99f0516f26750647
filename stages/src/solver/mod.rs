//! Network solvers.
