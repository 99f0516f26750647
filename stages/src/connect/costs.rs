//! What a route pays for. Every cost is a length.

use orthopipe_schemas::{Coord, PX};

pub(super) type Cost = i64;

/// Crowding is priced in this unit, so that it counts whatever the weights are.
const CROWDING: Cost = 60 * PX;

#[derive(Clone, Copy, Debug)]
pub(super) struct Costs {
    pub(super) crossing: Cost,
    pub(super) bend: Cost,
    pub(super) clearance: Coord,
}

impl Costs {
    /// The price of one more route through a gap of `width` that `load` routes use.
    pub(super) fn gap_toll(&self, width: Coord, load: u32) -> Cost {
        self.crowding(width, load, 2000.0)
    }

    /// The price of one more end on a side of `length`. It levels off, since a box may have no roomier side.
    pub(super) fn side_toll(&self, length: Coord, load: u32) -> Cost {
        self.crowding(length, load, 40.0)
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
