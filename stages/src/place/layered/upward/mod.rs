//! Minimises crossings without layers, and finds layers afterwards.
//!
//! Fixed layers keep a node from the places where its edges would cross least. Here each node in turn is taken out with
//! its edges and put back at the best place between its neighbours, the edges winding down through the others.
//!
//! Precondition: loops aside, the arcs form no cycle.

mod descent;
mod levels;
mod stars;
mod wiring;

use orthopipe_schemas::{EdgeId, Id, IdVec, NodeId, Subject};

use super::view::Arcs;
use crate::support::{Lists, checkpoint};
use stars::Inserter;
use wiring::Wiring;

/// Wires and nodes are counted in sixteen bits.
pub(super) const MOST_ARCS: usize = 1 << 15;

/// Layers, and an order for each.
pub(super) struct Upward {
    pub(super) layers: IdVec<NodeId, u32>,
    /// The nodes of each layer and the edges that pass it, from left to right.
    pub(super) rows: Vec<Vec<Subject>>,
    pub(super) crossings: usize,
}

/// Each of the `sweeps` moves every node once. There must be fewer than [`MOST_ARCS`] nodes and arcs.
pub(super) fn plan(nodes: usize, arcs: &Arcs, sweeps: usize, random: &mut fastrand::Rng) -> Upward {
    let (mut wiring, mut inserter) = (Wiring::new(nodes, arcs.clone()), Inserter::default());
    let proper = arcs.entries().filter(|(_, arc)| arc[0] != arc[1]);
    let incoming: Lists<EdgeId> = Lists::new(nodes, proper.map(|(edge, arc)| (arc[1].index(), edge)));
    let mut order = top_down(arcs, &incoming, random);
    for &node in &order {
        let home = wiring.events.len();
        inserter.insert(&mut wiring, node, &incoming[node.index()], home, random);
    }
    let mut is_flipped = false;
    for _ in 0..sweeps {
        if wiring.crossings() == 0 {
            break;
        }
        checkpoint();
        // Events that do not depend on each other are in some order all the same, which bars ways. This changes it.
        let mut levels = levels::one_by_one(&wiring.events);
        levels::raise(&mut wiring.events, &mut levels, |_| true);
        wiring.flip();
        is_flipped = !is_flipped;
        random.shuffle(&mut order);
        order.iter().for_each(|&node| inserter.reinsert(&mut wiring, node, random));
    }
    if is_flipped {
        wiring.flip();
    }
    let crossings = wiring.crossings();
    let (layers, rows) = levels::layers(wiring);
    Upward { layers, rows, crossings }
}

/// Each node after its upper neighbours, and as soon after them as a depth-first search gets to it.
fn top_down(arcs: &Arcs, incoming: &Lists<EdgeId>, random: &mut fastrand::Rng) -> Vec<NodeId> {
    let mut pending: Vec<(NodeId, bool)> = (0..incoming.len()).map(|node| (NodeId::new(node), false)).collect();
    random.shuffle(&mut pending);
    let (mut order, mut is_seen) = (Vec::new(), IdVec::filled(false, incoming.len()));
    while let Some((node, is_due)) = pending.pop() {
        if is_due {
            order.push(node);
        } else if !std::mem::replace(&mut is_seen[node], true) {
            pending.push((node, true));
            pending.extend(incoming[node.index()].iter().map(|&edge| (arcs[edge][0], false)));
        }
    }
    order
}
