//! The routes on the grid: putting one on, taking one off, and what one costs.

use orthopipe_schemas::{Anchor, EdgeId, Graph, IdVec, NodeId, Placement, Point, Rect};

use super::costs::{Cost, Costs};
use super::grid::{Dock, GateId, Grid, Step};
use super::lanes::{Chords, Lanes, Move};
use super::seats::Seats;

/// A route from its source to its target. Its slots hold for the lanes as they were when it was made.
pub(super) type Course = Vec<Move>;

pub(super) struct Board<'a> {
    pub(super) graph: &'a Graph,
    pub(super) placement: &'a Placement,
    pub(super) rings: &'a IdVec<NodeId, Rect>,
    pub(super) costs: Costs,
    pub(super) grid: Grid,
    pub(super) lanes: Lanes,
    pub(super) seats: Seats,
    /// The edge ends on each side of each box; a shared port counts once.
    pub(super) side_loads: IdVec<NodeId, [u32; 4]>,
    gate_loads: IdVec<GateId, u32>,
    /// Empty for an edge that is not on the board.
    pub(super) steps: IdVec<EdgeId, Vec<Step>>,
}

impl<'a> Board<'a> {
    pub(super) fn new(
        graph: &'a Graph,
        placement: &'a Placement,
        rings: &'a IdVec<NodeId, Rect>,
        costs: Costs,
        grid: Grid,
        seats: Seats,
    ) -> Board<'a> {
        Board {
            graph,
            placement,
            rings,
            costs,
            lanes: Lanes::new(&grid),
            seats,
            side_loads: IdVec::filled([0; 4], graph.nodes.len()),
            gate_loads: IdVec::filled(0, grid.gate_widths.len()),
            steps: IdVec::filled(Vec::new(), graph.edges.len()),
            grid,
        }
    }

    pub(super) fn put(&mut self, edge: EdgeId, course: &[Move]) {
        course.iter().for_each(|&taken| self.lanes.insert(edge, taken));
        self.steps[edge] = course.iter().map(|taken| taken.step).collect();
        self.count(edge, course, 1);
    }

    /// Takes a route off. Putting routes back in the opposite order restores the board.
    pub(super) fn lift(&mut self, edge: EdgeId) -> Course {
        let steps = std::mem::take(&mut self.steps[edge]);
        let course: Course = steps.into_iter().map(|step| self.lanes.remove(edge, step)).collect();
        self.count(edge, &course, -1);
        course
    }

    fn count(&mut self, edge: EdgeId, course: &[Move], change: i32) {
        for gate in course.iter().filter_map(|taken| self.grid.gate(taken.step.link())) {
            self.gate_loads[gate] = self.gate_loads[gate].saturating_add_signed(change);
        }
        for (end, Dock { anchor, .. }) in self.graph.edges[edge].ends().into_iter().zip(self.docks(edge, course)) {
            if let Some(seat) = end.port.and_then(|port| self.seats.of_port[port].as_mut()) {
                let before = seat.users;
                (seat.anchor, seat.users) = (anchor, before.saturating_add_signed(change));
                if before.min(seat.users) > 0 {
                    continue;
                }
            }
            let load = &mut self.side_loads[end.node][anchor.side as usize];
            *load = load.saturating_add_signed(change);
        }
    }

    fn docks(&self, edge: EdgeId, course: &[Move]) -> [Dock; 2] {
        let outwards = [course[0].step, course[course.len() - 1].step.reversed()];
        [0, 1].map(|end| {
            let (side, node) = (self.grid.heading(outwards[end]), self.graph.edges[edge].ends()[end].node);
            let offset: Point = self.grid.point(outwards[end]) - self.placement.boxes[node].min();
            Dock { anchor: Anchor { side, offset: offset[side.axis().other()] }, outwards: outwards[end] }
        })
    }

    /// The length of a step, and the toll of its gate.
    pub(super) fn step_cost(&self, step: Step) -> Cost {
        let toll = |gate: GateId| self.costs.gap_toll(self.grid.gate_widths[gate], self.gate_loads[gate]);
        self.grid.length(step) + self.grid.gate(step.link()).map_or(0, toll)
    }

    /// The routes that `course` crosses, once for each crossing. Its own edge must be off the board.
    pub(super) fn crossed(&self, course: &[Move], chords: &mut Chords) -> Vec<EdgeId> {
        let mut crossed = Vec::new();
        course.windows(2).for_each(|pair| self.lanes.crossed(&self.grid, [pair[0], pair[1]], chords, &mut crossed));
        crossed
    }

    /// What putting `edge` on the board along `course` adds to the cost of the drawing.
    pub(super) fn price(&self, edge: EdgeId, course: &[Move], chords: &mut Chords) -> Cost {
        let bends = course.windows(2).filter(|pair| self.grid.heading(pair[0].step) != self.grid.heading(pair[1].step));
        let ends = self.docks(edge, course);
        course.iter().map(|taken| self.step_cost(taken.step)).sum::<Cost>()
            + (0..2).map(|end| self.end_toll(edge, end, ends[end])).sum::<Cost>()
            + self.costs.bend * bends.count() as Cost
            + self.costs.crossing * self.crossed(course, chords).len() as Cost
    }

    /// The course along `steps` with the fewest crossings.
    pub(super) fn thread(&self, steps: &[Step], chords: &mut Chords) -> Course {
        // Only the start is limited in its slots, so it should be the end with the fewer.
        if self.lanes.on(steps[0]).len() > self.lanes.on(steps[steps.len() - 1]).len() {
            let backwards: Vec<Step> = steps.iter().rev().map(|step| step.reversed()).collect();
            return self.thread(&backwards, chords).into_iter().rev().map(|taken| self.lanes.reversed(taken)).collect();
        }
        // Each entry is a move, its crossings so far, and the entry before it.
        let starts = self.lanes.start_slots(steps[0]).map(|slot| (Move { step: steps[0], slot }, 0, usize::MAX));
        let mut entries: Vec<(Move, u32, usize)> = starts.collect();
        let (mut latest, mut reached) = (0, Vec::new());
        for &step in &steps[1..] {
            for (index, &(from, so_far, _)) in entries.iter().enumerate().skip(latest) {
                self.lanes.exits(&self.grid, from, chords, |_, to, crossings| {
                    reached.extend((to.step == step).then_some((to, so_far + crossings, index)));
                });
            }
            reached.sort_by_key(|entry| entry.1);
            latest = entries.len();
            for entry in reached.drain(..) {
                if entries[latest..].iter().all(|other| other.1 + other.0.slot.abs_diff(entry.0.slot) > entry.1) {
                    entries.push(entry);
                }
            }
        }
        let chain = std::iter::successors(entries.get(latest), |entry| entries.get(entry.2));
        let mut course: Course = chain.map(|entry| entry.0).collect();
        course.reverse();
        course
    }
}
