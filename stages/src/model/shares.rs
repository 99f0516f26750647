//! Gives each part of a model the rules, outlines, constraints and hints of its own elements.

use std::collections::BTreeMap;

use orthopipe_schemas::{EdgeId, Id, IdVec, LabelId, NodeId, PortId, Sequence};

use super::Model;
use crate::support::Sort;

/// The part that each element is in, and its id there.
pub(super) struct Homes {
    pub(super) nodes: IdVec<NodeId, (usize, NodeId)>,
    pub(super) edges: IdVec<EdgeId, (usize, EdgeId)>,
    pub(super) ports: IdVec<PortId, (usize, PortId)>,
    pub(super) labels: IdVec<LabelId, (usize, LabelId)>,
}

impl Model {
    pub(super) fn share_out(&self, homes: &Homes, parts: &mut [&mut Model]) {
        let (rules, outlines) = (&self.rules, &self.outlines);
        for own in parts.iter_mut().map(|part| &mut part.rules) {
            (own.keeps_boxes, own.keeps_sizes, own.gaps) = (rules.keeps_boxes, rules.keeps_sizes, rules.gaps);
        }
        share(&outlines.shapes, &homes.nodes, parts, |model| &mut model.outlines.shapes);
        share(&outlines.end_lengths, &homes.edges, parts, |model| &mut model.outlines.end_lengths);
        share(&rules.label_places, &homes.labels, parts, |model| &mut model.rules.label_places);
        share(&rules.port_standoffs, &homes.ports, parts, |model| &mut model.rules.port_standoffs);
        share(&rules.port_anchors, &homes.ports, parts, |model| &mut model.rules.port_anchors);
        for group in rules.port_groups.iter().filter(|group| !group.is_empty()) {
            let local = group.iter().map(|&port| homes.ports[port].1).collect();
            parts[homes.ports[group[0]].0].rules.port_groups.push(local);
        }
        for pair in &rules.port_pairs {
            parts[homes.ports[pair[0]].0].rules.port_pairs.push(pair.map(|port| homes.ports[port].1));
        }
        self.share_constraints(homes, parts);
        self.share_hints(homes, parts);
    }

    /// The nodes of a constraint are all in one part. Those of a sequence need not be.
    fn share_constraints(&self, homes: &Homes, parts: &mut [&mut Model]) {
        for constraint in self.constraints() {
            let Some(&first) = constraint.nodes().next() else { continue };
            parts[homes.nodes[first].0].constraints.asked.extend(constraint.renamed(|&node| Some(homes.nodes[node].1)));
        }
        for sequence in self.sequences() {
            let mut nodes: Vec<_> = sequence.nodes.iter().map(|&node| homes.nodes[node]).collect();
            nodes.order_by_key(|&(at, _)| at);
            for alike in nodes.chunk_by(|a, b| a.0 == b.0).filter(|alike| alike.len() > 1) {
                let (at, mut own) = (alike[0].0, Sequence::new(alike.iter().map(|&(_, node)| node).collect()));
                own.hub = sequence.hub.map(|hub| homes.nodes[hub]).filter(|home| home.0 == at).map(|home| home.1);
                own.is_firm = sequence.is_firm;
                parts[at].constraints.sequences.push(own);
            }
        }
        share(&self.constraints.links, &homes.edges, parts, |model| &mut model.constraints.links);
    }

    fn share_hints(&self, homes: &Homes, parts: &mut [&mut Model]) {
        for own in parts.iter_mut().map(|part| &mut part.hints) {
            (own.stability, own.is_unchanged) = (self.hints.stability, self.hints.is_unchanged);
        }
        share(&self.hints.boxes, &homes.nodes, parts, |model| &mut model.hints.boxes);
        share(&self.hints.routes, &homes.edges, parts, |model| &mut model.hints.routes);
        for (at, node) in self.hints.disturbed.iter().map(|&node| homes.nodes[node]) {
            parts[at].hints.disturbed.insert(node);
        }
    }
}

fn share<I: Id, T: Clone>(
    whole: &BTreeMap<I, T>,
    homes: &IdVec<I, (usize, I)>,
    parts: &mut [&mut Model],
    map: impl Fn(&mut Model) -> &mut BTreeMap<I, T>,
) {
    for (&id, value) in whole {
        let (at, local) = homes[id];
        map(parts[at]).insert(local, value.clone());
    }
}
