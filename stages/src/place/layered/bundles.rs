//! Lets long edges from one port run as one line for as long as their dummies stand side by side.
//!
//! Postcondition: the dummies of a bundle are neighbours in their layer, and their edges share a port.

use orthopipe_schemas::IdVec;

use super::arrangement::Arrangement;
use super::hierarchy::{Hierarchy, PinId, Vertex};

pub(super) struct Bundles {
    /// The leftmost dummy of each vertex's bundle; as a rule, the vertex itself.
    pub(super) leader: IdVec<Vertex, Vertex>,
}

impl Bundles {
    /// The pin that stands for all pins at the same point as `pin`.
    pub(super) fn hub(&self, hierarchy: &Hierarchy, pin: PinId) -> PinId {
        let own = &hierarchy.pins[pin];
        if own.seat.is_some() { pin } else { hierarchy.faces[own.face.of(self.leader[own.vertex])][0] }
    }
}

pub(super) fn find(hierarchy: &Hierarchy, arrangement: &Arrangement) -> Bundles {
    let mut leader: IdVec<Vertex, Vertex> = hierarchy.layer.ids().collect();
    let mut is_bundled: IdVec<Vertex, bool> = IdVec::filled(false, leader.len());
    let mut place: IdVec<Vertex, usize> = IdVec::filled(0, leader.len());
    for layer in arrangement.layers.iter() {
        layer.iter().enumerate().for_each(|(at, &vertex)| place[vertex] = at);
    }

    let mut shared: Vec<PinId> = hierarchy.pins.ids().filter(|&pin| hierarchy.partners(pin).len() > 1).collect();
    shared.sort_by_key(|&pin| hierarchy.partners(pin).len());
    let mut fronts: Vec<Vec<PinId>> = shared.into_iter().map(|pin| hierarchy.partners(pin).to_vec()).collect();
    while let Some(front) = fronts.pop() {
        let inlets = front.into_iter().map(|pin| hierarchy.pins[pin]);
        let mut inlets: Vec<_> = inlets.filter(|pin| pin.seat.is_none() && !is_bundled[pin.vertex]).collect();
        inlets.sort_by_key(|pin| (pin.face, place[pin.vertex]));
        for run in inlets.chunk_by(|a, b| a.face == b.face && place[a.vertex] + 1 == place[b.vertex]) {
            if run.len() > 1 {
                run.iter().for_each(|pin| (leader[pin.vertex], is_bundled[pin.vertex]) = (run[0].vertex, true));
                let outlets = run.iter().map(|pin| hierarchy.faces[pin.face.other().of(pin.vertex)][0]);
                fronts.push(outlets.map(|outlet| hierarchy.partners(outlet)[0]).collect());
            }
        }
    }
    Bundles { leader }
}
