//! Which walks pass each vertex, and from that, which cross.
//!
//! Two walks cross where one leaves their common stretch on another side of the other than it came from.

use orthopipe_schemas::{EdgeId, IdVec, Side, VertexId};

use super::Walks;
use super::mesh::Mesh;

/// A walk's passage through a vertex: the two links that it uses there, a bit for each direction.
#[derive(Clone, Copy)]
struct Visit {
    edge: EdgeId,
    links: u8,
}

pub(super) struct Traffic<'a> {
    mesh: &'a Mesh<'a>,
    visits: IdVec<VertexId, Vec<Visit>>,
    /// The side from which each walk joined the one being followed: its left, or neither if at a port.
    joined: IdVec<EdgeId, Option<bool>>,
}

fn bit(way: Side) -> u8 {
    1 << way as u8
}

/// The links on the left hand of a walk that comes from `back` and leaves towards `on`.
fn left_of(back: Side, on: Side) -> u8 {
    (1..4).map(|turn| back.turned(turn)).take_while(|&way| way != on).map(bit).sum()
}

/// The edges that take part. A loop at a single port passes vertices twice, and has no other way.
pub(super) fn open_walks(walks: &Walks) -> impl Iterator<Item = EdgeId> {
    walks.ids().filter(|&edge| walks[edge].first() != walks[edge].last())
}

impl<'m> Traffic<'m> {
    pub(super) fn new(mesh: &'m Mesh<'m>, walks: &Walks) -> Traffic<'m> {
        let visits = IdVec::filled(Vec::new(), mesh.points.len());
        let mut traffic = Traffic { mesh, visits, joined: IdVec::filled(None, walks.len()) };
        open_walks(walks).for_each(|edge| traffic.add(edge, &walks[edge]));
        traffic
    }

    /// The inner vertices of a walk, each with the directions back and onwards.
    fn passages<'a>(mesh: &'a Mesh<'_>, walk: &'a [VertexId]) -> impl Iterator<Item = (VertexId, Side, Side)> {
        walk.windows(3).map(|at| (at[1], mesh.way(at[1], at[0]), mesh.way(at[1], at[2])))
    }

    fn add(&mut self, edge: EdgeId, walk: &[VertexId]) {
        for (vertex, back, on) in Self::passages(self.mesh, walk) {
            self.visits[vertex].push(Visit { edge, links: bit(back) | bit(on) });
        }
    }

    /// Moves `edge` from `walk` to `new`.
    pub(super) fn replace(&mut self, edge: EdgeId, walk: &mut Vec<VertexId>, new: Vec<VertexId>) {
        walk.iter().for_each(|&vertex| self.visits[vertex].retain(|visit| visit.edge != edge));
        self.add(edge, &new);
        *walk = new;
    }

    /// How many walks `edge` would cross at `vertex`, if it kept to the left of all that run along with it.
    pub(super) fn toll(&self, edge: EdgeId, vertex: VertexId, back: Side, on: Side) -> u32 {
        let left = left_of(back, on);
        let crosses = |visit: &&Visit| visit.edge != edge && (visit.links & left).count_ones() == 1;
        self.visits[vertex].iter().filter(crosses).count() as u32
    }

    pub(super) fn bends(&self, walk: &[VertexId]) -> isize {
        Self::passages(self.mesh, walk).filter(|&(_, back, on)| back != on.opposite()).count() as isize
    }

    /// The other edges that `walk` crosses, each with the vertex at which it leaves for the other side.
    pub(super) fn crossings(&mut self, edge: EdgeId, walk: &[VertexId]) -> Vec<(EdgeId, VertexId)> {
        let (mut crossings, mut met) = (Vec::new(), Vec::new());
        for (vertex, back, on) in Self::passages(self.mesh, walk) {
            let own = bit(back) | bit(on);
            let left = left_of(back, on);
            for visit in self.visits[vertex].iter().filter(|visit| visit.links != own && visit.edge != edge) {
                let on_the_left = visit.links & left != 0;
                let crosses = if visit.links & bit(on) != 0 {
                    self.joined[visit.edge] = Some(on_the_left);
                    met.push(visit.edge);
                    false
                } else if visit.links & bit(back) != 0 {
                    self.joined[visit.edge].take() == Some(!on_the_left)
                } else {
                    on_the_left && visit.links & !left != 0
                };
                crossings.extend(crosses.then_some((visit.edge, vertex)));
            }
        }
        met.into_iter().for_each(|other| self.joined[other] = None);
        crossings
    }
}
