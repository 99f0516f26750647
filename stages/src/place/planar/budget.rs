//! How much to search, as a rule of the effort and the size of the graph. Nothing here looks at a clock.

use crate::Effort;

/// The number of nodes and crossings above which normal effort draws like fast effort.
const LARGE: usize = 5000;

/// The number up to which `refine` does much at fast effort.
const REFINED_AT_FAST: usize = 600;

/// In a large graph a little more search is a lottery, in which normal effort would often lose to fast effort. It starts
/// from the same drawing instead, and leaves the gain to `refine`.
pub(super) fn affordable(effort: Effort, nodes: usize) -> Effort {
    if effort == Effort::Normal && nodes > LARGE { Effort::Fast } else { effort }
}

/// The search for few crossings in one block.
#[derive(Clone, Copy)]
pub(super) struct CrossingBudget {
    /// Independent runs; even, so that two threads share them.
    pub(super) runs: u64,
    /// Moves of a node for each crossing in a run.
    pub(super) moves: u64,
    /// The most steps that these moves may take.
    pub(super) steps: u64,
}

impl CrossingBudget {
    pub(super) fn new(effort: Effort, wires: usize) -> CrossingBudget {
        let (most_runs, moves, steps) = match effort {
            Effort::Fast => (2, 6, 5_000_000),
            Effort::Normal => (4, 16, 20_000_000),
            Effort::Best => (16, 64, 80_000_000),
        };
        let wires = wires as u64;
        CrossingBudget { runs: pairs(most_runs * 500 / wires, most_runs), moves, steps: steps + steps / 5000 * wires }
    }
}

/// The search for a good drawing with given crossings.
#[derive(Clone, Copy)]
pub(super) struct DrawingBudget {
    /// Embeddings that are given a form and a rough drawing.
    pub(super) candidates: usize,
    /// Passes of compaction in a rough drawing.
    pub(super) rough_passes: usize,
    /// How many of the best are finished.
    pub(super) finalists: usize,
    /// How often the best of them may get bends in place of grown boxes.
    pub(super) reliefs: usize,
    /// Passes of compaction for the best of them.
    pub(super) passes: usize,
}

impl DrawingBudget {
    pub(super) fn new(effort: Effort, vertices: usize) -> DrawingBudget {
        let (most_candidates, work, reliefs, passes) = match effort {
            Effort::Fast => (2, 0, 1, 2),
            Effort::Normal if vertices > LARGE => (2, 0, 1, 2),
            Effort::Normal => (6, 4000, 2, 2),
            Effort::Best => (64, 40_000, 4, 6),
        };
        // After a short search by `refine`, little is left of the differences between good drawings.
        let is_hasty = effort == Effort::Fast && vertices <= REFINED_AT_FAST;
        let vertices = vertices as u64;
        DrawingBudget {
            rough_passes: if is_hasty { 1 } else { 2 },
            finalists: if is_hasty { 1 } else { 2 },
            candidates: pairs(work / vertices, most_candidates.min(vertices)) as usize,
            reliefs: (work / vertices / 2).clamp(1, reliefs) as usize,
            passes,
        }
    }
}

/// An even number from 2 to `most`, and at most `affordable` if possible.
fn pairs(affordable: u64, most: u64) -> u64 {
    (affordable.min(most) / 2).max(1) * 2
}
