//! The changes that the annealing tries. Each is kept if it costs no more than the allowance.

use fastrand::Rng;
use orthopipe_schemas::{Axis, EdgeId, Id, IdVec, NodeId};

use super::board::Board;
use super::canvas::Owner;
use super::cost::{Cost, FORBIDDEN, PITCH};
use super::lattice::{Block, Spot};
use super::propose::{any_axis, any_step, near_neighbours, on_own_wire, resized, straightening};
use super::router::find_wire;

const MOST_DRAGGED: usize = 8;

#[derive(Clone, Copy)]
enum Change {
    Shift,
    Drag,
    Straighten,
    ToNeighbours,
    OntoWire,
    Resize,
    Reroute,
    Regrow,
}

/// How often each change is tried, in percent. Where boxes may go anywhere, regrowing gains most for its time.
const FREE_MIX: &[(Change, usize)] = &[
    (Change::Shift, 22),
    (Change::Drag, 6),
    (Change::ToNeighbours, 36),
    (Change::OntoWire, 12),
    (Change::Resize, 5),
    (Change::Reroute, 2),
    (Change::Regrow, 17),
];

/// Under a flow or between ports few places are any good, so more changes start from the wires.
const BOUND_MIX: &[(Change, usize)] = &[
    (Change::Shift, 25),
    (Change::Drag, 8),
    (Change::Straighten, 12),
    (Change::Reroute, 5),
    (Change::ToNeighbours, 22),
    (Change::OntoWire, 13),
    (Change::Resize, 8),
    (Change::Reroute, 4),
    (Change::Regrow, 3),
];

/// A board, and the buffers of the change that is being tried on it.
pub(super) struct Mover<'a> {
    pub(super) board: Board<'a>,
    pub(super) random: Rng,
    /// A change for each percent.
    changes: Vec<Change>,
    /// The most that the change may cost.
    pub(super) allowance: Cost,
    /// The nodes that move, and where each goes.
    pub(super) moving: Vec<NodeId>,
    targets: IdVec<NodeId, Option<Block>>,
    /// The nodes that are lifted and have yet to find a place, parents before their children.
    pub(super) homeless: Vec<NodeId>,
    /// The wires to be laid, each with the least that it can cost.
    pub(super) loose: Vec<(Cost, EdgeId)>,
    /// The places that a homeless node could take, each with the least that it can cost.
    pub(super) places: Vec<(Cost, Block)>,
}

impl<'a> Mover<'a> {
    pub(super) fn new(board: Board<'a>, random: Rng) -> Mover<'a> {
        let targets = IdVec::filled(None, board.sketch.blocks.len());
        let (moving, homeless, loose, places) = Default::default();
        let mix = if board.facts.is_free { FREE_MIX } else { BOUND_MIX };
        let changes = mix.iter().flat_map(|&(change, percent)| std::iter::repeat_n(change, percent)).collect();
        Mover { board, random, changes, allowance: 0, moving, targets, homeless, loose, places }
    }

    /// Tries one random change at `node`.
    pub(super) fn try_change(&mut self, node: NodeId, allowance: Cost) {
        self.allowance = allowance;
        let size = self.board.sketch.blocks[node].size();
        let done = match self.changes[usize::from(self.random.u8(..100))] {
            Change::Shift => self.shift(node),
            Change::Drag => {
                let axis = any_axis(&mut self.random);
                let push = any_step(axis, 2, &mut self.random);
                self.drag(node, axis, push)
            }
            Change::Straighten => {
                straightening(&self.board, node, &mut self.random).and_then(|(axis, push)| self.drag(node, axis, push))
            }
            Change::ToNeighbours => {
                near_neighbours(&self.board, node, size, &mut self.random).and_then(|to| self.jump(node, to))
            }
            Change::OntoWire => {
                on_own_wire(&self.board, node, size, &mut self.random).and_then(|to| self.jump(node, to))
            }
            Change::Resize => resized(&self.board, node, &mut self.random).and_then(|to| self.jump(node, to)),
            Change::Reroute => self.reroute(node),
            Change::Regrow => self.regrow(node),
        };
        self.conclude(done);
    }

    /// Tries one random change at `frame`.
    pub(super) fn try_frame_change(&mut self, frame: NodeId, allowance: Cost) {
        self.allowance = allowance;
        let done = self.reroute(frame);
        self.conclude(done);
    }

    fn conclude(&mut self, done: Option<()>) {
        self.board.settle(done.is_some() && self.board.spent <= self.allowance);
        for node in self.moving.drain(..) {
            self.targets[node] = None;
        }
        self.homeless.clear();
        self.loose.clear();
    }

    fn plan(&mut self, node: NodeId, block: Block) {
        self.moving.push(node);
        self.targets[node] = Some(block);
    }

    fn jump(&mut self, node: NodeId, block: Block) -> Option<()> {
        let old = self.board.sketch.blocks[node];
        // Between ports, a jump on the spot is a useful way to lay all wires of a node anew.
        let is_idle = block == old && self.board.facts.is_free;
        (!is_idle && self.board.has_room_for(node, block)).then(|| self.plan(node, block))?;
        self.carry_out(Spot::from_fn(|axis| block.low[axis] - old.low[axis]))
    }

    fn shift(&mut self, node: NodeId) -> Option<()> {
        let push = any_step(any_axis(&mut self.random), 3, &mut self.random);
        self.jump(node, self.board.sketch.blocks[node].moved(push))
    }

    /// Moves `node` by `push` along `axis`, and with it the nodes that it pushes or holds by a straight wire.
    fn drag(&mut self, node: NodeId, axis: Axis, push: Spot) -> Option<()> {
        let holds_docked = !self.board.facts.is_free && self.random.u8(..4) > 0;
        self.plan(node, self.board.sketch.blocks[node].moved(push));
        let mut next = 0;
        while let Some(&node) = self.moving.get(next) {
            next += 1;
            let block = self.targets[node].filter(|&block| self.board.has_room_for(node, block))?;
            let Mover { board, moving, targets, .. } = self;
            let mut take_along = |other: NodeId| {
                if targets[other].is_none() {
                    moving.push(other);
                    targets[other] = Some(board.sketch.blocks[other].moved(push));
                }
            };
            for &(edge, other) in &board.facts.links[node] {
                let (wire, there) = (&board.sketch.wires[edge], board.sketch.blocks[other]);
                let was_centred = board.sketch.blocks[node].middle_port(axis) == there.middle_port(axis);
                let demands = &board.facts.demands[edge];
                let is_held = was_centred || holds_docked && demands.is_docked;
                let would_bend = wire.first != axis && (is_held || block.gap(there, axis) >= 0);
                let would_overtake = demands.flow.is_some_and(|(side, least)| {
                    block.lead(if board.facts.ends[edge][0] == node { side } else { side.opposite() }, there) < least
                });
                if would_overtake
                    || wire.bends() == 0 && (would_bend || wire.length() == 1 && board.facts.is_leaf(other))
                {
                    take_along(other);
                }
            }
            for tie in board.facts.ties.at(node) {
                let cost =
                    |own: Block| tie.cost(board.facts, |end| if end == node { own } else { board.sketch.blocks[end] });
                if cost(block) > cost(board.sketch.blocks[node]) {
                    take_along(tie.other(node));
                }
            }
            board.canvas.all_owners(block.beyond(board.sketch.blocks[node]), |owner| {
                if let Owner::Node(other) = owner {
                    take_along(other);
                }
                true
            });
            if self.moving.len() > MOST_DRAGGED {
                return None;
            }
        }
        self.carry_out(push)
    }

    /// A guess at the least that the planned moves cost, made without touching the board.
    fn estimate(&mut self) -> Cost {
        // A move seldom removes detours and crossings, so only some guesses assume that it does.
        let hopeful = self.random.u8(..if self.board.facts.is_free { 8 } else { 3 }) == 0;
        let board = &self.board;
        let mut change = 0;
        for &node in &self.moving {
            let old = board.sketch.blocks[node];
            let new = self.targets[node].unwrap_or(old);
            change += board.block_cost(node, new) - board.block_cost(node, old);
            for tie in board.facts.ties.at(node).iter().filter(|tie| self.targets[tie.other(node)].is_none()) {
                change += tie.cost(board.facts, |end| self.targets[end].unwrap_or(board.sketch.blocks[end]))
                    - tie.cost(board.facts, |end| board.sketch.blocks[end]);
            }
            for &(edge, other) in &board.facts.links[node] {
                if self.targets[other].is_some() {
                    continue;
                }
                let (there, is_source) = (board.sketch.blocks[other], board.facts.ends[edge][0] == node);
                let at_least = |own: Block| {
                    let ends = if is_source { [own, there] } else { [there, own] };
                    board.tariff.lone_wire_at_least(board.facts, edge, ends)
                };
                let then = at_least(new);
                change += match board.facts.demands[edge].net {
                    _ if then == FORBIDDEN => return FORBIDDEN,
                    Some(_) if hopeful => -board.edge_cost(edge) / 2,
                    // A wire of a net shares its trunk with others, so only half of its change counts.
                    Some(_) => (then - at_least(old)) / 2,
                    None => then - if hopeful { board.edge_cost(edge) } else { at_least(old) },
                };
            }
        }
        change
    }

    /// Makes the planned moves. Wires in the way are laid anew, and a node of a chain or a leaf looks for another place.
    fn carry_out(&mut self, push: Spot) -> Option<()> {
        // The guess is optimistic: of the moves of free boxes that it puts near the allowance, few are kept.
        let promising = self.allowance >> u8::from(self.board.facts.is_free);
        if self.estimate() > promising || self.moving.iter().any(|&node| self.board.node_is_frozen[node]) {
            return None;
        }
        let Mover { board, moving, targets, homeless, loose, .. } = self;
        let most_loose = moving.len() + 1;
        let loosen = |edge: EdgeId, loose: &mut Vec<(Cost, EdgeId)>| {
            let is_own = board.facts.ends[edge].iter().any(|&end| targets[end].is_some());
            if !is_own && !loose.contains(&(0, edge)) {
                loose.push((0, edge));
            }
            loose.len() <= most_loose && !board.edge_is_frozen[edge]
        };
        for &node in &*moving {
            let block = targets[node]?;
            let gives_way = |owner: Owner| match owner {
                Owner::Node(other) if targets[other].is_some() || homeless.contains(&other) => true,
                Owner::Node(other) => {
                    homeless.push(other);
                    board.facts.links[other].len() <= 2 && homeless.len() == 1 && !board.node_is_frozen[other]
                }
                Owner::Edge(net) if board.facts.demands[net].net.is_some() => {
                    let riders = board.facts.nets[net.index()].iter().copied();
                    riders
                        .filter(|&edge| board.sketch.wires[edge].runs().any(|run| run.enters(block)))
                        .all(|edge| loosen(edge, loose))
                }
                Owner::Edge(edge) | Owner::Label(edge) => loosen(edge, loose),
            };
            board.canvas.all_owners(block.beyond(board.sketch.blocks[node]), gives_way).then_some(())?;
        }
        loose.iter().for_each(|&(_, edge)| board.lift_wire(edge));
        moving.iter().chain(&*homeless).for_each(|&node| board.lift_node(node));
        for &node in &*moving {
            board.put_block(node, targets[node]?);
            let once = |&&(_, other): &&(EdgeId, NodeId)| targets[other].is_none() || other >= node;
            loose.extend(board.facts.links[node].iter().filter(once).map(|&(edge, _)| (0, edge)));
        }
        let reserve = self.homeless.len() as Cost * PITCH;
        self.lay_loose_wires(push, self.allowance - reserve)?;
        self.house_the_homeless()
    }

    /// Lays those loose wires whose ends are down, while the change costs at most `limit`.
    pub(super) fn lay_loose_wires(&mut self, push: Spot, limit: Cost) -> Option<()> {
        let Mover { board, loose, random, .. } = self;
        loose.retain(|&(_, edge)| board.facts.ends[edge].iter().all(|&end| board.block_is_down[end]));
        for (least, edge) in loose.iter_mut() {
            *least = board.tariff.wire_at_least(board.facts, *edge, board.ends(*edge));
        }
        // Short wires first: they have the fewest choices, and belong on the inner ports.
        loose.sort_unstable();
        if !board.facts.is_free && random.bool() {
            // The wires of a net have no such order, and the first decides where their port lies.
            let in_nets = loose.partition_point(|&(least, _)| least == 0);
            random.shuffle(&mut loose[..in_nets]);
        }
        let mut reserve: Cost = loose.iter().map(|&(least, _)| least).sum();
        for (least, edge) in loose.drain(..) {
            reserve -= least;
            let (wire, cost) = find_wire(board, edge, push, least..=limit - board.spent - reserve, random)?;
            board.put_wire(edge, wire, cost);
        }
        Some(())
    }

    fn reroute(&mut self, node: NodeId) -> Option<()> {
        let &(edge, _) = self.random.choice(&self.board.facts.links[node])?;
        self.loose.push((0, edge));
        // A shared port, or a trunk, can only move with all its wires.
        if self.board.facts.demands[edge].net.is_some() && self.random.u8(..3) == 0 {
            self.loose
                .extend(self.board.facts.terminals.mates(edge, self.random.usize(..2)).map(|(mate, _)| (0, mate)));
        }
        self.loose
            .iter()
            .try_for_each(|&(_, edge)| (!self.board.edge_is_frozen[edge]).then(|| self.board.lift_wire(edge)))?;
        let push = any_step(any_axis(&mut self.random), 2, &mut self.random);
        self.lay_loose_wires(push, self.allowance)
    }
}
