//! Names the edges and ports that the file leaves unnamed.
//!
//! Postcondition: every edge and port has an id, and no generated id equals any other id.

use std::collections::{HashMap, HashSet};

use super::Draft;

impl Draft {
    pub(super) fn generate_ids(&mut self) {
        let mut taken: HashSet<String> = std::mem::take(&mut self.edge_ids);
        taken.extend(std::mem::take(&mut self.ends).into_keys());
        let mut attempts: HashMap<String, usize> = HashMap::new();
        let mut unique = |stem: String| {
            let mut id = stem.clone();
            while !taken.insert(id.clone()) {
                id = format!("{stem}_{}", attempts.entry(stem.clone()).and_modify(|count| *count += 1).or_insert(2));
            }
            id
        };
        for (index, edge) in self.edges.iter_mut().enumerate().filter(|(_, edge)| edge.notes.id.is_empty()) {
            edge.notes.id = unique(format!("e{index}"));
        }
        for port in self.ports.iter_mut().filter(|port| port.notes.id.is_empty()) {
            port.notes.id = unique(format!("{}.{}", self.nodes[port.node].notes.id, port.name));
        }
    }
}
