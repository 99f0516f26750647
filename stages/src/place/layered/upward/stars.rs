//! Takes a node out of a wiring with all its edges, and puts it back where they cross the fewest others.
//!
//! Postcondition: there are no more crossings than before, as long as the old place is among those that are looked at.

use orthopipe_schemas::{EdgeId, IdVec, NodeId};

use super::descent::{Descent, Front, Toll};
use super::wiring::{Event, Position, Wiring};

/// A time at which a node might go in: just before another, or at the end.
#[derive(Clone, Copy)]
struct Slot {
    time: usize,
    /// Where the tolls of its gaps start in the list of all, and how many there are.
    first: usize,
    gaps: usize,
}

#[derive(Default)]
pub(super) struct Inserter {
    descent: Descent,
    front: Front,
    /// The time of each node, and the number of wires above it.
    times: IdVec<NodeId, (usize, usize)>,
    slots: Vec<Slot>,
    sums: Vec<Toll>,
}

impl Inserter {
    pub(super) fn reinsert(&mut self, wiring: &mut Wiring, node: NodeId, random: &mut fastrand::Rng) {
        let edges = [wiring.ins[node].clone(), wiring.outs[node].clone()].concat();
        edges.iter().for_each(|&edge| wiring.remove(edge));
        let time = wiring.time(node);
        wiring.events.remove(time);
        self.insert(wiring, node, &edges, time, random);
    }

    /// Adds `node` with `edges`, whose other nodes are there. It may go in at `home` besides the usual times.
    pub(super) fn insert(
        &mut self,
        wiring: &mut Wiring,
        node: NodeId,
        edges: &[EdgeId],
        home: usize,
        random: &mut fastrand::Rng,
    ) {
        self.find_slots(wiring, node, edges, home);
        for &edge in edges {
            match wiring.arcs[edge] {
                [upper, lower] if lower == node => self.add_tolls_from_above(&wiring.events, upper),
                [_, lower] => self.add_tolls_from_below(&wiring.events, lower),
            }
        }
        let (time, gap) = self.cheapest(random);
        wiring.events.insert(time, Event::of(node, gap));
        edges.iter().for_each(|&edge| self.add_wire(wiring, edge, random));
    }

    /// The times below all upper neighbours and above all lower ones.
    fn find_slots(&mut self, wiring: &Wiring, node: NodeId, edges: &[EdgeId], home: usize) {
        self.times = IdVec::filled((0, 0), wiring.outs.len());
        self.slots.clear();
        let mut width = 0;
        for (time, event) in wiring.events.iter().enumerate() {
            if event.node().is_some() || time == home {
                self.slots.push(Slot { time, first: 0, gaps: width + 1 });
                event.node().into_iter().for_each(|other| self.times[other] = (time, width));
                width = width + usize::from(event.outs) - usize::from(event.ins);
            }
        }
        self.slots.push(Slot { time: wiring.events.len(), first: 0, gaps: 1 });
        let (mut earliest, mut latest) = (0, usize::MAX);
        for &edge in edges {
            match wiring.arcs[edge] {
                [upper, lower] if lower == node => earliest = earliest.max(self.times[upper].0 + 1),
                [_, lower] => latest = latest.min(self.times[lower].0),
            }
        }
        self.slots.retain(|slot| (earliest..=latest).contains(&slot.time));
        self.sums.clear();
        for slot in &mut self.slots {
            slot.first = self.sums.len();
            self.sums.resize(slot.first + slot.gaps, 0);
        }
    }

    fn add_tolls_from_above(&mut self, events: &[Event], upper: NodeId) {
        let (start, width) = self.times[upper];
        self.front.begin(events[start], width + usize::from(events[start].outs) - usize::from(events[start].ins));
        let mut now = start + 1;
        for slot in &self.slots {
            events[now..slot.time].iter().for_each(|&event| self.front.pass(event));
            self.front.add_to(&mut self.sums[slot.first..]);
            now = slot.time;
        }
    }

    fn add_tolls_from_below(&mut self, events: &[Event], lower: NodeId) {
        let (mut now, width) = self.times[lower];
        self.front.begin(events[now].upside_down(), width);
        for slot in self.slots.iter().rev() {
            events[slot.time..now].iter().rev().for_each(|&event| self.front.pass(event.upside_down()));
            self.front.add_to(&mut self.sums[slot.first..]);
            now = slot.time;
        }
    }

    /// Any of the times and gaps with the least sum.
    fn cheapest(&self, random: &mut fastrand::Rng) -> (usize, Position) {
        let least = self.sums.iter().copied().min().unwrap_or(0);
        let pick = random.usize(..self.sums.iter().filter(|&&sum| sum == least).count());
        let index = (0..self.sums.len()).filter(|&index| self.sums[index] == least).nth(pick).unwrap_or(0);
        let slot = self.slots[self.slots.partition_point(|slot| slot.first <= index) - 1];
        (slot.time, (index - slot.first) as Position)
    }

    fn add_wire(&mut self, wiring: &mut Wiring, edge: EdgeId, random: &mut fastrand::Rng) {
        let [upper, lower] = wiring.arcs[edge];
        let (start, end) = (wiring.time(upper), wiring.time(lower));
        let width = wiring.events[..=start]
            .iter()
            .fold(0, |width: Position, event| width.wrapping_add(event.outs).wrapping_sub(event.ins));
        let [exit, entry] = self.descent.run(&wiring.events[start..=end], width.into(), random);
        wiring.events.splice(start..=end, self.descent.way.iter().rev().copied());
        wiring.outs[upper].insert(exit, edge);
        wiring.ins[lower].insert(entry, edge);
    }
}
