//! The price of area, shared out among the objects near the border.
//!
//! Only the outermost object decides the extent, so a move of any other would seem to gain nothing. A soft
//! maximum lets each feel a part of the push, the more the further out it lies.

use orthopipe_schemas::Axis;

use super::cost::{Cost, Tariff};
use super::lattice::{Block, Spot, Tick, Wire};
use super::sketch::Sketch;

/// A cost for each coordinate of a canvas.
#[derive(Clone, Default)]
pub(super) struct Pressure([Vec<Cost>; 2]);

impl Pressure {
    pub(super) fn new(tariff: &Tariff, sketch: &Sketch, canvas_size: Spot) -> Pressure {
        let bounds = sketch.bounds();
        Pressure(Axis::BOTH.map(|axis| {
            let (low, high) = (bounds.low[axis], bounds.high[axis]);
            let reach = 2.0 + 0.05 * f64::from(high - low);
            let decay = libm::exp(-1.0 / reach);
            let by_depth: Vec<f64> =
                std::iter::successors(Some(1.0), |share| Some(share * decay)).take((high - low + 1) as usize).collect();
            // More than the true price, since heat spreads the drawing.
            let push = 1.5 * tariff.widening(bounds.size(), axis);
            let mut costs = vec![0; canvas_size[axis] as usize];
            for (border, inwards) in [(low, 1), (high, -1)] {
                let depth = |line: Tick| (line - border) * inwards;
                let shares: f64 = sketch.outline(axis).map(|line| by_depth[depth(line) as usize]).sum();
                for (line, cost) in (0..).zip(&mut costs) {
                    let share = by_depth.get(depth(line).max(0) as usize).unwrap_or(&0.0) / shares;
                    let beyond = f64::from((-depth(line)).max(0));
                    *cost += (push * (reach * share + beyond * (share + 0.3))) as Cost;
                }
            }
            costs
        }))
    }

    fn at(&self, axis: Axis, line: Tick) -> Cost {
        self.0[axis as usize][line as usize]
    }

    pub(super) fn on_block(&self, block: Block) -> Cost {
        Axis::BOTH.iter().map(|&axis| self.at(axis, block.low[axis]) + self.at(axis, block.high[axis])).sum()
    }

    pub(super) fn on_wire(&self, wire: &Wire) -> Cost {
        if wire.bends() < 2 { 0 } else { wire.inner_runs().map(|run| self.at(run.axis.other(), run.line)).sum() }
    }
}
