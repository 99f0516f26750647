//! Constrained nudging of the whole drawing: only segments move.
//!
//! Precondition: no segment enters a box and no boxes overlap. Segments may coincide.
//! Postcondition: boxes and anchored tracks are where they were. Facing objects are the spacing apart, or else as far as
//! their channel allows.

use orthopipe_schemas::{Axis, Coord, IdVec, PX};

use super::constraints::{Constraints, Gap};
use super::distances::{Spring, widen};
use super::objective::{LENGTH, shortest_edges, spread_feet};
use super::rig::{Foot, LineId, Rig};
use super::sweep::Reach;
use crate::model::PortRules;
use crate::solver::Solver;
use crate::support::Sort;

// With boxes held in place, ports in the middle of their sides are worth some length. The prices are ranks, not fitted
// values: each outweighs a few of the one before.
const OFF_CENTRE: i64 = 2 * LENGTH;
const STEP: i64 = 4 * OFF_CENTRE;
const NEAR_MISS: i64 = 4 * STEP;
const OFF_TIP: i64 = 2 * NEAR_MISS;

/// Ports with fixed positions stay where they are, and so do the tracks in `anchored`.
pub(super) fn nudge(rig: &mut Rig<'_>, anchored: &[LineId], passes: u32, solver: Solver) {
    for axis in Axis::BOTH {
        part_fixed_tracks(rig, axis);
    }
    let mut movable: IdVec<LineId, bool> = rig.lines.ids().map(|line| rig.facing(line).is_none()).collect();
    let fixed =
        rig.ports.entries().filter(|&(id, _)| rig.graph.fixed_offset(Some(id)).is_some()).map(|(_, port)| port.track);
    fixed.chain(anchored.iter().copied()).for_each(|track| movable[track] = false);

    for pass in 0..passes {
        let axis = Axis::BOTH[pass as usize % 2];
        // Gaps within the first reach are made to fit; those within the second are kept where there is room.
        let touch = Reach::Within(rig.distances.least() / 24 + 1);
        let reaches = if pass == 0 { [Reach::Order, touch] } else { [touch, Reach::Within(rig.distances.least())] };
        let [mut constraints, Constraints { gaps: near_misses, .. }] =
            reaches.map(|reach| Constraints::new(rig, axis, reach));
        constraints.gaps.retain(|gap| movable[gap.low] || movable[gap.high]);
        constraints.reduce(rig.lines.len());
        // An edge that turns inside its port cannot leave it, so the ports get their room before anything else.
        if constraints.gaps.iter().any(|gap| gap.solid > 0 && rig.at(gap.high) - rig.at(gap.low) <= gap.solid) {
            let bare =
                constraints.gaps.iter().map(|&gap| Gap { least: gap.least.min(gap.solid + PX), solid: 0, ..gap });
            let springs = bare.map(|gap| spring(rig, &gap)).collect();
            widen(rig, springs, movable.clone(), rig.delta, solver);
        }
        let springs = constraints.gaps.iter().map(|gap| spring(rig, gap)).collect();
        widen(rig, springs, movable.clone(), rig.delta, solver);
        shorten(rig, &constraints, &near_misses, &movable, solver);

        // A track that merges with an anchored one is anchored.
        let merged = rig.merge_collapsed(axis);
        rig.lines.ids().for_each(|line| movable[LineId(merged.find(line.0))] &= movable[line]);
    }
}

/// Puts the tracks of fixed ports in their places. Where one would run on top of another, it gets a jog beside its box.
fn part_fixed_tracks(rig: &mut Rig<'_>, axis: Axis) {
    let mut fixed = rig.feet(axis);
    fixed.retain(|foot| rig.graph.fixed_offset(foot.port).is_some());
    if fixed.is_empty() {
        return;
    }
    let mut is_fixed: IdVec<LineId, bool> = IdVec::filled(false, rig.lines.len());
    for foot in &fixed {
        rig.lines[foot.track].at = rig.at(rig.sides(foot.node, axis)[0]) + foot.slot.unwrap_or(0);
        is_fixed[foot.track] = true;
    }

    let mut gaps = Constraints::new(rig, axis, Reach::Order).gaps;
    gaps.retain(|gap| rig.at(gap.high) - rig.at(gap.low) < gap.least.min(PX / 2));
    gaps.order_by_key(|gap| rig.key(gap.high));
    let mut is_blocked: IdVec<LineId, bool> = IdVec::filled(false, rig.lines.len());
    for gap in gaps {
        is_blocked[gap.high] |= is_fixed[gap.low] || is_blocked[gap.low];
    }
    fixed.retain(|foot| is_blocked[foot.track]);
    rig.add_jogs(&fixed);
}

/// A spring that reaches the full gap when its distance variable reaches the spacing.
fn spring(rig: &Rig<'_>, gap: &Gap) -> Spring {
    let distance = rig.at(gap.high) - rig.at(gap.low);
    let base = if distance > gap.solid { gap.solid } else { distance / 4 * 3 };
    Spring { low: gap.low, high: gap.high, base, rate: (gap.least - base) as f64 / rig.delta as f64 }
}

/// Shortens and straightens the edges and spreads their ends, keeping the distances that were found to fit.
fn shorten(
    rig: &mut Rig<'_>,
    constraints: &Constraints,
    near_misses: &[Gap],
    movable: &IdVec<LineId, bool>,
    solver: Solver,
) {
    let mut program = shortest_edges(rig, constraints.axis);
    let origin = program.add_variable(0);
    for &line in constraints.order.iter().filter(|&&line| !movable[line]) {
        program.link(origin, line.0, rig.at(line));
    }
    let distance = |low: LineId, high: LineId| -> Coord { rig.at(high) - rig.at(low) };
    for gap in &constraints.gaps {
        program.require(gap.low.0, gap.high.0, gap.least.min(distance(gap.low, gap.high)));
    }
    for gap in near_misses {
        program.prefer(gap.low.0, gap.high.0, gap.least, NEAR_MISS);
    }
    for [low, high] in &constraints.steps {
        program.pull(low.0, high.0, STEP);
    }
    let size = |node| rig.node_box(node).size()[constraints.axis];
    let price = |foot: &Foot, is_alone: bool| {
        if is_alone && rig.graph.centres_lone_end(foot.node, foot.side) { OFF_TIP } else { OFF_CENTRE }
    };
    spread_feet(&mut program, rig, constraints, size, price);

    // The positions as they stand are feasible, so they serve if the solver fails.
    if let Some(positions) = program.solve(solver) {
        for &line in &constraints.order {
            rig.lines[line].at = positions[line.0 as usize] - positions[origin as usize];
        }
    }
}
