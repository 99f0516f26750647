//! Lets long edges from one port run as one line for as long as their dummies stand side by side.
//!
//! Postcondition: the dummies of a bundle are neighbours in their layer, and their edges share a port.

use orthopipe_schemas::IdVec;

use super::arrangement::Arrangement;
use super::hierarchy::{Face, Hierarchy, PegId, Vertex};
use crate::support::Sort;

pub(super) struct Bundles {
    /// The leftmost dummy of each vertex's bundle; as a rule, the vertex itself.
    pub(super) leader: IdVec<Vertex, Vertex>,
}

impl Bundles {
    /// The peg that stands for all pegs at the same point as `peg`.
    pub(super) fn hub(&self, hierarchy: &Hierarchy, peg: PegId) -> PegId {
        let own = &hierarchy.pegs[peg];
        if own.seat.is_some() { peg } else { hierarchy.faces[own.face.of(self.leader[own.vertex])][0] }
    }
}

pub(super) fn find(hierarchy: &Hierarchy, arrangement: &Arrangement) -> Bundles {
    let mut leader: IdVec<Vertex, Vertex> = hierarchy.layer.ids().collect();
    let mut is_bundled: IdVec<Vertex, bool> = IdVec::filled(false, leader.len());
    let mut place: IdVec<Vertex, usize> = IdVec::filled(0, leader.len());
    for layer in arrangement.layers.iter() {
        layer.iter().enumerate().for_each(|(at, &vertex)| place[vertex] = at);
    }

    let mut shared: Vec<PegId> = hierarchy.pegs.ids().filter(|&peg| hierarchy.partners(peg).len() > 1).collect();
    shared.order_by_key(|&peg| hierarchy.partners(peg).len());
    let mut fronts: Vec<Vec<PegId>> = shared.into_iter().map(|peg| hierarchy.partners(peg).to_vec()).collect();
    while let Some(front) = fronts.pop() {
        let inlets = front.into_iter().map(|peg| hierarchy.pegs[peg]);
        let forks = |vertex: Vertex| {
            Face::BOTH.iter().any(|face| hierarchy.partners(hierarchy.faces[face.of(vertex)][0]).len() > 1)
        };
        let mut inlets: Vec<_> =
            inlets.filter(|peg| peg.seat.is_none() && !is_bundled[peg.vertex] && !forks(peg.vertex)).collect();
        inlets.order_by_key(|peg| (peg.face, place[peg.vertex]));
        for run in inlets.chunk_by(|a, b| a.face == b.face && place[a.vertex] + 1 == place[b.vertex]) {
            if run.len() > 1 {
                run.iter().for_each(|peg| (leader[peg.vertex], is_bundled[peg.vertex]) = (run[0].vertex, true));
                let outlets = run.iter().map(|peg| hierarchy.faces[peg.face.other().of(peg.vertex)][0]);
                fronts.push(outlets.map(|outlet| hierarchy.partners(outlet)[0]).collect());
            }
        }
    }
    Bundles { leader }
}
