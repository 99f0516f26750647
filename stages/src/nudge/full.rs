//! Full nudging of one connected drawing: boxes move, and grow where they must.
//!
//! Precondition: no segment enters a box and no boxes overlap. Boxes may have any size, and segments may coincide.
//! Postcondition: all that is side by side is the spacing apart, boxes have their size, and no crossing is new.

use orthopipe_schemas::{Axis, Coord, Direction, IdVec, Message, NodeId, PortId};

use super::constraints::{Constraints, Gap};
use super::frame::{Frame, LineId};
use super::objective::{LENGTH, shortest_edges, spread_seats};
use super::program::{Program, Solver};
use super::sweep::Reach;

pub(super) fn knob(name: &str, default: i64) -> i64 {
    std::env::var(name).ok().and_then(|text| text.parse().ok()).unwrap_or(default)
}

/// How often jogs are added before the spacing is given up. Each time settles one axis at least.
const JOG_ROUNDS: usize = 4;

/// How much of what is asked a program insists on. Each is tried when the one before has no solution.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Strictness {
    /// Boxes that should not need to grow are one variable.
    RigidBoxes,
    Plain,
    /// Ports may leave their fixed positions, which shows the edges that need a jog.
    LoosePorts,
    /// Ports are fixed too near each other for what lies between them, so gaps may be too small.
    LooseGaps,
}

pub(super) struct Compaction {
    solver: Solver,
    /// The sides of the boxes whose edges follow the placement's flow.
    flow: Vec<[LineId; 2]>,
}

impl Compaction {
    pub(super) fn new(frame: &Frame<'_>, flow: Option<Direction>, solver: Solver) -> Compaction {
        let sides = flow.into_iter().flat_map(|direction| {
            let side = direction.side();
            (frame.graph.edges.iter())
                .map(move |edge| [frame.side(edge.source.node, side), frame.side(edge.target.node, side.opposite())])
                .map(move |[from, to]| if side.sign() > 0 { [from, to] } else { [to, from] })
        });
        Compaction { solver, flow: sides.filter(|&[low, high]| frame.at(low) <= frame.at(high)).collect() }
    }

    /// Runs `passes` passes, the first horizontal, or fewer if nothing moves any more.
    pub(super) fn run(&self, frame: &mut Frame<'_>, passes: u32) -> Result<(), Message> {
        let (mut pass, mut idle_passes, mut jog_rounds) = (0, 0, 0);
        while pass < passes && idle_passes < 2 {
            if pass == 0 {
                self.unfold(frame, Axis::Y);
            }
            let axis = Axis::BOTH[pass as usize % 2];
            let constraints = self.constraints(frame, axis, Reach::Within(frame.delta));
            let solve = |strictness| {
                let program = program(frame, &constraints, strictness, pass >= 2, pass + 2 >= passes);
                program.solve(self.solver).map(|positions| (positions, strictness))
            };
            let (positions, strictness) = solve(Strictness::RigidBoxes)
                .or_else(|| solve(Strictness::Plain))
                .or_else(|| (jog_rounds < JOG_ROUNDS).then(|| solve(Strictness::LoosePorts))?)
                .or_else(|| solve(Strictness::LooseGaps))
                .ok_or_else(|| {
                    Message::new("the fixed positions of ports leave no room for the edges between them", [])
                })?;

            let origin = constraints.order.first().map_or(0, |&line| positions[line.0 as usize] - frame.at(line));
            idle_passes += 1;
            for &line in &constraints.order {
                let at = positions[line.0 as usize] - origin;
                idle_passes = if at == frame.at(line) { idle_passes } else { 0 };
                frame.lines[line].at = at;
            }
            frame.merge_collapsed(axis);
            pass += 1;
            if strictness == Strictness::LoosePorts {
                frame.add_jogs(&displaced_ports(frame, axis));
                (pass, jog_rounds) = (0, jog_rounds + 1);
            }
        }
        Ok(())
    }

    /// Inserts space across the whole drawing until all that truly overlaps has its distance on `axis`. The first pass
    /// then sees which objects are side by side, and not the ones that merely have yet to be spread.
    fn unfold(&self, frame: &mut Frame<'_>, axis: Axis) {
        let Constraints { order, mut gaps, .. } = self.constraints(frame, axis, Reach::Order);
        gaps.retain(|gap| frame.key(gap.low) < frame.key(gap.high));
        gaps.sort_unstable_by_key(|gap| frame.key(gap.high));
        let (mut gaps, mut shift) = (gaps.into_iter().peekable(), 0);
        for line in order {
            while let Some(gap) = gaps.next_if(|gap| gap.high == line) {
                shift = shift.max(frame.at(gap.low) + gap.least.max(1) - frame.at(line));
            }
            frame.lines[line].at += shift;
        }
    }

    fn constraints(&self, frame: &Frame<'_>, axis: Axis, reach: Reach) -> Constraints {
        let mut constraints = Constraints::new(frame, axis, reach);
        let sizes = frame.graph.nodes.ids().map(|node| (frame.sides(node, axis), least_size(frame, node, axis)));
        let flow = self.flow.iter().filter(|[low, _]| frame.lines[*low].axis == axis).map(|&pair| (pair, frame.delta));
        constraints.gaps.extend(sizes.chain(flow).map(|([low, high], least)| Gap { low, high, least, solid: 0 }));
        constraints.reduce(frame.lines.len());
        constraints
    }
}

/// The two sides of a box face each other, so they keep the spacing too.
fn least_size(frame: &Frame<'_>, node: NodeId, axis: Axis) -> Coord {
    frame.graph.nodes[node].size[axis].max(frame.delta)
}

/// `is_settled` says that the drawing is already sound, `is_last` that no later pass has this axis.
fn program(
    frame: &Frame<'_>,
    constraints: &Constraints,
    strictness: Strictness,
    is_settled: bool,
    is_last: bool,
) -> Program {
    let axis = constraints.axis;
    let mut program = shortest_edges(frame, axis);
    let extent = LENGTH * knob("EXT", 10) * (frame.graph.edges.len() as i64 + 1).isqrt() / 10;
    let growth = extent * knob("GE", 10) / 10 + LENGTH * knob("GROW", 4);

    let [first, last] =
        [constraints.order.first(), constraints.order.last()].map(|line| line.map_or(0, |&line| frame.at(line)));
    let (before, after) = (program.add_variable(first), program.add_variable(last));
    constraints.outermost[0].iter().for_each(|&(line, thickness)| program.require(before, line.0, thickness));
    constraints.outermost[1].iter().for_each(|&(line, thickness)| program.require(line.0, after, thickness));
    program.pull(before, after, extent);

    let mut is_kinked: IdVec<LineId, bool> = IdVec::filled(false, frame.lines.len());
    for &[low, high] in &constraints.steps {
        program.pull(low.0, high.0, LENGTH * knob("Z", 10) / 10);
        // A kink is worth a box that is a little larger.
        if is_settled && frame.at(high) - frame.at(low) < frame.delta * knob("KINK", 10) / 10 {
            program.pull(low.0, high.0, 2 * growth);
            (is_kinked[low], is_kinked[high]) = (true, true);
        }
    }

    let mut degrees: IdVec<NodeId, i64> = IdVec::filled(0, frame.graph.nodes.len());
    frame.graph.edges.iter().flat_map(|edge| edge.ends()).for_each(|end| degrees[end.node] += 1);
    let mut may_grow: IdVec<NodeId, bool> = IdVec::filled(strictness > Strictness::RigidBoxes, degrees.len());
    let mut pinned_to: IdVec<LineId, [Option<NodeId>; 2]> = IdVec::filled([None; 2], frame.lines.len());
    for row in constraints.seats.chunk_by(|a, b| (a.node, a.side) == (b.node, b.side)) {
        let node = row[0].node;
        let [low, high] = frame.sides(node, axis);
        let is_grown = frame.at(high) - frame.at(low) > least_size(frame, node, axis);
        may_grow[node] |= if is_settled { is_grown } else { row.len() > 1 || row[0].port.is_some() };
        for seat in row {
            may_grow[node] |= is_kinked[seat.track];
            let Some(offset) = frame.fixed_offset(seat.port) else { continue };
            pinned_to[seat.track][usize::from(seat.side.sign() > 0)] = Some(node);
            match strictness {
                Strictness::LoosePorts => program.aim(low.0, seat.track.0, offset, 4 * growth),
                _ => program.link(low.0, seat.track.0, offset),
            }
        }
    }
    for node in frame.graph.nodes.ids() {
        let ([low, high], size) = (frame.sides(node, axis), least_size(frame, node, axis));
        if may_grow[node] {
            program.require(low.0, high.0, size);
            program.pull(low.0, high.0, growth + LENGTH * degrees[node] * knob("GD", 5) / 10);
        } else {
            program.link(low.0, high.0, size);
        }
    }

    for gap in &constraints.gaps {
        let are_pinned_together =
            pinned_to[gap.low].iter().any(|node| node.is_some() && pinned_to[gap.high].contains(node));
        if are_pinned_together {
            if strictness == Strictness::LoosePorts {
                program.require(gap.low.0, gap.high.0, gap.least.min(frame.at(gap.high) - frame.at(gap.low)).min(1));
            }
        } else if strictness == Strictness::LooseGaps {
            program.require(gap.low.0, gap.high.0, gap.least.min(frame.delta / 100));
            program.prefer(gap.low.0, gap.high.0, gap.least, 8 * growth);
        } else {
            program.require(gap.low.0, gap.high.0, gap.least);
        }
    }
    if is_last {
        spread_seats(&mut program, frame, constraints, |node| least_size(frame, node, axis), 1);
    }
    program
}

/// The ports whose tracks on `axis` have left their fixed positions, with those positions.
fn displaced_ports(frame: &Frame<'_>, axis: Axis) -> Vec<(PortId, Coord)> {
    (frame.ports.entries())
        .filter(|(_, port)| frame.lines[port.track].axis == axis)
        .filter_map(|(id, port)| {
            let at = frame.at(frame.sides_of_port(id)[0]) + frame.fixed_offset(Some(id))?;
            (at != frame.at(port.track)).then_some((id, at))
        })
        .collect()
}
