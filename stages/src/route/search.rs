//! A* over pairs of a vertex and the direction of arrival, by length, then bends, then tolls.
//!
//! The estimate is the length and the bends that the empty plane would need, so it is consistent. An arrival that
//! is longer than another at its vertex, or as long with more bends, is dropped: one turn makes up for its heading.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use orthopipe_schemas::{Coord, EdgeId, IdVec, Ports, Side, VertexId};
use rayon::prelude::*;

use super::mesh::Mesh;
use crate::support::checkpoint;

/// What an edge pays for passing a vertex, by the directions back and onwards.
pub(super) type Toll<'a> = &'a (dyn Fn(EdgeId, VertexId, Side, Side) -> u32 + Sync);

/// What the searches for all edges share.
pub(super) struct Searches<'a> {
    pub(super) mesh: Mesh<'a>,
    pub(super) ports: &'a Ports,
    pub(super) terminals: &'a IdVec<EdgeId, [VertexId; 2]>,
}

impl Searches<'_> {
    /// The best walk for each of `edges`, if there is any.
    pub(super) fn walks(&self, edges: &[EdgeId], toll: Option<Toll<'_>>) -> Vec<Option<Vec<VertexId>>> {
        // One share for each thread, as each needs buffers of the grid's size.
        let share = edges.len().div_ceil(rayon::current_num_threads()).max(64);
        let walks = edges.par_chunks(share).flat_map_iter(|edges| {
            let mut search = Search::new(self);
            edges.iter().map(move |&edge| search.walk(edge, toll))
        });
        walks.collect()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// The length and the bends of the whole path, by the estimate.
    length: Coord,
    bends: u32,
    tolls: u32,
    /// Of equal candidates the one nearest the target goes first, which spares the plateaus of a grid.
    remaining: Coord,
    vertex: VertexId,
    heading: Side,
    /// The heading at the vertex before.
    before: Side,
}

#[derive(Clone, Copy)]
struct Mark {
    /// The least length of the whole path, and the bends so far, of any arrival.
    best: (Coord, u32),
    /// For each settled heading, the heading at the vertex before.
    settled: [Option<Side>; 4],
}

const UNSEEN: Mark = Mark { best: (Coord::MAX, 0), settled: [None; 4] };

/// Buffers that one search after another reuses.
struct Search<'a> {
    shared: &'a Searches<'a>,
    marks: IdVec<VertexId, Mark>,
    touched: Vec<VertexId>,
    queue: BinaryHeap<Reverse<Candidate>>,
}

impl<'a> Search<'a> {
    fn new(shared: &'a Searches<'a>) -> Search<'a> {
        let marks = IdVec::filled(UNSEEN, shared.mesh.points.len());
        Search { shared, marks, touched: Vec::new(), queue: BinaryHeap::new() }
    }

    /// The best walk between two ports that leaves each through its side. It never turns back on a link.
    fn walk(&mut self, edge: EdgeId, toll: Option<Toll<'_>>) -> Option<Vec<VertexId>> {
        checkpoint();
        let [source, target] = self.shared.terminals[edge];
        let [out, into] = self.shared.ports.ends[edge].map(|anchor| anchor.side);
        self.queue.clear();
        self.touched.drain(..).for_each(|vertex| self.marks[vertex] = UNSEEN);
        let (mesh, arrival) = (&self.shared.mesh, into.opposite());
        let goal = mesh.points[target];
        let bends_left = |vertex: VertexId, heading: Side| {
            let across = arrival.axis().other();
            if heading.axis() == across { 1 } else { 2 * u32::from(mesh.points[vertex][across] != goal[across]) }
        };
        let step = |from: Candidate, heading: Side| {
            let vertex = mesh.neighbour(from.vertex, heading)?;
            let at_port = vertex == target || vertex == source;
            if at_port && (vertex, heading) != (target, arrival) {
                return None;
            }
            let (point, turns) = (mesh.points[vertex], u32::from(heading != from.heading));
            let remaining = point.manhattan(goal);
            Some(Candidate {
                length: from.length - from.remaining + point.manhattan(mesh.points[from.vertex]) + remaining,
                bends: from.bends - bends_left(from.vertex, from.heading) + turns + bends_left(vertex, heading),
                tolls: from.tolls + toll.map_or(0, |toll| toll(edge, from.vertex, from.heading.opposite(), heading)),
                remaining,
                vertex,
                heading,
                before: from.heading,
            })
        };

        let bends = bends_left(source, out);
        let start = Candidate { length: 0, bends, tolls: 0, remaining: 0, vertex: source, heading: out, before: out };
        self.queue.push(Reverse(step(start, out)?));
        while let Some(Reverse(best)) = self.queue.pop() {
            let settled = &mut self.marks[best.vertex].settled[best.heading as usize];
            if settled.is_some() {
                continue;
            }
            *settled = Some(best.before);
            self.touched.push(best.vertex);
            if best.vertex == target {
                return self.trace(source, target, arrival);
            }
            for next in [0, 1, -1].into_iter().filter_map(|turn| step(best, best.heading.turned(turn))) {
                let mark = &mut self.marks[next.vertex];
                let cost = (next.length, next.bends - bends_left(next.vertex, next.heading));
                // One bend behind, an arrival can draw level by going straight on, and win on tolls.
                let keeps_up = cost <= (mark.best.0, mark.best.1 + u32::from(toll.is_some()));
                // A loop at a single port has to come back to a vertex by a longer way.
                if (keeps_up || source == target) && mark.settled[next.heading as usize].is_none() {
                    mark.best = mark.best.min(cost);
                    self.touched.push(next.vertex);
                    self.queue.push(Reverse(next));
                }
            }
        }
        None
    }

    fn trace(&self, source: VertexId, mut vertex: VertexId, mut heading: Side) -> Option<Vec<VertexId>> {
        let mut walk = vec![vertex];
        while walk.len() == 1 || vertex != source {
            (vertex, heading) = (
                self.shared.mesh.neighbour(vertex, heading.opposite())?,
                self.marks[vertex].settled[heading as usize]?,
            );
            walk.push(vertex);
        }
        walk.reverse();
        Some(walk)
    }
}
