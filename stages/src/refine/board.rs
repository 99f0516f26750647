//! A sketch under change: objects are lifted and put down, and any series of such steps can be taken back.

use orthopipe_schemas::{Axis, EdgeId, IdVec, NodeId, Side};

use super::canvas::{Canvas, Owner};
use super::cost::{Cost, PITCH, Tariff};
use super::facts::Facts;
use super::lattice::{Block, Spot, Tick, Wire};
use super::nets::{Net, Trunk};
use super::pressure::Pressure;
use super::sketch::Sketch;
use crate::model::SeatId;

/// The free lines around the sketch, into which it may spread.
const MARGIN: Tick = 20;

/// The most lattice points of a board: 160 MB.
const MOST_POINTS: i64 = 40_000_000;

fn canvas_size(bounds: Block) -> Spot {
    Spot::from_fn(|axis| bounds.size()[axis] + 2 * MARGIN + 1)
}

#[derive(Clone)]
enum Undo {
    LiftedBlock(NodeId),
    LiftedWire(EdgeId),
    /// With the block that it replaced.
    PutBlock(NodeId, Block),
    /// With the wire that it replaced.
    PutWire(EdgeId, Wire),
}

/// A moment to which the board can return.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    steps: usize,
    spent: Cost,
}

/// A lifted object keeps its last place in `sketch`, but takes no points and costs nothing.
#[derive(Clone)]
pub(super) struct Board<'a> {
    pub(super) facts: &'a Facts,
    pub(super) tariff: Tariff,
    pub(super) sketch: Sketch,
    pub(super) canvas: Canvas,
    /// Where objects may go.
    room: Block,
    /// What only compactions move: frames, boxes without a neighbour, and what reaches out of the room or is attached
    /// to something that does.
    pub(super) node_is_frozen: IdVec<NodeId, bool>,
    pub(super) edge_is_frozen: IdVec<EdgeId, bool>,
    pressure: Pressure,
    pub(super) block_is_down: IdVec<NodeId, bool>,
    pub(super) wire_is_down: IdVec<EdgeId, bool>,
    /// The sides at which each wire that is down ends.
    sides: IdVec<EdgeId, [Option<Side>; 2]>,
    /// For each terminal: how many of its wires are down, and their side and port.
    pub(super) moorings: IdVec<SeatId, (u32, Side, Tick)>,
    /// How many each wire has that belongs to no net.
    crossings: IdVec<EdgeId, u32>,
    /// How many crossings there were when the board was set up.
    pub(super) first_crossings: usize,
    /// The change in cost since the last commit.
    pub(super) spent: Cost,
    steps: Vec<Undo>,
}

impl<'a> Board<'a> {
    pub(super) fn can_hold(sketch: &Sketch) -> bool {
        canvas_size(sketch.bounds()).area() <= MOST_POINTS
    }

    /// `None` if objects of `sketch` meet, or if it takes too many points.
    pub(super) fn new(facts: &'a Facts, tariff: Tariff, mut sketch: Sketch) -> Option<Board<'a>> {
        let bounds = sketch.bounds();
        let size = canvas_size(bounds);
        if size.area() > MOST_POINTS {
            return None;
        }
        sketch.shift(Spot::from_fn(|axis| MARGIN - bounds.low[axis]));
        let mut board = Board {
            facts,
            tariff,
            canvas: Canvas::new(size, facts),
            room: Block { low: Spot::default(), high: Spot::from_fn(|axis| size[axis] - 1) },
            pressure: Pressure::new(&tariff, &sketch, size),
            node_is_frozen: facts
                .links
                .entries()
                .map(|(node, links)| facts.is_frame(node) || links.iter().all(|link| link.1 == node))
                .collect(),
            edge_is_frozen: IdVec::filled(false, sketch.wires.len()),
            block_is_down: IdVec::filled(false, sketch.blocks.len()),
            wire_is_down: IdVec::filled(false, sketch.wires.len()),
            sides: IdVec::filled([None; 2], sketch.wires.len()),
            crossings: IdVec::filled(0, sketch.wires.len()),
            first_crossings: 0,
            moorings: IdVec::filled((0, Side::North, 0), facts.terminals.all.len()),
            spent: 0,
            steps: Vec::new(),
            sketch,
        };
        for frame in facts.sizes.ids().filter(|&node| facts.is_frame(node)) {
            board.block_is_down[frame] = true;
            board.canvas.paint_frame(board.sketch.blocks[frame], frame);
        }
        for node in facts.sizes.ids().filter(|&node| !facts.is_frame(node)) {
            board.canvas.is_free(board.sketch.blocks[node]).then(|| board.paint_block(node, true))?;
        }
        for edge in facts.ends.ids() {
            let wire = &board.sketch.wires[edge];
            wire.label.is_none_or(|label| board.canvas.is_free(label)).then_some(())?;
            board.first_crossings += board.crossings_of(edge, wire, board.trunks(edge, wire), u32::MAX)? as usize;
            board.paint_wire(edge, true);
        }
        Some(board)
    }

    /// A copy on which only what lies from `low` to `high` on `axis` can change, so that others can change the rest.
    pub(super) fn strip(&self, axis: Axis, low: Tick, high: Tick) -> Board<'a> {
        let mut strip = self.clone();
        (strip.room.low[axis], strip.room.high[axis]) = (low, high);
        for (edge, wire) in self.sketch.wires.entries() {
            let blocks = self.facts.ends[edge].map(|node| self.sketch.blocks[node]);
            if !strip.has_room_for_wire(wire) || !blocks.iter().chain(&wire.label).all(|&block| strip.room.holds(block))
            {
                strip.edge_is_frozen[edge] = true;
                self.facts.ends[edge].iter().for_each(|&node| strip.node_is_frozen[node] = true);
            }
        }
        strip
    }

    pub(super) fn renew_pressure(&mut self) {
        self.pressure = Pressure::new(&self.tariff, &self.sketch, self.canvas.size());
    }

    /// Of a board that has not changed since it was set up.
    pub(super) fn total_cost(&self) -> Cost {
        self.tariff.total(self.facts, &self.sketch, self.first_crossings)
    }

    #[inline(always)]
    pub(super) fn ends(&self, edge: EdgeId) -> [Block; 2] {
        self.facts.end_blocks(edge, &self.sketch.blocks)
    }

    /// Whether `node` may be put at `block`: in the room, and in its frame.
    #[inline]
    pub(super) fn has_room_for(&self, node: NodeId, block: Block) -> bool {
        let is_in_frame = |(insets, frame): ([Tick; 4], NodeId)| self.sketch.blocks[frame].inset(insets).holds(block);
        self.room.holds(block) && self.facts.confinement(node).is_none_or(is_in_frame)
    }

    pub(super) fn has_room_for_label(&self, label: Block) -> bool {
        self.room.holds(label) && self.canvas.is_free(label)
    }

    #[inline(always)]
    pub(super) fn has_room_for_wire(&self, wire: &Wire) -> bool {
        wire.bends() < 2
            || wire
                .inner_runs()
                .all(|run| (self.room.low[run.axis.other()]..=self.room.high[run.axis.other()]).contains(&run.line))
    }

    #[inline]
    pub(super) fn block_cost(&self, node: NodeId, block: Block) -> Cost {
        // A frame stands still during a round, so a pull to its middle stands in for the price of its size.
        let off_middle = |frame: NodeId| {
            Axis::BOTH.map(|axis| (block.middle_port(axis) - self.sketch.blocks[frame].middle_port(axis)).abs())
        };
        let pull =
            self.facts.parents[node].map_or(0, |frame| Cost::from(off_middle(frame).iter().sum::<Tick>()) * PITCH / 2);
        let off_level = Tariff::off_level(self.facts, node, block, |other| {
            self.block_is_down[other].then(|| self.sketch.blocks[other])
        });
        let stray = self.facts.inertia.cost(&self.sketch.homes, node, block);
        self.tariff.growth(self.facts, node, block.size()) + self.pressure.on_block(block) + pull + off_level + stray
    }

    /// The cost of the ties between `node`, at `block`, and the blocks that are down.
    #[inline]
    fn tie_cost(&self, node: NodeId, block: Block) -> Cost {
        let ties = self.facts.ties.at(node).iter().filter(|tie| self.block_is_down[tie.other(node)]);
        ties.map(|tie| tie.cost(self.facts, |end| if end == node { block } else { self.sketch.blocks[end] })).sum()
    }

    #[inline(always)]
    pub(super) fn wire_if_down(&self, edge: EdgeId) -> Option<&Wire> {
        self.wire_is_down[edge].then(|| &self.sketch.wires[edge])
    }

    /// What `edge`, as `wire`, shares with the wires that are down.
    #[inline]
    pub(super) fn trunks(&self, edge: EdgeId, wire: &Wire) -> [Trunk; 2] {
        let net = Net { terminals: &self.facts.terminals, wire_of: |mate| self.wire_if_down(mate) };
        self.facts.demands[edge].net.map_or_else(Default::default, |_| net.trunks(edge, wire))
    }

    pub(super) fn label_cost(&self, label: Block) -> Cost {
        self.pressure.on_block(label)
    }

    /// Apart from its crossings.
    #[inline(always)]
    pub(super) fn wire_cost(&self, edge: EdgeId, wire: &Wire, trunks: [Trunk; 2]) -> Cost {
        let turns = Tariff::turns(self.facts, edge, wire, |other, end| self.sides[other][end]);
        let pressure = self.pressure.on_wire(wire) + wire.label.map_or(0, |label| self.label_cost(label));
        self.tariff.wire(self.facts, edge, wire, self.ends(edge), trunks) + turns + pressure
    }

    /// How many wires the lifted `edge` would cross as `wire`; `None` if more than `most`, or if it is blocked.
    pub(super) fn crossings_of(&self, edge: EdgeId, wire: &Wire, trunks: [Trunk; 2], most: u32) -> Option<u32> {
        // A wire between neighbouring blocks takes no point, so the canvas cannot tell that its twin is there.
        if self.facts.has_twin[edge] && wire.length() == 1 {
            let (seats, [source, target]) = (&self.facts.terminals.ends, self.facts.ends[edge]);
            let place = |wire: &Wire| wire.runs().next().map(|run| (run.axis, run.line, run.span()));
            let is_there = |&(twin, end): &(EdgeId, NodeId)| {
                end == target && seats[twin] != seats[edge] && self.wire_if_down(twin).and_then(place) == place(wire)
            };
            (!self.facts.links[source].iter().any(is_there)).then_some(())?;
        }
        if self.facts.demands[edge].net.is_none() {
            return self.canvas.crossings(wire, most, &self.facts.passages[edge]);
        }
        let crossings = self.canvas.branch_crossings(wire, trunks, most, &self.facts.passages[edge])?;
        let net = Net { terminals: &self.facts.terminals, wire_of: |mate| self.wire_if_down(mate) };
        net.admits(edge, wire).then_some(crossings)
    }

    fn paint_block(&mut self, node: NodeId, down: bool) {
        self.block_is_down[node] = down;
        self.canvas.paint_block(self.sketch.blocks[node], down.then_some(Owner::Node(node)));
    }

    fn paint_wire(&mut self, edge: EdgeId, down: bool) {
        self.wire_is_down[edge] = down;
        let (crossings, change) = (&mut self.crossings, if down { 1 } else { -1 });
        let crossed = |other: EdgeId| {
            crossings[edge] = crossings[edge].wrapping_add_signed(change);
            crossings[other] = crossings[other].wrapping_add_signed(change);
        };
        let (wire, demands) = (&self.sketch.wires[edge], &self.facts.demands[edge]);
        self.sides[edge] = if down { [Some(wire.port(0).0), Some(wire.port(1).0)] } else { [None; 2] };
        if self.facts.is_bare {
            return self.canvas.paint_wire::<false>(wire, edge, down, crossed);
        }
        wire.label.into_iter().for_each(|label| self.canvas.paint_block(label, None));
        match demands.net {
            Some(net) => self.canvas.paint_wire::<true>(wire, net, down, crossed),
            None => self.canvas.paint_wire::<false>(wire, edge, down, crossed),
        }
        wire.label.into_iter().for_each(|label| self.canvas.paint_block(label, down.then_some(Owner::Label(edge))));
        for (end, &seat) in self.facts.terminals.ends[edge].iter().enumerate().filter(|_| demands.is_docked) {
            let (side, port) = wire.port(end);
            self.moorings[seat] = (self.moorings[seat].0.wrapping_add_signed(change), side, port);
        }
    }

    /// The cost of `edge` as it lies, with its crossings unless it belongs to a net.
    pub(super) fn edge_cost(&self, edge: EdgeId) -> Cost {
        let wire = &self.sketch.wires[edge];
        let crossings = if self.facts.demands[edge].net.is_none() { self.crossings[edge] } else { 0 };
        self.wire_cost(edge, wire, self.trunks(edge, wire)) + self.tariff.crossing * Cost::from(crossings)
    }

    /// What the lifted `edge` added to the cost of its net. Only the canvas knows which crossings were its own.
    fn branch_cost(&self, edge: EdgeId) -> Cost {
        let wire = &self.sketch.wires[edge];
        let trunks = self.trunks(edge, wire);
        let crossings = self.canvas.branch_crossings(wire, trunks, u32::MAX, &self.facts.passages[edge]);
        self.wire_cost(edge, wire, trunks) + self.tariff.crossing * Cost::from(crossings.unwrap_or(0))
    }

    /// Lifts `node` with its wires.
    pub(super) fn lift_node(&mut self, node: NodeId) {
        for &(edge, _) in &self.facts.links[node] {
            self.lift_wire(edge);
        }
        self.spent -= self.block_cost(node, self.sketch.blocks[node]) + self.tie_cost(node, self.sketch.blocks[node]);
        self.paint_block(node, false);
        self.steps.push(Undo::LiftedBlock(node));
    }

    pub(super) fn lift_wire(&mut self, edge: EdgeId) {
        if self.wire_is_down[edge] {
            let lone_cost = self.facts.demands[edge].net.is_none().then(|| self.edge_cost(edge));
            self.paint_wire(edge, false);
            self.spent -= lone_cost.unwrap_or_else(|| self.branch_cost(edge));
            self.steps.push(Undo::LiftedWire(edge));
        }
    }

    /// Puts the lifted `node` on the free points of `block`.
    pub(super) fn put_block(&mut self, node: NodeId, block: Block) {
        self.spent += self.block_cost(node, block) + self.tie_cost(node, block);
        self.steps.push(Undo::PutBlock(node, std::mem::replace(&mut self.sketch.blocks[node], block)));
        self.paint_block(node, true);
    }

    /// Puts the lifted `edge` down as `wire`, which nothing blocks, and which adds `cost`.
    pub(super) fn put_wire(&mut self, edge: EdgeId, wire: Wire, cost: Cost) {
        self.steps.push(Undo::PutWire(edge, std::mem::replace(&mut self.sketch.wires[edge], wire)));
        self.paint_wire(edge, true);
        self.spent += cost;
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint { steps: self.steps.len(), spent: self.spent }
    }

    pub(super) fn return_to(&mut self, checkpoint: Checkpoint) {
        while self.steps.len() > checkpoint.steps {
            match self.steps.pop() {
                Some(Undo::LiftedBlock(node)) => self.paint_block(node, true),
                Some(Undo::LiftedWire(edge)) => self.paint_wire(edge, true),
                Some(Undo::PutBlock(node, replaced)) => {
                    self.paint_block(node, false);
                    self.sketch.blocks[node] = replaced;
                }
                Some(Undo::PutWire(edge, replaced)) => {
                    self.paint_wire(edge, false);
                    self.sketch.wires[edge] = replaced;
                }
                None => {}
            }
        }
        self.spent = checkpoint.spent;
    }

    /// Keeps all steps since the last commit if `keep`, else takes them back.
    pub(super) fn settle(&mut self, keep: bool) {
        if keep {
            self.steps.clear();
        }
        self.return_to(Checkpoint { steps: 0, spent: 0 });
    }
}
