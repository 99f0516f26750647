//! How much to search: a rule of effort and size, never of the clock.

use super::lattice::Tick;
use crate::Effort;

/// Up to this many nodes, the search gives each node its full share.
pub(super) const FULL_SEARCH_NODES: usize = 600;

/// A component with more nodes is heated in strips, side by side.
const STRIP_NODES: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Schedule {
    /// Independent runs, of which the cheapest is kept.
    pub(super) candidates: u64,
    rounds: usize,
    /// The changes tried at each node in each round.
    sweeps: usize,
    /// Further ones for the crossings, on average.
    untangling: f64,
    pub(super) strips: usize,
    /// The first temperature and the last but one, in pitches.
    heat: f64,
    cool: f64,
    most_play: usize,
}

impl Schedule {
    /// The schedule for a component of `nodes` in a graph of `all_nodes`; `None` if it is too large to search.
    pub(super) fn new(effort: Effort, nodes: usize, all_nodes: usize, has_flow: bool) -> Option<Schedule> {
        let (candidates, rounds, sweeps, most_nodes) = match effort {
            Effort::Fast if has_flow => (1, 2, 4, 2_000),
            Effort::Fast => (1, 5, 16, 2_000),
            Effort::Normal if has_flow => (1, 8, 24, 12_000),
            Effort::Normal => (1, 12, 48, 12_000),
            Effort::Best => (2, 24, 160, 12_000),
        };
        // Rounds and sweeps each fall with the root of the size, so the work stays level until the floors.
        let share = libm::sqrt(FULL_SEARCH_NODES as f64 / all_nodes as f64).min(1.0);
        let scaled = |count: usize, floor: usize| ((count as f64 * share) as usize).max(floor);
        let strips = if nodes > STRIP_NODES { 2 * (1 + nodes / 4_000) } else { 1 };
        (nodes <= most_nodes).then(|| Schedule {
            candidates,
            rounds: scaled(rounds, 2),
            sweeps: scaled(sweeps, sweeps.min(16)),
            strips,
            untangling: 0.0,
            most_play: 5,
            cool: 3.0,
            // A short search starts cooler, as it could not mend much melting. A flow keeps a drawing from melting.
            heat: (scaled(rounds, 2) as f64 * if has_flow { 12.0 } else { 4.0 }).min(if has_flow {
                100.0
            } else {
                60.0
            }),
        })
    }

    /// Boxes that may go anywhere get changes that take longer and gain more.
    pub(super) fn for_free_boxes(self) -> Schedule {
        Schedule { sweeps: (2 * self.sweeps).div_ceil(3), ..self }
    }

    /// Between ports a change takes longer and more often fails, and pays mostly where edges cross.
    pub(super) fn for_circuit(self, crossings: usize, nodes: usize) -> Schedule {
        // Each crossing counts as four nodes more, up to what a small tangle needs.
        let extra = (4 * crossings).min(23 * nodes).min(FULL_SEARCH_NODES);
        let longer = if crossings > 0 { 12 } else { 8 };
        let sweeps = self.sweeps as f64 / 2.0;
        Schedule {
            rounds: self.rounds * longer / 8,
            sweeps: sweeps.ceil() as usize,
            untangling: sweeps * extra as f64 / nodes as f64,
            // Bends and crossings cost several times as much here.
            heat: self.heat * longer as f64 / 4.0,
            cool: 2.0 * self.cool,
            most_play: 8,
            ..self
        }
    }

    /// The changes to try at each node in `round`, if this share of the first crossings is `left`. Crossings come
    /// undone only while it is hot.
    pub(super) fn sweeps(&self, round: usize, left: f64) -> usize {
        let early = 2.0 * (1.0 - round as f64 / (self.rounds - 1) as f64);
        self.sweeps + (self.untangling * early * libm::sqrt(left.min(1.0))) as usize
    }

    /// A short, cool search among the few nodes near an edit. In a large component the compactions take most of the time.
    pub(super) fn after_edit(self, nodes: usize) -> Schedule {
        let rounds = if nodes > STRIP_NODES { 2 } else { self.rounds.min(5) };
        Schedule { rounds, sweeps: self.sweeps * 3, strips: 1, heat: 15.0, most_play: 0, ..self }
    }

    /// Whether to compact after `round`. Its time grows faster than the size, so large components take fewer.
    pub(super) fn compacts_after(&self, round: usize) -> bool {
        self.strips == 1 || round % 3 == 2 && round + 1 < self.rounds
    }

    /// The pitches that a compaction after `round` leaves between members and their frames, for the next round to use.
    pub(super) fn play_after(&self, round: usize) -> Tick {
        if self.strips == 1 { self.rounds.saturating_sub(round + 3).min(self.most_play) as Tick } else { 0 }
    }

    /// The temperature of each round, in pitches. The last round only tidies up.
    pub(super) fn temperatures(&self) -> impl Iterator<Item = f64> {
        let (hot, cool, cold) = (self.heat, self.cool, 0.7);
        let steps = (self.rounds - 2).max(1) as f64;
        (0..self.rounds - 1).map(move |round| hot * libm::pow(cool / hot, round as f64 / steps)).chain([cold])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn larger_graphs_get_fewer_changes_for_each_node() {
        let changes = |nodes| Schedule::new(Effort::Normal, nodes, nodes, false).map(|plan| plan.rounds * plan.sweeps);
        assert_eq!([30, 600, 2_400, 10_000, 30_000].map(changes), [Some(576), Some(576), Some(144), Some(32), None]);
    }
}
