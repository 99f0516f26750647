//! What the search minimises.

use orthopipe_schemas::{Axis, EdgeId, NodeId, PX, Side};

use super::facts::Facts;
use super::lattice::{Block, Spot, Tick, Wire};
use super::sketch::Sketch;
use crate::model::{GAP, Prices};

/// A cost. One pitch of a short wire costs [`PITCH`].
pub(super) type Cost = i64;

pub(super) const PITCH: Cost = 64;

/// The price of each thing that makes a drawing worse.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tariff {
    pub(super) crossing: Cost,
    pub(super) bend: Cost,
    /// For each square pitch of a square drawing.
    area: f64,
    /// For each square pitch that a box is larger than asked.
    growth: Cost,
    /// The width over height that costs least.
    aspect: f64,
}

impl Tariff {
    /// `prices` in the search's unit. A length is priced as on a wire of eight pitches, which is a usual one.
    pub(super) fn new(prices: Prices, aspect: f64) -> Tariff {
        let cost = |length: f64| length * Tariff::length(8) as f64 / (8 * GAP) as f64;
        Tariff {
            crossing: cost(prices.crossing as f64) as Cost,
            bend: cost(prices.bend as f64) as Cost,
            area: cost(prices.area * (GAP / PX).pow(2) as f64),
            growth: 5 * PITCH / 2,
            aspect,
        }
    }

    /// Grows faster than the length, so that no edge is left much longer than the others.
    pub(super) fn length(length: Tick) -> Cost {
        let length = Cost::from(length);
        length * (PITCH + length)
    }

    /// What one more pitch costs a wire of `length`.
    pub(super) fn stretch(length: Tick) -> Cost {
        PITCH + 2 * Cost::from(length)
    }

    /// What each pitch costs by which a port of `node` lies off the middle of a side along `axis`.
    /// Boxes that are joined through their middles line up in rows and columns.
    pub(super) fn off_centre(facts: &Facts, node: NodeId, axis: Axis) -> Cost {
        // The product is in 64ths of a pitch: 3 pitches for a small box in a chain. Busy boxes need their outer ports,
        // so the price falls from three edges on, and all but vanishes once some side must take two. A pitch shows
        // more on a short side: the second table is 19 * (3 / size)^0.7, from a size of 3 on.
        const BY_DEGREE: [Cost; 6] = [10, 10, 10, 6, 6, 1];
        const BY_SIZE: [Cost; 12] = [19, 19, 19, 19, 16, 13, 12, 11, 10, 9, 8, 8];
        if facts.is_frame(node) {
            return 0;
        }
        let size = facts.sizes[node][axis] as usize;
        BY_DEGREE[facts.links[node].len().min(5)] * BY_SIZE[size.min(11)]
    }

    /// The cost of `edge` as `wire` between `ends`, apart from what it meets.
    pub(super) fn wire(&self, facts: &Facts, edge: EdgeId, wire: &Wire, ends: [Block; 2]) -> Cost {
        let off_centre = |end: usize| {
            let (side, port) = wire.port(end);
            let axis = side.axis().other();
            Tariff::off_centre(facts, facts.ends[edge][end], axis)
                * Cost::from((port - ends[end].middle_port(axis)).abs())
        };
        Tariff::length(wire.length()) + self.bend * wire.bends() as Cost + off_centre(0) + off_centre(1)
    }

    /// The cost of two edges that a reader follows in a row meeting `node` on these sides. A chain should run straight,
    /// and a tree grow away from its root: turning back costs nearly a bend, and a corner in a chain half of that.
    pub(super) fn turn(facts: &Facts, node: NodeId, one: Side, other: Side) -> Cost {
        match (one == other, one.axis() == other.axis()) {
            (true, _) => 12 * PITCH,
            (false, true) => 0,
            (false, false) if facts.links[node].len() == 2 => 6 * PITCH,
            (false, false) => PITCH,
        }
    }

    /// The cost of the turns between `edge`, as `wire`, and those of its sequels that have a wire.
    pub(super) fn turns<'a>(
        facts: &Facts,
        edge: EdgeId,
        wire: &Wire,
        wire_of: impl Fn(EdgeId) -> Option<&'a Wire>,
    ) -> Cost {
        let mut cost = 0;
        for (end, sequels) in facts.sequels[edge].iter().enumerate() {
            for &(sequel, its_end) in sequels {
                if let Some(other) = wire_of(sequel) {
                    cost += Tariff::turn(facts, facts.ends[edge][end], wire.port(end).0, other.port(its_end.into()).0);
                }
            }
        }
        cost
    }

    /// No wire between `ends` costs less.
    pub(super) fn wire_at_least(&self, [source, target]: [Block; 2]) -> Cost {
        let [across, down] = Axis::BOTH.map(|axis| source.gap(target, axis));
        let bends = Cost::from(across >= 0 && down >= 0) + 2 * Cost::from(across < 0 && down < 0);
        Tariff::length(across.max(0) + down.max(0)) + self.bend * bends
    }

    /// What it costs that `node` has `size`. Long bars cost most, and boxes with many edges least.
    /// A junction is drawn as a dot, and should stay one.
    pub(super) fn growth(&self, facts: &Facts, node: NodeId, size: Spot) -> Cost {
        let asked = facts.sizes[node];
        let longer: Cost = Axis::BOTH.iter().map(|&axis| Cost::from(size[axis] - asked[axis])).sum();
        if facts.is_frame(node) {
            // A frame must not swell to shorten the wires that end on it.
            return longer * PITCH * (1 + 2 * facts.links[node].len() as Cost);
        }
        let cost = self.growth * (size.area() - asked.area() + longer * (longer + 4) / 2);
        let cost = cost * 4 / (facts.links[node].len() as Cost).clamp(3, 8);
        if facts.junctions[node] { 4 * cost } else { cost }
    }

    /// What a drawing of `width` by `height` pays for its area, and for missing the aspect.
    fn extent(&self, [width, height]: [f64; 2]) -> f64 {
        // This is the true area at the wanted aspect, and more at any other, so the side that is too long pays most.
        let [wide, high] = [width * width / self.aspect, height * height * self.aspect];
        let area = libm::sqrt((wide * wide + high * high) / 2.0);
        let skew = libm::log(width / height / self.aspect);
        self.area * area + (40.0 * PITCH as f64 + 0.7 * self.area * width * height) * skew * skew
    }

    /// What one pitch more on `axis` costs a drawing of `extent`.
    pub(super) fn widening(&self, extent: Spot, axis: Axis) -> f64 {
        let mut wider = extent;
        wider[axis] += 1;
        (self.extent(wider.0.map(f64::from)) - self.extent(extent.0.map(f64::from))).max(0.0)
    }

    pub(super) fn total(&self, facts: &Facts, sketch: &Sketch, crossings: usize) -> Cost {
        let extent = self.extent(sketch.bounds().size().0.map(f64::from));
        let blocks: Cost = sketch.blocks.entries().map(|(node, &block)| self.growth(facts, node, block.size())).sum();
        let (mut wires, mut turns_twice) = (0, 0);
        for (edge, wire) in sketch.wires.entries() {
            wires += self.wire(facts, edge, wire, facts.ends[edge].map(|node| sketch.blocks[node]));
            turns_twice += Tariff::turns(facts, edge, wire, |other| Some(&sketch.wires[other]));
        }
        extent as Cost + blocks + wires + turns_twice / 2 + self.crossing * crossings as Cost
    }
}
