//! Decides which bundles cross, and in which order.
//!
//! Precondition: the graph is connected. Postcondition: with a vertex at each crossing the graph is planar;
//! a planar graph gets no crossing.

mod anneal;
mod fenced;
mod insert;
mod kernel;
mod multilevel;
mod rebuild;
mod subgraph;
mod tangle;

use orthopipe_schemas::IdVec;
use rayon::prelude::*;

pub(super) use self::fenced::{Fenced, planarise};
use self::insert::Inserter;
use self::kernel::Kernel;
use self::multilevel::Hierarchy;
use self::tangle::Tangle;
use super::blocks::{Incidence, Subgraph, blocks};
use super::budget::CrossingBudget;
use super::bundles::{Bundle, Bundles};
use super::map::{Ends, Vertex};
use super::planarity::is_planar;
use crate::Effort;
use crate::support::Sort;

/// The crossings along each bundle from its first end, numbered from zero without gaps.
#[derive(Clone)]
pub(super) struct Crossings {
    pub(super) count: u32,
    pub(super) along: IdVec<Bundle, Vec<u32>>,
}

/// The cheapest tangles found for each block that is not planar.
pub(super) struct Solutions(Vec<(Kernel, Vec<Tangle>)>);

impl Solutions {
    pub(super) fn search(bundles: &Bundles, seed: u64, effort: Effort) -> Solutions {
        let solve = |kernel: Kernel| {
            let budget = CrossingBudget::new(effort, kernel.wires.len());
            let mut tangles: Vec<Tangle> =
                (0..budget.runs).into_par_iter().map(|run| tangle(&kernel, super::random(seed, run), budget)).collect();
            let least = tangles.iter().map(Tangle::cost).min();
            tangles.retain(|tangle| Some(tangle.cost()) == least);
            (kernel, tangles)
        };
        Solutions(kernels(bundles).into_par_iter().map(solve).collect())
    }

    /// The number of crossings, where all edges that run side by side between two nodes count as one.
    pub(super) fn crossing_count(&self) -> usize {
        self.0.iter().map(|(_, tangles)| tangles[0].crossing_count()).sum()
    }

    /// One of the solutions; consecutive values of `variant` give different ones, as far as there are any.
    pub(super) fn crossings(&self, bundles: &Bundles, variant: usize) -> Crossings {
        let mut crossings = Crossings { count: 0, along: IdVec::filled(Vec::new(), bundles.ends.len()) };
        for (kernel, tangles) in &self.0 {
            kernel.expand(&tangles[variant % tangles.len()], &mut crossings.count, &mut crossings.along);
        }
        crossings
    }
}

impl Crossings {
    /// Keeps only the crossings that pass `test`.
    pub(super) fn retain(&mut self, test: impl Fn(u32) -> bool) {
        let mut kept = 0..;
        let numbers: Vec<Option<u32>> = (0..self.count).map(|old| test(old).then(|| kept.next()).flatten()).collect();
        for list in self.along.iter_mut() {
            *list = list.iter().filter_map(|&old| numbers[old as usize]).collect();
        }
        self.count = kept.start;
    }
}

/// How many edges of the most tangled block must at least be crossed, by Euler's formula, in near-linear time.
pub(super) fn excess(bundles: &Bundles) -> usize {
    let contracted = |kernel: &Kernel| Hierarchy::new(kernel.nodes, &kernel.wires, &mut super::random(0, 0)).excess;
    kernels(bundles).iter().map(|kernel| contracted(kernel).max(bipartite_excess(kernel))).max().unwrap_or(0)
}

/// The wires at an independent set of nodes, beyond the two for each node that a planar bipartite graph can have.
fn bipartite_excess(kernel: &Kernel) -> usize {
    let ends: Ends = kernel.wires.iter().map(|wiring| wiring.ends).collect();
    let incidence = Incidence::new(kernel.nodes, &ends);
    let mut is_neighbour: IdVec<Vertex, bool> = IdVec::filled(false, kernel.nodes);
    let mut by_degree: Vec<Vertex> = is_neighbour.ids().collect();
    by_degree.order_by_key(|&node| incidence.at(node).len());
    let mut wires = 0;
    for node in by_degree {
        if !is_neighbour[node] {
            wires += incidence.at(node).len();
            incidence.at(node).iter().for_each(|dart| is_neighbour[dart.head(&ends)] = true);
        }
    }
    wires.saturating_sub(2 * kernel.nodes)
}

fn kernels(bundles: &Bundles) -> Vec<Kernel> {
    const LINKS_OF_K33: usize = 9;
    let ends = bundles.as_links();
    let blocks = blocks(&Incidence::new(bundles.sizes.len(), &ends), &ends, Vertex(0)).into_iter();
    let large = blocks.filter(|block| block.links.len() >= LINKS_OF_K33).map(|block| Subgraph::new(block.links, &ends));
    let tangled = large.filter(|block| !is_planar(block.vertices.len(), &block.ends));
    tangled.map(|block| Kernel::new(&block, bundles)).collect()
}

fn tangle(kernel: &Kernel, random: fastrand::Rng, budget: CrossingBudget) -> Tangle {
    let mut inserter = Inserter::new(random);
    Hierarchy::new(kernel.nodes, &kernel.wires, &mut inserter.random).tangle(&mut inserter, budget)
}
