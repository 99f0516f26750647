//! Full nudging of one connected drawing: boxes move, and grow where that is needed or saves much.
//!
//! Precondition: no segment enters a box and no boxes overlap. Boxes may have any size, and segments may coincide.
//! Postcondition: all that is side by side is the spacing apart, boxes have their size, and no crossing is new.

mod flow;
mod pass;

use orthopipe_schemas::{Axis, Coord, Direction, Message, NodeId};

use super::constraints::{Constraints, Gap};
use super::rig::Rig;
use super::sweep::Reach;
use crate::solver::Solver;
use crate::support::checkpoint;
use flow::Flow;
pub(super) use pass::Weights;
use pass::{Goal, Pass, Strictness};

/// How often jogs are added before the spacing is given up.
const JOG_ROUNDS: usize = 4;

/// The most steps of the search for Zs to straighten.
const SEARCH_STEPS: u32 = 4;

/// The most lines of a drawing that is searched. In a larger one the last two passes straighten what they can.
const SEARCH_LIMIT: usize = 30_000;

pub(super) struct Compaction {
    solver: Solver,
    weights: Weights,
    flow: Option<Flow>,
}

/// What a pass did.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Progress {
    None,
    Moved,
    /// It removed bends.
    Straightened,
    /// It had to add jogs, which have no room yet.
    Jogged,
}

impl Compaction {
    pub(super) fn new(rig: &Rig<'_>, flow: Option<Direction>, weights: Weights, solver: Solver) -> Compaction {
        Compaction { solver, weights, flow: flow.map(|direction| Flow::new(rig, direction)) }
    }

    /// Runs `passes` passes, the first horizontal.
    pub(super) fn run(&self, rig: &mut Rig<'_>, passes: u32) -> Result<(), Message> {
        for round in 0..=JOG_ROUNDS {
            if self.run_until_jogged(rig, passes, round < JOG_ROUNDS)? {
                break;
            }
        }
        Ok(())
    }

    /// Returns whether it got to the end.
    fn run_until_jogged(&self, rig: &mut Rig<'_>, passes: u32, may_jog: bool) -> Result<bool, Message> {
        self.unfold(rig, Axis::Y);
        // Before the last two passes a search finds the Zs that can be straightened.
        let (steps, last) =
            if rig.lines.len() <= SEARCH_LIMIT { (SEARCH_STEPS, Goal::Finish) } else { (0, Goal::StraightenAndFinish) };
        let phases = [(Goal::Compact, passes - 2), (Goal::Straighten, steps), (last, 2)];
        let mut done = 0;
        for (goal, most) in phases {
            let mut previous = Progress::Straightened;
            for step in 0..most {
                let progress = self.pass(rig, Axis::BOTH[done % 2], goal, done >= 2, may_jog)?;
                if progress == Progress::Jogged {
                    return Ok(false);
                }
                done += 1;
                let wanted = if goal == Goal::Straighten { Progress::Straightened } else { Progress::Moved };
                if step % 2 == 1 && progress.max(previous) < wanted {
                    break;
                }
                previous = progress;
            }
        }
        Ok(true)
    }

    fn pass(
        &self,
        rig: &mut Rig<'_>,
        axis: Axis,
        goal: Goal,
        is_sound: bool,
        may_jog: bool,
    ) -> Result<Progress, Message> {
        checkpoint();
        let constraints = self.constraints(rig, axis, Reach::Within(rig.delta));
        let solver = if goal == Goal::Straighten { Solver::NetworkSimplex } else { self.solver };
        let (positions, strictness) = (Strictness::ALL.into_iter())
            .filter(|&strictness| may_jog || strictness != Strictness::LoosePorts)
            .find_map(|strictness| {
                let pass = Pass {
                    rig,
                    constraints: &constraints,
                    weights: self.weights,
                    flow: self.flow.as_ref(),
                    goal,
                    strictness,
                    is_sound,
                };
                let program = pass.program();
                Some((if is_sound { program.polish(solver) } else { program.solve(solver) }?, strictness))
            })
            .ok_or_else(|| Message::new("the fixed positions of ports leave no room for the edges between them", []))?;

        let mut progress = Progress::None;
        let first_side = rig.sides(NodeId(0), axis)[0];
        let drift = positions[first_side.0 as usize] - rig.at(first_side);
        for &line in &constraints.order {
            let at = positions[line.0 as usize] - drift;
            if std::mem::replace(&mut rig.lines[line].at, at) != at {
                progress = Progress::Moved;
            }
        }
        if constraints.steps.iter().any(|&[low, high]| rig.at(low) == rig.at(high)) {
            rig.merge_collapsed(axis);
            progress = Progress::Straightened;
        }
        if strictness == Strictness::LoosePorts {
            let mut displaced = rig.feet(axis);
            displaced.retain(|foot| {
                let [corner, _] = rig.sides(foot.node, axis);
                foot.slot.is_some_and(|slot| rig.at(corner) + slot != rig.at(foot.track))
            });
            rig.add_jogs(&displaced);
            progress = Progress::Jogged;
        }
        Ok(progress)
    }

    /// Inserts space across the whole drawing until all that truly overlaps has its distance on `axis`. The first pass
    /// then sees which objects are side by side, and not the ones that merely have yet to be spread.
    fn unfold(&self, rig: &mut Rig<'_>, axis: Axis) {
        let Constraints { order, mut gaps, .. } = self.constraints(rig, axis, Reach::Order);
        gaps.retain(|gap| rig.key(gap.low) < rig.key(gap.high));
        gaps.sort_unstable_by_key(|gap| rig.key(gap.high));
        let (mut gaps, mut shift) = (gaps.into_iter().peekable(), 0);
        for line in order {
            while let Some(gap) = gaps.next_if(|gap| gap.high == line) {
                shift = shift.max(rig.at(gap.low) + gap.least.max(1) - rig.at(line));
            }
            rig.lines[line].at += shift;
        }
    }

    fn constraints(&self, rig: &Rig<'_>, axis: Axis, reach: Reach) -> Constraints {
        let mut constraints = Constraints::new(rig, axis, reach);
        let sizes = rig.graph.nodes.ids().map(|node| (rig.sides(node, axis), least_size(rig, node, axis)));
        let forward = self.flow.iter().flat_map(|flow| &flow.forward).filter(|pair| rig.lines[pair[0]].axis == axis);
        let flow = forward.map(|&pair| (pair, rig.delta));
        constraints.gaps.extend(sizes.chain(flow).map(|([low, high], least)| Gap { low, high, least, solid: 0 }));
        constraints.reduce(rig.lines.len());
        constraints
    }
}

/// The two sides of a box face each other, so they keep the spacing too.
fn least_size(rig: &Rig<'_>, node: NodeId, axis: Axis) -> Coord {
    rig.graph.nodes[node].size[axis].max(rig.delta)
}
