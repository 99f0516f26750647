//! Merges parallel edges into bundles, which are drawn side by side like one thick edge.

use orthopipe_schemas::{Coord, EdgeId, Graph, IdVec, NodeId, PX, Size, typed_id};

use super::GAP;
use super::blocks::Incidence;
use super::map::{Ends, Link, Vertex};

typed_id!(
    /// All edges between two nodes, or all loops of one.
    pub(super) Bundle
);

/// A graph without parallel edges. Vertices near each other get close numbers, which is kind to caches.
pub(super) struct Bundles {
    pub(super) vertices: IdVec<NodeId, Vertex>,
    pub(super) sizes: IdVec<Vertex, Size>,
    pub(super) ends: IdVec<Bundle, [Vertex; 2]>,
    pub(super) edges: IdVec<Bundle, Vec<EdgeId>>,
}

impl Bundles {
    /// Precondition: the graph is connected.
    pub(super) fn new(graph: &Graph) -> Bundles {
        let vertices = breadth_first_numbers(graph);
        let mut sizes = IdVec::filled(Size::default(), graph.nodes.len());
        for (&vertex, node) in vertices.iter().zip(&graph.nodes) {
            sizes[vertex] = Size::new(node.size.width.max(PX), node.size.height.max(PX));
        }
        let pair = |edge: EdgeId| {
            let [a, b] = graph.edges[edge].ends().map(|end| vertices[end.node]);
            [a.min(b), a.max(b)]
        };
        let mut sorted: Vec<EdgeId> = graph.edges.ids().collect();
        sorted.sort_by_key(|&edge| pair(edge));
        let edges: IdVec<Bundle, _> = sorted.chunk_by(|&a, &b| pair(a) == pair(b)).map(<[_]>::to_vec).collect();
        let ends = edges.iter().map(|edges| pair(edges[0])).collect();
        Bundles { vertices, sizes, ends, edges }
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

fn breadth_first_numbers(graph: &Graph) -> IdVec<NodeId, Vertex> {
    let ends: Ends = graph.edges.iter().map(|edge| edge.ends().map(|end| Vertex(end.node.0))).collect();
    let incidence = Incidence::new(graph.nodes.len(), &ends);
    let mut order: IdVec<Vertex, Vertex> = IdVec::default();
    let mut numbers = IdVec::filled(None, graph.nodes.len());
    numbers[Vertex(0)] = Some(order.push(Vertex(0)));
    for done in numbers.ids() {
        for head in incidence.at(order[done]).iter().map(|dart| dart.head(&ends)) {
            numbers[head].get_or_insert_with(|| order.push(head));
        }
    }
    numbers.into_iter().flatten().collect()
}
