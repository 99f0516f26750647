//! What the search minimises.

use orthopipe_schemas::{Axis, EdgeId, NodeId, PX, Side};

use super::facts::Facts;
use super::lattice::{Block, Spot, Tick, Wire};
use super::nets::{Net, Trunk, own_part};
use super::sketch::Sketch;
use crate::model::{GAP, Model, Prices};

/// A cost. One pitch of a short wire costs [`PITCH`].
pub(super) type Cost = i64;

pub(super) const PITCH: Cost = 64;

/// More than any drawing costs.
pub(super) const FORBIDDEN: Cost = 1 << 40;

/// The length at which the wires of a net are priced, since a net has no length of its own to keep even.
pub(super) const NET_LENGTH: Tick = 8;

/// For each pitch by which a box passes its limit: more than the bends that this could save.
pub(super) const STRETCHING: Cost = 60 * PITCH;

/// Beyond this length the price of a pitch stops rising, or a very long wire would cross anything to get shorter.
const EVEN_LENGTH: Tick = 96;

/// For two neighbours in a row that are not level: half a bend.
pub(super) const OFF_LEVEL: Cost = 7 * PITCH;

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
    /// What missing it by a factor of e costs even the smallest drawing.
    skew: f64,
    /// Whether a flow limits the shapes that the drawing can take.
    has_flow: bool,
}

impl Tariff {
    /// `prices` in the search's unit. A length is priced as on a wire of eight pitches, which is a usual one.
    pub(super) fn new(prices: Prices, aspect: f64, has_flow: bool) -> Tariff {
        let cost = |length: f64| length * Tariff::length(8) as f64 / (8 * GAP) as f64;
        Tariff {
            crossing: cost(prices.crossing as f64) as Cost,
            bend: cost(prices.bend as f64) as Cost,
            area: cost(prices.area * (GAP / PX).pow(2) as f64),
            growth: 5 * PITCH / 2,
            aspect,
            skew: 40.0 * PITCH as f64,
            has_flow,
        }
    }

    /// Two or three boxes have hardly a choice of shapes, and should not get bends to improve theirs. In a small flowchart
    /// each bend is seen; within frames, a dearer one would stagger the rows.
    pub(super) fn for_component(self, model: &Model) -> Tariff {
        let is_plain_chart = self.has_flow && model.is_left_to_taste() && !model.is_nested();
        let bend = if is_plain_chart { self.bend * 7 / 5 } else { self.bend };
        Tariff { bend, skew: self.skew * (model.nodes.len() - 1).min(4) as f64 / 4.0, ..self }
    }

    /// Grows faster than the length, so that no edge is left much longer than the others.
    pub(super) fn length(length: Tick) -> Cost {
        let (length, even) = (Cost::from(length), Cost::from(length.min(EVEN_LENGTH)));
        length * PITCH + even * (2 * length - even)
    }

    /// What one more pitch costs a wire of `length`.
    pub(super) fn stretch(length: Tick) -> Cost {
        PITCH + 2 * Cost::from(length.min(EVEN_LENGTH))
    }

    /// The cost of `edge` as `wire` between `ends`, apart from what it meets and from its `trunks`.
    #[inline(always)]
    pub(super) fn wire(&self, facts: &Facts, edge: EdgeId, wire: &Wire, ends: [Block; 2], trunks: [Trunk; 2]) -> Cost {
        if facts.is_bare {
            let off_centre = |end: usize| {
                let (side, port) = wire.port(end);
                let axis = side.axis().other();
                facts.off_centre[facts.ends[edge][end]][axis as usize]
                    * Cost::from((port - ends[end].middle_port(axis)).abs())
            };
            return Tariff::length(wire.length()) + self.bend * wire.bends() as Cost + off_centre(0) + off_centre(1);
        }
        let demands = &facts.demands[edge];
        let (line, bends) = match demands.net {
            None => (Tariff::length(wire.length()), wire.bends()),
            Some(_) => {
                let (length, bends) = own_part(wire, trunks);
                (Cost::from(length) * Tariff::stretch(NET_LENGTH), bends)
            }
        };
        line + self.bend * bends as Cost * (1 + Cost::from(demands.stiffness))
            + Tariff::end(facts, edge, wire, 0, ends[0], self.bend)
            + Tariff::end(facts, edge, wire, 1, ends[1], self.bend)
    }

    /// What it costs that the source (0) or the target (1) of `wire` lies where it does on `block`.
    #[inline(always)]
    fn end(facts: &Facts, edge: EdgeId, wire: &Wire, end: usize, mut block: Block, bend: Cost) -> Cost {
        let (node, demands) = (facts.ends[edge][end], &facts.demands[edge]);
        if demands.is_docked {
            let terminal = facts.terminals.at(edge, end);
            if terminal.side.is_some() || terminal.users.len() > 1 {
                return 0;
            }
            block = block.inset(facts.margins[node]);
        }
        let (side, port) = wire.port(end);
        let axis = side.axis().other();
        let off_flow = demands.flow.map_or(0, |(flow, _)| Tariff::off_flow(flow.turned(2 * end as i32), side, end));
        match Cost::from((port - block.middle_port(axis)).abs()) {
            0 => off_flow,
            distance => {
                let off_tip = if facts.has_tip[node][side as usize] { 3 * bend / 2 } else { 0 };
                facts.off_centre[node][axis as usize] * distance + off_tip + off_flow
            }
        }
    }

    /// What it costs that the source (0) or the target (1) of an edge lies on `side`, where the flow expects `usual`.
    /// Forks read better than joins, and the far side costs about two bends, as it misleads.
    fn off_flow(usual: Side, side: Side, end: usize) -> Cost {
        match side {
            _ if side == usual => 0,
            _ if side == usual.opposite() => 28 * PITCH,
            _ => [PITCH, 4 * PITCH][end],
        }
    }

    /// The cost of two edges that a reader follows in a row meeting `node` on these sides. A chain should run straight,
    /// and a tree grow away from its root: turning back costs nearly a bend, and a corner in a chain half of that.
    pub(super) fn turn(facts: &Facts, node: NodeId, one: Side, other: Side) -> Cost {
        let corner = if facts.links[node].len() == 2 { 6 } else { 1 };
        [12, corner, 0, corner][(one as usize).abs_diff(other as usize)] * PITCH
    }

    /// The cost of the turns between `edge`, as `wire`, and those of its sequels that have a wire.
    #[inline(always)]
    pub(super) fn turns(
        facts: &Facts,
        edge: EdgeId,
        wire: &Wire,
        side_of: impl Fn(EdgeId, usize) -> Option<Side>,
    ) -> Cost {
        let mut cost = 0;
        for (end, sequels) in facts.sequels[edge].iter().enumerate() {
            for &(sequel, its_end) in sequels {
                if let Some(other) = side_of(sequel, its_end.into()) {
                    cost += Tariff::turn(facts, facts.ends[edge][end], wire.port(end).0, other);
                }
            }
        }
        cost
    }

    /// No wire of `edge` between `ends` costs less.
    #[inline(always)]
    pub(super) fn wire_at_least(&self, facts: &Facts, edge: EdgeId, ends: [Block; 2]) -> Cost {
        let cost = self.lone_wire_at_least(facts, edge, ends);
        if !facts.is_free && facts.demands[edge].net.is_some() && cost < FORBIDDEN { 0 } else { cost }
    }

    /// The same if it rides on no trunk.
    #[inline(always)]
    pub(super) fn lone_wire_at_least(&self, facts: &Facts, edge: EdgeId, ends: [Block; 2]) -> Cost {
        let [source, target] = if facts.is_free { ends } else { facts.with_walls(edge, ends) };
        let [across, down] = [source.gap(target, Axis::X), source.gap(target, Axis::Y)];
        let mut bends = Cost::from(across >= 0 && down >= 0) + 2 * Cost::from(across < 0 && down < 0);
        let mut line = Tariff::length(across.max(0) + down.max(0));
        if !facts.is_free {
            let demands = &facts.demands[edge];
            if demands.flow.is_some_and(|(side, least)| source.lead(side, target) < least) {
                return FORBIDDEN;
            }
            if demands.is_docked
                && let (Some(from), Some(to)) = (facts.heading(edge, 0), facts.heading(edge, 1))
            {
                bends = match from {
                    _ if from == to => 2,
                    _ if from != to.opposite() => 1,
                    _ if source.lead(from, target) <= 0 => 4,
                    _ => 2 * Cost::from(source.gap(target, from.axis().other()) >= 0),
                };
            }
            if demands.net.is_some() {
                line = Cost::from(across.max(0) + down.max(0)) * Tariff::stretch(NET_LENGTH);
            }
        }
        line + self.bend * bends
    }

    /// What it costs that `node` has `size`. Long bars cost most, and boxes with many edges least.
    /// A junction is drawn as a dot, and should stay one.
    #[inline]
    pub(super) fn growth(&self, facts: &Facts, node: NodeId, size: Spot) -> Cost {
        let asked = facts.sizes[node];
        if size == asked {
            return 0;
        }
        let longer: Cost = Axis::BOTH.iter().map(|&axis| Cost::from(size[axis] - asked[axis])).sum();
        if facts.is_frame(node) {
            // A frame must not swell to shorten the wires that end on it.
            return longer * PITCH * (1 + 2 * facts.links[node].len() as Cost);
        }
        let cost = self.growth * (size.area() - asked.area() + longer * (longer + 4) / 2);
        let cost = cost * 4 / (facts.links[node].len() as Cost).clamp(3, 8);
        let excess: Tick = Axis::BOTH.iter().map(|&axis| (size[axis] - facts.limits[node][axis]).max(0)).sum();
        (if facts.junctions[node] { 4 * cost } else { cost }) + Cost::from(excess) * STRETCHING
    }

    /// What it costs that `node`, at `block`, is not level with those of its row that have a block.
    #[inline]
    pub(super) fn off_level(
        facts: &Facts,
        node: NodeId,
        block: Block,
        block_of: impl Fn(NodeId) -> Option<Block>,
    ) -> Cost {
        let Some(axis) = facts.flow.map(|flow| flow.side().axis()) else { return 0 };
        let others = facts.rows[node].iter().filter_map(|&other| block_of(other));
        others.filter(|other| other.middle_port(axis) != block.middle_port(axis)).count() as Cost * OFF_LEVEL
    }

    /// What a drawing of `width` by `height` pays for its area, and for missing the aspect.
    fn extent(&self, [width, height]: [f64; 2]) -> f64 {
        let skew = libm::log(width / height / self.aspect);
        if self.has_flow {
            // A chain cannot get shorter, so this never pays it to get wider.
            return self.area * width * height * (1.0 + 0.5 * skew * skew);
        }
        // This is the true area at the wanted aspect, and more at any other, so the side that is too long pays most.
        let [wide, high] = [width * width / self.aspect, height * height * self.aspect];
        let area = libm::sqrt((wide * wide + high * high) / 2.0);
        self.area * area + (self.skew + 0.7 * self.area * width * height) * skew * skew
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
        let off_level = |(node, &block)| {
            Tariff::off_level(facts, node, block, |other| (other < node).then(|| sketch.blocks[other]))
        };
        let blocks = blocks + sketch.blocks.entries().map(off_level).sum::<Cost>();
        let strays = sketch.blocks.entries().map(|(node, &block)| facts.inertia.cost(&sketch.homes, node, block));
        let blocks = blocks
            + strays.chain(facts.ties.all.iter().map(|tie| tie.cost(facts, |node| sketch.blocks[node]))).sum::<Cost>();
        let (mut wires, mut turns_twice) = (0, 0);
        for (edge, wire) in sketch.wires.entries() {
            let earlier =
                Net { terminals: &facts.terminals, wire_of: |mate| (mate < edge).then(|| &sketch.wires[mate]) };
            wires += self.wire(facts, edge, wire, facts.end_blocks(edge, &sketch.blocks), earlier.trunks(edge, wire));
            turns_twice += Tariff::turns(facts, edge, wire, |other, end| Some(sketch.wires[other].port(end).0));
        }
        extent as Cost + blocks + wires + turns_twice / 2 + self.crossing * crossings as Cost
    }
}
