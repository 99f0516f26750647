//! The planar graph that has a vertex at each crossing, split into its core and the trees that hang on it.

use orthopipe_schemas::{Id, IdVec};

use crate::place::planar::blocks::Incidence;
use crate::place::planar::bundles::{Bundle, Bundles};
use crate::place::planar::crossings::Crossings;
use crate::place::planar::map::{Dart, Ends, Link, Vertex};
use crate::support::Sort;

pub(in crate::place::planar) struct Network {
    /// The links of each bundle follow each other, and point along it.
    pub ends: Ends,
    pub owners: IdVec<Link, Bundle>,
    /// Whether a link is neither a loop nor part of a hanging tree.
    pub in_core: IdVec<Link, bool>,
    /// The darts from each vertex into its hanging trees, heaviest first, and then its loops.
    pub branches: Incidence,
    /// The number of nodes in the trees that hang on each vertex.
    pub loads: IdVec<Vertex, i64>,
    /// A vertex of the core or, if the graph is a tree, its centre.
    pub root: Vertex,
}

impl Network {
    pub(super) fn new(bundles: &Bundles, crossings: &Crossings) -> Network {
        let nodes = bundles.sizes.len();
        let vertices = nodes + crossings.count as usize;
        let (mut ends, mut owners) = (Ends::default(), IdVec::default());
        for (bundle, &[mut from, target]) in bundles.ends.entries() {
            for to in crossings.along[bundle].iter().map(|&at| Vertex::new(nodes + at as usize)).chain([target]) {
                ends.push([std::mem::replace(&mut from, to), to]);
                owners.push(bundle);
            }
        }

        let mut in_core: IdVec<Link, bool> = ends.iter().map(|&[a, b]| a != b || bundles.is_post(a)).collect();
        let loops: Vec<Dart> = ends.ids().filter(|&link| !in_core[link]).map(Link::dart).collect();
        let incidence = Incidence::new(vertices, &ends);
        let mut loads: IdVec<Vertex, i64> = IdVec::filled(0, vertices);
        let degree = |vertex| incidence.at(vertex).iter().filter(|dart| in_core[dart.link()]).count();
        let mut degrees: IdVec<Vertex, usize> = loads.ids().map(degree).collect();
        let mut leaves: Vec<Vertex> = loads.ids().filter(|&vertex| degrees[vertex] == 1).collect();
        let mut branches = Vec::new();
        let mut root = Vertex(0);
        let mut done = 0;
        while let Some(&leaf) = leaves.get(done) {
            done += 1;
            let Some(&dart) = incidence.at(leaf).iter().find(|dart| in_core[dart.link()]) else { break };
            // A tree may later go to any corner of its root, which at a fence could be on the wrong side.
            if !bundles.is_node(dart.head(&ends)) || bundles.is_post(dart.head(&ends)) {
                continue;
            }
            root = dart.head(&ends);
            in_core[dart.link()] = false;
            branches.push(dart.twin());
            loads[root] += loads[leaf] + 1;
            degrees[root] -= 1;
            leaves.extend((degrees[root] == 1).then_some(root));
        }
        let root = ends.ids().find(|&link| in_core[link]).map_or(root, |link| ends[link][0]);
        branches.order_by_key(|dart| -loads[dart.head(&ends)]);
        let branches = Incidence::of_darts(vertices, &ends, branches.iter().chain(&loops).copied());
        Network { ends, owners, in_core, branches, loads, root }
    }

    pub(in crate::place::planar) fn vertex_count(&self) -> usize {
        self.loads.len()
    }

    pub(in crate::place::planar) fn bundle(&self, dart: Dart) -> Bundle {
        self.owners[dart.link()]
    }
}
