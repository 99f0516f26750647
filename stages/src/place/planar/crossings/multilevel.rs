//! Draws a graph of any size: contracts it to a small one, draws that, then splits the nodes again one by one.
//!
//! The coarse graphs settle the global structure, which keeps a mesh from twisting; annealing after each
//! level mends the details. Precondition: the graph is connected, and has no loops or parallel wires.

use std::collections::HashMap;

use orthopipe_schemas::{Id, IdVec};

use super::anneal::anneal;
use super::insert::Inserter;
use super::rebuild::rebuild;
use super::subgraph;
use super::tangle::{Tangle, Wire, Wiring};
use crate::place::planar::blocks::{Incidence, blocks};
use crate::place::planar::budget::CrossingBudget;
use crate::place::planar::map::{Ends, Link, Vertex};
use crate::support::Sort;

/// The size at which contraction stops. Up to here a maximal planar subgraph is cheap to find.
const MOST_COARSE_WIRES: usize = 100;
/// From this many wires for each crossing on, a tangle counts as nearly planar.
const WIRES_PER_CROSSING: usize = 12;

/// A node that was contracted into a neighbour.
struct Merge {
    node: Vertex,
    /// Its wires, each with the neighbour's wire that took over its weight.
    wires: Vec<(Wire, Option<Wire>)>,
}

/// The contractions that turn a graph into a small one.
pub(super) struct Hierarchy {
    nodes: usize,
    wires: IdVec<Wire, Wiring>,
    coarsest: Vec<Wire>,
    levels: Vec<Vec<Merge>>,
    /// The most wires by which a level exceeds what a planar graph can have; at least as many must be crossed.
    pub(super) excess: usize,
}

impl Hierarchy {
    pub(super) fn new(nodes: usize, wires: &IdVec<Wire, Wiring>, random: &mut fastrand::Rng) -> Hierarchy {
        let mut graph = Contraction::new(nodes, wires.clone());
        let mut alive: Vec<Vertex> = graph.at.ids().collect();
        let (mut levels, mut excess) = (Vec::new(), 0);
        while graph.between.len() > MOST_COARSE_WIRES {
            excess = excess.max(graph.between.len().saturating_sub(3 * alive.len()));
            random.shuffle(&mut alive);
            alive.order_by_key(|&node| graph.masses[node]);
            let (mut merges, goal) = (Vec::new(), alive.len().div_ceil(3));
            for &node in &alive {
                if merges.len() < goal && graph.grown_at[node] <= levels.len() {
                    merges.push(graph.merge(node, levels.len()));
                }
            }
            alive.retain(|&node| graph.masses[node] > 0);
            levels.push(merges);
        }
        let mut coarsest: Vec<Wire> = graph.between.into_values().collect();
        coarsest.order();
        Hierarchy { nodes, wires: graph.wires, coarsest, levels, excess }
    }

    pub(super) fn tangle(self, inserter: &mut Inserter, budget: CrossingBudget) -> Tangle {
        let mut tangle = subgraph::tangle(self.nodes, &self.wires, self.coarsest, inserter);
        for merges in self.levels.iter().rev() {
            improve(
                &mut tangle,
                inserter,
                CrossingBudget { moves: budget.moves / 4, steps: budget.steps / 8, ..budget },
            );
            merges.iter().rev().fold(0, |last_cost, merge| split(&mut tangle, inserter, merge, last_cost + 1));
        }
        improve(&mut tangle, inserter, budget);
        tangle
    }
}

fn improve(tangle: &mut Tangle, inserter: &mut Inserter, budget: CrossingBudget) {
    if tangle.crossing_count() == 0 {
        return;
    }
    let drawn = tangle.map.darts().map(|dart| (tangle.map.origin(dart), tangle.wires[tangle.wire(dart)].ends));
    let ends: Ends = drawn.filter(|(origin, ends)| *origin == ends[0]).map(|(_, ends)| ends).collect();
    anneal(tangle, inserter, &cut_vertices(tangle.node_count(), &ends), budget);
    // Among many crossings, a cluster that is drawn afresh is hardly ever as good as it was.
    if tangle.crossing_count() * WIRES_PER_CROSSING <= ends.len() {
        rebuild(tangle, inserter, budget);
    }
}

/// Draws a contracted node again, and returns its cost, which is first guessed to be at most `bound`.
///
/// The wires that it takes back stay until it is drawn, without weight, so that the tangle stays connected.
fn split(tangle: &mut Tangle, inserter: &mut Inserter, merge: &Merge, mut bound: u64) -> u64 {
    let handed_over = merge.wires.iter().filter_map(|&(wire, heir)| Some((wire, heir?)));
    for (wire, heir) in handed_over.clone() {
        tangle.wires[heir].weight -= tangle.wires[wire].weight;
    }
    let mut wires: Vec<Wire> = merge.wires.iter().map(|&(wire, _)| wire).collect();
    let cost = loop {
        match inserter.insert_star(tangle, merge.node, &mut wires, bound, 0.0) {
            Some(cost) => break cost,
            None => bound *= 8,
        }
    };
    for (_, heir) in handed_over {
        if tangle.wires[heir].weight == 0 {
            tangle.erase(tangle.find(heir));
        }
    }
    cost
}

fn cut_vertices(nodes: usize, ends: &Ends) -> IdVec<Vertex, bool> {
    let mut is_cut = IdVec::filled(false, nodes);
    // The last block hangs on the root, which is a cut vertex only if another one does too.
    for block in blocks(&Incidence::new(nodes, ends), ends, ends[Link(0)][0]).iter().rev().skip(1) {
        is_cut[block.top] = true;
    }
    is_cut
}

struct Contraction {
    wires: IdVec<Wire, Wiring>,
    /// The wires of each node, among them some whose other end is gone.
    at: IdVec<Vertex, Vec<Wire>>,
    between: HashMap<[Vertex; 2], Wire>,
    /// How many nodes each one stands for; zero once it is gone.
    masses: IdVec<Vertex, u32>,
    /// One more than the last level in which each node took in another.
    grown_at: IdVec<Vertex, usize>,
}

fn pair(a: Vertex, b: Vertex) -> [Vertex; 2] {
    [a.min(b), a.max(b)]
}

impl Contraction {
    fn new(nodes: usize, wires: IdVec<Wire, Wiring>) -> Contraction {
        let mut at: IdVec<Vertex, Vec<Wire>> = IdVec::filled(Vec::new(), nodes);
        for (wire, wiring) in wires.entries() {
            wiring.ends.into_iter().for_each(|end| at[end].push(wire));
        }
        let between = wires.entries().map(|(wire, &Wiring { ends: [a, b], .. })| (pair(a, b), wire)).collect();
        Contraction { wires, at, between, masses: IdVec::filled(1, nodes), grown_at: IdVec::filled(0, nodes) }
    }

    /// Contracts `node` into the neighbour that is light and firmly tied to it.
    fn merge(&mut self, node: Vertex, level: usize) -> Merge {
        let mut own = std::mem::take(&mut self.at[node]);
        own.retain(|&wire| self.masses[self.wires[wire].other(node)] > 0);
        let tie = |wiring: &Wiring| (u64::from(wiring.weight) << 24) / u64::from(self.masses[wiring.other(node)]);
        let keeper = own.iter().map(|&wire| self.wires[wire]).max_by_key(tie).expect("it is connected").other(node);
        self.masses[keeper] += std::mem::take(&mut self.masses[node]);
        self.grown_at[keeper] = level + 1;
        let wires = own.into_iter().map(|wire| {
            let other = self.wires[wire].other(node);
            self.between.remove(&pair(node, other));
            let heir = (other != keeper).then(|| {
                let fresh = Wire::new(self.wires.len());
                let heir = *self.between.entry(pair(keeper, other)).or_insert(fresh);
                if heir == fresh {
                    self.wires.push(Wiring { ends: [keeper, other], weight: 0 });
                    [keeper, other].into_iter().for_each(|end| self.at[end].push(heir));
                }
                self.wires[heir].weight += self.wires[wire].weight;
                heir
            });
            (wire, heir)
        });
        Merge { node, wires: wires.collect() }
    }
}
