//! Minimum-cost flow by the primal network simplex method, with block search and strongly feasible trees.

use petgraph::unionfind::UnionFind;

use super::spanning_tree::{Link, SpanningTree};
use crate::support::checkpoint;

#[derive(Clone, Copy)]
struct Arc {
    from: u32,
    to: u32,
    cost: i64,
}

/// A network whose supplies are to reach its demands at the least cost.
#[derive(Clone, Default)]
pub(super) struct MinCostFlow {
    supplies: Vec<i64>,
    arcs: Vec<Arc>,
    capacities: Vec<i64>,
}

/// An optimal flow.
pub(super) struct Flow {
    /// The flow on each arc, in the order in which they were added.
    pub(super) flows: Vec<i64>,
    /// A price for each node: `cost + price[from] - price[to]` is not negative on an arc that has room, and
    /// not positive on one that has flow.
    pub(super) prices: Vec<i64>,
}

impl MinCostFlow {
    /// The capacity of an arc without a limit.
    pub(super) const UNLIMITED: i64 = i64::MAX / 4;

    pub(super) fn new(nodes: usize) -> MinCostFlow {
        MinCostFlow { supplies: vec![0; nodes], ..MinCostFlow::default() }
    }

    /// A negative amount is a demand.
    pub(super) fn add_supply(&mut self, node: usize, amount: i64) {
        self.supplies[node] += amount;
    }

    pub(super) fn add_arc(&mut self, from: usize, to: usize, capacity: i64, cost: i64) {
        self.arcs.push(Arc { from: from as u32, to: to as u32, cost });
        self.capacities.push(capacity.min(Self::UNLIMITED));
    }

    /// `None` if the supplies cannot be delivered, or the cost has no lower bound.
    pub(super) fn solve(self) -> Option<Flow> {
        let (nodes, arcs) = (self.supplies.len(), self.arcs.len());
        let mut simplex = Simplex::new(self);
        while let Some(entering) = simplex.entering_arc() {
            checkpoint();
            simplex.pivot(entering)?;
        }
        let Simplex { mut flows, mut prices, .. } = simplex;
        let delivered = flows.drain(arcs..).all(|artificial| artificial == 0);
        let root = prices[nodes];
        prices.truncate(nodes);
        prices.iter_mut().for_each(|price| *price = price.wrapping_sub(root));
        delivered.then_some(Flow { flows, prices })
    }
}

struct Simplex {
    /// The network's arcs, then an artificial one between each node and the root.
    arcs: Vec<Arc>,
    capacities: Vec<i64>,
    flows: Vec<i64>,
    /// 1 for an empty arc, -1 for a full one, 0 for one in the tree.
    states: Vec<i8>,
    /// Only differences matter, so prices may drift and wrap.
    prices: Vec<i64>,
    tree: SpanningTree,
    real_arcs: usize,
    next_arc: usize,
    block: usize,
}

impl Simplex {
    /// Starts with as much flow on a forest of free arcs as it can carry, which saves half of the pivots for a program
    /// that starts near its optimum. The rest takes the artificial arcs.
    fn new(MinCostFlow { mut supplies, mut arcs, mut capacities }: MinCostFlow) -> Simplex {
        let (root, real_arcs) = (supplies.len(), arcs.len());
        let prohibitive = arcs.iter().fold(1i64, |sum, arc| sum.saturating_add(arc.cost.abs())).min(i64::MAX / 8);
        let (mut flows, mut states) = (vec![0; real_arcs], vec![1; real_arcs + root]);
        let mut links = Vec::with_capacity(root);
        let mut is_on_root = vec![true; root];
        for link @ Link { node, parent, arc } in free_forest(root, &arcs) {
            let sign = if arcs[arc].from as usize == node { 1 } else { -1 };
            if supplies[node] * sign < 0 {
                continue;
            }
            flows[arc] = capacities[arc].min(supplies[node] * sign);
            // In a strongly feasible tree, more flow can go from each node to the root.
            let has_room = if sign > 0 { flows[arc] < capacities[arc] } else { flows[arc] > 0 };
            supplies[node] -= sign * flows[arc];
            supplies[parent] += sign * flows[arc];
            if has_room && supplies[node] == 0 {
                (states[arc], is_on_root[node]) = (0, false);
                links.push(link);
            } else if flows[arc] > 0 {
                states[arc] = -1;
            }
        }
        for (node, &supply) in supplies.iter().enumerate() {
            links.extend(is_on_root[node].then_some(Link { node, parent: root, arc: arcs.len() }));
            let (from, to, cost) = if supply >= 0 { (node, root, 0) } else { (root, node, prohibitive) };
            arcs.push(Arc { from: from as u32, to: to as u32, cost });
            flows.push(supply.abs());
        }
        let mut prices = vec![0; root + 1];
        for &Link { node, parent, arc } in links.iter().rev() {
            prices[node] = prices[parent] + arcs[arc].cost * if arcs[arc].to as usize == node { 1 } else { -1 };
        }
        capacities.resize(arcs.len(), MinCostFlow::UNLIMITED);
        let (tree, block) = (SpanningTree::new(&links), real_arcs.isqrt().max(8));
        Simplex { arcs, capacities, flows, states, prices, tree, real_arcs, next_arc: 0, block }
    }

    #[inline(always)]
    fn reduced_cost(&self, arc: Arc) -> i64 {
        arc.cost + self.prices[arc.from as usize].wrapping_sub(self.prices[arc.to as usize])
    }

    /// The most promising arc of the next block that has any.
    fn entering_arc(&mut self) -> Option<usize> {
        let mut unseen = self.real_arcs;
        while unseen > 0 {
            let block = self.next_arc..(self.next_arc + self.block).min(self.real_arcs);
            self.next_arc = block.end % self.real_arcs;
            unseen = unseen.saturating_sub(block.len());
            let (mut best, mut best_gain) = (0, 0);
            for (at, (&arc, &state)) in self.arcs[block.clone()].iter().zip(&self.states[block.clone()]).enumerate() {
                let gain = i64::from(state) * self.reduced_cost(arc);
                if gain < best_gain {
                    (best, best_gain) = (at, gain);
                }
            }
            if best_gain < 0 {
                return Some(block.start + best);
            }
        }
        None
    }

    /// Whether flow that passes `node`'s tree arc towards the root (if `upwards`) or away follows the arc.
    #[inline(always)]
    fn follows(&self, node: usize, upwards: bool) -> bool {
        (self.arcs[self.tree.arc(node)].from as usize == node) == upwards
    }

    /// Sends flow round the cycle that `entering` closes. `None` if nothing limits it.
    fn pivot(&mut self, entering: usize) -> Option<()> {
        let (arc, state) = (self.arcs[entering], self.states[entering]);
        let (tail, head) = if state > 0 { (arc.from, arc.to) } else { (arc.to, arc.from) };
        let (tail, head) = (tail as usize, head as usize);
        let join = self.tree.common_ancestor(tail, head);

        let (mut amount, mut leaving) = (self.capacities[entering], None);
        for (mut node, upwards) in [(tail, false), (head, true)] {
            while node != join {
                let at = self.tree.arc(node);
                let room =
                    if self.follows(node, upwards) { self.capacities[at] - self.flows[at] } else { self.flows[at] };
                // Of several blocking arcs the last one round the cycle leaves, which rules out cycling.
                if room < amount || (upwards && room == amount) {
                    (amount, leaving) = (room, Some((node, upwards)));
                }
                node = self.tree.parent(node);
            }
        }
        if amount > MinCostFlow::UNLIMITED / 2 {
            return None;
        }
        if amount > 0 {
            self.flows[entering] += i64::from(state) * amount;
            for (mut node, upwards) in [(tail, false), (head, true)] {
                while node != join {
                    let change = if self.follows(node, upwards) { amount } else { -amount };
                    self.flows[self.tree.arc(node)] += change;
                    node = self.tree.parent(node);
                }
            }
        }

        let Some((top, on_head_side)) = leaving else {
            self.states[entering] = -state;
            return Some(());
        };
        let left = self.tree.arc(top);
        self.states[left] = if self.flows[left] == 0 { 1 } else { -1 };
        self.states[entering] = 0;
        let (inner, outer) = if on_head_side { (head, tail) } else { (tail, head) };
        self.tree.rehang(top, inner, outer, entering, join);
        self.reprice(inner, if inner == arc.to as usize { 1 } else { -1 } * self.reduced_cost(arc));
        Some(())
    }

    /// Raises the prices below `top` against the others, touching whichever part is smaller.
    fn reprice(&mut self, top: usize, rise: i64) {
        let root = self.prices.len() - 1;
        let (start, except, rise) =
            if 2 * self.tree.size(top) <= root { (top, None, rise) } else { (root, Some(top), -rise) };
        self.tree.visit(start, except, |node| self.prices[node] = self.prices[node].wrapping_add(rise));
    }
}

/// A spanning forest of the arcs that cost nothing or less, children first.
fn free_forest(nodes: usize, arcs: &[Arc]) -> Vec<Link> {
    // The exclusive or of the arcs at a node names its last one, so the leaves can be peeled off without lists.
    let (mut trees, mut degrees, mut incident) = (UnionFind::new(nodes), vec![0u32; nodes], vec![0; nodes]);
    for (at, arc) in arcs.iter().enumerate().filter(|(_, arc)| arc.cost <= 0 && trees.union(arc.from, arc.to)) {
        for end in [arc.from, arc.to] {
            degrees[end as usize] += 1;
            incident[end as usize] ^= at;
        }
    }
    let mut links = Vec::with_capacity(nodes);
    for mut node in 0..nodes {
        while degrees[node] == 1 {
            let arc = incident[node];
            let parent = (arcs[arc].from ^ arcs[arc].to) as usize ^ node;
            links.push(Link { node, parent, arc });
            (degrees[node], degrees[parent], incident[parent]) = (0, degrees[parent] - 1, incident[parent] ^ arc);
            node = parent;
        }
    }
    links
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn undeliverable_supply_has_no_flow() {
        let mut network = MinCostFlow::new(2);
        network.add_supply(0, 3);
        network.add_supply(1, -3);
        network.add_arc(0, 1, 2, 1);
        assert!(network.solve().is_none());
    }

    #[test]
    fn random_flows_come_with_a_certificate_of_optimality() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let nodes = random.usize(1..25);
            let mut network = MinCostFlow::new(nodes);
            for _ in 0..random.usize(0..80) {
                let (from, to, capacity) = (random.usize(..nodes), random.usize(..nodes), random.i64(0..6));
                let known_flow = random.i64(0..=capacity);
                network.add_supply(from, known_flow);
                network.add_supply(to, -known_flow);
                network.add_arc(from, to, capacity, random.i64(-5..10));
            }
            let Flow { flows, prices } = network.clone().solve().unwrap();
            for ((arc, capacity), flow) in network.arcs.iter().zip(network.capacities).zip(flows) {
                let reduced = arc.cost + prices[arc.from as usize] - prices[arc.to as usize];
                assert!((0..=capacity).contains(&flow));
                assert!((flow == capacity || reduced >= 0) && (flow == 0 || reduced <= 0));
                network.supplies[arc.from as usize] -= flow;
                network.supplies[arc.to as usize] += flow;
            }
            assert!(network.supplies.iter().all(|&rest| rest == 0));
        }
    }
}
