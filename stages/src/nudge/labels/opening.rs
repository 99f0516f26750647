//! Opens room from top to bottom before the passes start.
//!
//! The first pass is horizontal, and moves aside all that is level with a label. What should rather give way upwards or
//! downwards has to be out of the way by then.
//!
//! Postcondition: the lines have the order that they had, and none are nearer to each other.

use orthopipe_schemas::{Axis, Coord};

use crate::nudge::rig::Rig;
use crate::support::Sort;

/// Asks that what is at the height `low` and what is at `high` come to be `least` apart.
#[derive(Clone, Copy, Debug)]
pub(super) struct Opening {
    pub(super) low: Coord,
    pub(super) high: Coord,
    pub(super) least: Coord,
}

/// Inserts empty bands across the whole drawing.
pub(super) fn open(rig: &mut Rig<'_>, mut openings: Vec<Opening>) {
    openings.order_by_key(|opening| opening.high);
    // From each of these heights on, all is shifted by the distance beside it.
    let mut shifts: Vec<(Coord, Coord)> = vec![(Coord::MIN, 0)];
    let shift_at = |shifts: &[(Coord, Coord)], at| shifts[shifts.partition_point(|&(from, _)| from <= at) - 1].1;
    for Opening { low, high, least } in openings.into_iter().filter(|opening| opening.low < opening.high) {
        let needed = low + shift_at(&shifts, low) + least - high;
        if needed > shift_at(&shifts, high) {
            shifts.push((high, needed));
        }
    }
    for line in rig.lines.iter_mut().filter(|line| line.axis == Axis::Y) {
        line.at += shift_at(&shifts, line.at);
    }
}
