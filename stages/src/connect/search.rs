//! A* over legs and slots, for the cheapest route of one edge among those on the board.
//!
//! Precondition: the edge is off the board.
//! Postcondition: the legs lead from a dock of its source to one of its target and pass no junction twice.

use orthopipe_schemas::EdgeId;

use super::board::Board;
use super::costs::Cost;
use super::goal::Goal;
use super::lanes::{Chords, Move};
use super::maze::{Border, Dock, Leg, Maze};
use super::queue::Queue;
use crate::model::Region;
use crate::support::{Sort, checkpoint};

/// The number of no arrival.
const NONE: u32 = 0;
/// Looking at this many lanes is as much work as visiting a junction.
const LANES_PER_VISIT: usize = 16;
/// A search for a better route gives up at this multiple of its patience.
const GIVE_UP: usize = 3;

/// A way to reach the end of a leg.
#[derive(Clone, Copy)]
struct Arrival {
    taken: Move,
    cost: Cost,
    estimate: Cost,
    parent: u32,
    /// The previous arrival of the same leg.
    sibling: u32,
    is_beaten: bool,
    is_last: bool,
}

impl Arrival {
    fn priority(&self, greed: Cost) -> Cost {
        self.cost.saturating_add(self.estimate.saturating_mul(greed) / 4)
    }
}

/// The buffers of a search, reused from edge to edge.
pub(super) struct Search {
    pub(super) chords: Chords,
    /// The junctions visited so far, in all searches.
    pub(super) work: usize,
    frontier: Frontier,
}

struct Frontier {
    /// Numbered from 1.
    arrivals: Vec<Arrival>,
    latest_of_leg: Vec<u32>,
    queue: Queue,
    /// The weight of the estimate, in quarters.
    greed: Cost,
    bound: Cost,
    /// The regions in which the search starts and finishes.
    regions: [Region; 2],
}

impl Search {
    pub(super) fn new(board: &Board<'_>) -> Search {
        let latest_of_leg = vec![NONE; 2 * board.maze.links()];
        let frontier = Frontier {
            arrivals: Vec::new(),
            latest_of_leg,
            queue: Queue::default(),
            greed: 4,
            bound: 0,
            regions: [None; 2],
        };
        Search { chords: Chords::new(board.graph.edges.len()), work: 0, frontier }
    }

    /// The cheapest route, if it costs less than `bound`. After visiting `patience` junctions, the search grows
    /// greedier and settles for a good one.
    pub(super) fn run(
        &mut self,
        board: &Board<'_>,
        edge: EdgeId,
        bound: Option<Cost>,
        patience: usize,
    ) -> Option<Vec<Leg>> {
        checkpoint();
        let [mut starts, mut ends] = board.offers(edge);
        let load = |node| board.side_loads[node].iter().sum::<u32>();
        let [source, target] = board.graph.edges[edge].ends().map(|end| end.node);
        let backwards = load(source) > load(target);
        self.frontier.regions = board.graph.end_regions(edge);
        if backwards {
            std::mem::swap(&mut starts, &mut ends);
            self.frontier.regions.reverse();
        }
        let (goal, frontier) = (Goal::new(&board.maze, board.costs.bend, ends), &mut self.frontier);
        frontier.reset(bound.unwrap_or(Cost::MAX));
        for (Dock { outwards: leg, .. }, toll) in starts {
            board.lanes.start_slots(leg).for_each(|slot| frontier.reach(board, &goal, Move { leg, slot }, toll, NONE));
        }

        let (begun, mut impatient_at) = (self.work, self.work + patience);
        while let Some(number) = frontier.queue.pop() {
            let arrival = frontier.arrivals[number as usize - 1];
            if arrival.is_beaten {
                continue;
            }
            if arrival.is_last {
                let mut legs = frontier.legs_back_from(number);
                if !backwards {
                    legs = legs.into_iter().rev().map(Leg::reversed).collect();
                }
                return Some(without_cycles(&board.maze, legs));
            }
            // A link has no length where a kept route runs along a box. A turn there would be on the border.
            let is_on_border = board.maze.length(arrival.taken.leg) == 0;
            let lanes = board.lanes.exits(&board.maze, arrival.taken, &mut self.chords, |turn, next, crossings| {
                if turn == 1 || !(is_on_border || board.maze.length(next.leg) == 0) {
                    let price = board.junction_cost(arrival.taken.leg, turn != 1)
                        + Cost::from(crossings) * board.costs.crossing;
                    frontier.reach(board, &goal, next, arrival.cost + price, number);
                }
            });
            self.work += 1 + lanes / LANES_PER_VISIT;
            if self.work > impatient_at {
                if bound.is_some() && self.work > begun + GIVE_UP * patience {
                    break;
                }
                impatient_at = self.work + patience / 4;
                frontier.grow_greedier();
            }
        }
        None
    }
}

impl Frontier {
    fn reset(&mut self, bound: Cost) {
        self.arrivals.drain(..).for_each(|arrival| self.latest_of_leg[arrival.taken.leg.index()] = NONE);
        self.queue.clear();
        (self.greed, self.bound) = (4, bound);
    }

    /// Queues `taken`, begun at `cost`, unless another arrival gets to its slot as cheaply by changing lanes.
    fn reach(&mut self, board: &Board<'_>, goal: &Goal, taken: Move, cost: Cost, parent: u32) {
        let mut cost = cost + board.leg_cost(taken.leg);
        let mut is_last = board.maze.junction(taken.leg).is_none();
        if let Some(Border { frame, is_entered, is_corner }) = board.maze.border(taken.leg) {
            // A route only leaves the frames round its start and enters those round its goal, so it crosses none twice.
            let must_cross =
                self.regions.map(|region| board.graph.is_within(region, frame)) == [!is_entered, is_entered];
            is_last = is_corner || !must_cross;
        }
        if is_last {
            let Some(toll) = goal.toll(taken.leg) else { return };
            cost += toll;
        }
        let sibling = self.latest_of_leg[taken.leg.index()];
        let mut next = sibling;
        while next != NONE {
            let other = &mut self.arrivals[next as usize - 1];
            let change = Cost::from(other.taken.slot.abs_diff(taken.slot)) * board.costs.crossing;
            // A greedy search revisits a place only to save a crossing, or it would keep finding tiny improvements.
            if other.cost + change <= cost || (self.greed > 4 && other.cost + change <= cost + board.costs.crossing) {
                return;
            }
            other.is_beaten |= cost + change <= other.cost;
            next = other.sibling;
        }
        let estimate =
            if is_last { 0 } else { goal.estimate(board.maze.point(taken.leg), board.maze.heading(taken.leg)) };
        if cost + estimate < self.bound {
            let arrival = Arrival { taken, cost, estimate, parent, sibling, is_beaten: false, is_last };
            self.arrivals.push(arrival);
            self.latest_of_leg[taken.leg.index()] = self.arrivals.len() as u32;
            self.queue.push(arrival.priority(self.greed), self.arrivals.len() as u32);
        }
    }

    fn grow_greedier(&mut self) {
        const MOST: Cost = 1 << 12;
        if self.greed < MOST {
            self.greed += self.greed / 2;
            self.queue.reorder(|number| self.arrivals[number as usize - 1].priority(self.greed));
        }
    }

    /// The way from the end of an arrival back to the start.
    fn legs_back_from(&self, number: u32) -> Vec<Leg> {
        let arrival = |number: u32| number.checked_sub(1).map(|index| self.arrivals[index as usize]);
        std::iter::successors(arrival(number), |last| arrival(last.parent))
            .map(|arrival| arrival.taken.leg.reversed())
            .collect()
    }
}

/// A search may come back to a junction, on the far side of a route that it has gone round.
fn without_cycles(maze: &Maze, legs: Vec<Leg>) -> Vec<Leg> {
    let mut visits: Vec<_> = legs.iter().map(|&leg| maze.junction(leg)).zip(0..).collect();
    visits.order();
    let (mut direct, mut index) = (Vec::with_capacity(legs.len()), 0);
    while let Some(&leg) = legs.get(index) {
        direct.push(leg);
        index = visits[visits.partition_point(|visit| visit.0 <= maze.junction(leg)) - 1].1 + 1;
    }
    direct
}
