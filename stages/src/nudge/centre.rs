//! Centres and spreads the segments and labels whose position costs no length.
//!
//! Precondition: the drawing is sound. Postcondition: boxes, ports, bends and lengths are as they were, and no gap that
//! was too small is smaller.

use orthopipe_schemas::{Axis, IdVec, MAX_COORD};

use super::constraints::Constraints;
use super::distances::{Spring, widen};
use super::objective::net_pulls;
use super::rig::{LineId, Rig};
use super::sweep::Reach;
use crate::solver::Solver;

pub(super) fn centre(rig: &mut Rig<'_>, solver: Solver) {
    for axis in Axis::BOTH {
        let pulls = net_pulls(rig, axis);
        let mut movable: IdVec<LineId, bool> = IdVec::filled(false, rig.lines.len());
        let inner = rig.routes.iter().flat_map(|route| route.iter().take(route.len() - 2).skip(2));
        for &line in inner {
            let is_track = rig.facing(line).is_none();
            movable[line] = is_track && rig.lines[line].axis == axis && pulls[line] == 0;
        }
        if !movable.contains(&true) {
            continue;
        }
        let mut constraints = Constraints::new(rig, axis, Reach::Within(rig.distances.least()));
        constraints.feet.iter().for_each(|foot| movable[foot.track] = false);
        constraints.gaps.retain(|gap| movable[gap.low] || movable[gap.high]);
        constraints.reduce(rig.lines.len());
        let springs = constraints.gaps.iter().map(|gap| {
            let base = gap.least.min(rig.at(gap.high) - rig.at(gap.low));
            Spring { low: gap.low, high: gap.high, base, rate: 1.0 }
        });
        widen(rig, springs.collect(), movable, MAX_COORD, solver);
    }
}
