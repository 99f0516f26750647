//! Centres and spreads the segments and labels whose position costs no length.
//!
//! Precondition: the drawing is sound. Postcondition: boxes, ports, bends and lengths are as they were, and no gap that
//! was too small is smaller.

use orthopipe_schemas::{Axis, IdVec, MAX_COORD};

use super::constraints::Constraints;
use super::distances::{Spring, widen};
use super::frame::{Frame, LineId};
use super::objective::net_pulls;
use super::program::Solver;
use super::sweep::Reach;

pub(super) fn centre(frame: &mut Frame<'_>, solver: Solver) {
    for axis in Axis::BOTH {
        let pulls = net_pulls(frame, axis);
        let mut movable: IdVec<LineId, bool> = IdVec::filled(false, frame.lines.len());
        let inner = frame.routes.iter().flat_map(|route| route.iter().take(route.len() - 2).skip(2));
        for &line in inner.chain(frame.labels.iter().map(|(_, label)| &label.track)) {
            let is_track = frame.facing(line).is_none();
            movable[line] = is_track && frame.lines[line].axis == axis && pulls[line] == 0;
        }
        if !movable.contains(&true) {
            continue;
        }
        let mut constraints = Constraints::new(frame, axis, Reach::Within(frame.delta));
        constraints.seats.iter().for_each(|seat| movable[seat.track] = false);
        constraints.gaps.retain(|gap| movable[gap.low] || movable[gap.high]);
        constraints.reduce(frame.lines.len());
        let springs = constraints.gaps.iter().map(|gap| {
            let base = gap.least.min(frame.at(gap.high) - frame.at(gap.low));
            Spring { low: gap.low, high: gap.high, base, rate: 1.0 }
        });
        widen(frame, springs.collect(), movable, MAX_COORD, solver);
    }
}
