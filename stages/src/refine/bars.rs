//! What a compaction along one axis moves: the things that lie across it, and so have one coordinate on it.

use orthopipe_schemas::{Axis, EdgeId, Id, IdVec, NodeId};

use super::facts::Facts;
use super::lattice::{Block, Tick};
use super::sketch::Sketch;
use crate::support::Sort;

/// A side of a block, or a run of a wire.
#[derive(Clone, Copy)]
pub(super) struct Bar {
    pub(super) at: Tick,
    pub(super) span: (Tick, Tick),
    /// The far side of a block, on which its last port may lie.
    pub(super) closes: bool,
    /// A side of a frame, on which nothing may lie.
    pub(super) is_border: bool,
    /// The other end of a Z that starts here. The two may merge.
    pub(super) follows: Option<usize>,
}

pub(super) struct Bars {
    /// Those of the blocks first.
    pub(super) all: Vec<Bar>,
    /// The bar that stands for each: itself, or one that covers all the runs of a trunk.
    pub(super) leaders: Vec<usize>,
    /// The first bar of each wire. The two sides of its label come just before.
    pub(super) first: IdVec<EdgeId, usize>,
}

/// The low and the high side of `node`.
pub(super) fn side_bars(node: NodeId) -> [usize; 2] {
    [2 * node.index(), 2 * node.index() + 1]
}

impl Bars {
    pub(super) fn new(facts: &Facts, sketch: &Sketch, axis: Axis) -> Bars {
        let sides = |block: Block, is_border: bool| {
            let span = (block.low[axis.other()], block.high[axis.other()]);
            [(block.low, false), (block.high, true)].map(|(corner, closes)| Bar {
                at: corner[axis],
                span,
                closes,
                is_border,
                follows: None,
            })
        };
        let mut all: Vec<Bar> =
            sketch.blocks.entries().flat_map(|(node, &block)| sides(block, facts.is_frame(node))).collect();
        let (mut first, mut in_nets) = (IdVec::default(), Vec::new());
        for (edge, wire) in sketch.wires.entries() {
            all.extend(wire.label.into_iter().flat_map(|label| sides(label, false)));
            first.push(all.len());
            // The jog of a wire with a trunk at either end may be all that keeps the two apart.
            let (mut was_rising, keeps_jogs) = (None, (0..2).all(|end| facts.terminals.at(edge, end).users.len() > 1));
            for run in wire.runs().filter(|run| run.axis != axis) {
                let rising = run.to > run.from;
                let follows = (was_rising.replace(rising) == Some(rising) && !keeps_jogs).then(|| all.len() - 1);
                in_nets.extend(facts.demands[edge].net.map(|net| NetRun {
                    net,
                    line: run.line,
                    span: run.span(),
                    ends: [all.len(); 2],
                }));
                all.push(Bar { at: run.line, span: run.span(), closes: false, is_border: false, follows });
            }
        }
        let mut leaders: Vec<usize> = (0..all.len()).collect();
        join(in_nets, |whole, part| {
            let [leader, other] = [whole.ends[0], part.ends[0]];
            leaders[other] = leader;
            (all[leader].span, all[leader].follows) = (whole.span, all[leader].follows.or(all[other].follows));
        });
        all.iter_mut().for_each(|bar| bar.follows = bar.follows.map(|other| leaders[other]));
        Bars { all, leaders, first }
    }

    /// Whether the two may come to lie on one line, as the ends of a Z that do not overlap may.
    pub(super) fn may_merge(&self, one: usize, other: usize) -> bool {
        let [a, b] = [&self.all[one], &self.all[other]];
        (a.follows == Some(other) || b.follows == Some(one)) && a.span.0.max(b.span.0) == a.span.1.min(b.span.1)
    }
}

/// A run of a wire that belongs to a net.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct NetRun {
    pub(super) net: EdgeId,
    pub(super) line: Tick,
    pub(super) span: (Tick, Tick),
    /// The bars at its low and its high end.
    pub(super) ends: [usize; 2],
}

/// Makes one of the runs that are drawn as one line. Tells `joined` each whole so far, and the part that it took in.
pub(super) fn join(mut runs: Vec<NetRun>, mut joined: impl FnMut(&NetRun, &NetRun)) -> Vec<NetRun> {
    runs.order();
    runs.dedup_by(|part, whole| {
        let is_part = (part.net, part.line) == (whole.net, whole.line) && part.span.0 <= whole.span.1;
        if is_part {
            if part.span.1 > whole.span.1 {
                (whole.span.1, whole.ends[1]) = (part.span.1, part.ends[1]);
            }
            joined(whole, part);
        }
        is_part
    });
    runs
}
