//! Finds a wire for one lifted edge by trying likely shapes: its old one, the straight line, Ls, Zs and Us.
//!
//! A maze search would miss nothing, but costs a hundred times as much, and the annealing asks again anyway.

use std::ops::RangeInclusive;

use fastrand::Rng;
use orthopipe_schemas::{Axis, EdgeId};

use super::board::Board;
use super::cost::{Cost, FORBIDDEN, Tariff};
use super::label_room;
use super::lattice::{Block, Spot, Tick, Ticks, Wire, axis_of_run};
use super::splice::Dock;

/// Keeps a search at a box with thousands of ports short.
const MOST_PORTS_TRIED: Tick = 16;

/// The cheapest wire found for `edge` with its cost, which is in `costs`. `push` is the way in which things have moved.
#[inline]
pub(super) fn find_wire(
    board: &Board<'_>,
    edge: EdgeId,
    push: Spot,
    costs: RangeInclusive<Cost>,
    random: &mut Rng,
) -> Option<(Wire, Cost)> {
    let (least, limit) = costs.into_inner();
    if least > limit {
        return None;
    }
    let ends = board.ends(edge);
    let is_docked = board.facts.demands[edge].is_docked;
    let dock =
        |end: usize| if is_docked { Dock::new(board, edge, end) } else { Dock { heading: None, window: ends[end] } };
    let docks = [dock(0), dock(1)];
    let mut search = Router { board, edge, ends, docks, limit, best: None, last_cost: 0 };
    let old = &board.sketch.wires[edge];
    if is_docked {
        search.try_straight();
        search.try_old_shape(old, push);
        // Splicing takes most of the time between ports, and seldom beats a straight wire that crosses nothing.
        let is_plain =
            search.best.as_ref().is_some_and(|wire| wire.bends() == 0) && search.limit + 1 == search.last_cost;
        if least < search.limit && (!is_plain || random.u8(..5) == 0) {
            search.try_splices(old, push, random);
        }
        return search.found();
    }
    let bend = board.tariff.bend;
    let apart = Tariff::length(Axis::BOTH.iter().map(|&axis| ends[0].gap(ends[1], axis).max(0)).sum());

    search.try_straight();
    if old.bends() > 0 && apart + bend * old.bends() as Cost <= search.limit {
        search.try_old_shape(old, push);
    }
    if apart + bend <= search.limit {
        Axis::BOTH.into_iter().for_each(|first| search.try_l(first));
    }
    if apart + 2 * bend <= search.limit {
        // Boxes that are free to move do better by that than by a detour.
        let is_free = board.facts.is_free;
        if !is_free || random.u8(..3) == 0 {
            search.try_other_ends(old, random);
        }
        (0..if is_free { 1 } else { 3 }).for_each(|_| search.try_two_bends(random));
    }
    search.found()
}

pub(super) struct Router<'a> {
    pub(super) board: &'a Board<'a>,
    pub(super) edge: EdgeId,
    pub(super) ends: [Block; 2],
    pub(super) docks: [Dock; 2],
    /// The most that a better wire may cost.
    pub(super) limit: Cost,
    best: Option<Wire>,
    /// That of the wire that was last examined, without its crossings.
    last_cost: Cost,
}

impl Router<'_> {
    fn found(self) -> Option<(Wire, Cost)> {
        Some((self.best?, self.limit + 1))
    }

    fn affordable_crossings(&self, cost: Cost) -> u32 {
        let (left, price) = (self.limit - cost, self.board.tariff.crossing.max(1));
        if left < price { 0 } else { (left / price).min(1 << 20) as u32 }
    }

    /// Whether the wire on `lines` is the best so far and crosses nothing.
    #[inline(always)]
    fn offer(&mut self, first: Axis, lines: &[Tick]) -> bool {
        let Some(wire) = Wire::between(first, lines, self.ends) else { return false };
        // Most offers fail on their length and bends alone.
        let least = Tariff::length(wire.length()) + self.board.tariff.bend * wire.bends() as Cost;
        (least <= self.limit || self.board.facts.demands[self.edge].net.is_some()) && self.examine(wire)
    }

    fn examine(&mut self, mut wire: Wire) -> bool {
        let demands = &self.board.facts.demands[self.edge];
        if demands.is_docked && !(self.docks[0].admits(wire.port(0)) && self.docks[1].admits(wire.port(1)))
            || !self.board.has_room_for_wire(&wire)
        {
            return false;
        }
        let trunks = self.board.trunks(self.edge, &wire);
        let mut cost = self.board.wire_cost(self.edge, &wire, trunks);
        self.last_cost = cost;
        if cost > self.limit {
            return false;
        }
        let Some(crossings) = self.board.crossings_of(self.edge, &wire, trunks, self.affordable_crossings(cost)) else {
            return false;
        };
        cost += self.board.tariff.crossing * Cost::from(crossings);
        if let Some(size) = demands.label {
            let is_open = |&label: &Block| {
                self.board.has_room_for_label(label) && cost + self.board.label_cost(label) <= self.limit
            };
            let Some(label) = label_room::places(&wire, trunks, size).find(is_open) else { return false };
            (wire.label, cost) = (Some(label), cost + self.board.label_cost(label));
        }
        self.limit = cost - 1;
        self.best = Some(wire);
        crossings == 0
    }

    /// Offers `lines` with the first and the last moved to the nearest port.
    pub(super) fn offer_docked(&mut self, first: Axis, mut lines: Ticks) -> bool {
        let last = lines.len() - 1;
        lines[0] = self.docks[0].window.nearest_port(first.other(), lines[0]);
        lines[last] = self.docks[1].window.nearest_port(axis_of_run(first, last).other(), lines[last]);
        self.offer(first, &lines)
    }

    fn try_straight(&mut self) {
        let facts = self.board.facts;
        for axis in Axis::BOTH {
            let (low, high) = self.docks[0].window.shared_ports(self.docks[1].window, axis.other()).into_inner();
            if low > high || self.docks.iter().any(|dock| dock.heading.is_some_and(|side| side.axis() != axis)) {
                continue;
            }
            let price = |end: usize| facts.off_centre[facts.ends[self.edge][end]][axis.other() as usize];
            let best = self.docks[usize::from(price(1) > price(0))].window.middle_port(axis.other()).clamp(low, high);
            self.last_cost = FORBIDDEN;
            // On a bare wire, any other line costs more.
            if self.offer(axis, &[best]) || facts.is_bare && self.last_cost > self.limit && self.best.is_none() {
                continue;
            }
            let reach = (best - low).max(high - best).min(MOST_PORTS_TRIED);
            let mut lines = (1..=2 * reach).map(|step| best + if step % 2 == 0 { step / 2 } else { -step / 2 - 1 });
            lines.any(|line| (low..=high).contains(&line) && self.offer(axis, &[line]));
        }
    }

    fn try_old_shape(&mut self, old: &Wire, push: Spot) {
        let lines = Ticks::from_slice(old.lines());
        let pushed = |index: usize| push[axis_of_run(old.first, index).other()];
        let is_fine = self.offer_docked(old.first, Ticks::from_slice(&lines));
        if push == Spot::default() {
            return;
        }
        let mut all = Ticks::from_slice(&lines);
        all.iter_mut().enumerate().for_each(|(index, line)| *line += pushed(index));
        if self.offer_docked(old.first, all) || is_fine || lines.len() < 3 {
            return;
        }
        for index in (0..lines.len()).filter(|&index| pushed(index) != 0) {
            let mut one = Ticks::from_slice(&lines);
            one[index] += pushed(index);
            self.offer_docked(old.first, one);
        }
    }

    /// The L that leaves the source along `first`, from the innermost ports that are free.
    fn try_l(&mut self, first: Axis) {
        let [source, target] = self.ends;
        let (Some(columns), Some(rows)) =
            (ports_beside(target, source, first), ports_beside(source, target, first.other()))
        else {
            return;
        };
        let Some(row) = self.free_port(source, first, rows, columns.0) else { return };
        let Some(column) = self.free_port(target, first.other(), columns, row) else { return };
        self.offer(first, &[row, column]);
        let middles = [source.middle_port(first.other()), target.middle_port(first)];
        if !self.board.facts.is_free && middles != [row, column] && !self.offer(first, &middles) {
            self.offer(first, &[middles[0], column]);
            self.offer(first, &[row, middles[1]]);
        }
    }

    /// Of the ports from `near` to `far`, the first whose ray along `axis` to `tip` crosses least.
    fn free_port(&self, block: Block, axis: Axis, (near, far): (Tick, Tick), tip: Tick) -> Option<Tick> {
        let side = block.side_towards(axis, tip)?;
        let (mut most, mut best) = (self.affordable_crossings(self.board.tariff.bend), None);
        for step in 0..=(far - near).abs().min(MOST_PORTS_TRIED) {
            let line = near + step * (far - near).signum();
            match self.board.canvas.ray_crossings(axis, line, side, tip, most) {
                Some(0) => return Some(line),
                Some(crossings) => (most, best) = (crossings - 1, Some(line)),
                None => {}
            }
        }
        best
    }

    /// Keeps the middle of the old wire, and gives one end a run more, or fewer runs, or another port.
    fn try_other_ends(&mut self, old: &Wire, random: &mut Rng) {
        if old.bends() == 0 {
            return;
        }
        for end in 0..2 {
            let outer = axis_of_run(old.first, end * old.bends());
            for dropped in 0..=old.bends().min(3) {
                let mut lines = Ticks::from_slice(old.lines());
                let new_outer = axis_of_run(outer, dropped);
                let port = random.i32(self.ends[end].ports(new_outer.other()));
                if end == 0 {
                    lines.drain(..dropped);
                    lines[0] = port;
                } else {
                    lines.truncate(lines.len() - dropped);
                    lines[old.bends() - dropped] = port;
                }
                if lines.len() > 2 {
                    self.offer_docked(if end == 0 { new_outer } else { old.first }, lines);
                }
            }
            let mut lines = Ticks::from_slice(old.lines());
            lines.insert(end * lines.len(), random.i32(self.ends[end].ports(outer)));
            self.offer_docked(if end == 0 { outer.other() } else { old.first }, lines);
        }
    }

    /// A Z through the gap between the blocks, or a U around them.
    fn try_two_bends(&mut self, random: &mut Rng) {
        let [source, target] = self.ends;
        let first = Axis::BOTH[random.usize(..2)];
        let [from, to] = self.ends.map(|block| random.i32(block.ports(first.other())));
        let gap = source.gap(target, first);
        let middle = if gap > 1 && random.bool() {
            source.high[first].min(target.high[first]) + random.i32(1..gap)
        } else {
            let reach = 1 << random.u32(..5);
            let clearance = random.i32(1..=reach);
            if random.bool() {
                source.high[first].max(target.high[first]) + clearance
            } else {
                source.low[first].min(target.low[first]) - clearance
            }
        };
        self.offer(first, &[from, middle, to]);
    }
}

/// The nearest and the farthest of the ports of `block` on `axis` that lie beside `other`, on its roomier side.
fn ports_beside(block: Block, other: Block, axis: Axis) -> Option<(Tick, Tick)> {
    let (low, high) = block.ports(axis).into_inner();
    if high - other.high[axis] >= other.low[axis] - low {
        (high > other.high[axis]).then(|| (low.max(other.high[axis] + 1), high))
    } else {
        (low < other.low[axis]).then(|| (high.min(other.low[axis] - 1), low))
    }
}
