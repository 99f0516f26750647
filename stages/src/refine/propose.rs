//! Places that a node might like better.

use fastrand::Rng;
use orthopipe_schemas::{Axis, NodeId};

use super::board::Board;
use super::lattice::{Block, Spot, Tick};

pub(super) fn any_axis(random: &mut Rng) -> Axis {
    Axis::BOTH[random.usize(..2)]
}

/// A distance from 1 to `2^scales`, each order of magnitude as likely as the next.
fn any_distance(scales: u32, random: &mut Rng) -> Tick {
    let reach = 1 << random.u32(..=scales);
    random.i32(1..=reach)
}

/// Such a distance, either way along `axis`.
pub(super) fn any_step(axis: Axis, scales: u32, random: &mut Rng) -> Spot {
    let distance = any_distance(scales, random);
    Spot::on(axis, if random.bool() { distance } else { -distance }, 0)
}

/// A start on `axis` for a block of `size` that shares a port with `other`.
fn in_line(other: Block, size: Spot, axis: Axis, random: &mut Rng) -> Tick {
    match random.u8(..2) {
        0 => other.middle_port(axis) - (size[axis] + 1) / 2,
        _ => random.i32(other.low[axis] + 1 - size[axis]..other.high[axis]),
    }
}

/// A start on `axis` for a block of `size` before or behind `other`.
fn beside(other: Block, size: Spot, axis: Axis, distance: Tick, random: &mut Rng) -> Tick {
    if random.bool() { other.high[axis] + distance } else { other.low[axis] - distance - size[axis] }
}

/// A block of `size` close to a neighbour of `node` that is down, or in line with two of them.
pub(super) fn near_neighbours(board: &Board<'_>, node: NodeId, size: Spot, random: &mut Rng) -> Option<Block> {
    let links = &board.facts.links[node];
    let mut any_neighbour = || {
        let (before, after) = links.split_at(random.usize(..links.len()));
        let is_down = |&&(_, other): &&(_, NodeId)| other != node && board.block_is_down[other];
        after.iter().chain(before).find(is_down).map(|&(_, other)| board.sketch.blocks[other])
    };
    let (one, other) = (any_neighbour()?, any_neighbour()?);
    let axis = any_axis(random);
    let across = match random.u8(..6) {
        0 => beside(one, size, axis.other(), any_distance(3, random) - 1, random),
        _ => in_line(one, size, axis.other(), random),
    };
    let along = match random.u8(..4) {
        0 | 1 if one != other => in_line(other, size, axis, random),
        2 if one != other => beside(other, size, axis, any_distance(3, random), random),
        _ => beside(one, size, axis, any_distance(4, random), random),
    };
    let block = Block::new(Spot::on(axis, along, across), size);
    Some(if board.facts.is_free { block } else { into_flow(board, node, block, random) })
}

/// `block`, moved along the flow until it lies between the neighbours of `node`; at times first to where the node is.
fn into_flow(board: &Board<'_>, node: NodeId, mut block: Block, random: &mut Rng) -> Block {
    let facts = board.facts;
    if let Some(axis) = facts.flow.map(|flow| flow.side().axis()).filter(|_| random.u8(..4) == 0) {
        block = block.moved(Spot::on(axis, board.sketch.blocks[node].low[axis] - block.low[axis], 0));
    }
    for &(edge, other) in facts.links[node].iter().filter(|link| board.block_is_down[link.1]) {
        let Some((side, least)) = facts.demands[edge].flow else { continue };
        let away = if facts.ends[edge][0] == other { side } else { side.opposite() };
        let lack = least - board.sketch.blocks[other].lead(away, block);
        if lack > 0 {
            let label = facts.demands[edge].label.map_or(0, |size| size[side.axis()] + 1);
            block = block.moved(Spot::on(
                side.axis(),
                (lack + label + any_distance(2, random) - 1) * away.sign() as Tick,
                0,
            ));
        }
    }
    block
}

/// A step that takes a Z out of a wire of `node`, by moving its port onto the next parallel run.
pub(super) fn straightening(board: &Board<'_>, node: NodeId, random: &mut Rng) -> Option<(Axis, Spot)> {
    let &(edge, _) = random.choice(&board.facts.links[node])?;
    let (wire, end) = (&board.sketch.wires[edge], usize::from(board.facts.ends[edge][0] != node));
    let axis = wire.port(end).0.axis().other();
    (wire.bends() > 1).then(|| (axis, Spot::on(axis, wire.stop(end, 3) - wire.stop(end, 1), 0)))
}

/// A block of `size` on a wire of `node`, at a bend or between two.
pub(super) fn on_own_wire(board: &Board<'_>, node: NodeId, size: Spot, random: &mut Rng) -> Option<Block> {
    let &(edge, _) = random.choice(&board.facts.links[node])?;
    let run = random.choice(board.sketch.wires[edge].runs())?;
    let (low, high) = run.span();
    let along = if random.bool() { random.i32(low..=high) } else { run.to };
    let spot = Spot::on(run.axis, along, run.line);
    Some(Block::new(Spot::from_fn(|axis| spot[axis] - random.i32(1..=size[axis])), size))
}

/// The block of `node` with one side moved.
pub(super) fn resized(board: &Board<'_>, node: NodeId, random: &mut Rng) -> Option<Block> {
    let (mut block, axis) = (board.sketch.blocks[node], any_axis(random));
    let side = if random.bool() { &mut block.low } else { &mut block.high };
    side[axis] += any_step(axis, 2, random)[axis];
    (block.size()[axis] >= board.facts.sizes[node][axis]).then_some(block)
}
