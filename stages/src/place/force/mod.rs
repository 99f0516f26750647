//! Force-directed placement.

use orthopipe_schemas::{Graph, Placement};

use crate::Effort;

pub(super) fn place(_graph: &Graph, _seed: u64, _effort: Effort) -> Placement {
    unimplemented!("force")
}
