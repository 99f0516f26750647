//! The routes in the maze: putting one in and taking one out.

use std::collections::BTreeMap;

use orthopipe_schemas::{Anchor, Direction, EdgeId, IdVec, NodeId, Placement, Point, Rect};

use super::costs::{Cost, Costs, LAST_RESORT};
use super::lanes::{Chords, Lanes, Move};
use super::maze::{Dock, GateId, Leg, Maze};
use super::moorings::Moorings;
use super::narrows::{Deed, Narrows};
use crate::model::{Model, Silhouette};
use crate::support::Sort;

/// A route from its source to its target. Its slots hold for the lanes as they were when it was made.
pub(super) type Course = Vec<Move>;

pub(super) struct Board<'a> {
    pub(super) graph: &'a Model,
    pub(super) placement: &'a Placement,
    pub(super) rings: &'a IdVec<NodeId, Rect>,
    pub(super) costs: Costs,
    pub(super) flows: IdVec<EdgeId, Option<Direction>>,
    pub(super) silhouettes: BTreeMap<NodeId, Silhouette>,
    pub(super) maze: Maze,
    pub(super) lanes: Lanes,
    pub(super) moorings: Moorings,
    /// The edge ends on each side of each box; a shared port counts once.
    pub(super) side_loads: IdVec<NodeId, [u32; 4]>,
    gate_loads: IdVec<GateId, u32>,
    narrows: Option<Narrows>,
    /// Empty for an edge that is not on the board.
    pub(super) legs: IdVec<EdgeId, Vec<Leg>>,
}

impl<'a> Board<'a> {
    pub(super) fn new(
        graph: &'a Model,
        placement: &'a Placement,
        rings: &'a IdVec<NodeId, Rect>,
        costs: Costs,
        maze: Maze,
        moorings: Moorings,
    ) -> Board<'a> {
        Board {
            graph,
            placement,
            rings,
            costs,
            flows: placement.flow.map(|flow| graph.edge_flows(flow)).unwrap_or_default(),
            silhouettes: graph.silhouettes(&placement.boxes),
            lanes: Lanes::new(&maze),
            moorings,
            side_loads: IdVec::filled([0; 4], graph.nodes.len()),
            gate_loads: IdVec::filled(0, maze.gate_widths.len()),
            narrows: Narrows::new(graph, &placement.boxes, costs.clearance),
            legs: IdVec::filled(Vec::new(), graph.edges.len()),
            maze,
        }
    }

    pub(super) fn put(&mut self, edge: EdgeId, course: &[Move]) {
        course.iter().for_each(|&taken| self.lanes.insert(edge, taken));
        self.legs[edge] = course.iter().map(|taken| taken.leg).collect();
        self.count(edge, course, 1);
    }

    /// Takes a route off. Putting routes back in the opposite order restores the board.
    pub(super) fn lift(&mut self, edge: EdgeId) -> Course {
        let legs = std::mem::take(&mut self.legs[edge]);
        let course: Course = legs.into_iter().map(|leg| self.lanes.remove(edge, leg)).collect();
        self.count(edge, &course, -1);
        course
    }

    fn count(&mut self, edge: EdgeId, course: &[Move], change: i32) {
        for gate in course.iter().filter_map(|taken| self.maze.gate(taken.leg.link())) {
            self.gate_loads[gate] = self.gate_loads[gate].saturating_add_signed(change);
        }
        for (end, Dock { anchor, .. }) in self.graph.edges[edge].ends().into_iter().zip(self.docks(edge, course)) {
            if let Some(mooring) = end.port.and_then(|port| self.moorings.of_port[port].as_mut()) {
                let before = mooring.users;
                (mooring.anchor, mooring.users) = (anchor, before.saturating_add_signed(change));
                if before.min(mooring.users) > 0 {
                    continue;
                }
            }
            let load = &mut self.side_loads[end.node][anchor.side as usize];
            *load = load.saturating_add_signed(change);
        }
    }

    pub(super) fn docks(&self, edge: EdgeId, course: &[Move]) -> [Dock; 2] {
        let outwards = [course[0].leg, course[course.len() - 1].leg.reversed()];
        [0, 1].map(|end| {
            let (side, node) = (self.maze.heading(outwards[end]), self.graph.edges[edge].ends()[end].node);
            let side = if self.graph.inward(edge)[end] { side.opposite() } else { side };
            let offset: Point = self.maze.point(outwards[end]) - self.placement.boxes[node].min();
            Dock { anchor: Anchor { side, offset: offset[side.axis().other()] }, outwards: outwards[end] }
        })
    }

    /// The length of a leg, and the toll of its gate.
    pub(super) fn leg_cost(&self, leg: Leg) -> Cost {
        let toll = |gate: GateId| self.costs.gap_toll(self.maze.gate_widths[gate], self.gate_loads[gate]);
        self.maze.length(leg) + self.maze.gate(leg.link()).map_or(0, toll)
    }

    /// What it costs to go on from the end of `leg`, round a corner or straight.
    #[inline]
    pub(super) fn junction_cost(&self, leg: Leg, turns: bool) -> Cost {
        let is_narrow = self.narrows.as_ref().is_some_and(|narrows| {
            let deed = if turns { Some(Deed::Turn) } else { self.maze.border(leg).map(|_| Deed::CrossBorder) };
            deed.is_some_and(|deed| narrows.forbid(deed, self.maze.point(leg)))
        });
        Cost::from(turns) * self.costs.bend + Cost::from(is_narrow) * LAST_RESORT
    }

    /// The routes that `course` crosses, once for each crossing. Its own edge must be off the board.
    pub(super) fn crossed(&self, course: &[Move], chords: &mut Chords) -> Vec<EdgeId> {
        let mut crossed = Vec::new();
        course.windows(2).for_each(|pair| self.lanes.crossed(&self.maze, [pair[0], pair[1]], chords, &mut crossed));
        crossed
    }

    /// The course along `legs` with the fewest crossings.
    pub(super) fn thread(&self, legs: &[Leg], chords: &mut Chords) -> Course {
        // Only the start is limited in its slots, so it should be the end with the fewer.
        if self.lanes.on(legs[0]).len() > self.lanes.on(legs[legs.len() - 1]).len() {
            let backwards: Vec<Leg> = legs.iter().rev().map(|leg| leg.reversed()).collect();
            return self.thread(&backwards, chords).into_iter().rev().map(|taken| self.lanes.reversed(taken)).collect();
        }
        // Each entry is a move, its crossings so far, and the entry before it.
        let starts = self.lanes.start_slots(legs[0]).map(|slot| (Move { leg: legs[0], slot }, 0, usize::MAX));
        let mut entries: Vec<(Move, u32, usize)> = starts.collect();
        let (mut latest, mut reached) = (0, Vec::new());
        for &leg in &legs[1..] {
            for (index, &(from, so_far, _)) in entries.iter().enumerate().skip(latest) {
                self.lanes.exits(&self.maze, from, chords, |_, to, crossings| {
                    reached.extend((to.leg == leg).then_some((to, so_far + crossings, index)));
                });
            }
            reached.order_by_key(|entry| entry.1);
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
