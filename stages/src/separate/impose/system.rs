//! The sides of all boxes as variables, with the least distances between them. Pairs of boxes that meet are parted
//! as they turn up, each the cheapest way that the demands so far allow.

use std::collections::BTreeSet;

use orthopipe_schemas::{Axis, Constraint, Coord, Id, IdVec, NodeId, Rect, Side, Span};

use super::crowded_pairs;
use crate::model::{Bound, GAP, LEAST_GAP, Model};
use crate::solver::{Demands, Program, Solver};
use crate::support::{Sort, checkpoint};

/// The prices of moving a side of a frame and a box, and of an edge against the flow.
const FRAME_MOVE: i64 = 1;
const BOX_MOVE: i64 = 8;
const LEAD: i64 = 1 << 20;

/// Where a demand comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    /// The size of a box, or its place in its frame.
    Shape,
    Constraint(usize),
    Parting,
}

/// Two boxes that cannot be parted, and why not.
pub(super) type DeadEnd = ([NodeId; 2], Vec<Cause>);

pub(super) struct System<'a> {
    model: &'a Model,
    wanted: &'a IdVec<NodeId, Rect>,
    room: Coord,
    axes: [Demands<Cause>; 2],
}

/// The low (0) or the high (1) side of a node.
fn variable((node, side): (NodeId, usize)) -> usize {
    2 * node.index() + side
}

impl<'a> System<'a> {
    pub(super) fn new(model: &'a Model, wanted: &'a IdVec<NodeId, Rect>, room: Coord) -> System<'a> {
        let axes = Axis::BOTH.map(|axis| {
            let mut demands = Demands::new(sides(wanted, axis));
            let mut require =
                |low, high, least| _ = demands.require(variable(low), variable(high), least, Cause::Shape);
            for node in model.nodes.ids() {
                if model.is_frame(node) {
                    require((node, 0), (node, 1), model.nodes[node].size[axis]);
                } else {
                    require((node, 0), (node, 1), wanted[node].size()[axis]);
                    require((node, 1), (node, 0), -wanted[node].size()[axis]);
                }
                let Some(frame) = model.parent(node) else { continue };
                require((frame, 0), (node, 0), model.inset(frame, Side::facing(axis, false), GAP));
                require((node, 1), (frame, 1), model.inset(frame, Side::facing(axis, true), GAP));
            }
            demands
        });
        System { model, wanted, room, axes }
    }

    /// Adds the constraint with the number `at`, with room between its boxes if that fits.
    pub(super) fn add(&mut self, constraint: &Constraint, at: usize) -> Result<(), Vec<Cause>> {
        let (model, wanted, room) = (self.model, self.wanted, self.room);
        let mut with =
            |gap: Coord| self.require_all(&model.bounds_of(constraint, wanted, |_| gap), Cause::Constraint(at));
        with(room).or_else(|_| with(LEAST_GAP))
    }

    /// Adds all of `bounds`, or none.
    fn require_all(&mut self, bounds: &[Bound], cause: Cause) -> Result<(), Vec<Cause>> {
        let counts = self.axes.each_ref().map(Demands::len);
        let added = bounds.iter().try_for_each(|bound| {
            let (low, high, least) = self.demand(bound);
            self.axes[bound.axis as usize].require(low, high, least, cause)
        });
        added.inspect_err(|_| self.return_to(counts))
    }

    fn return_to(&mut self, counts: [usize; 2]) {
        self.axes.iter_mut().zip(counts).for_each(|(demands, count)| demands.truncate(count));
    }

    fn demand(&self, bound: &Bound) -> (usize, usize, Coord) {
        let ([low, high], least) = bound.on_sides(0, |node| self.wanted[node].size()[bound.axis]);
        (variable(low), variable(high), least)
    }

    /// The boxes nearest to the wanted ones, and the pairs of them that still meet.
    pub(super) fn solve(mut self, leads: &[Bound]) -> (IdVec<NodeId, Rect>, Vec<DeadEnd>) {
        // Leads that contradict each other would each hold by half. Those that are left may still give way to partings.
        let counts = self.axes.each_ref().map(Demands::len);
        let leads: Vec<Bound> =
            leads.iter().copied().filter(|&lead| self.require_all(&[lead], Cause::Parting).is_ok()).collect();
        self.return_to(counts);

        let mut parted = BTreeSet::new();
        loop {
            checkpoint();
            let [across, down] = Axis::BOTH.map(|axis| self.spans(axis, &leads));
            let boxes: IdVec<NodeId, Rect> =
                across.into_iter().zip(down).map(|(across, down)| Rect::from_spans(Axis::X, across, down)).collect();
            let mut pairs = crowded_pairs(self.model, &boxes, self.room / 4);
            pairs.retain(|&pair| parted.insert(pair));
            let dead_ends: Vec<DeadEnd> =
                pairs.iter().filter_map(|&pair| Some((pair, self.part(pair, &boxes).err()?))).collect();
            if pairs.is_empty() || !dead_ends.is_empty() {
                return (boxes, dead_ends);
            }
        }
    }

    fn part(&mut self, pair: [NodeId; 2], boxes: &IdVec<NodeId, Rect>) -> Result<(), Vec<Cause>> {
        let mut sides = Side::ALL;
        sides.order_by_key(|&side| {
            let turns_round = Bound::beyond(side.opposite(), pair, 0).lack(self.wanted) == 0;
            Bound::beyond(side, pair, self.room).lack(boxes) * if turns_round { 3 } else { 1 }
        });
        let mut causes = Vec::new();
        for gap in [self.room, LEAST_GAP] {
            causes.clear();
            for side in sides {
                let Err(more) = self.require_all(&[Bound::beyond(side, pair, gap)], Cause::Parting) else {
                    return Ok(());
                };
                causes.extend(more);
            }
        }
        Err(causes)
    }

    fn spans(&self, axis: Axis, leads: &[Bound]) -> Vec<Span> {
        let (wanted, demands) = (sides(self.wanted, axis), &self.axes[axis as usize]);
        let mut program = Program::new(wanted.clone());
        let origin = program.add_variable(0);
        demands.all().for_each(|(low, high, least)| program.require(low as u32, high as u32, least));
        for (low, high, least) in leads.iter().filter(|lead| lead.axis == axis).map(|lead| self.demand(lead)) {
            program.prefer(low as u32, high as u32, least, LEAD);
        }
        for node in self.model.nodes.ids() {
            let prices = if self.model.is_frame(node) { [FRAME_MOVE; 2] } else { [BOX_MOVE, 0] };
            for (side, price) in [0, 1].map(|side| variable((node, side))).into_iter().zip(prices) {
                program.aim(origin, side as u32, wanted[side], price);
            }
        }
        if let Some((node, corner)) = self.model.pins().next() {
            program.link(origin, variable((node, 0)) as u32, corner[axis]);
        }
        let solution = program.solve(Solver::NetworkSimplex);
        let at = |side: usize| solution.as_ref().map_or(demands.position(side), |at| at[side] - at[origin as usize]);
        self.model
            .nodes
            .ids()
            .map(|node| Span { low: at(variable((node, 0))), high: at(variable((node, 1))) })
            .collect()
    }
}

fn sides(boxes: &IdVec<NodeId, Rect>, axis: Axis) -> Vec<Coord> {
    boxes.iter().flat_map(|rect| [rect.min()[axis], rect.max()[axis]]).collect()
}
