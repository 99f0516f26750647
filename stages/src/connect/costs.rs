//! What a route pays for. Every cost is a length.

use orthopipe_schemas::{Coord, PX, Size};

pub(super) type Cost = i64;

/// The price of a place that is half as wide as its routes need: the width of a usual box. It is not a multiple of a
/// bend, so that it counts whatever the weights are.
const CROWDING: Cost = 60 * PX;

/// The toll of a place where nudging may be unable to make room.
pub(super) const LAST_RESORT: Cost = 100_000 * PX;

/// The most that a gap costs, in those units. It is just above the toll of an end of last resort.
const WORST_GAP: f64 = 2000.0;

/// The most that a side costs: six crossings. The toll has to level off, since a box may have no roomier side.
const WORST_SIDE: f64 = 40.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Costs {
    pub(super) crossing: Cost,
    pub(super) bend: Cost,
    pub(super) clearance: Coord,
    /// Whether boxes cannot grow afterwards to make room for their ends.
    pub(super) are_boxes_final: bool,
}

impl Costs {
    /// The price of one more route through a gap of `width` that `load` routes use.
    pub(super) fn gap_toll(&self, width: Coord, load: u32) -> Cost {
        self.crowding(width, load, WORST_GAP)
    }

    /// The price of one more end on a side of `length`.
    pub(super) fn side_toll(&self, length: Coord, load: u32) -> Cost {
        self.crowding(length, load, WORST_SIDE)
    }

    /// The price of one more end on a side of `length` that is full, at a box of `size`. It pays for the way round
    /// the box to any other side.
    pub(super) fn overflow_toll(&self, length: Coord, load: u32, size: Size) -> Cost {
        let is_full = load > 0 && self.clearance * (Coord::from(load) + 1) > length;
        if self.are_boxes_final && is_full { 3 * self.bend + 2 * (size.width + size.height) } else { 0 }
    }

    /// Nothing while the spacing is at least the clearance; then the square of the shortfall, up to `most`.
    fn crowding(&self, width: Coord, load: u32, most: f64) -> Cost {
        let wanted = self.clearance * (Coord::from(load) + 2);
        if wanted <= width {
            return 0;
        }
        let excess = (wanted - width) as f64 / width.max(1) as f64;
        ((excess * excess).min(most) * CROWDING as f64) as Cost
    }
}
