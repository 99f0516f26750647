//! Full nudging of one connected drawing: boxes move, and grow where that is needed or saves much.
//!
//! Precondition: no segment enters a box and no boxes overlap. Boxes may have any size, and segments may coincide.
//! Postcondition: all that is side by side is the spacing apart, boxes have their size, and no crossing is new.

mod flow;
mod pass;
mod sizes;
mod steering;

use orthopipe_schemas::{Axis, Direction, Message, NodeId};

use super::constraints::{Constraints, Gap};
use super::rig::Rig;
use super::sweep::Reach;
use super::wide_gaps;
use crate::solver::Solver;
use crate::support::{Sort, checkpoint};
use flow::Flow;
pub(super) use pass::Weights;
use pass::{Goal, Pass, Strictness};
pub(super) use sizes::plan_shapes;
use sizes::{JOGS_FOR_A_SIZE, Relief, least_size, open_jogs};
use steering::Steering;

/// How often ports with fixed positions get jogs before the spacing is given up: twice on each axis.
const JOG_ROUNDS: usize = 4;

/// How often strained boxes get jogs or a new size. Relieving one may strain its neighbour, so this bounds the time.
const RELIEF_ROUNDS: usize = 12;

/// The most steps of the search for Zs to straighten.
const SEARCH_STEPS: u32 = 4;

/// The most lines of a drawing that is searched. In a larger one the last two passes straighten what they can.
const SEARCH_LIMIT: usize = 30_000;

/// Further passes while a parent or a frame is off centre. Centring a parent moves its own parent off.
const CENTRING_PASSES: [Goal; 6] = [Goal::Finish, Goal::Finish, Goal::Centre, Goal::Centre, Goal::Centre, Goal::Centre];

pub(super) struct Compaction {
    solver: Solver,
    weights: Weights,
    flow: Option<Flow>,
    steering: Steering,
}

/// What a pass did.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Progress {
    None,
    Moved,
    /// It removed bends.
    Straightened,
    /// It had to add jogs or enlarge a shape, which have no room yet.
    Jogged,
}

/// What a run may still do when a pass cannot keep all that is asked. Either starts the passes anew.
struct Remedies {
    jog_rounds: usize,
    relief_rounds: usize,
    relief: Relief,
}

impl Compaction {
    pub(super) fn new(rig: &Rig<'_>, flow: Option<Direction>, weights: Weights, solver: Solver) -> Compaction {
        Compaction {
            solver,
            weights,
            flow: flow.map(|direction| Flow::new(rig, direction)),
            steering: Steering::new(rig, flow),
        }
    }

    /// Runs `passes` passes, the first horizontal.
    pub(super) fn run(&self, rig: &mut Rig<'_>, passes: u32) -> Result<(), Message> {
        let relief = Relief::new(rig, self.flow.is_some());
        let relief_rounds = RELIEF_ROUNDS * if rig.graph.rules().keeps_sizes { JOGS_FOR_A_SIZE.into() } else { 1 };
        let mut remedies = Remedies { jog_rounds: JOG_ROUNDS, relief_rounds, relief };
        while !self.run_until_jogged(rig, passes, &mut remedies)? {}
        for goal in CENTRING_PASSES {
            let Some(axis) = self.steering.off_centre(rig) else { break };
            self.pass(rig, axis, goal, true, None)?;
        }
        Ok(())
    }

    /// Returns whether it got to the end.
    fn run_until_jogged(&self, rig: &mut Rig<'_>, passes: u32, remedies: &mut Remedies) -> Result<bool, Message> {
        self.unfold(rig, Axis::Y);
        // Before the last two passes a search finds the Zs that can be straightened.
        let (steps, last) =
            if rig.lines.len() <= SEARCH_LIMIT { (SEARCH_STEPS, Goal::Finish) } else { (0, Goal::StraightenAndFinish) };
        let phases = [(Goal::Compact, passes - 2), (Goal::Straighten, steps), (last, 2)];
        let mut done = 0;
        for (goal, most) in phases {
            let mut previous = Progress::Straightened;
            for step in 0..most {
                let progress = self.relieved_pass(rig, Axis::BOTH[done % 2], goal, done >= 2, remedies)?;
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
        self.close_jogs(rig, remedies)
    }

    /// Lets the jogs that were kept open collapse where they can. No pass on their axis may follow one on the other.
    fn close_jogs(&self, rig: &mut Rig<'_>, remedies: &mut Remedies) -> Result<bool, Message> {
        let relapsed = std::mem::take(&mut remedies.relief.relapsed);
        let axes: Vec<Axis> = Axis::BOTH.into_iter().filter(|&axis| !relapsed[axis as usize].is_empty()).collect();
        let closing = axes.iter().flat_map(|&axis| [(axis, Goal::Straighten), (axis, Goal::Finish)]);
        let tidying = if let [axis] = axes[..] { Some((axis.other(), Goal::Finish)) } else { None };
        for (axis, goal) in closing.chain(tidying) {
            if self.relieved_pass(rig, axis, goal, true, remedies)? == Progress::Jogged {
                remedies.relief.relapsed.iter_mut().zip(relapsed).for_each(|(now, before)| now.extend(before));
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A pass, and the remedies that it calls for.
    fn relieved_pass(
        &self,
        rig: &mut Rig<'_>,
        axis: Axis,
        goal: Goal,
        is_sound: bool,
        remedies: &mut Remedies,
    ) -> Result<Progress, Message> {
        let progress = self.pass(rig, axis, goal, is_sound, Some(remedies))?;
        if progress == Progress::Jogged {
            remedies.jog_rounds -= 1;
        } else if remedies.relief_rounds > 0 && remedies.relief.apply(rig, axis) {
            remedies.relief_rounds -= 1;
            return Ok(Progress::Jogged);
        }
        Ok(progress)
    }

    fn pass(
        &self,
        rig: &mut Rig<'_>,
        axis: Axis,
        goal: Goal,
        is_sound: bool,
        remedies: Option<&Remedies>,
    ) -> Result<Progress, Message> {
        checkpoint();
        let mut constraints = self.constraints(rig, axis, Reach::Within(rig.distances.least()));
        let relapsed = remedies.map(|remedies| &remedies.relief.relapsed[axis as usize]);
        if let Some(nodes) = relapsed.filter(|nodes| !nodes.is_empty()) {
            constraints.gaps.extend(open_jogs(&constraints, nodes));
        }
        let may_jog = remedies.is_some_and(|remedies| remedies.jog_rounds > 0);
        let solver = if goal == Goal::Straighten { Solver::NetworkSimplex } else { self.solver };
        let (positions, strictness) = (Strictness::ALL.into_iter())
            .filter(|&strictness| may_jog || strictness != Strictness::LoosePorts)
            .find_map(|strictness| {
                let pass = Pass {
                    rig,
                    constraints: &constraints,
                    weights: self.weights,
                    flow: self.flow.as_ref(),
                    steering: &self.steering,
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
        gaps.order_unstable_by_key(|gap| rig.key(gap.high));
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
        let flow = forward.map(|&pair| (pair, rig.distances.layers));
        constraints.gaps.extend(sizes.chain(flow).map(Gap::from));
        if rig.distances.boxes.max(rig.distances.layers) > rig.distances.least() {
            let gap = |node, axis| {
                rig.distances.between_boxes(self.flow.as_ref().is_some_and(|flow| flow.axes[node] == axis))
            };
            let wide = wide_gaps::between_boxes(rig, axis, reach != Reach::Order, gap);
            constraints.gaps.extend(wide.into_iter().map(Gap::from));
        }
        constraints.reduce(rig.lines.len());
        constraints
    }
}
