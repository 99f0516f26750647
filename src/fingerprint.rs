//! What a drawing records of its graph, since it does not show whether a box has grown for its edges or its node has
//! changed, nor which hints it has followed.

use std::collections::BTreeSet;
use std::fmt;

use orthopipe_schemas::{Annotations, Constraint, Constraints, Graph, Hash, NodeId, Outlines, Rules};
use serde::Serialize;

/// Short hashes that do not depend on the order of the elements. They are written with colons between.
#[derive(Default)]
pub(crate) struct Fingerprint {
    /// Of the room that the graph asks for.
    pub(crate) sizes: String,
    /// Of its hints for layers; empty without any.
    pub(crate) wishes: String,
    /// Of the id of each node that a constraint names.
    held: BTreeSet<String>,
}

impl Fingerprint {
    pub(crate) fn of(
        graph: &Graph,
        notes: &Annotations,
        rules: &Rules,
        outlines: &Outlines,
        constraints: &Constraints,
    ) -> Fingerprint {
        let id = |node: NodeId| &*notes.nodes[node].id;
        let nodes =
            graph.nodes.entries().map(|(node, asked)| hash(&(id(node), asked.size, outlines.shapes.get(&node))));
        let others = graph.ports.iter().map(|port| port.size).chain(graph.labels.iter().map(|label| label.size));
        let links = constraints
            .links
            .iter()
            .map(|(&edge, link)| hash(&(graph.edges[edge].ends().map(|end| id(end.node)), link)));
        let orders = constraints
            .sequences
            .iter()
            .map(|one| hash(&(Vec::from_iter(one.nodes.iter().map(|&node| id(node))), one.is_firm)));
        let held = constraints.asked.iter().chain(constraints.in_force()).flat_map(Constraint::nodes);
        Fingerprint {
            sizes: hash_of_all(nodes.chain(others.map(|size| hash(&size))).chain([hash(&rules.gaps)])),
            wishes: hash_of_all(links.chain(orders)),
            held: held.map(|&node| tag(id(node))).collect(),
        }
    }

    pub(crate) fn parse(text: &str) -> Fingerprint {
        let mut parts = text.split(':').map(String::from);
        Fingerprint {
            sizes: parts.next().unwrap_or_default(),
            wishes: parts.next().unwrap_or_default(),
            held: parts.collect(),
        }
    }

    /// Whether a constraint names the node of this `id`.
    pub(crate) fn holds(&self, id: &str) -> bool {
        !self.held.is_empty() && self.held.contains(&tag(id))
    }
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = Vec::from_iter([&self.sizes, &self.wishes].into_iter().chain(&self.held).map(String::as_str));
        out.write_str(parts.join(":").trim_end_matches(':'))
    }
}

fn hash(value: &impl Serialize) -> String {
    format!("{:.16}", Hash::of(&serde_json::to_vec(value).expect("sizes and hints are plain data")))
}

fn hash_of_all(hashes: impl Iterator<Item = String>) -> String {
    let mut hashes: Vec<String> = hashes.collect();
    hashes.sort_unstable();
    if hashes.is_empty() { String::new() } else { hash(&hashes) }
}

fn tag(id: &str) -> String {
    format!("{:.8}", Hash::of(id.as_bytes()))
}
