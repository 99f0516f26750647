//! Merges parallel edges into bundles, which are drawn side by side like one thick edge.

use orthopipe_schemas::{Coord, EdgeId, Graph, IdVec, PX, Size, typed_id};

use super::GAP;
use super::map::{Ends, Link, Vertex};

typed_id!(
    /// All edges between two nodes, or all loops of one.
    pub(super) Bundle
);

/// A graph without parallel edges. Its vertices are numbered like the nodes.
pub(super) struct Bundles {
    pub(super) sizes: IdVec<Vertex, Size>,
    pub(super) ends: IdVec<Bundle, [Vertex; 2]>,
    pub(super) edges: IdVec<Bundle, Vec<EdgeId>>,
}

impl Bundles {
    pub(super) fn new(graph: &Graph) -> Bundles {
        let pair = |edge: EdgeId| {
            let [a, b] = graph.edges[edge].ends().map(|end| Vertex(end.node.0));
            [a.min(b), a.max(b)]
        };
        let mut sorted: Vec<EdgeId> = graph.edges.ids().collect();
        sorted.sort_by_key(|&edge| pair(edge));
        let edges: IdVec<Bundle, _> = sorted.chunk_by(|&a, &b| pair(a) == pair(b)).map(<[_]>::to_vec).collect();
        Bundles {
            sizes: graph.nodes.iter().map(|node| Size::new(node.size.width.max(PX), node.size.height.max(PX))).collect(),
            ends: edges.iter().map(|edges| pair(edges[0])).collect(),
            edges,
        }
    }

    /// The bundles as links of the same numbers.
    pub(super) fn as_links(&self) -> Ends {
        self.ends.iter().copied().collect()
    }

    pub(super) fn of_link(link: Link) -> Bundle {
        Bundle(link.0)
    }

    /// Whether `vertex` is a node, as opposed to a crossing.
    pub(super) fn is_node(&self, vertex: Vertex) -> bool {
        self.sizes.get(vertex).is_some()
    }

    pub(super) fn multiplicity(&self, bundle: Bundle) -> i64 {
        self.edges[bundle].len() as i64
    }

    /// The distance from a bundle's middle to its outermost edges.
    pub(super) fn half_width(&self, bundle: Bundle) -> Coord {
        (self.multiplicity(bundle) - 1) * GAP / 2
    }
}
