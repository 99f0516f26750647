//! The crossing reduction: of two walks that cross more than once, one takes the other's way in between.
//!
//! Precondition: the walks are shortest, so both ways are equally long.
//! Postcondition: they still are, and two of them cross at most once. Of the two ways, the one with fewer
//! crossings of its own can carry both walks at a saving. Only changes that save are made, so the work ends.

use std::collections::VecDeque;

use orthopipe_schemas::{EdgeId, IdVec, Side, VertexId};

use super::Walks;
use super::mesh::Mesh;

/// A walk's passage through a vertex: the two links that it uses there, a bit for each direction.
#[derive(Clone, Copy)]
struct Visit {
    edge: EdgeId,
    links: u8,
}

struct Traffic<'a> {
    mesh: &'a Mesh<'a>,
    visits: IdVec<VertexId, Vec<Visit>>,
    /// The side from which each walk joined the one being followed: its left, or neither if at a port.
    joined: IdVec<EdgeId, Option<bool>>,
}

pub(super) fn reduce(mesh: &Mesh<'_>, walks: &mut Walks) {
    let visits = IdVec::filled(Vec::new(), mesh.points.len());
    let mut traffic = Traffic { mesh, visits, joined: IdVec::filled(None, walks.len()) };
    // A loop at a single port passes vertices twice, and has no shortest way to share.
    let mut pending: VecDeque<EdgeId> = walks.ids().filter(|&edge| walks[edge].first() != walks[edge].last()).collect();
    let mut is_pending = IdVec::filled(true, walks.len());
    pending.iter().for_each(|&edge| traffic.add(edge, &walks[edge]));

    while let Some(edge) = pending.pop_front() {
        while let Some((changed, walk)) = traffic.improvement(edge, walks) {
            traffic.remove(changed, &walks[changed]);
            traffic.add(changed, &walk);
            walks[changed] = walk;
            if !std::mem::replace(&mut is_pending[changed], true) {
                pending.push_back(changed);
            }
        }
        is_pending[edge] = false;
    }
}

fn bit(way: Side) -> u8 {
    1 << way as u8
}

impl Traffic<'_> {
    /// The inner vertices of a walk, each with the directions back and onwards.
    fn passages<'a>(mesh: &'a Mesh<'_>, walk: &'a [VertexId]) -> impl Iterator<Item = (VertexId, Side, Side)> {
        walk.windows(3).map(|at| (at[1], mesh.way(at[1], at[0]), mesh.way(at[1], at[2])))
    }

    fn add(&mut self, edge: EdgeId, walk: &[VertexId]) {
        for (vertex, back, on) in Self::passages(self.mesh, walk) {
            self.visits[vertex].push(Visit { edge, links: bit(back) | bit(on) });
        }
    }

    fn remove(&mut self, edge: EdgeId, walk: &[VertexId]) {
        walk.iter().for_each(|&vertex| self.visits[vertex].retain(|visit| visit.edge != edge));
    }

    fn bends(&self, walk: &[VertexId]) -> isize {
        Self::passages(self.mesh, walk).filter(|&(_, back, on)| back != on.opposite()).count() as isize
    }

    /// The other edges that `walk` crosses, each with the vertex at which it leaves for the other side.
    fn crossings(&mut self, edge: EdgeId, walk: &[VertexId]) -> Vec<(EdgeId, VertexId)> {
        let (mut crossings, mut met) = (Vec::new(), Vec::new());
        for (vertex, back, on) in Self::passages(self.mesh, walk) {
            let own = bit(back) | bit(on);
            let left = (1..4).map(|turn| back.turned(turn)).take_while(|&way| way != on).map(bit).sum::<u8>();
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

    /// A new walk for `edge`, or for an edge that crosses it more than once, that saves crossings.
    fn improvement(&mut self, edge: EdgeId, walks: &Walks) -> Option<(EdgeId, Vec<VertexId>)> {
        let mut crossings = self.crossings(edge, &walks[edge]);
        crossings.sort_by_key(|&(other, _)| other);
        for with_one in crossings.chunk_by(|a, b| a.0 == b.0).filter(|with_one| with_one.len() > 1) {
            let (other, between) = (with_one[0].0, [with_one[0].1, with_one[with_one.len() - 1].1]);
            let mut options: Vec<(EdgeId, Vec<VertexId>)> = [(edge, other), (other, edge)]
                .into_iter()
                .filter_map(|(taker, giver)| Some((taker, spliced(&walks[taker], &walks[giver], between)?)))
                .collect();
            options.sort_by_cached_key(|(taker, walk)| self.bends(walk) - self.bends(&walks[*taker]));
            for (taker, walk) in options {
                let before = if taker == edge { crossings.len() } else { self.crossings(taker, &walks[taker]).len() };
                if self.crossings(taker, &walk).len() < before {
                    return Some((taker, walk));
                }
            }
        }
        None
    }
}

/// `taker` with the section of `giver` between two of their vertices; `None` if that passes one of its ports.
fn spliced(taker: &[VertexId], giver: &[VertexId], between: [VertexId; 2]) -> Option<Vec<VertexId>> {
    let places = |walk: &[VertexId]| {
        let [a, b] = between.map(|vertex| walk.iter().position(|&at| at == vertex));
        a.zip(b).map(|(a, b)| a.min(b)..=a.max(b))
    };
    let (old, mut section) = (places(taker)?, giver[places(giver)?].to_vec());
    if section[0] != taker[*old.start()] {
        section.reverse();
    }
    let mut walk = taker.to_vec();
    let passes_port = section.contains(&taker[0]) || section.contains(&taker[taker.len() - 1]);
    walk.splice(old, section);
    (!passes_port && walk.windows(3).all(|at| at[0] != at[2])).then_some(walk)
}
