//! Decides which bundles cross, and in which order.
//!
//! Precondition: the graph is connected. Postcondition: with a vertex at each crossing the graph is planar;
//! a planar graph gets no crossing.

mod anneal;
mod insert;
mod kernel;
mod multilevel;
mod rebuild;
mod sketch;
mod subgraph;

use orthopipe_schemas::IdVec;
use rayon::prelude::*;

use self::anneal::{Schedule, anneal};
use self::insert::Inserter;
use self::kernel::Kernel;
use self::multilevel::Hierarchy;
use self::sketch::Sketch;
use super::blocks::{Incidence, Subgraph, blocks};
use super::bundles::{Bundle, Bundles};
use super::knob;
use super::map::Vertex;
use super::planarity::is_planar;
use crate::Effort;

/// The crossings along each bundle from its first end, numbered from zero without gaps.
#[derive(Clone)]
pub(super) struct Crossings {
    pub(super) count: u32,
    pub(super) along: IdVec<Bundle, Vec<u32>>,
}

/// The cheapest sketches found for each block that is not planar.
pub(super) struct Solutions(Vec<(Kernel, Vec<Sketch>)>);

impl Solutions {
    pub(super) fn search(bundles: &Bundles, seed: u64, effort: Effort) -> Solutions {
        let solve = |kernel: Kernel| {
            let runs = knob("RUNS", 4.0) as u64;
            let mut sketches: Vec<Sketch> =
                (0..runs).into_par_iter().map(|run| sketch(&kernel, super::random(seed, run), effort)).collect();
            let least = sketches.iter().map(Sketch::cost).min();
            sketches.retain(|sketch| Some(sketch.cost()) == least);
            (kernel, sketches)
        };
        Solutions(kernels(bundles).into_par_iter().map(solve).collect())
    }

    /// One of the solutions; consecutive values of `variant` give different ones, as far as there are any.
    pub(super) fn crossings(&self, bundles: &Bundles, variant: usize) -> Crossings {
        let mut crossings = Crossings { count: 0, along: IdVec::filled(Vec::new(), bundles.ends.len()) };
        for (kernel, sketches) in &self.0 {
            kernel.expand(&sketches[variant % sketches.len()], &mut crossings.count, &mut crossings.along);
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

/// A lower bound on the number of edges that must be crossed, in near-linear time.
pub(super) fn excess(bundles: &Bundles) -> usize {
    let excess = |kernel: &Kernel| Hierarchy::new(kernel.nodes, &kernel.wires, 10, &mut super::random(0, 0)).excess;
    kernels(bundles).iter().map(excess).max().unwrap_or(0)
}

fn kernels(bundles: &Bundles) -> Vec<Kernel> {
    const LINKS_OF_K33: usize = 9;
    let ends = bundles.as_links();
    let blocks = blocks(&Incidence::new(bundles.sizes.len(), &ends), &ends, Vertex(0)).into_iter();
    let large = blocks.filter(|block| block.links.len() >= LINKS_OF_K33).map(|block| Subgraph::new(block.links, &ends));
    let tangled = large.filter(|block| !is_planar(block.vertices.len(), &block.ends));
    tangled.map(|block| Kernel::new(&block, bundles)).collect()
}

fn sketch(kernel: &Kernel, random: fastrand::Rng, _effort: Effort) -> Sketch {
    let mut inserter = Inserter::new(random);
    let steps = knob("STEPS", 3e7) as u64;
    let schedule = Schedule { moves: knob("MOVES", 20.0) as u64, steps, heat: knob("HEAT", 0.3) };
    let coarse = Schedule { moves: knob("CMOVES", 5.0) as u64, steps: steps / 8, heat: knob("CHEAT", 0.1) };
    let hierarchy = Hierarchy::new(kernel.nodes, &kernel.wires, knob("SUB", 100.0) as usize, &mut inserter.random);
    let mut sketch = hierarchy.sketch(&mut inserter, coarse);
    anneal(&mut sketch, &mut inserter, &IdVec::filled(false, kernel.nodes), schedule);
    rebuild::rebuild(&mut sketch, &mut inserter, knob("REB", 0.0) as u64, steps);
    sketch
}
