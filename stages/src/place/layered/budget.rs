//! How much to search, by effort and size.

use crate::Effort;

/// The number of steps at each level of the search.
pub(super) struct Budget {
    /// Whole layouts, each on layers of its own.
    pub(super) attempts: usize,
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
            restarts: (orders / attempts).min(most_restarts),
            patience,
            rounds: if is_large { 2 + patience } else { 8 * patience },
            reach: if size > work { 6 } else { 24 },
        }
    }
}
