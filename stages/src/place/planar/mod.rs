//! Placement by topology, shape and metrics.

use orthopipe_schemas::{Graph, Paths, Placement};

use crate::Effort;

pub(super) fn place(_graph: &Graph, _seed: u64, _effort: Effort) -> (Placement, Paths) {
    unimplemented!("planar")
}
