//! An order of the vertices in each layer and of the pegs on each face, and the crossings that follow from it.

use orthopipe_schemas::IdVec;

use super::hierarchy::{Face, Hierarchy, PegId, Vertex};
use crate::support::Tally;
use crate::support::{Lists, Sort};

#[derive(Clone)]
pub(super) struct Arrangement {
    pub(super) layers: Lists<Vertex>,
    pub(super) faces: Lists<PegId>,
    /// Grows from left to right along each row of pegs. Fused pegs share a position.
    pub(super) position: IdVec<PegId, u32>,
}

impl Arrangement {
    /// Each layer has its vertices in the order of `vertices`, which lists them all.
    pub(super) fn new(hierarchy: &Hierarchy, vertices: &[Vertex]) -> Arrangement {
        let entries = vertices.iter().map(|&vertex| (hierarchy.layer[vertex] as usize, vertex));
        let mut arrangement = Arrangement {
            layers: Lists::new(hierarchy.layers, entries),
            faces: hierarchy.faces.clone(),
            position: IdVec::filled(0, hierarchy.pegs.len()),
        };
        (0..hierarchy.layers).for_each(|layer| arrangement.renumber(hierarchy, layer));
        arrangement
    }

    pub(super) fn pegs(&self, vertex: Vertex, face: Face) -> &[PegId] {
        &self.faces[face.of(vertex)]
    }

    /// Brings the positions up to date after a change in `layer`.
    pub(super) fn renumber(&mut self, hierarchy: &Hierarchy, layer: usize) {
        for face in Face::BOTH {
            let mut position = 0;
            for &vertex in &self.layers[layer] {
                let mut fused_zone = None;
                for &id in &self.faces[face.of(vertex)] {
                    let peg = &hierarchy.pegs[id];
                    position += u32::from(fused_zone != Some(peg.zone));
                    fused_zone = peg.is_fused.then_some(peg.zone);
                    self.position[id] = position;
                }
            }
        }
    }

    /// Puts `row`, neighbours on one face that are not fused, into the `order` of their places in it.
    pub(super) fn permute(&mut self, hierarchy: &Hierarchy, row: &[PegId], order: &[u32]) {
        let Some(&first) = row.first() else { return };
        let (face, position) = (hierarchy.pegs[first].face.of(hierarchy.pegs[first].vertex), self.position[first]);
        let places = self.faces[face].iter_mut().skip_while(|peg| **peg != first);
        for ((place, &item), position) in places.zip(order).zip(position..) {
            *place = row[item as usize];
            self.position[*place] = position;
        }
    }

    /// The pegs on one face of a whole layer; none if there is no such layer.
    fn row(&self, layer: usize, face: Face) -> impl DoubleEndedIterator<Item = PegId> {
        let vertices = if layer < self.layers.len() { &self.layers[layer] } else { &[] };
        vertices.iter().flat_map(move |&vertex| self.pegs(vertex, face)).copied()
    }

    /// The pairs of links that cross. Links with a common peg do not.
    pub(super) fn crossings(&self, hierarchy: &Hierarchy) -> u64 {
        let mut chords: Vec<[usize; 2]> = Vec::new();
        let mut crossings = 0;
        for channel in 0..=hierarchy.layers {
            let (upper, lower) = (|| self.row(channel.wrapping_sub(1), Face::Bottom), || self.row(channel, Face::Top));
            let last = |peg: Option<PegId>| peg.map_or(0, |peg| self.position[peg] as usize);
            let circumference = last(upper().next_back()) + last(lower().next_back()) + 1;
            let on_circle = |peg: PegId| match hierarchy.pegs[peg].face {
                Face::Bottom => self.position[peg] as usize,
                Face::Top => circumference - self.position[peg] as usize,
            };
            chords.clear();
            for peg in upper().chain(lower().rev()) {
                let ends = hierarchy.partners(peg).iter().map(|&other| [on_circle(peg), on_circle(other)]);
                chords.extend(ends.filter(|[start, end]| start < end));
            }
            let mut ends = Tally::new(circumference);
            for fan in chords.chunk_by(|a, b| a[0] == b[0]) {
                let closed = ends.before(fan[0][0] + 1);
                crossings += fan.iter().map(|&[_, end]| ends.before(end) - closed).sum::<i64>();
                fan.iter().for_each(|&[_, end]| ends.add(end, 1));
            }
        }
        crossings as u64
    }

    /// Sorts the fused pegs so that the links of a zone do not cross, and gives each a position of its own.
    pub(super) fn unfuse(&mut self, hierarchy: &Hierarchy) {
        let pegs = &hierarchy.pegs;
        let position = &self.position;
        let key = |&peg: &PegId| {
            let Some(&other) = hierarchy.partners(peg).first() else { return (1, 0, 0) };
            let (there, link) = (i64::from(position[other]), i64::from(peg.min(other).0));
            match (pegs[other].face == pegs[peg].face, position[other] < position[peg]) {
                (false, _) => (1, there, link),
                (true, true) => (0, -there, -link),
                (true, false) => (2, -there, link),
            }
        };
        for face in 0..self.faces.len() {
            for zone in self.faces[face].chunk_by_mut(|&a, &b| position[a] == position[b]) {
                zone.order_by_key(key);
            }
        }
        for (layer, face) in (0..hierarchy.layers).flat_map(|layer| Face::BOTH.map(|face| (layer, face))) {
            let row: Vec<PegId> = self.row(layer, face).collect();
            row.into_iter().zip(1..).for_each(|(peg, position)| self.position[peg] = position);
        }
    }
}
