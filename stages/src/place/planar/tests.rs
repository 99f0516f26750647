use orthopipe_schemas::{Drawing, Graph, Spacing};

use super::*;
use crate::quality::{Metrics, check, metrics};
use crate::testing::random_multigraph;

/// The metrics of a drawing that has no fault.
fn measure(graph: &Graph, seed: u64, effort: Effort) -> Metrics {
    let (Placement { boxes, .. }, Paths { routes }) = place(graph, seed, effort);
    let drawing = Drawing { boxes, routes, spacing: Spacing { delta: GAP, constrained: false }, ..Drawing::default() };
    assert_eq!(check(graph, &drawing), [], "seed {seed}");
    metrics(graph, &drawing)
}

#[test]
fn random_multigraphs_come_out_valid() {
    for seed in 0..150 {
        measure(&random_multigraph(seed, 30), seed, Effort::Fast);
    }
}
