//! The linear program of one pass of full nudging.
//!
//! It minimises the extent of the drawing, the growth of the boxes and the length of the edges. Prices are for one
//! unit of distance, in multiples of the price of length.
//!
//! The prices are ranks, not fitted values. What only tidies costs one to three lengths, so that it beats the pull of a
//! few edges. Straightening costs up to ten. What must hold wherever it can costs from fifty up.

use std::collections::BTreeSet;

use orthopipe_schemas::{Axis, Coord, IdVec, LabelOwner, NodeId, PX, Side};

use super::flow::Flow;
use super::sizes::{least_size, limits};
use super::steering::Steering;
use crate::model::{PortRules, Prices};
use crate::nudge::constraints::Constraints;
use crate::nudge::objective::{LENGTH, shortest_edges, spread_feet};
use crate::nudge::rig::{Foot, LineId, Rig, rows};
use crate::solver::Program;

/// The price of what is given up only when nothing else helps.
const LAST_RESORT: i64 = 1000 * LENGTH;

/// The price of a declared port or a node's label that is not where an even spread would put it.
const UNEVEN_FITTING: i64 = 3 * LENGTH / 2;

/// Under a flow, the price of a box that leaves its row, and of a lone edge that is off the middle of its side.
const OUT_OF_LINE: i64 = 3 * LENGTH;

/// In a small drawing, a box that is a few pixels out of its row looks like a mistake.
const OUT_OF_A_PLAIN_ROW: i64 = 12 * LENGTH;

/// A pull on a Z is paid whether or not the Z collapses. So it stands for only a part of two bends.
const STRAIGHTENING: Coord = 2 * Prices::USUAL.bend / 5;

/// Under a flow, the price of growing beyond the limit. It outweighs the pull on the shortest Z, several times.
const STRETCHED: i64 = 50 * LENGTH;

/// The price of growing a shape beyond its plan or a box that keeps its size, and of a lone end that is off its tip. Fixed ports outweigh it.
const MISSHAPEN: i64 = LAST_RESORT / 4;

/// The price of the width and of the height of a frame.
const FRAME: i64 = 2 * LENGTH;

/// The size of a box that pays the price of growth as it is set. Others pay by their share, within `PRICED_SIZES`.
const USUAL_SIZE: Coord = 48 * PX;
const PRICED_SIZES: [Coord; 2] = [12 * PX, 60 * PX];

/// The prices that users set.
#[derive(Clone, Copy)]
pub(in crate::nudge) struct Weights {
    /// For growing a box.
    pub(in crate::nudge) growth: i64,
    /// For the only edge on a side of a box to be off its middle.
    pub(in crate::nudge) off_centre: i64,
}

/// What a pass is for, besides compacting.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    Compact,
    /// Zs cost the more the shorter they are, which stands in for the price of their bends.
    Straighten,
    /// The Zs that are left stay plain to see, and ports are spread evenly where that is free.
    Finish,
    /// The same, and parents and frames are centred even where that takes more room.
    Centre,
    /// Zs are straightened and ports spread in one go.
    StraightenAndFinish,
}

/// How much of what is asked a program insists on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Strictness {
    /// Boxes that have no cause to grow are one variable.
    RigidBoxes,
    Plain,
    /// Ports may leave their fixed positions, which shows the edges that need a jog.
    LoosePorts,
    /// Ports are fixed too near each other for what lies between them, so gaps may be too small.
    LooseGaps,
}

impl Strictness {
    /// Each is tried when the one before has no solution.
    pub(super) const ALL: [Strictness; 4] =
        [Strictness::RigidBoxes, Strictness::Plain, Strictness::LoosePorts, Strictness::LooseGaps];
}

pub(super) struct Pass<'a> {
    pub(super) rig: &'a Rig<'a>,
    pub(super) constraints: &'a Constraints,
    pub(super) weights: Weights,
    pub(super) flow: Option<&'a Flow>,
    pub(super) steering: &'a Steering,
    pub(super) goal: Goal,
    pub(super) strictness: Strictness,
    /// Whether both axes have had a pass, so that the drawing is a solution as it stands.
    pub(super) is_sound: bool,
}

impl Pass<'_> {
    pub(super) fn program(&self) -> Program {
        let mut program = shortest_edges(self.rig, self.constraints.axis);
        self.add_borders(&mut program);
        self.add_steps(&mut program);
        self.add_boxes(&mut program);
        self.add_frames(&mut program);
        self.add_gaps(&mut program);
        self.add_slots(&mut program);
        self.add_feet(&mut program);
        self.add_rows(&mut program);
        if self.is_sound {
            self.steering.add_centring(&mut program, self.rig, self.constraints.axis, self.goal == Goal::Centre);
        }
        let are_sizes_final = self.is_sound && self.is_finish();
        let growth = |node| {
            if self.goal == Goal::Centre { self.steering.growth(self.rig, self.constraints.axis, node) } else { 0 }
        };
        self.steering.add(
            &mut program,
            self.rig,
            self.constraints.axis,
            |node| self.size(node) + growth(node),
            are_sizes_final,
        );
        program
    }

    fn is_finish(&self) -> bool {
        matches!(self.goal, Goal::Finish | Goal::Centre | Goal::StraightenAndFinish)
    }

    /// The size that a box is expected to have on the axis.
    fn size(&self, node: NodeId) -> Coord {
        let axis = self.constraints.axis;
        if self.is_sound { self.rig.node_box(node).size()[axis] } else { least_size(self.rig, node, axis) }
    }

    /// Narrowing saves area in proportion to the height, which grows with the root of the number of edges.
    fn add_borders(&self, program: &mut Program) {
        let sides = [self.constraints.order.first(), self.constraints.order.last()];
        let [before, after] = sides.map(|line| program.add_variable(line.map_or(0, |&line| self.rig.at(line))));
        let [first, last] = &self.constraints.outermost;
        first.iter().for_each(|&(line, thickness)| program.require(before, line.0, thickness));
        last.iter().for_each(|&(line, thickness)| program.require(line.0, after, thickness));
        // At a higher price, rows and centred parents would give way, and boxes leave their earlier places.
        let model = self.rig.graph;
        let price = if model.is_legible() || model.is_steered() { 3 * LENGTH / 2 } else { 4 * LENGTH };
        program.pull(before, after, price * (model.edges.len() as i64 + 1).isqrt());
    }

    fn add_steps(&self, program: &mut Program) {
        let visible = self.rig.delta / 2;
        for &[low, high] in &self.constraints.steps {
            let length = (self.rig.at(high) - self.rig.at(low)).max(visible);
            match self.goal {
                Goal::Finish | Goal::Centre => program.prefer(low.0, high.0, visible, 3 * LENGTH),
                Goal::Straighten | Goal::StraightenAndFinish if self.is_sound => {
                    program.pull(low.0, high.0, LENGTH * STRAIGHTENING / length);
                }
                _ => program.pull(low.0, high.0, LENGTH),
            }
        }
    }

    fn add_boxes(&self, program: &mut Program) {
        let (rig, axis) = (self.rig, self.constraints.axis);
        let mut may_grow: IdVec<NodeId, bool> =
            IdVec::filled(self.strictness > Strictness::RigidBoxes, rig.graph.nodes.len());
        let mut feet: IdVec<NodeId, u32> = IdVec::filled(0, may_grow.len());
        for foot in &self.constraints.feet {
            feet[foot.node] += 1;
            may_grow[foot.node] |= if self.is_finish() && self.is_sound {
                self.size(foot.node) > least_size(rig, foot.node, axis)
            } else {
                feet[foot.node] > 1 || foot.port.is_some()
            };
        }
        let limits = self.flow.map(|_| limits(rig, axis));
        for id in rig.graph.nodes.ids().filter(|&node| !rig.graph.is_frame(node)) {
            let ([low, high], size) = (rig.sides(id, axis), least_size(rig, id, axis));
            if may_grow[id] {
                let is_fixed = rig.graph.has_fixed_ports(id);
                let price = 1 + self.weights.growth * USUAL_SIZE / size.clamp(PRICED_SIZES[0], PRICED_SIZES[1]);
                program.require(low.0, high.0, size);
                let price = if rig.shapes.contains_key(&id) || rig.keeps_size(id) { MISSHAPEN } else { price };
                // Such a box takes a jog sooner than it grows, but grows sooner than a gap is left too small.
                let if_fixed = if self.strictness == Strictness::LooseGaps { MISSHAPEN } else { 2 * LAST_RESORT };
                program.pull(low.0, high.0, if is_fixed { if_fixed } else { price });
                limits.iter().for_each(|limits| program.prefer(high.0, low.0, -limits[id], STRETCHED));
            } else {
                program.link(low.0, high.0, size);
            }
        }
    }

    /// Frames hug their content, which is centred where it has play. Titles keep to the left.
    fn add_frames(&self, program: &mut Program) {
        let (rig, axis) = (self.rig, self.constraints.axis);
        // A frame must not swell to shorten the edges that end on it.
        let mut prices: IdVec<NodeId, i64> = IdVec::filled(FRAME, rig.graph.nodes.len());
        for (id, edge) in rig.graph.edges.entries() {
            for (end, is_inward) in edge.ends().into_iter().zip(rig.graph.inward(id)) {
                prices[end.node] += if is_inward { -LENGTH } else { LENGTH };
            }
        }
        for frame in rig.graph.frames() {
            let [low, high] = rig.sides(frame, axis);
            program.pull(low.0, high.0, prices[frame].max(FRAME));
            let [before, after] = [false, true].map(|positive| rig.graph.inset(frame, Side::facing(axis, positive), 0));
            for &member in rig.graph.members(Some(frame)).iter().filter(|_| self.is_sound && self.is_finish()) {
                let centred = (self.size(frame) + before - after - self.size(member)) / 2;
                program.aim(low.0, rig.sides(member, axis)[0].0, centred, 1);
            }
        }
        for (hanger, title) in rig.labels.iter().filter(|(hanger, _)| axis == Axis::X && hanger.is_title) {
            if let LabelOwner::Node(frame) = rig.graph.labels[hanger.label].owner {
                let ([west, east], half) = (rig.sides(frame, axis), title.rect.width / 2);
                program.pull(west.0, title.track.0, 1);
                let room = ((rig.graph.nodes[frame].size.width - title.rect.width) / 2)
                    .clamp(0, rig.graph.inset(frame, Side::West, 0));
                program.require(west.0, title.track.0, half + room);
                program.require(title.track.0, east.0, half + room);
            }
        }
    }

    fn add_feet(&self, program: &mut Program) {
        let (rig, axis) = (self.rig, self.constraints.axis);
        let mut degrees: IdVec<NodeId, u32> = IdVec::filled(0, rig.graph.nodes.len());
        rig.graph.edges.iter().flat_map(|edge| edge.ends()).for_each(|end| degrees[end.node] += 1);
        let mut is_label: IdVec<LineId, bool> = IdVec::filled(false, rig.lines.len());
        let mut in_step = is_label.clone();
        rig.labels.iter().for_each(|(hanger, label)| is_label[label.track] |= hanger.is_foot);
        self.constraints.steps.iter().flatten().for_each(|&track| in_step[track] = true);

        let price = |foot: &Foot, is_alone: bool| {
            let is_across_flow = self.flow.is_some_and(|flow| flow.axes[foot.node] != axis);
            if rig.graph.is_frame(foot.node) && (!self.is_sound || foot.port.is_some()) {
                return 0;
            }
            let wish = match foot.port {
                None if is_label[foot.track] => 4 * UNEVEN_FITTING,
                _ if is_alone && rig.graph.centres_lone_end(foot.node, foot.side) => MISSHAPEN,
                // Centring must not keep a Z from collapsing.
                _ if in_step[foot.track] && !matches!(self.goal, Goal::Finish | Goal::Centre) => 0,
                _ if rig.graph.centres_lone_end(foot.node, foot.side) => OUT_OF_LINE,
                _ if is_alone && is_across_flow => OUT_OF_LINE.max(self.weights.off_centre),
                Some(_) => UNEVEN_FITTING.max(self.weights.off_centre),
                None if is_alone && degrees[foot.node] <= 2 => self.weights.off_centre,
                None if is_alone => self.weights.off_centre * 3 / 5,
                None => 0,
            };
            wish + i64::from(self.is_finish())
        };
        spread_feet(program, rig, self.constraints, |node| self.size(node), price);
    }

    fn add_rows(&self, program: &mut Program) {
        let axis = self.constraints.axis;
        let price = if self.rig.graph.is_legible() { OUT_OF_A_PLAIN_ROW } else { OUT_OF_LINE };
        for &nodes in self.flow.iter().flat_map(|flow| flow.level.iter().filter(move |pair| flow.axes[pair[0]] == axis))
        {
            let [a, b] = nodes.map(|node| self.rig.sides(node, axis)[0]);
            program.aim(a.0, b.0, (self.size(nodes[0]) - self.size(nodes[1])) / 2, price);
        }
    }

    fn add_gaps(&self, program: &mut Program) {
        for gap in &self.constraints.gaps {
            if self.strictness == Strictness::LooseGaps {
                program.require(gap.low.0, gap.high.0, gap.least.min(0));
                program.prefer(gap.low.0, gap.high.0, gap.least / 4, 100 * LAST_RESORT);
                program.prefer(gap.low.0, gap.high.0, gap.least, LAST_RESORT);
            } else {
                program.require(gap.low.0, gap.high.0, gap.least);
            }
        }
    }

    /// Holds ports in their fixed positions. While they may slip, the feet behind them still keep clear of those positions.
    fn add_slots(&self, program: &mut Program) {
        let edges =
            self.rig.graph.edges.iter().filter(|edge| edge.is_loop() && self.strictness == Strictness::LoosePorts);
        let of_loops: BTreeSet<_> = edges.flat_map(|edge| edge.ends()).map(|end| end.port).collect();
        for row in rows(&self.constraints.feet) {
            let [corner, _] = self.rig.sides(row[0].node, self.constraints.axis);
            let mut last_slot = None;
            for foot in row {
                match (self.strictness, foot.slot, last_slot) {
                    (Strictness::LoosePorts, Some(slot), _) => {
                        // A jog looks worst in a loop, so another edge takes it if one can.
                        let price = if of_loops.contains(&foot.port) { 3 * LAST_RESORT / 2 } else { LAST_RESORT };
                        program.aim(corner.0, foot.track.0, slot, price);
                    }
                    (Strictness::LoosePorts, None, Some(slot)) => {
                        program.require(corner.0, foot.track.0, slot + self.rig.distances.edges);
                    }
                    (_, Some(slot), _) if self.rig.graph.fixed_offset(foot.port).is_some() => {
                        program.link(corner.0, foot.track.0, slot);
                    }
                    _ => {}
                }
                last_slot = foot.slot.or(last_slot);
            }
        }
    }
}
