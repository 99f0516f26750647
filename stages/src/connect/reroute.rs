//! Routes the edges, shortest first, then rips them up and reroutes them while the cost of the drawing falls.
//!
//! Precondition: the edges to route are off the board; the others stay as they are.
//! Postcondition: all are on it. The edges of a batch are searched for in parallel on one state of the board
//! and then put on in order, so the result does not depend on the number of threads.

use std::sync::{Mutex, PoisonError};

use orthopipe_schemas::{EdgeId, Id, IdVec, Message, NodeId, Subject};
use rayon::prelude::*;

use super::board::{Board, Course};
use super::costs::Cost;
use super::maze::Leg;
use super::search::Search;
use crate::support::Sort;
use crate::{Effort, StageError};

/// The most edges that are ripped up together.
const LARGEST_BUNCH: usize = 8;
/// The most searches that run at once. Each holds an array as long as the maze.
const MOST_SEARCHES: usize = 8;

/// How much to search, in junctions visited.
struct Plan {
    /// For one edge, before the search grows greedy.
    patience: usize,
    /// The most rounds of rerouting single edges, and of rerouting bunches.
    rounds: [usize; 2],
    /// For all rounds of either kind.
    budgets: [usize; 2],
}

impl Plan {
    /// These figures bound time and are not fitted to any graph. Each effort may visit four or ten times as many
    /// junctions as the one before. The first routing shares two million visits among the edges, and rerouting gets a
    /// base for small graphs plus a share for each edge, which keeps it linear.
    fn new(effort: Effort, edges: usize) -> Plan {
        let (scale, rounds) = match effort {
            Effort::Fast => (1, [1, 0]),
            Effort::Normal => (4, [4, 2]),
            Effort::Best => (40, [8, 8]),
        };
        Plan {
            patience: scale * (2_000_000 / edges.max(1)).clamp(250, 5000),
            rounds,
            budgets: [scale * (250_000 + 100 * edges), scale * 100_000],
        }
    }
}

struct Router<'a, 'b> {
    board: &'a mut Board<'b>,
    plan: Plan,
    searches: Mutex<Vec<Search>>,
    /// The search for what is done one edge at a time. Its `work` counts that of the others too.
    main: Search,
}

pub(super) fn route(board: &mut Board<'_>, mut edges: Vec<EdgeId>, effort: Effort) -> Result<(), StageError> {
    let mut random = fastrand::Rng::with_seed(0);
    // Edges of equal length are mixed, so that those of a batch seldom meet.
    random.shuffle(&mut edges);
    edges.sort_by_cached_key(|&edge| {
        let [a, b] = board.graph.edges[edge].ends().map(|end| board.placement.boxes[end.node].centre());
        if a == b { i64::MAX } else { a.manhattan(b) }
    });
    let batches = batches(board, &edges);
    let (plan, main) = (Plan::new(effort, edges.len()), Search::new(board));
    let mut router = Router { board, plan, searches: Mutex::default(), main };
    batches.iter().try_for_each(|batch| router.route_first(batch))?;

    let limit = router.main.work + router.plan.budgets[0];
    for _ in 0..router.plan.rounds[0] {
        let mut improved = false;
        for batch in &batches {
            improved |= router.main.work < limit && router.reroute(batch);
        }
        if !improved {
            break;
        }
    }
    router.reroute_bunches(&edges, &mut random);
    Ok(())
}

/// Runs of edges that have no node in common, each a small part of the whole.
fn batches<'a>(board: &Board<'_>, edges: &'a [EdgeId]) -> Vec<&'a [EdgeId]> {
    let most = if edges.len() < 512 { 1 } else { (edges.len() / 64).min(256) };
    let mut batch_of = IdVec::<NodeId, _>::filled(usize::MAX, board.graph.nodes.len());
    let (mut batches, mut start) = (Vec::new(), 0);
    for (index, &edge) in edges.iter().enumerate() {
        let nodes = board.graph.edges[edge].ends().map(|end| end.node);
        if index - start == most || nodes.iter().any(|&node| batch_of[node] == batches.len()) {
            batches.push(&edges[std::mem::replace(&mut start, index)..index]);
        }
        nodes.into_iter().for_each(|node| batch_of[node] = batches.len());
    }
    batches.push(&edges[start..]);
    batches
}

impl Router<'_, '_> {
    /// Searches for each edge, below its bound, on the board as it is.
    fn propose(&mut self, wanted: &[(EdgeId, Option<Cost>)]) -> Vec<Option<Vec<Leg>>> {
        let (board, patience) = (&*self.board, self.plan.patience);
        if let [(edge, bound)] = *wanted {
            return vec![self.main.run(board, edge, bound, patience)];
        }
        let idle = || self.searches.lock().unwrap_or_else(PoisonError::into_inner);
        let run = |chunk: &[(EdgeId, Option<Cost>)]| {
            let reused = idle().pop();
            let mut search = reused.unwrap_or_else(|| Search::new(board));
            let found: Vec<_> = chunk.iter().map(|&(edge, bound)| search.run(board, edge, bound, patience)).collect();
            idle().push(search);
            found
        };
        let found = wanted.par_chunks(wanted.len().div_ceil(MOST_SEARCHES).max(1)).flat_map_iter(run).collect();
        self.main.work += idle().iter_mut().map(|search| std::mem::take(&mut search.work)).sum::<usize>();
        found
    }

    fn route_first(&mut self, batch: &[EdgeId]) -> Result<(), StageError> {
        let wanted: Vec<_> = batch.iter().map(|&edge| (edge, None)).collect();
        for (&edge, legs) in batch.iter().zip(self.propose(&wanted)) {
            let text = "{} cannot be routed: a box at its end is too small to attach it to";
            let legs = legs.ok_or_else(|| StageError::Failed(Message::new(text, [Subject::Edge(edge)])))?;
            let course = self.board.thread(&legs, &mut self.main.chords);
            self.board.put(edge, &course);
        }
        Ok(())
    }

    /// Takes `edge` off the board, and tells what that saves.
    fn lift(&mut self, edge: EdgeId) -> (Course, Cost) {
        let course = self.board.lift(edge);
        let price = self.board.price(edge, &course, &mut self.main.chords);
        (course, price)
    }

    fn threaded(&mut self, edge: EdgeId, legs: &[Leg]) -> (Course, Cost) {
        let course = self.board.thread(legs, &mut self.main.chords);
        let price = self.board.price(edge, &course, &mut self.main.chords);
        (course, price)
    }

    fn put_back(&mut self, edges: &[EdgeId], lifted: &[(Course, Cost)]) {
        edges.iter().zip(lifted).rev().for_each(|(&edge, (course, _))| self.board.put(edge, course));
    }

    /// Gives each edge of `batch` a cheaper route if there is one; true if any got one.
    fn reroute(&mut self, batch: &[EdgeId]) -> bool {
        let lifted: Vec<_> = batch.iter().map(|&edge| self.lift(edge)).collect();
        let wanted: Vec<_> = batch.iter().zip(&lifted).map(|(&edge, old)| (edge, Some(old.1))).collect();
        let proposals = self.propose(&wanted);
        self.put_back(batch, &lifted);
        let mut improved = false;
        for (&edge, legs) in batch.iter().zip(proposals) {
            let Some(legs) = legs else { continue };
            let (old, new) = (self.lift(edge), self.threaded(edge, &legs));
            improved |= new.1 < old.1;
            self.board.put(edge, if new.1 < old.1 { &new.0 } else { &old.0 });
        }
        improved
    }

    /// Frees edges that block each other: an edge with those that it crosses, or with those at one of its ends.
    fn reroute_bunches(&mut self, edges: &[EdgeId], random: &mut fastrand::Rng) {
        let graph = self.board.graph;
        let mut at_node = IdVec::<NodeId, Vec<EdgeId>>::filled(Vec::new(), graph.nodes.len());
        let mut is_free = vec![false; graph.edges.len()];
        for &edge in edges {
            graph.edges[edge].ends().iter().for_each(|end| at_node[end.node].push(edge));
            is_free[edge.index()] = true;
        }
        let limit = self.main.work + self.plan.budgets[1];
        for &edge in edges.iter().cycle().take(edges.len() * self.plan.rounds[1]) {
            if self.main.work >= limit {
                break;
            }
            let course = self.board.lift(edge);
            let mut crossed = self.board.crossed(&course, &mut self.main.chords);
            self.board.put(edge, &course);
            self.main.work += course.len();
            crossed.retain(|other| is_free[other.index()]);
            let mut bunches = vec![crossed];
            if !bunches[0].is_empty() || self.board.maze.corners(&self.board.legs[edge]).len() > 3 {
                bunches.extend(graph.edges[edge].ends().map(|end| at_node[end.node].clone()));
            }
            for mut bunch in bunches {
                bunch.order();
                bunch.dedup();
                bunch.retain(|&other| other != edge);
                if (1..LARGEST_BUNCH).contains(&bunch.len()) {
                    random.shuffle(&mut bunch);
                    bunch.insert(0, edge);
                    self.reroute_bunch(&bunch);
                }
            }
        }
    }

    /// Routes `bunch` anew in its order, and keeps the result if it is cheaper as a whole.
    fn reroute_bunch(&mut self, bunch: &[EdgeId]) {
        let lifted: Vec<_> = bunch.iter().map(|&edge| self.lift(edge)).collect();
        let floors: Vec<Cost> = bunch.iter().map(|&edge| self.board.least_price(edge)).collect();
        let mut spare = lifted.iter().map(|old| old.1).sum::<Cost>() - floors.iter().sum::<Cost>();
        let mut routed = 0;
        for (&edge, floor) in bunch.iter().zip(floors) {
            let Some(legs) = self.main.run(self.board, edge, Some(floor + spare), self.plan.patience) else { break };
            let (course, price) = self.threaded(edge, &legs);
            self.board.put(edge, &course);
            (spare, routed) = (spare - (price - floor), routed + 1);
        }
        if routed < bunch.len() || spare <= 0 {
            bunch[..routed].iter().for_each(|&edge| _ = self.board.lift(edge));
            self.put_back(bunch, &lifted);
        }
    }
}
