//! Constrained nudging of the whole drawing: only segments move.
//!
//! Precondition: no segment enters a box and no boxes overlap. Segments may coincide.
//! Postcondition: boxes and pinned tracks are where they were. Facing objects are the spacing apart, or else as far as
//! their channel allows.

use orthopipe_schemas::{Axis, Coord, IdVec, PX};

use super::constraints::{Constraints, Gap};
use super::distances::{Spring, widen};
use super::frame::{Frame, LineId};
use super::objective::{LENGTH, shortest_edges, spread_seats};
use super::program::Solver;
use super::sweep::Reach;

// With boxes held in place, ports in the middle of their sides are worth some length. Each price outweighs a few of
// the one before.
const OFF_CENTRE: i64 = 2 * LENGTH;
const STEP: i64 = 4 * OFF_CENTRE;
const NEAR_MISS: i64 = 4 * STEP;

/// Ports with fixed positions stay where they are, and so do the tracks in `pinned`.
pub(super) fn nudge(frame: &mut Frame<'_>, pinned: &[LineId], passes: u32, solver: Solver) {
    for axis in Axis::BOTH {
        part_fixed_tracks(frame, axis);
    }
    let mut movable: IdVec<LineId, bool> = frame.lines.ids().map(|line| frame.facing(line).is_none()).collect();
    let fixed =
        frame.ports.entries().filter(|&(id, _)| frame.fixed_offset(Some(id)).is_some()).map(|(_, port)| port.track);
    fixed.chain(pinned.iter().copied()).for_each(|track| movable[track] = false);

    for pass in 0..passes {
        let axis = Axis::BOTH[pass as usize % 2];
        // Gaps within the first reach are made to fit; those within the second are kept where there is room.
        let touch = Reach::Within(frame.delta / 24 + 1);
        let reaches = if pass == 0 { [Reach::Order, touch] } else { [touch, Reach::Within(frame.delta)] };
        let [mut constraints, Constraints { gaps: near_misses, .. }] =
            reaches.map(|reach| Constraints::new(frame, axis, reach));
        constraints.gaps.retain(|gap| movable[gap.low] || movable[gap.high]);
        constraints.reduce(frame.lines.len());
        let springs = constraints.gaps.iter().map(|gap| spring(frame, gap)).collect();
        widen(frame, springs, movable.clone(), frame.delta, solver);
        shorten(frame, &constraints, &near_misses, &movable, solver);

        // A track that merges with a pinned one is pinned.
        let merged = frame.merge_collapsed(axis);
        frame.lines.ids().for_each(|line| movable[LineId(merged.find(line.0))] &= movable[line]);
    }
}

/// Puts the tracks of fixed ports in their places. Where one would run on top of another, it gets a jog beside its box.
fn part_fixed_tracks(frame: &mut Frame<'_>, axis: Axis) {
    let mut fixed = frame.seats(axis);
    fixed.retain(|seat| frame.fixed_offset(seat.port).is_some());
    if fixed.is_empty() {
        return;
    }
    let mut is_fixed: IdVec<LineId, bool> = IdVec::filled(false, frame.lines.len());
    for seat in &fixed {
        frame.lines[seat.track].at = frame.at(frame.sides(seat.node, axis)[0]) + seat.slot.unwrap_or(0);
        is_fixed[seat.track] = true;
    }

    let mut gaps = Constraints::new(frame, axis, Reach::Order).gaps;
    gaps.retain(|gap| frame.at(gap.high) - frame.at(gap.low) < gap.least.min(PX / 2));
    gaps.sort_by_key(|gap| frame.key(gap.high));
    let mut is_blocked: IdVec<LineId, bool> = IdVec::filled(false, frame.lines.len());
    for gap in gaps {
        is_blocked[gap.high] |= is_fixed[gap.low] || is_blocked[gap.low];
    }
    fixed.retain(|seat| is_blocked[seat.track]);
    frame.add_jogs(&fixed);
}

/// A spring that reaches the full gap when its distance variable reaches the spacing.
fn spring(frame: &Frame<'_>, gap: &Gap) -> Spring {
    let base = gap.solid.min((frame.at(gap.high) - frame.at(gap.low)) / 4 * 3);
    Spring { low: gap.low, high: gap.high, base, rate: (gap.least - base) as f64 / frame.delta as f64 }
}

/// Shortens and straightens the edges and spreads their ends, keeping the distances that were found to fit.
fn shorten(
    frame: &mut Frame<'_>,
    constraints: &Constraints,
    near_misses: &[Gap],
    movable: &IdVec<LineId, bool>,
    solver: Solver,
) {
    let mut program = shortest_edges(frame, constraints.axis);
    let origin = program.add_variable(0);
    for &line in constraints.order.iter().filter(|&&line| !movable[line]) {
        program.link(origin, line.0, frame.at(line));
    }
    let distance = |low: LineId, high: LineId| -> Coord { frame.at(high) - frame.at(low) };
    for gap in &constraints.gaps {
        program.require(gap.low.0, gap.high.0, gap.least.min(distance(gap.low, gap.high)));
    }
    for gap in near_misses {
        program.prefer(gap.low.0, gap.high.0, gap.least, NEAR_MISS);
    }
    for [low, high] in &constraints.steps {
        program.pull(low.0, high.0, STEP);
    }
    let size = |node| frame.node_box(node).size()[constraints.axis];
    spread_seats(&mut program, frame, constraints, size, |_, _| OFF_CENTRE);

    // The positions as they stand are feasible, so they serve if the solver fails.
    if let Some(positions) = program.solve(solver) {
        for &line in &constraints.order {
            frame.lines[line].at = positions[line.0 as usize] - positions[origin as usize];
        }
    }
}
