//! A* over pairs of a vertex and the direction of arrival, by length first and bends second.
//!
//! The estimate is the length and the bends that the empty plane would need, so it is consistent.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use orthopipe_schemas::{Coord, Id, Side, VertexId};

use super::mesh::Mesh;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// The length and the bends of the whole path, by the estimate.
    length: Coord,
    bends: u32,
    /// Of equal candidates the one nearest the target goes first, which spares the plateaus of a grid.
    remaining: Coord,
    vertex: VertexId,
    heading: Side,
    /// The heading at the vertex before.
    before: Side,
}

/// Buffers that one search after another reuses.
pub(super) struct Search<'a> {
    mesh: &'a Mesh<'a>,
    /// For each settled vertex and heading, the heading at the vertex before.
    settled: Vec<[Option<Side>; 4]>,
    touched: Vec<VertexId>,
    queue: BinaryHeap<Reverse<Candidate>>,
}

impl<'a> Search<'a> {
    pub(super) fn new(mesh: &'a Mesh<'a>) -> Search<'a> {
        Search { mesh, settled: vec![[None; 4]; mesh.points.len()], touched: Vec::new(), queue: BinaryHeap::new() }
    }

    /// The best walk between two ports that leaves each through its side. It never turns back on a link.
    pub(super) fn walk(&mut self, [source, target]: [VertexId; 2], [out, into]: [Side; 2]) -> Option<Vec<VertexId>> {
        self.queue.clear();
        self.touched.drain(..).for_each(|vertex| self.settled[vertex.index()] = [None; 4]);
        let (mesh, arrival) = (self.mesh, into.opposite());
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
                remaining,
                vertex,
                heading,
                before: from.heading,
            })
        };

        let bends = bends_left(source, out);
        let start = Candidate { length: 0, bends, remaining: 0, vertex: source, heading: out, before: out };
        self.queue.push(Reverse(step(start, out)?));
        while let Some(Reverse(best)) = self.queue.pop() {
            let settled = &mut self.settled[best.vertex.index()][best.heading as usize];
            if settled.is_some() {
                continue;
            }
            *settled = Some(best.before);
            self.touched.push(best.vertex);
            if best.vertex == target {
                return self.trace(source, target, arrival);
            }
            for next in [0, 1, -1].into_iter().filter_map(|turn| step(best, best.heading.turned(turn))) {
                if self.settled[next.vertex.index()][next.heading as usize].is_none() {
                    self.queue.push(Reverse(next));
                }
            }
        }
        None
    }

    fn trace(&self, source: VertexId, mut vertex: VertexId, mut heading: Side) -> Option<Vec<VertexId>> {
        let mut walk = vec![vertex];
        while walk.len() == 1 || vertex != source {
            (vertex, heading) =
                (self.mesh.neighbour(vertex, heading.opposite())?, self.settled[vertex.index()][heading as usize]?);
            walk.push(vertex);
        }
        walk.reverse();
        Some(walk)
    }
}
