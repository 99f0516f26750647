//! Decides the crossings of a graph with fences, and a planar map in which each fence holds exactly its members.
//!
//! The fences are drawn first. Each node then goes to the cheapest face of its own region, and again in each round of
//! annealing. A fence is so dear to cross that an edge crosses only those that it must. Wires without weight, *ghosts*,
//! keep the tangle connected meanwhile. After Di Battista, Didimo and Marcandalli.
//!
//! Precondition: with a vertex wherever an edge must cross a fence, the graph is connected.

use orthopipe_schemas::{Id, IdVec};

use super::Crossings;
use super::insert::Inserter;
use super::tangle::{Site, Tangle, Wire, Wiring};
use crate::place::planar::blocks::Incidence;
use crate::place::planar::budget::CrossingBudget;
use crate::place::planar::bundles::{Bundle, Bundles, Fence};
use crate::place::planar::map::{Dart, Link, Map, Vertex};

/// The weight of a fence: more than the crossings of any edge with others.
const FENCE: u32 = 1 << 16;
const UNBOUNDED: u64 = u64::MAX / 4;
/// How likely, at first, a node goes to a face that costs one more than the best.
const HEAT: f64 = 0.4;

pub(in crate::place::planar) struct Fenced {
    pub crossings: Crossings,
    /// The darts round each node and crossing, clockwise, as `Network` numbers them. Hanging trees are left out.
    pub rotations: Vec<Vec<Dart>>,
    /// The crossings of edges with each other.
    pub cost: u64,
}

pub(in crate::place::planar) fn planarise(bundles: &Bundles, random: fastrand::Rng, budget: CrossingBudget) -> Fenced {
    let mut work = Work::new(bundles, random);
    work.draw_fences();
    work.inserter.shuns_ghosts = true;
    let mut nodes = work.draw_nodes();
    // A node that shunned its old wires would seldom move.
    work.inserter.shuns_ghosts = false;
    let (mut best, start) = (work.tangle.clone(), work.inserter.steps);
    for round in 0..budget.moves {
        if edge_crossings(&best) == 0 {
            break;
        }
        let heat = HEAT * (1.0 - 1.3 * round as f64 / budget.moves as f64).max(0.0);
        work.inserter.random.shuffle(&mut nodes);
        for &node in &nodes {
            if work.inserter.steps < start + budget.steps {
                work.redraw(node, heat);
            }
        }
        if edge_crossings(&work.tangle) < edge_crossings(&best) {
            best = work.tangle.clone();
        }
    }
    work.tangle = best;
    work.finish()
}

fn edge_crossings(tangle: &Tangle) -> u64 {
    let costs = (0..tangle.crossing_count()).map(|index| tangle.cost_at(tangle.crossing(index)));
    costs.filter(|&cost| cost < FENCE.into()).sum()
}

/// Wires have the numbers of their bundles.
struct Work<'a> {
    bundles: &'a Bundles,
    incidence: Incidence,
    tangle: Tangle,
    inserter: Inserter,
    ghost: Wire,
    /// A vertex outside all fences, and one to hold the old wires of a node that is drawn again.
    outside: Vertex,
    spare: Vertex,
}

impl<'a> Work<'a> {
    fn new(bundles: &'a Bundles, random: fastrand::Rng) -> Work<'a> {
        let nodes = bundles.sizes.len();
        let [outside, spare] = [nodes, nodes + 1].map(Vertex::new);
        let weight = |bundle| if bundles.is_fence(bundle) { FENCE } else { bundles.multiplicity(bundle) as u32 };
        let mut wires: IdVec<Wire, _> =
            bundles.ends.entries().map(|(bundle, &ends)| Wiring { ends, weight: weight(bundle) }).collect();
        let ghost = wires.push(Wiring { ends: [outside, spare], weight: 0 });
        let (tangle, incidence) =
            (Tangle::new(Map::new(nodes + 2, 0), IdVec::default(), wires), Incidence::new(nodes, &bundles.as_links()));
        Work { bundles, incidence, tangle, inserter: Inserter::new(random), ghost, outside, spare }
    }

    /// A vertex that lies in the same region as `node`.
    fn home(&self, node: Vertex) -> Vertex {
        self.bundles.regions[node].map_or(self.outside, |fence| self.bundles.fences[fence].cargo)
    }

    /// The wires of `node` that are no loops, with their other ends.
    fn neighbours(&self, node: Vertex) -> impl Iterator<Item = (Wire, Vertex)> {
        let wires = self.incidence.at(node).iter().map(|dart| Wire(dart.link().0));
        wires.map(move |wire| (wire, self.tangle.wires[wire].other(node))).filter(move |&(_, other)| other != node)
    }

    fn tether(&mut self, node: Vertex) {
        let home = self.home(node);
        self.tangle.connect(
            self.ghost,
            self.tangle.map.first(home).map_or(Site::Alone(home), Site::After),
            Site::Alone(node),
        );
    }

    fn draw_fences(&mut self) {
        for &Fence { post, cargo } in &self.bundles.fences {
            self.tether(post);
            let wires = self.incidence.at(post).iter().map(|dart| Wire(dart.link().0));
            let (loops, leaves): (Vec<Wire>, Vec<Wire>) = wires.partition(|wire| self.bundles.is_fence(Bundle(wire.0)));
            let tether = self.tangle.map.first(post).expect("it was tethered");
            self.tangle.connect(loops[0], Site::After(tether), Site::After(tether));
            self.tangle.connect(leaves[0], Site::After(self.tangle.map.next(tether)), Site::Alone(cargo));
        }
    }

    /// Draws the nodes, each after a neighbour where it can, and returns them. A tree that hangs on a node of its own
    /// region needs no crossing, and is left out.
    fn draw_nodes(&mut self) -> Vec<Vertex> {
        let regions = &self.bundles.regions;
        let mut is_done: IdVec<Vertex, bool> =
            regions.ids().map(|node| self.tangle.map.first(node).is_some()).collect();
        let mut degrees: IdVec<Vertex, usize> = regions.ids().map(|node| self.neighbours(node).count()).collect();
        let mut pending: Vec<Vertex> = regions.ids().collect();
        while let Some(leaf) = pending.pop() {
            let stem = (degrees[leaf] == 1 && !is_done[leaf])
                .then(|| self.neighbours(leaf).find(|&(_, other)| !is_done[other]));
            if let Some((_, parent)) = stem.flatten().filter(|&(_, parent)| regions[parent] == regions[leaf]) {
                (is_done[leaf], degrees[parent]) = (true, degrees[parent] - 1);
                pending.push(parent);
            }
        }

        let mut roots: Vec<Vertex> = regions.ids().collect();
        self.inserter.random.shuffle(&mut roots);
        let mut order = Vec::new();
        for root in roots {
            pending.extend((!std::mem::replace(&mut is_done[root], true)).then_some(root));
            while !pending.is_empty() {
                let node = pending.swap_remove(self.inserter.random.usize(..pending.len()));
                if node == root {
                    self.tether(node)
                } else {
                    self.insert(node, UNBOUNDED, 0.0)
                }
                pending.extend(
                    self.neighbours(node)
                        .map(|(_, other)| other)
                        .filter(|&other| !std::mem::replace(&mut is_done[other], true)),
                );
                order.push(node);
            }
        }
        order
    }

    fn insert(&mut self, node: Vertex, bound: u64, heat: f64) {
        let drawn = self.neighbours(node).filter(|&(_, other)| self.tangle.map.first(other).is_some());
        let mut wires: Vec<Wire> = drawn.map(|(wire, _)| wire).collect();
        self.inserter.confinement = Some((self.home(node), FENCE - 1));
        // A search stops at its bound, and so can miss the old place behind a ghost that costs nothing more.
        let insert = |bound| self.inserter.insert_star(&mut self.tangle, node, &mut wires, bound, heat);
        [bound, UNBOUNDED].into_iter().find_map(insert).expect("its region has a face");
    }

    /// The old wires stay as ghosts until the new ones are drawn, since `node` may hold the tangle together.
    fn redraw(&mut self, node: Vertex, heat: f64) {
        let old_cost = self.tangle.disown(node, self.ghost);
        self.tangle.map.rename(node, self.spare);
        self.insert(node, old_cost + 1, heat);
        self.tangle.erase_star(self.spare, &mut Vec::new());
    }

    fn finish(mut self) -> Fenced {
        for vertex in (0..self.tangle.node_count()).map(Vertex::new) {
            let is_ghost = |tangle: &Tangle| tangle.map.around(vertex).find(|&dart| tangle.wire(dart) == self.ghost);
            while let Some(dart) = is_ghost(&self.tangle) {
                self.tangle.erase(dart);
            }
        }
        let (tangle, map, nodes) = (&self.tangle, &self.tangle.map, self.bundles.sizes.len());
        let mut numbers: IdVec<Dart, Dart> = IdVec::filled(Dart(0), map.dart_count());
        let (mut along, mut links) = (IdVec::default(), 0);
        for (bundle, &[start, _]) in self.bundles.ends.entries() {
            let is_own = |&dart: &Dart| tangle.wire(dart) == Wire(bundle.0);
            // A fence runs clockwise, so its cargo comes right after its first dart.
            let first = map.around(start).filter(is_own).min_by_key(|&dart| is_own(&map.next(dart)));
            let darts: Vec<Dart> =
                first.into_iter().flat_map(|first| [first].into_iter().chain(tangle.crossings_ahead(first))).collect();
            for (&dart, link) in darts.iter().zip(links..) {
                (numbers[dart], numbers[dart.twin()]) = (Link::new(link).dart(), Link::new(link).dart().twin());
            }
            links += darts.len().max(1);
            along.push(
                darts.iter().skip(1).map(|&dart| (map.origin(dart).index() - tangle.node_count()) as u32).collect(),
            );
        }
        let vertices = (0..nodes).chain((0..tangle.crossing_count()).map(|index| tangle.node_count() + index));
        Fenced {
            crossings: Crossings { count: tangle.crossing_count() as u32, along },
            rotations: vertices
                .map(|vertex| map.around(Vertex::new(vertex)).map(|dart| numbers[dart]).collect())
                .collect(),
            cost: edge_crossings(tangle),
        }
    }
}
