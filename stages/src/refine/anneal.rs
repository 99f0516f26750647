//! Simulated annealing in rounds, with compactions between them.
//!
//! Precondition: a valid board. Postcondition: the cheapest valid sketch met, which costs no more, and has no crossing if the
//! board had none.

use fastrand::Rng;
use orthopipe_schemas::{Axis, NodeId};
use rayon::prelude::*;

use super::board::Board;
use super::compact::{Lean, compact};
use super::cost::{Cost, FORBIDDEN, PITCH};
use super::lattice::Tick;
use super::moves::Mover;
use super::schedule::Schedule;
use super::sketch::Sketch;
use crate::support::checkpoint;

/// The cheapest sketch found, and its cost.
pub(super) fn anneal(mut board: Board<'_>, schedule: &Schedule, seed: u64) -> (Cost, Sketch) {
    if board.first_crossings == 0 {
        board.tariff.crossing = FORBIDDEN;
    }
    let (facts, tariff, tangle) = (board.facts, board.tariff, board.first_crossings.max(1) as f64);
    let mut best = (board.total_cost(), board.sketch.clone());
    let mut random = Rng::with_seed(seed);
    for (round, temperature) in schedule.temperatures().enumerate() {
        let axes = if round % 2 == 0 { Axis::BOTH } else { [Axis::Y, Axis::X] };
        let heat = Heat { temperature, sweeps: schedule.sweeps(round, board.first_crossings as f64 / tangle) };
        let sketch = match schedule.strips {
            1 => heat.apply(board, random.fork()).sketch,
            strips => heat.apply_in_strips(board, axes[0], strips, &mut random),
        };
        let leans = [(); 2].map(|()| [Lean::Low, Lean::High][random.usize(..2)]);
        let compacted = |mut sketch: Sketch, axes: [Axis; 2]| {
            axes.into_iter().zip(leans).try_for_each(|(axis, lean)| {
                compact(facts, &tariff, &mut sketch, axis, lean, schedule.play_after(round))
            })?;
            Board::new(facts, tariff, sketch)
        };
        let next = if !schedule.compacts_after(round) {
            Board::new(facts, tariff, sketch)
        } else if schedule.strips == 1 {
            compacted(sketch, axes)
        } else {
            let copy = sketch.clone();
            let (one, other) = rayon::join(|| compacted(sketch, axes), || compacted(copy, [axes[1], axes[0]]));
            one.into_iter().chain(other).min_by_key(Board::total_cost)
        };
        let Some(next) = next else {
            break;
        };
        board = next;
        let cost = board.total_cost();
        if cost < best.0 {
            best = (cost, board.sketch.clone());
        }
    }
    best
}

/// One round: `sweeps` changes tried at each node.
struct Heat {
    /// In pitches.
    temperature: f64,
    sweeps: usize,
}

impl Heat {
    fn apply<'a>(&self, board: Board<'a>, mut random: Rng) -> Board<'a> {
        // Metropolis' rule, with the tolerated rise in cost drawn first, so that a change can give up once it exceeds that.
        let allowances: [Cost; 64] =
            std::array::from_fn(|at| (-self.temperature * PITCH as f64 * libm::log((at as f64 + 0.5) / 64.0)) as Cost);
        let tried = || board.facts.sizes.ids().filter(|&node| !board.facts.inertia.is_resting(node));
        let nodes: Vec<NodeId> = tried().filter(|&node| !board.node_is_frozen[node]).collect();
        let frames: Vec<NodeId> = tried().filter(|&node| board.facts.is_frame(node)).collect();
        let mut mover = Mover::new(board, random.fork());
        for sweep in 1..=self.sweeps {
            checkpoint();
            for &node in &nodes {
                mover.try_change(node, allowances[random.usize(..allowances.len())]);
            }
            for &frame in &frames {
                mover.try_frame_change(frame, allowances[random.usize(..allowances.len())]);
            }
            if sweep % 32 == 0 {
                mover.board.renew_pressure();
            }
        }
        mover.board
    }

    /// Cuts the board across `axis` into strips of about as many nodes each, and heats them side by side.
    fn apply_in_strips(&self, board: Board<'_>, axis: Axis, strips: usize, random: &mut Rng) -> Sketch {
        let mut starts: Vec<Tick> = board.sketch.blocks.iter().map(|block| block.low[axis]).collect();
        starts.sort_unstable();
        let share = starts.len() / strips;
        let inner = (1..strips).map(|strip| starts[strip * share - share / 32 + random.usize(..=share / 16)]);
        let cuts: Vec<Tick> = [0].into_iter().chain(inner).chain([board.canvas.size()[axis]]).collect();
        let jobs: Vec<_> = cuts.windows(2).map(|cut| (cut[0], cut[1] - 1, random.fork())).collect();
        let heated: Vec<_> = jobs
            .into_par_iter()
            .map(|(low, high, random)| self.apply(board.strip(axis, low, high), random))
            .map(|Board { sketch, node_is_frozen, edge_is_frozen, .. }| (sketch, node_is_frozen, edge_is_frozen))
            .collect();

        let mut whole = board.sketch;
        for (strip, node_is_frozen, edge_is_frozen) in heated {
            for node in strip.blocks.ids().filter(|&node| !node_is_frozen[node]) {
                whole.blocks[node] = strip.blocks[node];
            }
            for edge in strip.wires.ids().filter(|&edge| !edge_is_frozen[edge]) {
                whole.wires[edge] = strip.wires[edge].clone();
            }
        }
        whole
    }
}
