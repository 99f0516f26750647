//! Breaks cycles by turning arcs round: few, and of those the ones that a reader would say lead back.
//!
//! Postcondition: loops aside, the arcs form no cycle, and only arcs that lay on one were turned.

use std::collections::VecDeque;

use orthopipe_schemas::{EdgeId, Id, IdVec, NodeId};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::view::Arcs;
use crate::model::{Model, PortRules};
use crate::support::{Lists, Sort};

/// The price of turning an arc that leads towards the start, past it, or away from it. In a process two arcs back are
/// better than one that breaks the story, but three are not. A circuit tells no story, so there it only breaks ties.
const IN_A_PROCESS: [i64; 3] = [100, 130, 250];
const IN_A_CIRCUIT: [i64; 3] = [100, 101, 102];

/// Searches from other starts are repeated until they have seen this many arcs.
const WORK: usize = 4_000;
const MOST_STARTS: usize = 12;
const MOST_ROUNDS: usize = 8;

/// The arcs that lie on cycles, and what it costs to turn each.
pub(super) struct Cycles<'a> {
    arcs: &'a Arcs,
    /// Their nodes, nearest to the start first.
    nodes: Vec<NodeId>,
    /// The arcs at each node.
    around: Lists<EdgeId>,
    prices: IdVec<EdgeId, i64>,
    edges: Vec<EdgeId>,
}

impl<'a> Cycles<'a> {
    pub(super) fn new(model: &Model, arcs: &'a Arcs) -> Cycles<'a> {
        let count = model.nodes.len();
        let component = strong_components(count, arcs);
        let is_on_cycle = |&edge: &EdgeId| {
            arcs[edge][0] != arcs[edge][1] && component[arcs[edge][0].index()] == component[arcs[edge][1].index()]
        };
        let edges: Vec<EdgeId> = arcs.ids().filter(is_on_cycle).collect();
        let around = Lists::new(count, edges.iter().flat_map(|&edge| arcs[edge].map(|node| (node.index(), edge))));

        let (depths, mut nodes) = distances_from_start(model, arcs);
        nodes.retain(|node| !around[node.index()].is_empty());
        let is_circuit = model.has_bound_ports();
        let price = |(edge, &[upper, lower]): (EdgeId, &[NodeId; 2])| {
            // A cycle of frames need not be one of edges.
            let table =
                if is_circuit || model.is_frame(upper) || model.is_frame(lower) { IN_A_CIRCUIT } else { IN_A_PROCESS };
            // Of equal arcs, the one that the input has last closes the cycle.
            let (count, weight) = (arcs.len() as i64, i64::from(model.link(edge).weight.max(1)));
            table[(depths[lower].cmp(&depths[upper]) as i64 + 1) as usize] * count * weight - i64::from(edge.0)
        };
        Cycles { arcs, nodes, around, prices: arcs.entries().map(price).collect(), edges }
    }

    /// The cheapest way found.
    pub(super) fn break_naturally(&self) -> Arcs {
        let mut random = fastrand::Rng::with_seed(0);
        let starts = (WORK / self.edges.len().max(1)).min(MOST_STARTS).min(self.edges.len());
        let turned = (0..=starts)
            .map(|start| self.turned_by(self.depth_first((start > 0).then_some(&mut random)), &self.prices));
        self.with_turned(
            turned.min_by_key(|edges| edges.iter().map(|&edge| self.prices[edge]).sum::<i64>()).unwrap_or_default(),
        )
    }

    /// Some way that turns few arcs, whichever they are.
    pub(super) fn break_anyhow(&self, random: &mut fastrand::Rng) -> Arcs {
        let prices = self.arcs.iter().map(|_| random.i64(100..110)).collect();
        self.with_turned(self.turned_by(self.depth_first(Some(random)), &prices))
    }

    fn with_turned(&self, edges: Vec<EdgeId>) -> Arcs {
        let mut arcs = self.arcs.clone();
        edges.into_iter().for_each(|edge| arcs[edge].reverse());
        arcs
    }

    /// An order in which only the back arcs of a search lead back.
    fn depth_first(&self, mut random: Option<&mut fastrand::Rng>) -> Vec<NodeId> {
        let mut pending: Vec<(NodeId, bool)> = self.nodes.iter().rev().map(|&node| (node, false)).collect();
        let (mut order, mut is_seen, mut fresh) = (Vec::new(), IdVec::filled(false, self.around.len()), 0);
        loop {
            random.iter_mut().for_each(|random| random.shuffle(&mut pending[fresh..]));
            let Some((node, is_done)) = pending.pop() else { break };
            order.extend(is_done.then_some(node));
            let is_new = !std::mem::replace(&mut is_seen[node], true);
            pending.extend(is_new.then_some((node, true)));
            fresh = pending.len();
            let arcs = self.around[node.index()].iter().rev().map(|&edge| self.arcs[edge]);
            pending.extend(arcs.filter(|arc| is_new && arc[0] == node).map(|arc| (arc[1], false)));
        }
        order.reverse();
        order
    }

    /// Moves each node of `order` to where its arcs cost least, and returns those that then lead back.
    fn turned_by(&self, mut order: Vec<NodeId>, prices: &IdVec<EdgeId, i64>) -> Vec<EdgeId> {
        let mut places: IdVec<NodeId, usize> = IdVec::filled(0, self.around.len());
        order.iter().enumerate().for_each(|(place, &node)| places[node] = place);
        let mut passes = Vec::new();
        for _ in 0..MOST_ROUNDS {
            let mut has_moved = false;
            for &node in &self.nodes {
                // What it costs to go from before each neighbour to behind it.
                passes.clear();
                passes.extend(self.around[node.index()].iter().map(|&edge| match self.arcs[edge] {
                    [upper, lower] if upper == node => (places[lower], prices[edge]),
                    [upper, _] => (places[upper], -prices[edge]),
                }));
                passes.order_unstable_by_key(|&(place, price)| (place, -price));
                let (home, mut cost) = (places[node], 0);
                let now: i64 = passes.iter().filter(|pass| pass.0 < home).map(|pass| pass.1).sum();
                let behind = passes.chunk_by(|a, b| a.0 == b.0).map(|same| {
                    cost += same.iter().map(|pass| pass.1).sum::<i64>();
                    (cost, same[0].0 + 1)
                });
                let Some((_, gap)) = behind.chain([(0, passes[0].0)]).min().filter(|best| best.0 < now) else {
                    continue;
                };
                let span = if gap > home { home..gap } else { gap..home + 1 };
                if gap > home {
                    order[span.clone()].rotate_left(1)
                } else {
                    order[span.clone()].rotate_right(1)
                }
                span.for_each(|place| places[order[place]] = place);
                has_moved = true;
            }
            if !has_moved {
                break;
            }
        }
        self.edges.iter().copied().filter(|&edge| places[self.arcs[edge][0]] > places[self.arcs[edge][1]]).collect()
    }
}

/// A number for each node that is the same for those on a common cycle.
pub(super) fn strong_components(nodes: usize, arcs: &Arcs) -> Vec<usize> {
    let ends = arcs.iter().map(|arc| (NodeIndex::new(arc[0].index()), NodeIndex::new(arc[1].index())));
    let mut component = vec![usize::MAX; nodes];
    for (number, members) in kosaraju_scc(&DiGraph::<(), ()>::from_edges(ends)).into_iter().enumerate() {
        members.into_iter().for_each(|node| component[node.index()] = number);
    }
    component
}

/// How many arcs lead from a start to each node, and the nodes in that order. The starts are the nodes that no arc
/// enters, and for what those do not reach, the first in the input.
fn distances_from_start(model: &Model, arcs: &Arcs) -> (IdVec<NodeId, u32>, Vec<NodeId>) {
    let proper = || arcs.iter().filter(|arc| arc[0] != arc[1]);
    let lower = Lists::new(model.nodes.len(), proper().map(|arc| (arc[0].index(), arc[1])));
    let mut depths = IdVec::filled(0, model.nodes.len());
    proper().for_each(|arc| depths[arc[1]] = u32::MAX);
    let mut roots: Vec<NodeId> = model.nodes.ids().collect();
    roots.sort_by_cached_key(|&node| model.with_content(node).iter().min());
    let (mut queue, mut order): (VecDeque<NodeId>, _) =
        (roots.iter().copied().filter(|&node| depths[node] == 0).collect(), Vec::new());
    let mut roots = roots.into_iter();
    while let Some(node) = queue.pop_front().or_else(|| roots.find(|&node| depths[node] == u32::MAX)) {
        if depths[node] == u32::MAX {
            depths[node] = 0;
        }
        order.push(node);
        for &next in &lower[node.index()] {
            if depths[next] == u32::MAX {
                depths[next] = depths[node] + 1;
                queue.push_back(next);
            }
        }
    }
    (depths, order)
}

pub(super) fn count_reversed(before: &Arcs, after: &Arcs) -> usize {
    before.iter().zip(after).filter(|(before, after)| before != after).count()
}
