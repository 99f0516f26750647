//! The hints to ELK's layers: layer constraints, partitions and model order.

use std::collections::BTreeMap;

use orthopipe_schemas::{Constraint, Direction, NodeId, Sequence};

use super::ids;
use super::options::{choice, option, parsed, switch};
use crate::read::draft::{Draft, Rank, RankSet};
use crate::read::error::Parsed;
use crate::read::tree::Value;

/// How far the order of the file counts among the children of a node.
#[derive(Clone, Copy, Default)]
struct ModelOrder {
    of_nodes: bool,
    of_edges: bool,
    is_firm: bool,
}

/// All nodes and edges must have been added.
pub(super) fn apply(root: &Value<'_>, draft: &mut Draft) -> Parsed<()> {
    let (mut sets, mut pending) = (Vec::new(), vec![(root, ModelOrder::default())]);
    let mut targets: Vec<Vec<NodeId>> = vec![Vec::new(); draft.nodes.len()];
    draft.edges.iter().for_each(|own| targets[own.edge.source.node.0 as usize].push(own.edge.target.node));
    while let Some((parent, inherited)) = pending.pop() {
        let (order, mut children) = (inherited.with_options_of(parent, draft), Vec::new());
        for child in parent.maps("children")? {
            children.extend(draft.find(child.optional_id("id")?).map(|end| (end.node, child)));
            pending.extend((!child.maps("children")?.is_empty()).then_some((child, order)));
        }
        for &(node, child) in &children {
            let ranks = [
                ("FIRST", Rank::First),
                ("FIRST_SEPARATE", Rank::AloneFirst),
                ("LAST", Rank::Last),
                ("LAST_SEPARATE", Rank::AloneLast),
            ];
            let rank = choice(child, ids::LAYER_CONSTRAINT, draft, "NONE", &ranks);
            sets.extend(rank.map(|rank| RankSet { rank, scope: draft.nodes[node].group, nodes: vec![node] }));
        }
        partition(parent, &children, draft);
        children.retain(|(_, child)| switch(child, ids::NO_MODEL_ORDER, draft) != Some(true));
        order.apply(children.into_iter().map(|(node, _)| node).collect(), &mut targets, draft);
    }
    draft.add_ranks(sets);
    // Only ELK's layered algorithm knows these options.
    if !draft.constraints.asked.is_empty() || !draft.constraints.sequences.is_empty() {
        draft.direction.get_or_insert(Direction::Right);
    }
    Ok(())
}

fn partition(parent: &Value<'_>, children: &[(NodeId, &Value<'_>)], draft: &mut Draft) {
    let mut partitions = BTreeMap::<i64, Vec<NodeId>>::new();
    for &(node, child) in children {
        let number = parsed(child, ids::PARTITION, draft, |text| text.parse().ok());
        number.into_iter().for_each(|number| partitions.entry(number).or_default().push(node));
    }
    match switch(parent, ids::PARTITIONING, draft) {
        Some(true) => {
            let pairs = partitions.values().cloned().zip(partitions.values().skip(1).cloned());
            draft.constraints.asked.extend(pairs.map(|(before, after)| Constraint::Order {
                before,
                after,
                way: None,
                may_be_level: false,
            }));
        }
        None if !partitions.is_empty() => {
            draft.warn("as in ELK, partitions count only under `partitioning.activate`", "")
        }
        _ => {}
    }
}

impl ModelOrder {
    fn with_options_of(self, parent: &Value<'_>, draft: &mut Draft) -> ModelOrder {
        let strategies =
            [("NODES_AND_EDGES", [true, true]), ("PREFER_EDGES", [false, true]), ("PREFER_NODES", [true, false])];
        let [of_nodes, of_edges] = match option(parent, ids::MODEL_ORDER) {
            Some(_) => choice(parent, ids::MODEL_ORDER, draft, "NONE", &strategies).unwrap_or_default(),
            None => [self.of_nodes, self.of_edges],
        };
        ModelOrder { of_nodes, of_edges, is_firm: switch(parent, ids::FIRM_MODEL_ORDER, draft).unwrap_or(self.is_firm) }
    }

    /// `targets` holds, for each node, where its edges lead.
    fn apply(self, children: Vec<NodeId>, targets: &mut [Vec<NodeId>], draft: &mut Draft) {
        let sequence = |nodes, hub, is_firm| {
            let mut sequence = Sequence::new(nodes);
            (sequence.hub, sequence.is_firm) = (hub, is_firm);
            sequence
        };
        let fans = children.iter().filter(|_| self.of_edges && !self.is_firm);
        let fans = fans.map(|&hub| sequence(std::mem::take(&mut targets[hub.0 as usize]), Some(hub), false));
        let own = (self.of_nodes || self.is_firm).then(|| sequence(children.clone(), None, self.is_firm));
        draft.constraints.sequences.extend(own.into_iter().chain(fans).filter(|sequence| sequence.nodes.len() > 1));
    }
}
