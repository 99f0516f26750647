//! Moves everything along one axis at once, to the cheapest coordinates that keep the drawing's shape.
//!
//! Precondition: no two objects meet, but where wires cross. Postcondition: the same, and blocks have their size on the axis.

use orthopipe_schemas::{Axis, EdgeId, Id, IdVec, NodeId, Side};

use super::cost::{Cost, Tariff};
use super::facts::Facts;
use super::lattice::{Spot, Tick, Ticks, Wire, axis_of_run};
use super::sketch::Sketch;
use crate::solver::Program;
use crate::support::Skyline;

/// A side of a block or a run of a wire that lies across the axis, and so has one coordinate on it.
struct Bar {
    at: Tick,
    span: (Tick, Tick),
    /// The far side of a block, on which its last port may lie.
    closes: bool,
    /// A side of a frame, on which nothing may lie.
    is_border: bool,
    /// The other end of a Z that starts here. The two may merge.
    follows: Option<usize>,
}

fn side_bars(node: NodeId) -> [usize; 2] {
    [2 * node.index(), 2 * node.index() + 1]
}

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
    let (bars, first_bars) = bars(facts, sketch, axis);
    let mut problem = Problem { inner: Program::new(vec![0; bars.len() + 2]), backwards: lean == Lean::High };
    let bounds = sketch.bounds();
    let [start, end] = [bars.len(), bars.len() + 1];
    problem.pull(start, end, tariff.widening(bounds.size(), axis) as Cost + 1);
    keep_order(&mut problem, &bars, (bounds.low[axis.other()], bounds.high[axis.other()]), [start, end]);

    for (node, block) in sketch.blocks.entries() {
        let [low, high] = side_bars(node);
        problem.require(low, high, facts.sizes[node][axis]);
        if let Some((insets, frame)) = facts.confinement(node) {
            let [before, after] = [false, true].map(|positive| insets[Side::facing(axis, positive) as usize] + play);
            problem.require(side_bars(frame)[0], low, before);
            problem.require(high, side_bars(frame)[1], after);
        }
        // Sizes are bounded, since before the first compaction they are only ranks.
        let mut size =
            Spot::from_fn(|axis| block.size()[axis].clamp(facts.sizes[node][axis], facts.sizes[node][axis] + 16));
        let before = tariff.growth(facts, node, size);
        size[axis] += 2;
        problem.pull(low, high, (tariff.growth(facts, node, size) - before) / 2);
    }
    for (edge, wire) in sketch.wires.entries() {
        let weight = Tariff::stretch(wire.length().min(400));
        for (index, run) in wire.runs().enumerate().filter(|(_, run)| run.axis == axis) {
            let rising = run.to > run.from;
            let [source, target] = facts.ends[edge].map(side_bars);
            let from = if index == 0 { source[usize::from(rising)] } else { first_bars[edge] + (index - 1) / 2 };
            let to =
                if index == wire.bends() { target[usize::from(!rising)] } else { first_bars[edge] + index.div_ceil(2) };
            if rising { problem.pull(from, to, weight) } else { problem.pull(to, from, weight) }
        }
        for (end, node) in facts.ends[edge].into_iter().enumerate().filter(|&(end, _)| wire.port(end).0.axis() != axis)
        {
            let (port, [low, _]) = (first_bars[edge] + end * wire.bends() / 2, side_bars(node));
            let weight = Tariff::off_centre(facts, node, axis) * if lean == Lean::Centred { 20 } else { 1 };
            problem.aim(low, port, (facts.sizes[node][axis] + 1) / 2, weight);
        }
    }

    let solution = problem.inner.least_optimum()?;
    let at = |bar: usize| Tick::try_from((solution[bar] - solution[start]).abs()).ok();
    for node in sketch.blocks.ids() {
        let [low, high] = side_bars(node);
        (sketch.blocks[node].low[axis], sketch.blocks[node].high[axis]) = (at(low)?, at(high)?);
    }
    for edge in sketch.wires.ids() {
        let wire = &sketch.wires[edge];
        let mut lines = Ticks::new();
        for (index, &line) in wire.lines().iter().enumerate() {
            let line = if axis_of_run(wire.first, index) == axis { line } else { at(first_bars[edge] + index / 2)? };
            match lines[..] {
                [.., before, _] if before == line => drop(lines.pop()),
                _ => lines.push(line),
            }
        }
        sketch.wires[edge] = Wire::between(wire.first, &lines, facts.ends[edge].map(|node| sketch.blocks[node]))?;
    }
    Some(())
}

/// All bars, the blocks' first, and the first bar of each wire.
fn bars(facts: &Facts, sketch: &Sketch, axis: Axis) -> (Vec<Bar>, IdVec<EdgeId, usize>) {
    let mut bars = Vec::new();
    for (node, block) in sketch.blocks.entries() {
        let (span, is_border) = ((block.low[axis.other()], block.high[axis.other()]), facts.is_frame(node));
        bars.push(Bar { at: block.low[axis], span, closes: false, is_border, follows: None });
        bars.push(Bar { at: block.high[axis], span, closes: true, is_border, follows: None });
    }
    let mut first_bars = IdVec::default();
    for wire in &sketch.wires {
        first_bars.push(bars.len());
        let mut was_rising = None;
        for run in wire.runs().filter(|run| run.axis != axis) {
            let rising = run.to > run.from;
            let follows = (was_rising.replace(rising) == Some(rising)).then(|| bars.len() - 1);
            bars.push(Bar { at: run.line, span: run.span(), closes: false, is_border: false, follows });
        }
    }
    (bars, first_bars)
}

/// Sweeps along the axis, and keeps each bar behind those that it sees.
fn keep_order(problem: &mut Problem, bars: &[Bar], (low, high): (Tick, Tick), [start, end]: [usize; 2]) {
    let mut order: Vec<usize> = (0..bars.len()).collect();
    order.sort_unstable_by_key(|&bar| (bars[bar].at, bars[bar].closes, bar));
    let mut skyline = Skyline::new((high - low + 1) as usize);
    let mut is_covered = vec![false; bars.len()];
    for bar in order {
        let Bar { span, closes, is_border, follows, .. } = bars[bar];
        let mut is_first = true;
        skyline.cover((span.0 - low) as usize..(span.1 - low + 1) as usize, bar as u32, |before| {
            let Some(before) = before.map(|before| before as usize) else { return };
            let is_own_side = closes && before + 1 == bar;
            let may_merge = follows == Some(before) || bars[before].follows == Some(bar);
            if !is_own_side {
                problem.require(before, bar, Tick::from(is_border || !closes && !may_merge));
            }
            (is_first, is_covered[before]) = (false, true);
        });
        if is_first {
            problem.require(start, bar, 0);
        }
    }
    for bar in (0..bars.len()).filter(|&bar| !is_covered[bar]) {
        problem.require(bar, end, 0);
    }
}

/// A program that can be read from either end.
struct Problem {
    inner: Program,
    backwards: bool,
}

impl Problem {
    fn ends(&self, low: usize, high: usize) -> (u32, u32) {
        if self.backwards { (high as u32, low as u32) } else { (low as u32, high as u32) }
    }

    fn require(&mut self, low: usize, high: usize, gap: Tick) {
        let (low, high) = self.ends(low, high);
        self.inner.require(low, high, gap.into());
    }

    fn pull(&mut self, low: usize, high: usize, weight: Cost) {
        let (low, high) = self.ends(low, high);
        self.inner.pull(low, high, weight);
    }

    fn aim(&mut self, low: usize, high: usize, distance: Tick, price: Cost) {
        let (low, high) = self.ends(low, high);
        self.inner.aim(low, high, distance.into(), price);
    }
}
