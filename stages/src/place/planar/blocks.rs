//! Adjacency lists, subgraphs and biconnected components, all without recursion.

use orthopipe_schemas::{Id, IdVec};

use super::map::{Dart, Ends, Link, Vertex};
use crate::support::{Lists, Sort};

/// The darts that leave each vertex.
pub(super) struct Incidence(Lists<Dart>);

impl Incidence {
    pub(super) fn new(vertices: usize, ends: &Ends) -> Incidence {
        Incidence::of_darts(vertices, ends, (0..2 * ends.len()).map(Dart::new))
    }

    /// Lists only `darts`, and keeps their order.
    pub(super) fn of_darts(vertices: usize, ends: &Ends, darts: impl Iterator<Item = Dart> + Clone) -> Incidence {
        Incidence(Lists::new(vertices, darts.map(|dart| (dart.origin(ends).index(), dart))))
    }

    pub(super) fn at(&self, vertex: Vertex) -> &[Dart] {
        &self.0[vertex.index()]
    }

    pub(super) fn sort_by_key(&mut self, key: impl Fn(Dart) -> i64) {
        (0..self.0.len()).for_each(|vertex| self.0[vertex].order_by_key(|&dart| key(dart)));
    }
}

/// Some links of a graph, numbered anew together with their vertices.
pub(super) struct Subgraph {
    /// The id that each vertex has in the whole graph.
    pub(super) vertices: IdVec<Vertex, Vertex>,
    /// The id that each link has in the whole graph.
    pub(super) links: IdVec<Link, Link>,
    pub(super) ends: Ends,
}

impl Subgraph {
    pub(super) fn new(links: Vec<Link>, ends: &Ends) -> Subgraph {
        let mut vertices: Vec<Vertex> = links.iter().flat_map(|&link| ends[link]).collect();
        vertices.sort_unstable();
        vertices.dedup();
        let local = |vertex| Vertex::new(vertices.partition_point(|&other| other < vertex));
        let ends = links.iter().map(|&link| ends[link].map(local)).collect();
        Subgraph { vertices: vertices.into(), links: links.into(), ends }
    }

    /// The id that `dart` has in the whole graph.
    pub(super) fn whole(&self, dart: Dart) -> Dart {
        let forward = self.links[dart.link()].dart();
        if dart.is_forward() { forward } else { forward.twin() }
    }
}

/// A biconnected component, or a bridge.
pub(super) struct Block {
    /// Its vertex nearest to the root.
    pub(super) top: Vertex,
    pub(super) links: Vec<Link>,
}

/// The blocks that `root` reaches, each after those that hang on it (Hopcroft and Tarjan). Loops are left out.
pub(super) fn blocks(incidence: &Incidence, ends: &Ends, root: Vertex) -> Vec<Block> {
    struct Visit {
        vertex: Vertex,
        seen: usize,
        low: u32,
        /// Where in `pending` the link from the parent lies.
        entry: usize,
    }
    let mut depths: IdVec<Vertex, Option<u32>> = IdVec::filled(None, incidence.0.len());
    depths[root] = Some(0);
    let mut path = vec![Visit { vertex: root, seen: 0, low: 0, entry: 0 }];
    let (mut pending, mut blocks) = (Vec::new(), Vec::new());
    while let Some(mut visit) = path.pop() {
        let depth = path.len() as u32;
        let Some(&dart) = incidence.at(visit.vertex).get(visit.seen) else {
            let Some(parent) = path.last_mut() else { break };
            parent.low = parent.low.min(visit.low);
            if visit.low + 1 >= depth {
                blocks.push(Block { top: parent.vertex, links: pending.split_off(visit.entry) });
            }
            continue;
        };
        visit.seen += 1;
        let head = dart.head(ends);
        match depths[head] {
            None => {
                depths[head] = Some(depth + 1);
                path.extend([visit, Visit { vertex: head, seen: 0, low: depth + 1, entry: pending.len() }]);
                pending.push(dart.link());
            }
            Some(above) => {
                if above < depth && pending[visit.entry] != dart.link() {
                    visit.low = visit.low.min(above);
                    pending.push(dart.link());
                }
                path.push(visit);
            }
        }
    }
    blocks
}
