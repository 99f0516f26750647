//! What the search minimises.

use orthopipe_schemas::{Axis, EdgeId, NodeId, Side};

use super::net::Net;
use super::shape::{Block, Line, Spot, Wire};
use super::sketch::Sketch;

/// A cost. One pitch of a short wire costs [`PITCH`].
pub(super) type Cost = i64;

pub(super) const PITCH: Cost = 64;

/// The price of each thing that makes a drawing worse.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prices {
    pub(super) crossing: Cost,
    pub(super) bend: Cost,
    /// For each square pitch of a square drawing.
    area: f64,
    /// For each square pitch that a box is larger than asked.
    growth: Cost,
    /// The width over height that costs least.
    aspect: f64,
}

impl Prices {
    /// The default prices, each multiplied by its weight.
    pub(super) fn new(crossing_weight: f64, bend_weight: f64, area_weight: f64, aspect: f64) -> Prices {
        let pitches = |count: f64| (count * PITCH as f64) as Cost;
        Prices {
            crossing: pitches(300.0 * crossing_weight),
            bend: pitches(14.0 * bend_weight),
            area: 0.07 * PITCH as f64 * area_weight,
            growth: pitches(2.5),
            aspect,
        }
    }

    /// Grows faster than the length, so that no edge is left much longer than the others.
    pub(super) fn length(length: Line) -> Cost {
        let length = Cost::from(length);
        length * (PITCH + length)
    }

    /// What one more pitch costs a wire of `length`.
    pub(super) fn stretch(length: Line) -> Cost {
        PITCH + 2 * Cost::from(length)
    }

    /// What each pitch costs by which a port of `node` lies off the middle of a side along `axis`.
    /// Boxes that are joined through their middles line up in rows and columns.
    pub(super) fn off_centre(net: &Net, node: NodeId, axis: Axis) -> Cost {
        // Busy boxes need their outer ports, and a pitch shows more on a short side.
        const BY_DEGREE: [Cost; 6] = [10, 10, 10, 6, 6, 1];
        const BY_SIZE: [Cost; 12] = [19, 19, 19, 19, 16, 13, 12, 11, 10, 9, 8, 8];
        let size = net.sizes[node][axis] as usize;
        BY_DEGREE[net.links[node].len().min(5)] * BY_SIZE[size.min(11)]
    }

    /// The cost of `edge` as `wire` between `ends`, apart from what it meets.
    pub(super) fn wire(&self, net: &Net, edge: EdgeId, wire: &Wire, ends: [Block; 2]) -> Cost {
        let off_centre = |end: usize| {
            let (side, port) = wire.port(end);
            let axis = side.axis().other();
            Prices::off_centre(net, net.ends[edge][end], axis) * Cost::from((port - ends[end].middle_port(axis)).abs())
        };
        Prices::length(wire.length()) + self.bend * wire.bends() as Cost + off_centre(0) + off_centre(1)
    }

    /// What it costs that the eye enters `node` through one side and goes on through the other: a chain should
    /// run straight, and a tree grow away from its root.
    pub(super) fn turn(net: &Net, node: NodeId, one: Side, other: Side) -> Cost {
        match (one == other, one.axis() == other.axis()) {
            (true, _) => 12 * PITCH,
            (false, true) => 0,
            (false, false) if net.links[node].len() == 2 => 6 * PITCH,
            (false, false) => PITCH,
        }
    }

    /// The cost of the turns between `edge`, as `wire`, and those of its sequels that have a wire.
    pub(super) fn turns<'a>(
        net: &Net,
        edge: EdgeId,
        wire: &Wire,
        wire_of: impl Fn(EdgeId) -> Option<&'a Wire>,
    ) -> Cost {
        let mut cost = 0;
        for (end, sequels) in net.sequels[edge].iter().enumerate() {
            for &(sequel, its_end) in sequels {
                if let Some(other) = wire_of(sequel) {
                    cost += Prices::turn(net, net.ends[edge][end], wire.port(end).0, other.port(its_end.into()).0);
                }
            }
        }
        cost
    }

    /// No wire between `ends` costs less.
    pub(super) fn wire_at_least(&self, [source, target]: [Block; 2]) -> Cost {
        let [across, down] = Axis::BOTH.map(|axis| source.gap(target, axis));
        let bends = Cost::from(across >= 0 && down >= 0) + 2 * Cost::from(across < 0 && down < 0);
        Prices::length(across.max(0) + down.max(0)) + self.bend * bends
    }

    /// What it costs that `node` has `size`. Long bars cost most, and boxes with many edges least.
    /// A junction is drawn as a dot, and should stay one.
    pub(super) fn growth(&self, net: &Net, node: NodeId, size: Spot) -> Cost {
        let asked = net.sizes[node];
        let longer: Cost = Axis::BOTH.iter().map(|&axis| Cost::from(size[axis] - asked[axis])).sum();
        let cost = self.growth * (size.area() - asked.area() + longer * (longer + 4) / 2);
        let cost = cost * 4 / (net.links[node].len() as Cost).clamp(3, 8);
        if net.junctions[node] { 4 * cost } else { cost }
    }

    /// What a drawing of `width` by `height` pays for its area, and for missing the aspect.
    fn frame(&self, [width, height]: [f64; 2]) -> f64 {
        // The quadratic mean of the sides' squares is the area of a square, and presses hardest on the longer side.
        let [wide, high] = [width * width / self.aspect, height * height * self.aspect];
        let area = libm::sqrt((wide * wide + high * high) / 2.0);
        let skew = libm::log(width / height / self.aspect);
        self.area * area + (40.0 * PITCH as f64 + 0.7 * self.area * width * height) * skew * skew
    }

    /// What one pitch more on `axis` costs a drawing of `extent`.
    pub(super) fn widening(&self, extent: Spot, axis: Axis) -> f64 {
        let mut wider = extent;
        wider[axis] += 1;
        (self.frame(wider.0.map(f64::from)) - self.frame(extent.0.map(f64::from))).max(0.0)
    }

    pub(super) fn total(&self, net: &Net, sketch: &Sketch, crossings: usize) -> Cost {
        let frame = self.frame(sketch.bounds().size().0.map(f64::from));
        let blocks: Cost = sketch.blocks.entries().map(|(node, &block)| self.growth(net, node, block.size())).sum();
        let (mut wires, mut turns_twice) = (0, 0);
        for (edge, wire) in sketch.wires.entries() {
            wires += self.wire(net, edge, wire, net.ends[edge].map(|node| sketch.blocks[node]));
            turns_twice += Prices::turns(net, edge, wire, |other| Some(&sketch.wires[other]));
        }
        frame as Cost + blocks + wires + turns_twice / 2 + self.crossing * crossings as Cost
    }
}
