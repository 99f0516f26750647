//! What keeps a drawing close to an earlier one: only nodes near an edit are tried elsewhere, and each pays for the way.

use orthopipe_schemas::{Axis, Coord, EdgeId, IdVec, NodeId};

use super::cost::{Cost, PITCH};
use super::lattice::{Block, Spot, Tick};
use crate::model::Model;

/// How many edges away from an edit nodes are tried elsewhere.
const REACH: usize = 2;

/// The pitches of edge that are as bad as moving one block by a pitch; and as a compaction moving the root of the number
/// of blocks. Closing a gap saves about that root in length, and moves up to half of the blocks.
const STRAY: f64 = 2.3;
const DRIFT: f64 = 2.0;

/// The default holds nothing back.
#[derive(Default)]
pub(super) struct Inertia {
    /// Where each block was, from any origin. New nodes and frames have no such place.
    pub(super) homes: Homes,
    /// Whether each node moves only when another pushes it.
    is_resting: IdVec<NodeId, bool>,
    /// For each pitch that one block moves among the others.
    stray: Cost,
    /// For each pitch that a compaction moves a block. It moves many together, which changes the picture far less.
    pub(super) drift: Cost,
}

pub(super) type Homes = IdVec<NodeId, Option<Spot>>;

impl Inertia {
    pub(super) fn new(model: &Model, links: &IdVec<NodeId, Vec<(EdgeId, NodeId)>>, pitch: Coord) -> Inertia {
        if !model.has_hints() {
            return Inertia::default();
        }
        let hints = model.hints();
        let home = |node: NodeId| {
            let corner = hints.boxes.get(&node).filter(|_| !model.is_frame(node))?.min();
            Some(Spot::from_fn(|axis| corner[axis].div_euclid(pitch) as Tick))
        };
        let is_untouched = |node: NodeId| hints.boxes.contains_key(&node) && !hints.disturbed.contains(&node);
        let mut is_resting: IdVec<NodeId, bool> = model.nodes.ids().map(is_untouched).collect();
        for _ in 0..REACH {
            is_resting = links
                .entries()
                .map(|(node, links)| is_resting[node] && links.iter().all(|link| is_resting[link.1]))
                .collect();
        }
        let price = |pitches: f64| (pitches * model.stability() * PITCH as f64).ceil() as Cost;
        Inertia {
            homes: model.nodes.ids().map(home).collect(),
            is_resting,
            stray: price(STRAY),
            drift: price(DRIFT / (model.nodes.len() as f64).sqrt()),
        }
    }

    pub(super) fn is_resting(&self, node: NodeId) -> bool {
        self.is_resting.get(node) == Some(&true)
    }

    /// What it costs that `node` is at `block`.
    #[inline]
    pub(super) fn cost(&self, homes: &Homes, node: NodeId, block: Block) -> Cost {
        let Some(&Some(home)) = homes.get(node) else { return 0 };
        self.stray * Cost::from(Axis::BOTH.iter().map(|&axis| (block.low[axis] - home[axis]).abs()).sum::<Tick>())
    }
}
