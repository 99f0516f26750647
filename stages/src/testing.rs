//! Graphs for the tests of every stage.

use orthopipe_schemas::{Edge, Graph, Node, NodeId, PX, Size};

/// `nodes` boxes of 60 by 38 pixels, joined by `edges`.
pub(crate) fn graph(nodes: u32, edges: &[(u32, u32)]) -> Graph {
    Graph {
        nodes: (0..nodes).map(|_| Node::new(Size::new(60 * PX, 38 * PX))).collect(),
        edges: edges.iter().map(|&(source, target)| Edge::new(NodeId(source), NodeId(target))).collect(),
        ..Graph::default()
    }
}

/// A multigraph of up to `most_nodes` boxes of mixed sizes, as a rule with loops and several components.
pub(crate) fn random_multigraph(seed: u64, most_nodes: u32) -> Graph {
    let mut random = fastrand::Rng::with_seed(seed);
    let nodes = random.u32(1..=most_nodes);
    let edges: Vec<_> = (0..random.u32(0..=2 * nodes)).map(|_| (random.u32(..nodes), random.u32(..nodes))).collect();
    let mut graph = graph(nodes, &edges);
    for node in graph.nodes.iter_mut() {
        node.size = Size::new(random.i64(4 * PX..160 * PX), random.i64(4 * PX..80 * PX));
    }
    graph
}
