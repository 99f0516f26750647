//! Splits a graph into its connected components, each a graph of its own.

use orthopipe_schemas::{EdgeId, Graph, Id, IdVec, Label, LabelId, LabelOwner, Node, NodeId, Port, PortId};
use petgraph::unionfind::UnionFind;

/// A connected component, and the id that each of its elements has in the whole graph.
#[derive(Clone, Debug, Default)]
pub(crate) struct Component {
    pub(crate) graph: Graph,
    pub(crate) nodes: IdVec<NodeId, NodeId>,
    pub(crate) edges: IdVec<EdgeId, EdgeId>,
    pub(crate) ports: IdVec<PortId, PortId>,
    pub(crate) labels: IdVec<LabelId, LabelId>,
}

/// The components in the order of their first nodes. Elements keep their order; groups are left out.
pub(crate) fn split(graph: &Graph) -> Vec<Component> {
    let mut sets = UnionFind::<u32>::new(graph.nodes.len());
    for edge in &graph.edges {
        sets.union(edge.source.node.0, edge.target.node.0);
    }

    let mut parts: Vec<Component> = Vec::new();
    let mut part_of_root = vec![None; graph.nodes.len()];
    let mut nodes: IdVec<NodeId, (usize, NodeId)> = IdVec::default();
    for (id, node) in graph.nodes.entries() {
        let at = *part_of_root[NodeId(sets.find_mut(id.0)).index()].get_or_insert_with(|| {
            parts.push(Component::default());
            parts.len() - 1
        });
        parts[at].graph.direction = graph.direction;
        parts[at].graph.nodes.push(Node { group: None, ..*node });
        nodes.push((at, parts[at].nodes.push(id)));
    }

    let mut ports: IdVec<PortId, (usize, PortId)> = IdVec::default();
    for (id, port) in graph.ports.entries() {
        let (at, node) = nodes[port.node];
        parts[at].graph.ports.push(Port { node, ..*port });
        ports.push((at, parts[at].ports.push(id)));
    }

    let mut edges: IdVec<EdgeId, (usize, EdgeId)> = IdVec::default();
    for (id, edge) in graph.edges.entries() {
        let (at, mut local) = (nodes[edge.source.node].0, *edge);
        for end in [&mut local.source, &mut local.target] {
            end.node = nodes[end.node].1;
            end.port = end.port.map(|port| ports[port].1);
        }
        parts[at].graph.edges.push(local);
        edges.push((at, parts[at].edges.push(id)));
    }

    for (id, label) in graph.labels.entries() {
        let (at, owner) = match label.owner {
            LabelOwner::Edge(edge) => (edges[edge].0, LabelOwner::Edge(edges[edge].1)),
            LabelOwner::Port(port) => (ports[port].0, LabelOwner::Port(ports[port].1)),
            LabelOwner::Node(node) => (nodes[node].0, LabelOwner::Node(nodes[node].1)),
        };
        parts[at].graph.labels.push(Label { owner, ..*label });
        parts[at].labels.push(id);
    }
    parts
}
