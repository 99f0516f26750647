//! How much to search, by effort and size.
//!
//! At normal effort, eight times the work on fixed layers saved only 3% of the crossings of dataflow diagrams, and three
//! times the sweeps of an upward plan 13% of those of dependency graphs. `fast` has about a tenth of the work, and `best`
//! ten times as much.

use crate::Effort;

/// The number of steps at each level of the search.
pub(super) struct Budget {
    /// Orderings, each on layers of its own.
    pub(super) attempts: usize,
    /// How many of the best are made into layouts.
    pub(super) finalists: usize,
    /// Fresh orders tried in each attempt.
    pub(super) restarts: usize,
    /// Rounds of sweeping or sifting without a gain, after which a restart ends.
    pub(super) patience: usize,
    /// The most rounds of each kind in a restart.
    pub(super) rounds: usize,
    /// How many places sifting moves a vertex at once.
    pub(super) reach: usize,
}

impl Budget {
    /// For a first look at how many crossings there are.
    pub(super) const GLANCE: Budget =
        Budget { attempts: 1, finalists: 1, restarts: 1, patience: 0, rounds: 2, reach: 0 };

    /// `size` counts the nodes, and each edge once for each gap between layers that it spans.
    pub(super) fn new(effort: Effort, size: usize) -> Budget {
        let (work, most_attempts, most_restarts, patience) = match effort {
            Effort::Fast => (3_000, 2, 4, 2),
            Effort::Normal => (50_000, 12, 8, 3),
            Effort::Best => (700_000, 40, 24, 4),
        };
        let orders = (work / size.max(1)).min(size * size / 8).max(1);
        let attempts = orders.isqrt().min(most_attempts);
        let is_large = size > 4 * work;
        Budget {
            attempts,
            finalists: (work / 50 / size.max(1)).clamp(1, attempts),
            restarts: (orders / attempts).min(most_restarts),
            patience,
            rounds: if is_large { 2 + patience } else { 8 * patience },
            reach: if size > work { 6 } else { 24 },
        }
    }
}

/// The number of upward plans, and of sweeps for each; `None` if even one is too much work.
pub(super) fn upward(effort: Effort, nodes: usize, arcs: usize, crossings: usize) -> Option<[usize; 2]> {
    let (usual_work, most_work, most_plans, sweeps) = match effort {
        Effort::Fast => (0, 20_000_000, 1, 1),
        Effort::Normal => (2_000_000, 200_000_000, 6, 5),
        Effort::Best => (100_000_000, 1_000_000_000, 24, 16),
    };
    // In a sweep, each arc passes the crossings and the nodes, which take about eight times as long.
    let sweep = arcs * (crossings + 8 * nodes);
    let sweeps = sweeps.min(most_work / sweep);
    (sweeps > 0).then(|| [(usual_work / sweep / sweeps).clamp(1, most_plans), sweeps])
}
