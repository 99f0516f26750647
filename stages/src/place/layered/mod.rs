//! Layered placement.

use orthopipe_schemas::{Direction, Graph, Paths, Placement};

use crate::Effort;

pub(super) fn place(_graph: &Graph, _direction: Option<Direction>, _seed: u64, _effort: Effort) -> (Placement, Paths) {
    unimplemented!("layered")
}
