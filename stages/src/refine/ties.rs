//! The model's bounds on the lattice. They are priced and not demanded, so that a sketch which breaks one can be mended.

use orthopipe_schemas::{Axis, Coord, Id, NodeId};

use super::cost::{Cost, PITCH};
use super::facts::Facts;
use super::lattice::{Block, Tick};
use crate::model::{Bound, Firmness, Mark};
use crate::support::Lists;

/// A bound between two blocks, in pitches.
#[derive(Clone, Copy)]
pub(super) struct Tie {
    pub(super) axis: Axis,
    pub(super) marks: [(NodeId, Mark); 2],
    pub(super) least: Tick,
    /// For each pitch that is lacking.
    pub(super) price: Cost,
}

/// All ties, and those at each node.
pub(super) struct Ties {
    pub(super) all: Vec<Tie>,
    at: Lists<Tie>,
}

impl Ties {
    pub(super) fn new(bounds: &[Bound], nodes: usize, pitch: Coord) -> Ties {
        let tie = |&Bound { axis, marks, least, firmness }: &Bound| {
            // Rounding towards zero keeps the two bounds of an exact distance in step.
            let least = if marks[0].1 == marks[1].1 { least / pitch } else { (least / pitch).max(1) };
            // A firm one is worth several crossings.
            let price = PITCH
                * match firmness {
                    Firmness::Taste => 2,
                    Firmness::Wish => 9,
                    Firmness::Firm | Firmness::Pin => 4_000,
                };
            Tie { axis, marks, least: least.clamp(-(1 << 20), 1 << 20) as Tick, price }
        };
        let all: Vec<Tie> = bounds.iter().filter(|bound| bound.marks[0].0 != bound.marks[1].0).map(tie).collect();
        Ties { at: Lists::new(nodes, all.iter().flat_map(|tie| tie.marks.map(|(node, _)| (node.index(), *tie)))), all }
    }

    #[inline]
    pub(super) fn at(&self, node: NodeId) -> &[Tie] {
        if self.all.is_empty() { &[] } else { &self.at[node.index()] }
    }
}

impl Tie {
    pub(super) fn other(&self, node: NodeId) -> NodeId {
        self.marks[usize::from(self.marks[0].0 == node)].0
    }

    /// The low (0) or high (1) side of its block from which each end counts, and their least distance.
    pub(super) fn on_sides(&self, facts: &Facts, block_of: impl Fn(NodeId) -> Block) -> ([(NodeId, usize); 2], Tick) {
        let [(low, before), (high, after)] = self.marks.map(|(node, mark)| {
            let [north, east, south, west] = facts.margins[node];
            let [near, far] = if self.axis == Axis::X { [west, east] } else { [north, south] };
            let size = if facts.is_frame(node) { block_of(node).size() } else { facts.sizes[node] };
            match mark {
                Mark::Low => ((node, 0), near),
                Mark::Middle => ((node, 0), near + (size[self.axis] - near - far + 1) / 2),
                Mark::High => ((node, 1), -far),
            }
        });
        ([low, high], self.least + before - after)
    }

    /// What it costs between these blocks.
    pub(super) fn cost(&self, facts: &Facts, block_of: impl Fn(NodeId) -> Block) -> Cost {
        let (sides, least) = self.on_sides(facts, &block_of);
        let [low, high] = sides.map(|(node, side)| [block_of(node).low, block_of(node).high][side][self.axis]);
        self.price * Cost::from((low + least - high).max(0))
    }
}
