//! Shrinks a block to the part that decides its crossings, by merging links in series and in parallel.
//!
//! Postcondition: the kernel has no parallel wires and no node of degree two, and a tangle of it expands to a
//! drawing of the block with as many crossings as the tangle costs.

use std::collections::{BTreeMap, HashMap};

use orthopipe_schemas::{Id, IdVec, typed_id};

use super::tangle::{Tangle, Wire, Wiring};
use crate::place::planar::blocks::Subgraph;
use crate::place::planar::bundles::{Bundle, Bundles};
use crate::place::planar::map::{Ends, Link, Vertex};

typed_id!(
    /// A series-parallel piece of the block between two vertices.
    PieceId
);

#[derive(Clone, Copy)]
enum Parts {
    Single(Bundle),
    /// The first part has the piece's first end.
    Series([PieceId; 2]),
    Parallel([PieceId; 2]),
}

#[derive(Clone, Copy)]
struct Piece {
    parts: Parts,
    ends: [Vertex; 2],
    /// The fewest edges that a line across it crosses.
    weight: u32,
    /// The number of places in a row at which such a line can pass.
    places: u32,
}

pub(super) struct Kernel {
    pub(super) nodes: usize,
    pub(super) wires: IdVec<Wire, Wiring>,
    pieces: IdVec<PieceId, Piece>,
    piece_of: IdVec<Wire, PieceId>,
}

/// A bundle in a piece, and whether it runs against the piece.
type Strand = (Bundle, bool);

impl Kernel {
    /// Precondition: the block is not planar, and its links are numbered like the bundles.
    pub(super) fn new(block: &Subgraph, bundles: &Bundles) -> Kernel {
        let mut pieces: IdVec<PieceId, Piece> = IdVec::default();
        let mut at: IdVec<Vertex, BTreeMap<Vertex, PieceId>> = IdVec::filled(BTreeMap::new(), block.vertices.len());
        for (link, &[a, b]) in block.ends.entries() {
            let bundle = Bundles::of_link(block.links[link]);
            let weight = bundles.multiplicity(bundle) as u32;
            let piece = pieces.push(Piece { parts: Parts::Single(bundle), ends: [a, b], weight, places: 1 });
            at[a].insert(b, piece);
            at[b].insert(a, piece);
        }
        let mut pending: Vec<Vertex> = at.ids().collect();
        while let Some(middle) = pending.pop() {
            if at[middle].len() != 2 {
                continue;
            }
            let (Some((a, first)), Some((b, second))) = (at[middle].pop_first(), at[middle].pop_first()) else {
                continue;
            };
            let weight = pieces[first].weight.min(pieces[second].weight);
            let places = [first, second].iter().map(|&part| pieces[part].places_at(weight)).sum();
            let mut piece = pieces.push(Piece { parts: Parts::Series([first, second]), ends: [a, b], weight, places });
            if let Some(&beside) = at[a].get(&b) {
                let (parts, weight) = (Parts::Parallel([beside, piece]), weight + pieces[beside].weight);
                piece = pieces.push(Piece { parts, ends: [a, b], weight, places: 1 });
                pending.extend([a, b]);
            }
            for (end, other) in [(a, b), (b, a)] {
                at[end].remove(&middle);
                at[end].insert(other, piece);
            }
        }

        let once = at.entries().flat_map(|(node, pieces)| pieces.range(node..).map(|(_, &piece)| piece));
        let piece_of: IdVec<Wire, PieceId> = once.collect();
        let ends: Ends = piece_of.iter().map(|&piece| pieces[piece].ends).collect();
        let compact = Subgraph::new(ends.ids().collect(), &ends);
        let wiring =
            |(wire, &piece): (Wire, _)| Wiring { ends: compact.ends[Link(wire.0)], weight: pieces[piece].weight };
        Kernel { nodes: compact.vertices.len(), wires: piece_of.entries().map(wiring).collect(), pieces, piece_of }
    }

    /// Adds the crossings of `tangle` to the lists of the bundles, numbering them from `count` on.
    pub(super) fn expand(&self, tangle: &Tangle, count: &mut u32, lists: &mut IdVec<Bundle, Vec<u32>>) {
        // For each wire its crossings in order, by the dart that leaves each along the wire.
        let along = |wire: Wire| {
            let dart = tangle.find(wire);
            let darts: Vec<_> = tangle.crossings_ahead(dart).collect();
            if tangle.map.origin(dart) == self.wires[wire].ends[0] {
                return darts;
            }
            darts.into_iter().rev().map(|dart| tangle.map.opposite(dart)).collect()
        };
        let routes: IdVec<Wire, Vec<_>> = self.wires.ids().map(along).collect();
        let mut strands = HashMap::new();
        for (wire, route) in routes.entries() {
            for (index, &dart) in route.iter().enumerate() {
                strands.insert(dart, self.strands(wire, (index as f64 + 0.5) / route.len() as f64));
            }
        }
        let mut firsts = vec![None; tangle.crossing_count()];
        let mut reversed = Vec::new();
        for &dart in routes.iter().flatten() {
            // Seen along `dart`, the strands of a wire that heads to the right come in reverse order.
            let heads_right = strands.contains_key(&tangle.map.next(dart));
            let other = if heads_right { tangle.map.next(dart) } else { tangle.map.previous(dart) };
            let (own, crossed) = (&strands[&dart], strands[&other].len() as u32);
            let first = *firsts[tangle.map.origin(dart).index() - self.nodes].get_or_insert_with(|| {
                *count += own.len() as u32 * crossed;
                *count - own.len() as u32 * crossed
            });
            for (row, &(bundle, is_reversed)) in (0..).zip(own) {
                reversed.extend((is_reversed && lists[bundle].is_empty()).then_some(bundle));
                let columns = (0..crossed).map(|column| if heads_right { crossed - 1 - column } else { column });
                let cell = |column| if heads_right { row * crossed + column } else { column * own.len() as u32 + row };
                lists[bundle].extend(columns.map(|column| first + cell(column)));
            }
        }
        reversed.into_iter().for_each(|bundle| lists[bundle].reverse());
    }

    /// The bundles that a cheapest line across `wire` meets, from left to right, `share` of the way along it.
    fn strands(&self, wire: Wire, share: f64) -> Vec<Strand> {
        let root = self.piece_of[wire];
        let (mut strands, mut pending) = (Vec::new(), vec![(root, self.pieces[root].ends[0], share)]);
        while let Some((piece, from, share)) = pending.pop() {
            let Piece { parts, ends, weight, places } = self.pieces[piece];
            match parts {
                Parts::Single(bundle) => strands.push((bundle, from != ends[0])),
                Parts::Parallel(parts) => pending.extend(parts.map(|part| (part, from, share))),
                Parts::Series([first, second]) => {
                    let [near, far] = if from == ends[0] { [first, second] } else { [second, first] };
                    let near_share = f64::from(self.pieces[near].places_at(weight)) / f64::from(places);
                    let [a, b] = self.pieces[near].ends;
                    pending.push(if share < near_share || near_share == 1.0 {
                        (near, from, share / near_share)
                    } else {
                        (far, if a == from { b } else { a }, (share - near_share) / (1.0 - near_share))
                    });
                }
            }
        }
        strands
    }
}

impl Piece {
    fn places_at(&self, weight: u32) -> u32 {
        if self.weight == weight { self.places } else { 0 }
    }
}
