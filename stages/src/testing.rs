//! Graphs for the tests of every stage.

use orthopipe_schemas::{Edge, Frame, Graph, Nesting, Node, NodeId, PX, Port, PortConstraint, Side, Size};

use crate::model::Model;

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

/// `graph` with up to a third of its nodes made frames, of groups that hold some of the later nodes. One seed in three
/// gives no group.
pub(crate) fn with_random_groups(mut graph: Graph, seed: u64) -> Model {
    let (mut random, mut frames) = (fastrand::Rng::with_seed(seed), Vec::new());
    for id in graph.nodes.ids().filter(|_| !seed.is_multiple_of(3)) {
        graph.nodes[id].group = random.choice(graph.groups.ids().collect::<Vec<_>>()).filter(|_| random.u8(..4) > 0);
        if random.u8(..4) == 0 {
            graph.groups.push(graph.nodes[id].group);
            frames.push(Frame::new(id));
        }
    }
    Model::new(graph, Nesting::new(frames))
}

/// Gives about two in three edge ends a port, often a shared one, under all four constraints.
pub(crate) fn with_random_ports(mut graph: Graph, seed: u64) -> Graph {
    use PortConstraint::*;
    let mut random = fastrand::Rng::with_seed(seed);
    for node in graph.nodes.iter_mut() {
        node.port_constraint = [Free, FixedSide, FixedOrder, FixedPos][random.usize(..4)];
    }
    for end in graph.edges.iter_mut().flat_map(|edge| [&mut edge.source, &mut edge.target]) {
        let side = Side::ALL[random.usize(..4)];
        let offset = Some(graph.nodes[end.node].size[side.axis().other()] * random.i64(1..8) / 8);
        let port = Port { node: end.node, size: Size::default(), side: Some(side), index: random.i32(-3..3), offset };
        let shared = graph.ports.ids().rev().find(|&other| graph.ports[other].node == end.node);
        end.port = match random.u8(..6) {
            0 | 1 => None,
            2 => shared,
            _ => Some(graph.ports.push(port)),
        };
    }
    graph
}
