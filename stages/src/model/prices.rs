//! What makes a drawing worse. Every price is the length of edge that is as bad.
//!
//! The figures are empirical: `docs/auto.md` says how to check a change to them.

use orthopipe_schemas::{Coord, PX};

use crate::StageError;
use crate::support::{WEIGHT, within};

/// The distance that placers keep between objects. Nudging sets the final one.
pub(crate) const GAP: Coord = 12 * PX;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Prices {
    pub(crate) crossing: Coord,
    pub(crate) bend: Coord,
    /// For each unit by which a box is longer than asked.
    pub(crate) growth: Coord,
    /// For each square pixel of the drawing.
    pub(crate) area: f64,
}

impl Prices {
    /// A crossing is worth about twenty bends, and a bend a detour round a box of the usual size.
    pub(crate) const USUAL: Prices = Prices { crossing: 3200 * PX, bend: 150 * PX, growth: 6, area: PX as f64 / 192.0 };

    /// Ports that are bound to sides force most of a drawing's length, so its crossings and bends count for more.
    pub(crate) fn for_ports(self, has_bound_ports: bool) -> Prices {
        if has_bound_ports { Prices { crossing: 3 * self.crossing / 2, bend: 3 * self.bend / 2, ..self } } else { self }
    }

    /// With crossings and bends so many times as dear.
    pub(crate) fn dearer(self, crossings: Coord, bends: Coord) -> Prices {
        Prices { crossing: crossings * self.crossing, bend: bends * self.bend, ..self }
    }

    /// The prices for a search that moves boxes freely. Between ports bends come in pairs, and a flow leaves wide gaps, so
    /// that the usual prices would leave too much of both. Crossings get dearer too, or they would be traded for bends.
    pub(crate) fn for_search(self, has_bound_ports: bool, has_flow: bool) -> Prices {
        let Prices { crossing, bend, area, growth } = self.for_ports(has_bound_ports);
        let (crossing, bend) = if has_bound_ports { (2 * crossing, 9 * bend / 2) } else { (crossing, bend) };
        Prices { crossing, bend, area: area * if has_flow { 3.0 } else { 1.0 }, growth }
    }

    /// The usual prices times the options of these names.
    pub(crate) fn weighted(crossing_weight: f64, bend_weight: f64, area_weight: f64) -> Result<Prices, StageError> {
        let times = |name, weight: f64, price: f64| within(name, weight, WEIGHT).map(|()| weight * price);
        Ok(Prices {
            crossing: times("crossing-weight", crossing_weight, Prices::USUAL.crossing as f64)? as Coord,
            bend: times("bend-weight", bend_weight, Prices::USUAL.bend as f64)? as Coord,
            area: times("area-weight", area_weight, Prices::USUAL.area)?,
            ..Prices::USUAL
        })
    }
}
