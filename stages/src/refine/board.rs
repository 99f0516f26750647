//! A sketch under change: objects are lifted and put down, and any series of such steps can be taken back.

use orthopipe_schemas::{Axis, EdgeId, IdVec, NodeId};

use super::canvas::Canvas;
use super::cost::{Cost, PITCH, Tariff};
use super::facts::Facts;
use super::lattice::{Block, Spot, Tick, Wire};
use super::pressure::Pressure;
use super::sketch::Sketch;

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
    pub(super) crossings: IdVec<EdgeId, u32>,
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
            canvas: Canvas::new(size, sketch.blocks.len()),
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
            crossings: IdVec::filled(0, sketch.wires.len()),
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
            board.crossings_of(edge, &board.sketch.wires[edge], u32::MAX)?;
            board.paint_wire(edge, true);
        }
        Some(board)
    }

    /// A copy on which only what lies from `low` to `high` on `axis` can change, so that others can change the rest.
    pub(super) fn strip(&self, axis: Axis, low: Tick, high: Tick) -> Board<'a> {
        let mut strip = self.clone();
        (strip.room.low[axis], strip.room.high[axis]) = (low, high);
        for (edge, wire) in self.sketch.wires.entries() {
            if !strip.has_room_for_wire(wire) || !self.ends(edge).iter().all(|&end| strip.room.holds(end)) {
                strip.edge_is_frozen[edge] = true;
                self.facts.ends[edge].iter().for_each(|&node| strip.node_is_frozen[node] = true);
            }
        }
        strip
    }

    pub(super) fn renew_pressure(&mut self) {
        self.pressure = Pressure::new(&self.tariff, &self.sketch, self.canvas.size());
    }

    pub(super) fn crossing_count(&self) -> usize {
        self.crossings.iter().map(|&count| count as usize).sum::<usize>() / 2
    }

    pub(super) fn total_cost(&self) -> Cost {
        self.tariff.total(self.facts, &self.sketch, self.crossing_count())
    }

    pub(super) fn ends(&self, edge: EdgeId) -> [Block; 2] {
        self.facts.ends[edge].map(|node| self.sketch.blocks[node])
    }

    /// Whether `node` may be put at `block`: in the room, and in its frame.
    pub(super) fn has_room_for(&self, node: NodeId, block: Block) -> bool {
        let is_in_frame = |([north, east, south, west], frame): ([Tick; 4], NodeId)| {
            let Block { low: Spot([left, top]), high: Spot([right, bottom]) } = self.sketch.blocks[frame];
            Block { low: Spot([left + west, top + north]), high: Spot([right - east, bottom - south]) }.holds(block)
        };
        self.room.holds(block) && self.facts.confinement(node).is_none_or(is_in_frame)
    }

    pub(super) fn has_room_for_wire(&self, wire: &Wire) -> bool {
        wire.bends() < 2
            || wire
                .inner_runs()
                .all(|run| (self.room.low[run.axis.other()]..=self.room.high[run.axis.other()]).contains(&run.line))
    }

    pub(super) fn block_cost(&self, node: NodeId, block: Block) -> Cost {
        // A frame stands still during a round, so a pull to its middle stands in for the price of its size.
        let off_middle = |frame: NodeId| {
            Axis::BOTH.map(|axis| (block.middle_port(axis) - self.sketch.blocks[frame].middle_port(axis)).abs())
        };
        let pull =
            self.facts.parents[node].map_or(0, |frame| Cost::from(off_middle(frame).iter().sum::<Tick>()) * PITCH / 2);
        self.tariff.growth(self.facts, node, block.size()) + self.pressure.on_block(block) + pull
    }

    /// Apart from its crossings.
    pub(super) fn wire_cost(&self, edge: EdgeId, wire: &Wire) -> Cost {
        let turns =
            Tariff::turns(self.facts, edge, wire, |other| self.wire_is_down[other].then(|| &self.sketch.wires[other]));
        self.tariff.wire(self.facts, edge, wire, self.ends(edge)) + turns + self.pressure.on_wire(wire)
    }

    /// How many wires the lifted `edge` would cross as `wire`; `None` if more than `most`, or if it is blocked.
    pub(super) fn crossings_of(&self, edge: EdgeId, wire: &Wire, most: u32) -> Option<u32> {
        // A wire between neighbouring blocks takes no point, so the canvas cannot tell that its twin is there.
        if self.facts.has_twin[edge] && wire.length() == 1 {
            let [source, target] = self.facts.ends[edge];
            let is_there = |&(twin, end): &(EdgeId, NodeId)| {
                end == target && self.wire_is_down[twin] && {
                    let other = &self.sketch.wires[twin];
                    other.first == wire.first && other.lines() == wire.lines()
                }
            };
            return (!self.facts.links[source].iter().any(is_there)).then_some(0);
        }
        self.canvas.crossings(wire, most, &self.facts.passages[edge])
    }

    fn paint_block(&mut self, node: NodeId, down: bool) {
        self.block_is_down[node] = down;
        self.canvas.paint_block(self.sketch.blocks[node], down.then_some(node));
    }

    fn paint_wire(&mut self, edge: EdgeId, down: bool) {
        self.wire_is_down[edge] = down;
        let (crossings, change) = (&mut self.crossings, if down { 1 } else { -1 });
        self.canvas.paint_wire(&self.sketch.wires[edge], edge, down, |other| {
            crossings[edge] = crossings[edge].wrapping_add_signed(change);
            crossings[other] = crossings[other].wrapping_add_signed(change);
        });
    }

    /// The cost of `edge` as it lies, with its crossings.
    pub(super) fn edge_cost(&self, edge: EdgeId) -> Cost {
        self.wire_cost(edge, &self.sketch.wires[edge]) + self.tariff.crossing * Cost::from(self.crossings[edge])
    }

    /// Lifts `node` with its wires.
    pub(super) fn lift_node(&mut self, node: NodeId) {
        for &(edge, _) in &self.facts.links[node] {
            self.lift_wire(edge);
        }
        self.spent -= self.block_cost(node, self.sketch.blocks[node]);
        self.paint_block(node, false);
        self.steps.push(Undo::LiftedBlock(node));
    }

    pub(super) fn lift_wire(&mut self, edge: EdgeId) {
        if self.wire_is_down[edge] {
            self.spent -= self.edge_cost(edge);
            self.paint_wire(edge, false);
            self.steps.push(Undo::LiftedWire(edge));
        }
    }

    /// Puts the lifted `node` on the free points of `block`.
    pub(super) fn put_block(&mut self, node: NodeId, block: Block) {
        self.spent += self.block_cost(node, block);
        self.steps.push(Undo::PutBlock(node, std::mem::replace(&mut self.sketch.blocks[node], block)));
        self.paint_block(node, true);
    }

    /// Puts the lifted `edge` down as `wire`, which nothing blocks.
    pub(super) fn put_wire(&mut self, edge: EdgeId, wire: Wire) {
        self.steps.push(Undo::PutWire(edge, std::mem::replace(&mut self.sketch.wires[edge], wire)));
        self.paint_wire(edge, true);
        self.spent += self.edge_cost(edge);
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
