//! Gives each part of a model the rules and outlines of its own elements.

use std::collections::BTreeMap;

use orthopipe_schemas::{EdgeId, Id, IdVec, LabelId, NodeId, PortId};

use super::Model;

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
            (own.keeps_boxes, own.gaps) = (rules.keeps_boxes, rules.gaps);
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
    }
}

fn share<I: Id, T: Copy>(
    whole: &BTreeMap<I, T>,
    homes: &IdVec<I, (usize, I)>,
    parts: &mut [&mut Model],
    map: impl Fn(&mut Model) -> &mut BTreeMap<I, T>,
) {
    for (&id, &value) in whole {
        let (at, local) = homes[id];
        map(parts[at]).insert(local, value);
    }
}
