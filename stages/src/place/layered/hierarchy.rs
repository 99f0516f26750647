//! Cuts the edges into links, each of which stays in one channel between two layers.
//!
//! A vertex is a node, or a dummy where an edge passes through a layer. It has pegs on its top and its bottom,
//! and a link joins two pegs. An edge from a flank of a box turns into a lane beside the box, and so gets a peg
//! too. An edge that leaves against the flow first has a link between two pegs of one row. A channel is thus a
//! circle of pegs whose links are chords, and two links cross exactly if their ends alternate.
//!
//! The long edges of one port may share their dummies, so that their trunk counts as the one line that is drawn.
//!
//! Postcondition: each edge but the local loops has a chain of links from its source to its target.

use std::collections::BTreeMap;
use std::ops::Range;

use orthopipe_schemas::{Axis, EdgeId, Id, IdVec, NodeId, Side, typed_id};

use super::exits::Exits;
use super::unfold::{Interior, Unfolded};
use crate::model::SeatId;
use crate::support::{Lists, Sort};

typed_id!(
    /// The nodes come first, under their own numbers.
    pub(super) Vertex
);
typed_id!(pub(super) PegId);
typed_id!(pub(super) LinkId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Face {
    Top,
    Bottom,
}

impl Face {
    pub(super) const BOTH: [Face; 2] = [Face::Top, Face::Bottom];

    pub(super) fn other(self) -> Face {
        Face::BOTH[1 - self as usize]
    }

    pub(super) fn side(self) -> Side {
        Side::facing(Axis::Y, self == Face::Bottom)
    }

    /// The key of this face of `vertex` in a list of all faces.
    pub(super) fn of(self, vertex: Vertex) -> usize {
        2 * vertex.index() + self as usize
    }
}

/// The stretches of a face, from left to right. A peg never leaves its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Zone {
    LeftLanes,
    Body,
    /// The free pegs of a side that also has pegs at fixed offsets.
    Annex,
    RightLanes,
}

#[derive(Clone, Copy)]
pub(super) struct Peg {
    pub(super) vertex: Vertex,
    pub(super) face: Face,
    pub(super) zone: Zone,
    /// Pegs of one zone that have a rank keep its order.
    pub(super) rank: Option<i64>,
    /// Whether all pegs of its zone have one link each and may be in any order. While vertices are ordered,
    /// such pegs count as one, since they can always be sorted to follow.
    pub(super) is_fused: bool,
    /// `None` on a dummy.
    pub(super) seat: Option<SeatId>,
    /// On a frame, the peg at the same place on its gate, and the reverse.
    pub(super) twin: Option<PegId>,
}

pub(super) struct Hierarchy {
    pub(super) nodes: usize,
    pub(super) layers: usize,
    pub(super) layer: IdVec<Vertex, u32>,
    pub(super) pegs: IdVec<PegId, Peg>,
    pub(super) links: IdVec<LinkId, [PegId; 2]>,
    /// The links of each edge from its source on, each with the peg at which the edge enters it.
    pub(super) chains: IdVec<EdgeId, Vec<(LinkId, PegId)>>,
    /// The pegs of each face, by zone and rank.
    pub(super) faces: Lists<PegId>,
    partners: Lists<PegId>,
    /// Each before those inside it.
    pub(super) interiors: Vec<Interior>,
    /// Whether each vertex is a frame or a gate.
    pub(super) is_border: IdVec<Vertex, bool>,
}

impl Hierarchy {
    /// `has_trunk` is asked once for each seat with several edges.
    pub(super) fn new(flat: &Unfolded, exits: &Exits, mut has_trunk: impl FnMut() -> bool) -> Hierarchy {
        let mut loads: IdVec<SeatId, u32> = IdVec::filled(0, exits.all.len());
        exits.ends.iter().flatten().for_each(|&seat| loads[seat] += 1);
        loads.iter_mut().filter(|load| **load > 1).for_each(|load| *load = if has_trunk() { *load } else { 1 });
        let mut builder = Builder {
            exits,
            loads,
            trunks: BTreeMap::new(),
            layer: flat.layers.iter().copied().collect(),
            pegs: IdVec::default(),
            links: IdVec::default(),
            pegs_of_seat: IdVec::filled([None; 2], exits.all.len()),
        };
        for (id, seat) in exits.all.entries() {
            if let Some(face) = face_of(seat.side) {
                builder.peg_of(id, face);
            }
        }
        let chains = exits.ends.ids().map(|edge| builder.chain(edge)).collect();
        for (&outer, &inner) in &flat.twins {
            let [outer, inner] = [outer, inner].map(|seat| builder.pegs_of_seat[seat].into_iter().flatten().next());
            for (own, twin) in [(outer, inner), (inner, outer)] {
                own.into_iter().for_each(|own| builder.pegs[own].twin = twin);
            }
        }

        let Builder { layer, pegs, links, .. } = builder;
        let mut faces = Lists::new(2 * layer.len(), pegs.entries().map(|(id, peg)| (peg.face.of(peg.vertex), id)));
        (0..faces.len()).for_each(|face| faces[face].order_by_key(|&peg| (pegs[peg].zone, pegs[peg].rank)));
        let partners = Lists::new(pegs.len(), links.iter().flat_map(|&[a, b]| [(a.index(), b), (b.index(), a)]));
        let layers = layer.iter().max().map_or(0, |&last| last as usize + 1);
        let (nodes, interiors, mut is_border) =
            (flat.sizes.len(), flat.interiors.clone(), IdVec::filled(false, layer.len()));
        interiors
            .iter()
            .flat_map(|inner| [inner.frame, inner.gates[0], inner.gates[1]])
            .for_each(|node| is_border[Vertex(node.0)] = true);
        let mut hierarchy =
            Hierarchy { nodes, layers, layer, pegs, links, chains, faces, partners, interiors, is_border };
        hierarchy.fuse_pegs();
        hierarchy
    }

    fn fuse_pegs(&mut self) {
        let mut fused = Vec::new();
        for zone in self.faces.iter().flat_map(|face| face.chunk_by(|&a, &b| self.pegs[a].zone == self.pegs[b].zone)) {
            let is_free = |&peg: &PegId| match *self.partners(peg) {
                [] => self.pegs[peg].rank.is_none(),
                [other] => self.pegs[peg].rank.is_none() && self.pegs[other].vertex != self.pegs[peg].vertex,
                _ => false,
            };
            if zone.iter().all(is_free) && self.pegs[zone[0]].twin.is_none() {
                fused.extend(zone);
            }
        }
        fused.into_iter().for_each(|peg: PegId| self.pegs[peg].is_fused = true);
    }

    /// The layers outside all frames.
    pub(super) fn outer_layers(&self) -> Range<usize> {
        0..self.interiors.first().map_or(self.layers, |first| first.layers.start)
    }

    /// All layers in the order in which a sweep from `face` meets them: the inside of a frame follows the frame's layer.
    pub(super) fn sweep_order(&self, face: Face) -> Vec<usize> {
        let inside = self.interiors.iter().map(|inner| (self.layer[Vertex(inner.frame.0)] as usize, inner));
        let (inside, mut order, mut pending) = (Lists::new(self.layers, inside), Vec::new(), vec![self.outer_layers()]);
        while let Some(range) = pending.last_mut() {
            match if face == Face::Top { range.next() } else { range.next_back() } {
                Some(layer) => {
                    order.push(layer);
                    pending.extend(inside[layer].iter().map(|inner| inner.layers.clone()));
                }
                None => drop(pending.pop()),
            }
        }
        order
    }

    /// The pegs at the other ends of the links of `peg`.
    pub(super) fn partners(&self, peg: PegId) -> &[PegId] {
        &self.partners[peg.index()]
    }

    /// The dummies of `edge`, from its source on.
    pub(super) fn dummies(&self, edge: EdgeId) -> impl DoubleEndedIterator<Item = Vertex> {
        self.chains[edge].iter().skip(1).map(|&(_, peg)| self.pegs[peg].vertex)
    }

    /// The peg of `link` that is not `peg`.
    pub(super) fn across(&self, link: LinkId, peg: PegId) -> PegId {
        self.links[link][usize::from(self.links[link][0] == peg)]
    }

    /// The node that `vertex` stands for; `None` for a dummy.
    pub(super) fn node(&self, vertex: Vertex) -> Option<NodeId> {
        (vertex.index() < self.nodes).then_some(NodeId(vertex.0))
    }

    /// The channel that `peg` faces. Channel `n` lies just above layer `n`.
    pub(super) fn channel(&self, peg: PegId) -> usize {
        self.layer[self.pegs[peg].vertex] as usize + self.pegs[peg].face as usize
    }

    pub(super) fn links_by_channel(&self) -> Lists<LinkId> {
        Lists::new(self.layers + 1, self.links.entries().map(|(link, ends)| (self.channel(ends[0]), link)))
    }

    /// The upper and the lower peg of a link that crosses its channel; `None` if it stays in one row.
    pub(super) fn upper_and_lower(&self, link: LinkId) -> Option<[PegId; 2]> {
        let [a, b] = self.links[link];
        (self.pegs[a].face != self.pegs[b].face)
            .then(|| if self.pegs[a].face == Face::Bottom { [a, b] } else { [b, a] })
    }
}

fn face_of(side: Side) -> Option<Face> {
    Face::BOTH.into_iter().find(|face| face.side() == side)
}

struct Builder<'a> {
    exits: &'a Exits,
    /// How many edges may share a trunk at each seat.
    loads: IdVec<SeatId, u32>,
    /// From a peg of a trunk, and the face at which it enters the next dummy, to the link there and that dummy's far peg.
    trunks: BTreeMap<(PegId, Face), (LinkId, PegId)>,
    layer: IdVec<Vertex, u32>,
    pegs: IdVec<PegId, Peg>,
    links: IdVec<LinkId, [PegId; 2]>,
    pegs_of_seat: IdVec<SeatId, [Option<PegId>; 2]>,
}

impl Builder<'_> {
    fn chain(&mut self, edge: EdgeId) -> Vec<(LinkId, PegId)> {
        if self.exits.is_local(edge) {
            return Vec::new();
        }
        let ends = self.exits.ends[edge];
        let layers = ends.map(|seat| self.layer[Vertex(self.exits.all[seat].node.0)]);
        let bound_faces = ends.map(|seat| face_of(self.exits.all[seat].side));
        let tips = [0, 1].map(|end| {
            let face = bound_faces[end].unwrap_or(match layers[end].cmp(&layers[1 - end]) {
                std::cmp::Ordering::Less => Face::Bottom,
                std::cmp::Ordering::Greater => Face::Top,
                std::cmp::Ordering::Equal => bound_faces[1 - end].unwrap_or(Face::Bottom),
            });
            (self.peg_of(ends[end], face), layers[end] + face as u32)
        });
        let hub = usize::from(self.loads[ends[1]] > self.loads[ends[0]]);
        let [(mut peg, mut channel), (last_peg, last_channel)] = [tips[hub], tips[1 - hub]];
        let mut links = Vec::new();
        while channel != last_channel {
            let (entry, next) =
                if channel < last_channel { (Face::Top, channel + 1) } else { (Face::Bottom, channel - 1) };
            let shared = self.trunks.get(&(peg, entry)).copied();
            let (link, outlet) = shared.unwrap_or_else(|| self.add_dummy(peg, entry, channel.min(next)));
            if self.loads[ends[hub]] > 1 {
                self.trunks.insert((peg, entry), (link, outlet));
            }
            links.push(link);
            (peg, channel) = (outlet, next);
        }
        links.push(self.links.push([peg, last_peg]));
        if hub == 1 {
            links.reverse();
        }
        links.into_iter().map(|link| (link, self.links[link][hub])).collect()
    }

    /// Returns the link from `from` to its `entry`, and the peg on its other face.
    fn add_dummy(&mut self, from: PegId, entry: Face, layer: u32) -> (LinkId, PegId) {
        let vertex = self.layer.push(layer);
        let peg = |face| Peg { vertex, face, zone: Zone::Body, rank: None, is_fused: false, seat: None, twin: None };
        let [inlet, outlet] = [entry, entry.other()].map(|face| self.pegs.push(peg(face)));
        (self.links.push([from, inlet]), outlet)
    }

    fn peg_of(&mut self, id: SeatId, face: Face) -> PegId {
        let seat = self.exits.all[id];
        // Lanes nest without crossing if the seat nearest to the face has the innermost.
        let (zone, sign) = match seat.side {
            Side::West => (Zone::LeftLanes, face.side().sign()),
            Side::East => (Zone::RightLanes, -face.side().sign()),
            side if seat.offset.is_none() && self.exits.has_fixed[seat.node][side as usize] => (Zone::Annex, 1),
            _ => (Zone::Body, 1),
        };
        let rank = seat.rank.map(|rank| rank * sign);
        let peg = Peg { vertex: Vertex(seat.node.0), face, zone, rank, is_fused: false, seat: Some(id), twin: None };
        *self.pegs_of_seat[id][face as usize].get_or_insert_with(|| self.pegs.push(peg))
    }
}
