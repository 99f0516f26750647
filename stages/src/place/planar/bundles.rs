//! Merges parallel edges into bundles, which are drawn side by side like one thick edge.

use orthopipe_schemas::{Coord, EdgeId, Graph, IdVec, NodeId, PX, Size, typed_id};

use super::GAP;
use super::blocks::Incidence;
use super::map::{Ends, Link, Vertex};
use crate::support::Sort;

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
    /// The frames that edges cross, each before those inside it.
    pub(super) fences: Vec<Fence>,
    /// For each vertex, the position in `fences` of the innermost one round it. Empty without fences.
    pub(super) regions: IdVec<Vertex, Option<usize>>,
    /// Whether each vertex is the post of a fence. Likewise.
    is_post: IdVec<Vertex, bool>,
}

/// A frame as a loop at a *post* in one of its corners. The loop turns right three times, and edges may cross it.
#[derive(Clone, Copy)]
pub(super) struct Fence<Id = Vertex> {
    pub(super) post: Id,
    /// A leaf that hangs on the post, inside.
    pub(super) cargo: Id,
}

impl Bundles {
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
        sorted.order_by_key(|&edge| pair(edge));
        let edges: IdVec<Bundle, _> = sorted.chunk_by(|&a, &b| pair(a) == pair(b)).map(<[_]>::to_vec).collect();
        let ends = edges.iter().map(|edges| pair(edges[0])).collect();
        let (fences, regions, is_post) = Default::default();
        Bundles { vertices, sizes, ends, edges, fences, regions, is_post }
    }

    /// The graph has the loop and the leaf of each fence.
    pub(super) fn fenced(graph: &Graph, fences: &[Fence<NodeId>], regions: &IdVec<NodeId, Option<usize>>) -> Bundles {
        let mut bundles = Bundles::new(graph);
        (bundles.regions, bundles.is_post) = (IdVec::filled(None, regions.len()), IdVec::filled(false, regions.len()));
        regions.entries().for_each(|(node, &region)| bundles.regions[bundles.vertices[node]] = region);
        for fence in fences {
            let [post, cargo] = [fence.post, fence.cargo].map(|node| bundles.vertices[node]);
            bundles.fences.push(Fence { post, cargo });
            bundles.is_post[post] = true;
        }
        bundles
    }

    pub(super) fn is_post(&self, vertex: Vertex) -> bool {
        self.is_post.get(vertex) == Some(&true)
    }

    /// Whether `bundle` is the loop of a fence.
    pub(super) fn is_fence(&self, bundle: Bundle) -> bool {
        self.ends[bundle].iter().all(|&end| self.is_post(end))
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
    let mut roots = numbers.ids();
    for done in numbers.ids() {
        if let Some(root) = (order.get(done).is_none()).then(|| roots.find(|&root| numbers[root].is_none())).flatten() {
            numbers[root] = Some(order.push(root));
        }
        for head in incidence.at(order[done]).iter().map(|dart| dart.head(&ends)) {
            numbers[head].get_or_insert_with(|| order.push(head));
        }
    }
    numbers.into_iter().flatten().collect()
}
