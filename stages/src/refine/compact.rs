//! Moves everything along one axis at once, to the cheapest coordinates that keep the drawing's shape.
//!
//! Precondition: no two objects meet, but where wires cross or share a trunk. Postcondition: the same, and on the axis
//! blocks have their size, ports their places, and edges their flow.

use orthopipe_schemas::{Axis, EdgeId, Id, Side};

use super::bars::{Bar, Bars, NetRun, join, side_bars};
use super::cost::{Cost, NET_LENGTH, OFF_LEVEL, STRETCHING, Tariff};
use super::facts::Facts;
use super::lattice::{Block, Spot, Tick, Ticks, Wire, axis_of_run};
use super::sketch::Sketch;
use crate::solver::Program;
use crate::support::{Skyline, Sort};

/// Where a compaction puts what has slack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lean {
    Low,
    High,
    /// Low, but ports stay in the middle of their sides even where that costs length.
    Centred,
}

/// Compacts along `axis`, and leaves `play` between members and their frames. `None` if the sketch breaks the precondition.
pub(super) fn compact(
    facts: &Facts,
    tariff: &Tariff,
    sketch: &mut Sketch,
    axis: Axis,
    lean: Lean,
    play: Tick,
) -> Option<()> {
    let bars = Bars::new(facts, sketch, axis);
    let (bounds, [start, end]) = (sketch.bounds(), [bars.all.len(), bars.all.len() + 1]);
    let places = bars.all.iter().map(|bar| bar.at).chain([bounds.low[axis], bounds.high[axis]]);
    let inner = Program::new(places.map(|at| if lean == Lean::High { -at } else { at }.into()).collect());
    let mut problem = Problem { inner, facts, sketch, bars: &bars, axis, lean };
    problem.pull(start, end, tariff.widening(bounds.size(), axis) as Cost + 1);
    problem.keep_order(bounds, [start, end]);
    problem.add_blocks(tariff, play);
    problem.add_wires();
    problem.add_terminals();
    problem.add_ties();
    problem.add_homes();

    let solution = problem.inner.least_optimum()?;
    let at = |bar: usize| Tick::try_from((solution[bars.leaders[bar]] - solution[start]).abs()).ok();
    let moved = |mut block: Block, [low, high]: [usize; 2]| {
        (block.low[axis], block.high[axis]) = (at(low)?, at(high)?);
        Some(block)
    };
    for node in sketch.blocks.ids() {
        let block = moved(sketch.blocks[node], side_bars(node))?;
        let way = block.low[axis] - std::mem::replace(&mut sketch.blocks[node], block).low[axis];
        sketch.homes.get_mut(node.index()).into_iter().flatten().for_each(|home| home[axis] += way);
    }
    for edge in sketch.wires.ids() {
        let (wire, first) = (&sketch.wires[edge], bars.first[edge]);
        let mut lines = Ticks::new();
        for (index, &line) in wire.lines().iter().enumerate() {
            let line = if axis_of_run(wire.first, index) == axis { line } else { at(first + index / 2)? };
            match lines[..] {
                [.., before, _] if before == line => drop(lines.pop()),
                _ => lines.push(line),
            }
        }
        let label = wire.label.and_then(|label| moved(label, [first - 2, first - 1]));
        sketch.wires[edge] =
            Wire { label, ..Wire::between(wire.first, &lines, facts.end_blocks(edge, &sketch.blocks))? };
    }
    Some(())
}

/// A program over bars, which is read from its far end if it leans high.
struct Problem<'a> {
    inner: Program,
    facts: &'a Facts,
    sketch: &'a Sketch,
    bars: &'a Bars,
    axis: Axis,
    lean: Lean,
}

impl Problem<'_> {
    /// Sweeps along the axis, and keeps each bar behind those that it sees.
    fn keep_order(&mut self, bounds: Block, [start, end]: [usize; 2]) {
        let (bars, low) = (self.bars, bounds.low[self.axis.other()]);
        let mut order: Vec<usize> = (0..bars.all.len()).filter(|&bar| bars.leaders[bar] == bar).collect();
        order.order_unstable_by_key(|&bar| (bars.all[bar].at, bars.all[bar].closes, bar));
        let mut skyline = Skyline::new((bounds.size()[self.axis.other()] + 1) as usize);
        let mut is_covered = vec![false; bars.all.len()];
        for bar in order {
            let Bar { span, closes, is_border, .. } = bars.all[bar];
            let mut is_first = true;
            skyline.cover((span.0 - low) as usize..(span.1 - low + 1) as usize, bar as u32, |before| {
                let Some(before) = before.map(|before| before as usize) else { return };
                let is_own_side = closes && before + 1 == bar;
                if !is_own_side {
                    self.require(before, bar, Tick::from(is_border || !closes && !bars.may_merge(before, bar)));
                }
                (is_first, is_covered[before]) = (false, true);
            });
            if is_first {
                self.require(start, bar, 0);
            }
        }
        for bar in (0..bars.all.len()).filter(|&bar| !is_covered[bar] && bars.leaders[bar] == bar) {
            self.require(bar, end, 0);
        }
    }

    fn add_blocks(&mut self, tariff: &Tariff, play: Tick) {
        let (facts, axis) = (self.facts, self.axis);
        for (node, block) in self.sketch.blocks.entries() {
            let ([low, high], asked, limit) = (side_bars(node), facts.sizes[node], facts.limits[node]);
            self.require(low, high, asked[axis]);
            if let Some((insets, frame)) = facts.confinement(node) {
                let [before, after] = self.on_sides(insets).map(|inset| inset + play);
                self.require(side_bars(frame)[0], low, before);
                self.require(high, side_bars(frame)[1], after);
            }
            for &other in facts.rows[node]
                .iter()
                .filter(|&&other| other < node && facts.flow.is_some_and(|flow| flow.side().axis() == axis))
            {
                let (its_low, own_low) = self.ends(side_bars(other)[0], low);
                let distance = (facts.sizes[other][axis] + 1) / 2 - (asked[axis] + 1) / 2;
                self.inner.aim(its_low, own_low, distance.into(), OFF_LEVEL / 3);
            }
            // Sizes are bounded, since before the first compaction they are only ranks.
            let mut size =
                Spot::from_fn(|axis| block.size()[axis].min(asked[axis] + 16).min(limit[axis] - 2).max(asked[axis]));
            let before = tariff.growth(facts, node, size);
            size[axis] += 2;
            self.pull(low, high, (tariff.growth(facts, node, size) - before) / 2);
            if limit[axis] < Tick::MAX && !facts.is_frame(node) {
                let (high, low) = self.ends(high, low);
                self.inner.prefer(high, low, (-limit[axis]).into(), STRETCHING);
            }
        }
    }

    fn add_wires(&mut self) {
        let (facts, axis, mut in_nets) = (self.facts, self.axis, Vec::new());
        for (edge, wire) in self.sketch.wires.entries() {
            let (demands, first) = (&facts.demands[edge], self.bars.first[edge]);
            let [source, target] = facts.ends[edge].map(side_bars);
            let weight = Tariff::stretch(wire.length());
            for (index, run) in wire.runs().enumerate().filter(|(_, run)| run.axis == axis) {
                let rising = run.to > run.from;
                let from = if index == 0 {
                    source[usize::from(rising == demands.walls[0].is_none())]
                } else {
                    first + (index - 1) / 2
                };
                let to = if index == wire.bends() {
                    target[usize::from(rising == demands.walls[1].is_some())]
                } else {
                    first + index.div_ceil(2)
                };
                let ends = if rising { [from, to] } else { [to, from] };
                match demands.net {
                    Some(net) => in_nets.push(NetRun { net, line: run.line, span: run.span(), ends }),
                    None => self.pull(ends[0], ends[1], weight),
                }
            }
            if let Some((side, least)) = demands.flow.filter(|(side, _)| side.axis() == axis) {
                let [before, behind] = if side.sign() > 0 { [source, target] } else { [target, source] };
                self.require(before[1], behind[0], least);
            }
            if let (Some(label), Some(size)) = (wire.label, demands.label) {
                self.link(first - 2, first - 1, size[axis]);
                if let Some(index) = wire.runs().position(|run| run.axis != axis && run.enters(label)) {
                    self.link(first - 2, first + index / 2, (size[axis] + 1) / 2);
                }
            }
        }
        for NetRun { ends: [low, high], .. } in join(in_nets, |_, _| {}) {
            self.pull(low, high, Tariff::stretch(NET_LENGTH));
        }
    }

    /// Keeps ports in their order and off the margins, and draws the free ones to the middle of their sides.
    fn add_terminals(&mut self) {
        let (facts, axis) = (self.facts, self.axis);
        for terminal in &facts.terminals.all {
            let Some(port) = terminal.users.first().and_then(|&(edge, end)| self.port_bar(edge, end.into())) else {
                continue;
            };
            let ([low, high], [margin, far_margin]) =
                (side_bars(terminal.node), self.on_sides(facts.margins[terminal.node]));
            let [before, behind] = terminal.spare.unwrap_or_default();
            if terminal.offset.is_some() {
                self.link(low, port, margin + before + 1);
            } else if margin + before + far_margin + behind > 0 {
                self.require(low, port, margin + before + 1);
                self.require(port, high, far_margin + behind);
            }
            if let Some(other) = terminal.neighbours[0].map(|other| &facts.terminals.all[other])
                && let Some(its_port) = self.port_bar(other.users[0].0, other.users[0].1.into())
            {
                self.require(its_port, port, before - other.spare.unwrap_or_default()[0]);
            }
            if terminal.side.is_none() && terminal.users.len() == 1 {
                let (edge, end) = terminal.users[0];
                let is_at_tip = facts.has_tip[terminal.node][self.sketch.wires[edge].port(end.into()).0 as usize];
                let is_firm = self.lean == Lean::Centred || is_at_tip && facts.links[terminal.node].len() <= 4;
                let weight = facts.off_centre[terminal.node][axis as usize] * if is_firm { 20 } else { 1 };
                let middle = margin + (facts.sizes[terminal.node][axis] - margin - far_margin + 1) / 2;
                let (low, port) = self.ends(low, port);
                self.inner.aim(low, port, middle.into(), weight);
            }
        }
    }

    fn add_ties(&mut self) {
        let (facts, blocks, axis) = (self.facts, &self.sketch.blocks, self.axis);
        for tie in facts.ties.all.iter().filter(|tie| tie.axis == axis) {
            let (sides, least) = tie.on_sides(facts, |node| blocks[node]);
            let [low, high] = sides.map(|(node, side)| side_bars(node)[side]);
            let (low, high) = self.ends(low, high);
            self.inner.prefer(low, high, least.into(), tie.price);
        }
    }

    /// Draws the blocks to their homes, wherever those lie as a whole.
    fn add_homes(&mut self) {
        let mut origin = None;
        for (node, home) in self.sketch.homes.entries().filter_map(|(node, home)| Some((node, (*home)?))) {
            let origin = *origin.get_or_insert_with(|| self.inner.add_variable(0) as usize);
            let (origin, low) = self.ends(origin, side_bars(node)[0]);
            self.inner.aim(origin, low, home[self.axis].into(), self.facts.inertia.drift);
        }
    }

    /// The bar of the run at this end, if that lies across the axis.
    fn port_bar(&self, edge: EdgeId, end: usize) -> Option<usize> {
        let wire = &self.sketch.wires[edge];
        (wire.port(end).0.axis() != self.axis).then(|| self.bars.first[edge] + end * wire.bends() / 2)
    }

    /// The values of the low and the high side.
    fn on_sides(&self, values: [Tick; 4]) -> [Tick; 2] {
        [false, true].map(|positive| values[Side::facing(self.axis, positive) as usize])
    }

    fn ends(&self, low: usize, high: usize) -> (u32, u32) {
        let [low, high] = [low, high].map(|bar| *self.bars.leaders.get(bar).unwrap_or(&bar) as u32);
        if self.lean == Lean::High { (high, low) } else { (low, high) }
    }

    fn require(&mut self, low: usize, high: usize, gap: Tick) {
        let (low, high) = self.ends(low, high);
        self.inner.require(low, high, gap.into());
    }

    fn link(&mut self, low: usize, high: usize, distance: Tick) {
        self.require(low, high, distance);
        self.require(high, low, -distance);
    }

    fn pull(&mut self, low: usize, high: usize, weight: Cost) {
        let (low, high) = self.ends(low, high);
        self.inner.pull(low, high, weight);
    }
}
