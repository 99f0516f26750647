//! Merges the edges that share a source or a target, by giving them one port.
//!
//! No false connection can be read: the edges of a trunk all point the same way, and none is in two trunks.

use std::collections::BTreeMap;

use orthopipe_schemas::{EdgeId, IdVec, LabelOwner, LabelPlace, NodeId, PortConstraint};

use super::{Draft, EdgeDraft, PortDraft, Role};
use crate::read::error::Parsed;

impl Draft {
    pub(super) fn merge_edges(&mut self) -> Parsed<()> {
        if !self.merges_edges && !self.options.merge_edges {
            return Ok(());
        }
        let mut fans = self.fans();
        if fans.is_empty() && !self.edges.is_empty() && !self.edges.iter().any(points_one_way) {
            self.warn("edges are not merged: without an arrowhead at one end, two would read as one", "");
        }
        fans.sort_by_key(|(_, _, edges)| std::cmp::Reverse(edges.len()));
        let mut is_merged = IdVec::filled(false, self.edges.len());
        for (node, which, mut edges) in fans {
            edges.retain(|&edge| !is_merged[edge]);
            if edges.len() < 2 {
                continue;
            }
            let port = self.add_port(PortDraft::new(node, ["out", "in"][which]), self.nodes[node].at)?;
            for id in edges {
                let edge = &mut self.edges[id].edge;
                [&mut edge.source, &mut edge.target][which].port = Some(port);
                is_merged[id] = true;
            }
        }
        Ok(())
    }

    /// The edges that look alike and could share their source (0) or their target (1) at a node.
    fn fans(&self) -> Vec<(NodeId, usize, Vec<EdgeId>)> {
        let mut has_label = IdVec::filled([false; 2], self.edges.len());
        for (owner, label) in &self.labels {
            if let (&LabelOwner::Edge(edge), Some(place)) = (owner, label.place) {
                has_label[edge][usize::from(place == LabelPlace::Target)] = true;
            }
        }
        let mut fans = BTreeMap::<_, Vec<Vec<EdgeId>>>::new();
        for (id, draft) in self.edges.entries().filter(|(_, draft)| points_one_way(draft) && !draft.edge.is_loop()) {
            for (which, end) in draft.edge.ends().into_iter().enumerate() {
                let node = &self.nodes[end.node];
                let is_open = node.role == Role::Plain && node.constraint < Some(PortConstraint::FixedOrder);
                if is_open && end.port.is_none() && !has_label[id][which] {
                    let kinds = fans.entry((end.node, which)).or_default();
                    match kinds.iter_mut().find(|kind| look_alike(&self.edges[kind[0]], draft)) {
                        Some(kind) => kind.push(id),
                        None => kinds.push(vec![id]),
                    }
                }
            }
        }
        let fans =
            fans.into_iter().flat_map(|((node, which), kinds)| kinds.into_iter().map(move |kind| (node, which, kind)));
        fans.collect()
    }
}

fn points_one_way(edge: &EdgeDraft) -> bool {
    edge.notes.source_arrow != edge.notes.target_arrow
}

fn look_alike(a: &EdgeDraft, b: &EdgeDraft) -> bool {
    let [first, second] = [a, b].map(|edge| {
        let style = &edge.notes.style;
        (edge.notes.target_arrow, &edge.heads, &style.stroke, style.line, style.line_width)
    });
    first == second
}
