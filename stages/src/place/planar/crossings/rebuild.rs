//! Lowers the cost of a tangle by taking out a cluster of nodes near a crossing and drawing it afresh.
//!
//! This mirrors and moves parts that hang on two or three nodes, which moving one node at a time cannot.
//! Postcondition: the tangle costs no more than before.

use super::anneal::node_near_crossing;
use super::insert::Inserter;
use super::tangle::{Tangle, Wire};
use crate::place::planar::budget::CrossingBudget;
use crate::place::planar::map::{Dart, Vertex};

const LARGEST_CLUSTER: usize = 12;

pub(super) fn rebuild(tangle: &mut Tangle, inserter: &mut Inserter, budget: CrossingBudget) {
    let deadline = inserter.steps + budget.steps / 2;
    let mut cluster = Cluster::default();
    for _ in 0..budget.moves * tangle.crossing_count() as u64 {
        if tangle.crossing_count() == 0 || inserter.steps >= deadline {
            break;
        }
        tangle.trial(|tangle| {
            let size = inserter.random.usize(2..=LARGEST_CLUSTER);
            let freed = cluster.take_out(tangle, size, &mut inserter.random);
            cluster.put_back(tangle, inserter, freed)
        });
    }
}

#[derive(Default)]
struct Cluster {
    nodes: Vec<Vertex>,
    wires: Vec<Wire>,
}

impl Cluster {
    /// Erases up to `size` neighbouring nodes, such that the rest stays connected. Returns what they cost.
    fn take_out(&mut self, tangle: &mut Tangle, size: usize, random: &mut fastrand::Rng) -> u64 {
        self.nodes.clear();
        self.wires.clear();
        let (mut node, mut freed) = (node_near_crossing(tangle, random), 0);
        for _ in 0..3 * size {
            if tangle.map.first(node).is_some() {
                let (known, mut cost) = (self.wires.len(), 0);
                let is_erased = tangle.trial(|tangle| {
                    while let Some(dart) = tangle.map.first(node) {
                        if holds_together(tangle, dart) {
                            return false;
                        }
                        self.wires.push(tangle.wire(dart));
                        cost += tangle.erase(dart);
                    }
                    true
                });
                if is_erased {
                    self.nodes.push(node);
                    freed += cost;
                } else {
                    self.wires.truncate(known);
                }
            }
            if self.nodes.len() == size || self.wires.is_empty() {
                break;
            }
            node = tangle.wires[self.wires[random.usize(..self.wires.len())]].ends[random.usize(..2)];
        }
        freed
    }

    /// Draws the nodes again, those with the most drawn neighbours first. Fails if they cost more than `allowance`.
    fn put_back(&mut self, tangle: &mut Tangle, inserter: &mut Inserter, mut allowance: u64) -> bool {
        inserter.random.shuffle(&mut self.nodes);
        let mut star = Vec::new();
        while !self.nodes.is_empty() {
            let drawn = &*tangle;
            let ready = |node: Vertex| {
                let leads_to_drawn = move |&wire: &Wire| {
                    let wiring = drawn.wires[wire];
                    wiring.ends.contains(&node) && drawn.map.first(wiring.other(node)).is_some()
                };
                self.wires.iter().copied().filter(leads_to_drawn)
            };
            let next = (0..self.nodes.len()).max_by_key(|&at| ready(self.nodes[at]).count()).unwrap_or(0);
            star.clear();
            star.extend(ready(self.nodes[next]));
            match inserter.insert_star(tangle, self.nodes.swap_remove(next), &mut star, allowance, 0.0) {
                Some(cost) => allowance -= cost,
                None => return false,
            }
        }
        true
    }
}

/// Whether erasing the wire of `dart` might cut off anything but the dart's origin.
fn holds_together(tangle: &Tangle, dart: Dart) -> bool {
    let (map, wire) = (&tangle.map, tangle.wire(dart));
    if map.next(dart) == dart && map.next(dart.twin()) == dart.twin() {
        return true;
    }
    // A cut made of this wire's links would pass only through faces that border on the wire twice.
    let links = std::iter::once(dart).chain(tangle.crossings_ahead(dart));
    links.skip(usize::from(map.next(dart) == dart)).any(|link| {
        let sides = map.border(link).zip(map.border(link.twin())).skip(1);
        sides.flat_map(<[Dart; 2]>::from).any(|other| tangle.wire(other) == wire)
    })
}
