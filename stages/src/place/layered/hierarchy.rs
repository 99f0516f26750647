//! Cuts the edges into links, each of which stays in one channel between two layers.
//!
//! A vertex is a node, or a dummy where an edge passes through a layer. It has pins on its top and its bottom,
//! and a link joins two pins. An edge from a flank of a box turns into a lane beside the box, and so gets a pin
//! too. An edge that leaves against the flow first has a link between two pins of one row. A channel is thus a
//! circle of pins whose links are chords, and two links cross exactly if their ends alternate.
//!
//! Postcondition: each edge but the local loops has a chain of links from its source to its target.

use std::ops::Range;

use orthopipe_schemas::{Axis, EdgeId, Graph, Id, IdVec, NodeId, Side, typed_id};

use super::groups::Groups;
use super::seats::{SeatId, Seats};

typed_id!(
    /// The nodes come first, under their own numbers.
    pub(super) Vertex
);
typed_id!(pub(super) PinId);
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

/// The stretches of a face, from left to right. A pin never leaves its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Zone {
    LeftLanes,
    Body,
    /// The free pins of a side that also has pins at fixed offsets.
    Annex,
    RightLanes,
}

#[derive(Clone, Copy)]
pub(super) struct Pin {
    pub(super) vertex: Vertex,
    pub(super) face: Face,
    pub(super) zone: Zone,
    /// Pins of one zone that have a rank keep its order.
    pub(super) rank: Option<i64>,
    /// Whether all pins of its zone have one link each and may be in any order. While vertices are ordered,
    /// such pins count as one, since they can always be sorted to follow.
    pub(super) is_fused: bool,
    /// `None` on a dummy.
    pub(super) seat: Option<SeatId>,
}

pub(super) struct Hierarchy {
    pub(super) nodes: usize,
    pub(super) layers: usize,
    pub(super) layer: IdVec<Vertex, u32>,
    pub(super) pins: IdVec<PinId, Pin>,
    /// The pins of each link, in the direction of its edge.
    pub(super) links: IdVec<LinkId, [PinId; 2]>,
    /// The numbers of each edge's links.
    pub(super) chains: IdVec<EdgeId, Range<u32>>,
    /// The pins of each face, by zone and rank.
    pub(super) faces: Groups<PinId>,
    partners: Groups<PinId>,
}

impl Hierarchy {
    pub(super) fn new(graph: &Graph, seats: &Seats, layers: &IdVec<NodeId, u32>) -> Hierarchy {
        let mut builder = Builder {
            seats,
            layer: layers.iter().copied().collect(),
            pins: IdVec::default(),
            links: IdVec::default(),
            pins_of_seat: IdVec::filled([None; 2], seats.all.len()),
        };
        for (id, seat) in seats.all.entries() {
            if let Some(face) = face_of(seat.side) {
                builder.pin_of(id, face);
            }
        }
        let chains = graph.edges.ids().map(|edge| builder.chain(edge)).collect();

        let Builder { layer, pins, links, .. } = builder;
        let mut faces = Groups::new(2 * layer.len(), pins.entries().map(|(id, pin)| (pin.face.of(pin.vertex), id)));
        (0..faces.len()).for_each(|face| faces[face].sort_by_key(|&pin| (pins[pin].zone, pins[pin].rank)));
        let partners = Groups::new(pins.len(), links.iter().flat_map(|&[a, b]| [(a.index(), b), (b.index(), a)]));
        let layers = layer.iter().max().map_or(0, |&last| last as usize + 1);
        let mut hierarchy = Hierarchy { nodes: graph.nodes.len(), layers, layer, pins, links, chains, faces, partners };
        hierarchy.fuse_pins();
        hierarchy
    }

    fn fuse_pins(&mut self) {
        let mut fused = Vec::new();
        for zone in self.faces.iter().flat_map(|face| face.chunk_by(|&a, &b| self.pins[a].zone == self.pins[b].zone)) {
            let is_free = |&pin: &PinId| match *self.partners(pin) {
                [] => self.pins[pin].rank.is_none(),
                [other] => self.pins[pin].rank.is_none() && self.pins[other].vertex != self.pins[pin].vertex,
                _ => false,
            };
            if zone.iter().all(is_free) {
                fused.extend(zone);
            }
        }
        fused.into_iter().for_each(|pin: PinId| self.pins[pin].is_fused = true);
    }

    /// The pins at the other ends of the links of `pin`.
    pub(super) fn partners(&self, pin: PinId) -> &[PinId] {
        &self.partners[pin.index()]
    }

    /// The node that `vertex` stands for; `None` for a dummy.
    pub(super) fn node(&self, vertex: Vertex) -> Option<NodeId> {
        (vertex.index() < self.nodes).then_some(NodeId(vertex.0))
    }

    /// The channel that `pin` faces. Channel `n` lies just above layer `n`.
    pub(super) fn channel(&self, pin: PinId) -> usize {
        self.layer[self.pins[pin].vertex] as usize + self.pins[pin].face as usize
    }

    pub(super) fn links_by_channel(&self) -> Groups<LinkId> {
        Groups::new(self.layers + 1, self.links.entries().map(|(link, ends)| (self.channel(ends[0]), link)))
    }

    /// The upper and the lower pin of a link that crosses its channel; `None` if it stays in one row.
    pub(super) fn upper_and_lower(&self, link: LinkId) -> Option<[PinId; 2]> {
        let [a, b] = self.links[link];
        (self.pins[a].face != self.pins[b].face)
            .then(|| if self.pins[a].face == Face::Bottom { [a, b] } else { [b, a] })
    }
}

fn face_of(side: Side) -> Option<Face> {
    Face::BOTH.into_iter().find(|face| face.side() == side)
}

struct Builder<'a> {
    seats: &'a Seats,
    layer: IdVec<Vertex, u32>,
    pins: IdVec<PinId, Pin>,
    links: IdVec<LinkId, [PinId; 2]>,
    pins_of_seat: IdVec<SeatId, [Option<PinId>; 2]>,
}

impl Builder<'_> {
    fn chain(&mut self, edge: EdgeId) -> Range<u32> {
        let first = self.links.len() as u32;
        if self.seats.is_local(edge) {
            return first..first;
        }
        let ends = self.seats.ends[edge];
        let layers = ends.map(|seat| self.layer[Vertex(self.seats.all[seat].node.0)]);
        let bound_faces = ends.map(|seat| face_of(self.seats.all[seat].side));
        let [(mut pin, mut channel), (last_pin, last_channel)] = [0, 1].map(|end| {
            let face = bound_faces[end].unwrap_or(match layers[end].cmp(&layers[1 - end]) {
                std::cmp::Ordering::Less => Face::Bottom,
                std::cmp::Ordering::Greater => Face::Top,
                std::cmp::Ordering::Equal => bound_faces[1 - end].unwrap_or(Face::Bottom),
            });
            (self.pin_of(ends[end], face), layers[end] + face as u32)
        });
        while channel != last_channel {
            let (entry, next) =
                if channel < last_channel { (Face::Top, channel + 1) } else { (Face::Bottom, channel - 1) };
            let vertex = self.layer.push(channel.min(next));
            let [inlet, outlet] = [entry, entry.other()].map(|face| {
                self.pins.push(Pin { vertex, face, zone: Zone::Body, rank: None, is_fused: false, seat: None })
            });
            self.links.push([pin, inlet]);
            (pin, channel) = (outlet, next);
        }
        self.links.push([pin, last_pin]);
        first..self.links.len() as u32
    }

    fn pin_of(&mut self, id: SeatId, face: Face) -> PinId {
        let seat = self.seats.all[id];
        // Lanes nest without crossing if the seat nearest to the face has the innermost.
        let (zone, sign) = match seat.side {
            Side::West => (Zone::LeftLanes, face.side().sign()),
            Side::East => (Zone::RightLanes, -face.side().sign()),
            side if seat.offset.is_none() && self.seats.pinned[seat.node][side as usize] => (Zone::Annex, 1),
            _ => (Zone::Body, 1),
        };
        let rank = seat.rank.map(|rank| rank * sign);
        let pin = Pin { vertex: Vertex(seat.node.0), face, zone, rank, is_fused: false, seat: Some(id) };
        *self.pins_of_seat[id][face as usize].get_or_insert_with(|| self.pins.push(pin))
    }
}
