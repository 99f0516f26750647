//! Chooses a planar map of the core, and its outer face.
//!
//! Postcondition: each block shows a heavy face to the outside and hangs in the roomiest face that its cut
//! vertex has, so that little is nested; at each crossing the two bundles really cross.

mod flip;
mod network;

use orthopipe_schemas::{Id, IdVec};

pub(super) use self::network::Network;
use super::blocks::{Incidence, Subgraph, blocks};
use super::bundles::Bundles;
use super::crossings::{Crossings, Fenced};
use super::map::{Dart, Face, Faces, Map, Vertex};
use super::planarity;
use crate::support::Sort;

/// How much a node counts towards the weight of a face, and how much a crossing.
const NODE_WEIGHT: i64 = 10;
const CROSSING_WEIGHT: i64 = 3;

pub(super) struct Embedding {
    pub(super) network: Network,
    /// The darts of the core are attached, the others not.
    pub(super) map: Map,
    /// A dart of the outer face. Missing if the core is empty.
    pub(super) outer: Option<Dart>,
    /// Missing then too, and where there are fences.
    pub(super) main: Option<MainBlock>,
}

/// The largest block of the core, with ids of its own.
pub(super) struct MainBlock {
    pub(super) subgraph: Subgraph,
    pub(super) map: Map,
    pub(super) outer: Dart,
}

/// `daring`, from 0 to 1, is how far the outer face may be from the heaviest.
pub(super) fn embed(bundles: &Bundles, mut crossings: Crossings, daring: f64, random: &mut fastrand::Rng) -> Embedding {
    loop {
        let embedding = embed_blocks(bundles, Network::new(bundles, &crossings), daring, random);
        let Embedding { network, map, .. } = &embedding;
        // Another map than the one in which the crossings were found may let two bundles merely touch.
        let is_proper = |crossing: u32| {
            let mut darts = map.around(Vertex::new(bundles.sizes.len() + crossing as usize));
            darts.all(|dart| network.bundle(dart) == network.bundle(map.opposite(dart)))
        };
        if (0..crossings.count).all(is_proper) {
            return embedding;
        }
        crossings.retain(is_proper);
    }
}

/// The map that the crossings were found in. Its outer face is a long one outside all fences.
pub(super) fn embed_fenced(bundles: &Bundles, fenced: &Fenced, daring: f64, random: &mut fastrand::Rng) -> Embedding {
    let network = Network::new(bundles, &fenced.crossings);
    let mut map = Map::new(network.vertex_count(), network.ends.len());
    for (vertex, darts) in map.vertices().zip(&fenced.rotations) {
        darts.iter().filter(|dart| network.in_core[dart.link()]).for_each(|&dart| map.append(dart, vertex));
    }
    let faces = Faces::new(&map);
    let lengths = faces.sums(&map, |_| 1);
    let is_outside = |&dart: &Dart| {
        let bundle = network.bundle(dart);
        bundles.is_fence(bundle) && !dart.is_forward() && bundles.regions[bundles.ends[bundle][0]].is_none()
    };
    let mut outside: Vec<Face> = map.darts().filter(is_outside).map(|dart| faces.of[dart]).collect();
    outside.order();
    outside.dedup();
    let outer = outside.into_iter().max_by_key(|&face| appeal(lengths[face], daring, random));
    Embedding { outer: outer.map(|face| faces.start[face]), network, map, main: None }
}

fn appeal(weight: i64, daring: f64, random: &mut fastrand::Rng) -> i64 {
    (1024.0 * weight as f64 * (1.0 - daring * random.f64())) as i64
}

fn embed_blocks(bundles: &Bundles, network: Network, daring: f64, random: &mut fastrand::Rng) -> Embedding {
    let (vertices, ends) = (network.vertex_count(), &network.ends);
    let (parts, loads) = nested_blocks(&network);
    let mut map = Map::new(vertices, ends.len());
    let mut main = None;
    // The corner of each vertex that takes the blocks that hang on it, and how roomy it is.
    let mut homes: IdVec<Vertex, Option<(i64, Dart)>> = IdVec::filled(None, vertices);
    for (top, part) in parts {
        let weight = |&vertex: &Vertex| match bundles.is_node(vertex) {
            true => NODE_WEIGHT + (NODE_WEIGHT * NODE_WEIGHT * loads[vertex] * 3 / 5).isqrt(),
            false => CROSSING_WEIGHT,
        };
        let weights: IdVec<Vertex, i64> = part.vertices.iter().map(weight).collect();
        let hinge = main.as_ref().and(part.vertices.binary_search(&top).ok().map(Vertex::new));
        let (local, start) = embed_block(&part, &weights, hinge, daring, random);

        for vertex in local.vertices() {
            let whole = part.vertices[vertex];
            if let Some((_, mut corner)) = homes[whole] {
                for dart in local.clockwise_from(local.next(start)).map(|dart| part.whole(dart)) {
                    map.attach_after(dart, corner);
                    corner = dart;
                }
            } else {
                local.around(vertex).for_each(|dart| map.append(part.whole(dart), whole));
            }
        }
        let faces = Faces::new(&local);
        let mut rooms = faces.sums(&local, |_| 1);
        rooms[faces.of[start]] = i64::MAX;
        for dart in local.darts().filter(|&dart| Some(local.origin(dart)) != hinge) {
            let home = &mut homes[part.vertices[local.origin(dart)]];
            *home = (*home).max(Some((rooms[faces.of[dart]], part.whole(dart))));
        }
        main.get_or_insert(MainBlock { subgraph: part, map: local, outer: start });
    }
    Embedding { network, map, outer: main.as_ref().map(|main| main.subgraph.whole(main.outer)), main }
}

/// The blocks of the core with the vertices that they hang on, the largest first and each before those that
/// hang on it; and how many nodes hang on each vertex.
fn nested_blocks(network: &Network) -> (Vec<(Vertex, Subgraph)>, IdVec<Vertex, i64>) {
    let ends = &network.ends;
    let core = (0..2 * ends.len()).map(Dart::new).filter(|dart| network.in_core[dart.link()]);
    let incidence = Incidence::of_darts(network.vertex_count(), ends, core);
    let mut loads = network.loads.clone();
    let Some(largest) = blocks(&incidence, ends, network.root).into_iter().max_by_key(|block| block.links.len()) else {
        return (Vec::new(), loads);
    };
    let mut parts = Vec::new();
    for block in blocks(&incidence, ends, largest.top) {
        if !block.links.contains(&largest.links[0]) {
            let part = Subgraph::new(block.links, ends);
            let below = part.vertices.iter().filter(|&&vertex| vertex != block.top);
            loads[block.top] += below.map(|&vertex| 1 + loads[vertex]).sum::<i64>();
            parts.push((block.top, part));
        }
    }
    parts.push((largest.top, Subgraph::new(largest.links, ends)));
    parts.reverse();
    (parts, loads)
}

/// A map of the block and a dart of its outer face, which leaves `hinge` if there is one.
fn embed_block(
    block: &Subgraph,
    weights: &IdVec<Vertex, i64>,
    hinge: Option<Vertex>,
    daring: f64,
    random: &mut fastrand::Rng,
) -> (Map, Dart) {
    let mut map = planarity::embed(block.vertices.len(), &block.ends, random).expect("crossings are vertices");
    let faces = Faces::new(&map);
    let sums = faces.sums(&map, |dart| weights[map.origin(dart)]);
    let mut appeal = |face: Face| appeal(sums[face], daring, random);
    let outer = match hinge {
        Some(hinge) => map.around(hinge).max_by_key(|&dart| appeal(faces.of[dart])),
        None => faces.start.ids().max_by_key(|&face| appeal(face)).map(|face| faces.start[face]),
    };
    let outer = outer.expect("a block has a link");
    let outer = if faces.start.len() > 2 { flip::widen(&mut map, outer, weights) } else { outer };
    (map, outer)
}
