//! A short hash of the room that a graph asks for. Drawings record it, since a box that has grown for its edges does not
//! show whether its node has changed.

use orthopipe_schemas::{Annotations, Graph, Hash, Outlines, Rules};

/// It does not depend on the order of the elements.
pub(crate) fn of_sizes(graph: &Graph, notes: &Annotations, rules: &Rules, outlines: &Outlines) -> String {
    let nodes = graph.nodes.entries().map(|(id, node)| (&notes.nodes[id].id, node.size, outlines.shapes.get(&id)));
    let mut nodes: Vec<_> = nodes.collect();
    nodes.sort_by_key(|&(id, ..)| id);
    let others = graph.ports.iter().map(|port| port.size).chain(graph.labels.iter().map(|label| label.size));
    let mut others: Vec<_> = others.map(|size| [size.width, size.height]).collect();
    others.sort_unstable();
    let text = serde_json::to_vec(&(nodes, others, rules.gaps)).expect("sizes are plain data");
    format!("{:.16}", Hash::of(&text))
}
