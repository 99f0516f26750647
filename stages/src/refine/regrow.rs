//! Finds new places for lifted nodes, one after the other.

use orthopipe_schemas::NodeId;

use super::cost::{Cost, PITCH};
use super::lattice::Spot;
use super::moves::Mover;
use super::propose::near_neighbours;
use crate::support::Sort;

/// The most wire ends at the nodes that are lifted together.
const MOST_WIRES: usize = 18;
/// For a node that is bound by a flow or by ports, and for a free one.
const PLACES_SEEN: [usize; 2] = [12, 16];
const PLACES_TRIED: usize = 3;

impl Mover<'_> {
    /// Lifts `node` with the small trees that hang on it, or with a neighbour, and puts them back one by one.
    pub(super) fn regrow(&mut self, node: NodeId) -> Option<()> {
        let facts = self.board.facts;
        self.homeless.push(node);
        if facts.children[node].is_empty() || self.random.u8(..4) == 0 {
            let &(_, other) = self.random.choice(&facts.links[node])?;
            let in_one_tree = facts.children[node].contains(&other) || facts.children[other].contains(&node);
            (other != node && !in_one_tree).then(|| self.homeless.push(other))?;
        }
        let (mut next, mut wires) = (0, 0);
        while let Some(&parent) = self.homeless.get(next) {
            next += 1;
            wires += facts.links[parent].len();
            (wires <= MOST_WIRES && !self.board.node_is_frozen[parent])
                .then(|| self.homeless.extend(&facts.children[parent]))?;
        }
        self.homeless.iter().for_each(|&node| self.board.lift_node(node));
        self.house_the_homeless()
    }

    pub(super) fn house_the_homeless(&mut self) -> Option<()> {
        let count = self.homeless.len();
        (0..count).try_for_each(|at| self.house(self.homeless[at], self.allowance - (count - at - 1) as Cost * PITCH))
    }

    /// Puts the lifted `node` in the most promising of some free places from which its wires can be laid.
    fn house(&mut self, node: NodeId, limit: Cost) -> Option<()> {
        let Mover { board, places, random, .. } = self;
        let (facts, size) = (board.facts, board.facts.sizes[node]);
        places.clear();
        for attempt in 0..PLACES_SEEN[usize::from(facts.is_free)] {
            let block =
                if attempt == 0 { board.sketch.blocks[node] } else { near_neighbours(board, node, size, random)? };
            let changes_nothing = attempt == 0 && self.homeless[0] == node && self.moving.is_empty();
            if changes_nothing || !board.has_room_for(node, block) {
                continue;
            }
            let neighbours = facts.links[node].iter().filter(|&&(_, other)| board.block_is_down[other]);
            let at = |end: NodeId| if end == node { block } else { board.sketch.blocks[end] };
            let ends = |edge| [at(facts.ends[edge][0]), at(facts.ends[edge][1])];
            let wires: Cost = neighbours.map(|&(edge, _)| board.tariff.wire_at_least(facts, edge, ends(edge))).sum();
            let least = board.block_cost(node, block) + wires;
            if board.spent + least <= limit && board.canvas.is_free(block) {
                places.push((least, block));
            }
        }
        places.order_by_key(|&(least, _)| least);
        let before = board.checkpoint();
        for at in 0..self.places.len().min(PLACES_TRIED) {
            self.board.put_block(node, self.places[at].1);
            self.loose.clear();
            self.loose.extend(facts.links[node].iter().map(|&(edge, _)| (0, edge)));
            if self.lay_loose_wires(Spot::default(), limit).is_some() {
                return Some(());
            }
            self.board.return_to(before);
        }
        None
    }
}
