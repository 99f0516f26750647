//! yEd's groups and OGDF's clusters.

use std::collections::HashMap;

use orthopipe_schemas::{GroupId, NodeId};

use crate::read::draft::{Draft, Role};
use crate::read::error::Parsed;
use crate::read::limits;
use crate::read::tree::Value;

/// yEd marks a group node with `isGroup`, and its members with `gid`.
pub(super) fn add_groups(draft: &mut Draft, nodes: &[(NodeId, &Value<'_>)]) -> Parsed<()> {
    let mut groups: HashMap<NodeId, GroupId> = HashMap::new();
    for &(node, _) in nodes {
        if draft.nodes[node].role == Role::Container {
            groups.insert(node, draft.add_group_framed_by(node));
        }
    }
    for (node, element) in nodes.iter().filter(|_| !groups.is_empty()) {
        let Some(gid) = element.get("gid") else { continue };
        let id = gid.id()?;
        let group = draft.find(id).and_then(|end| groups.get(&end.node)).copied();
        let Some(group) = group else {
            draft.warn("a `gid` that names no group is ignored", id);
            continue;
        };
        draft.nodes[*node].group = Some(group);
        let Some(&inner) = groups.get(node) else { continue };
        draft.groups[inner].parent = Some(group);
        // A cycle counts as endless nesting.
        let mut outwards = (1..).zip(std::iter::successors(Some(group), |&outer| draft.groups[outer].parent));
        outwards.try_for_each(|(depth, _)| limits::nesting(depth, gid.at))?;
    }
    Ok(())
}

/// OGDF lists the vertices of each cluster, and the clusters inside it.
pub(super) fn add_clusters(draft: &mut Draft, cluster: &Value<'_>, group: Option<GroupId>) -> Parsed<()> {
    for vertex in cluster.all("vertex").filter(|_| group.is_some()) {
        let id = vertex.id()?;
        let member = draft.find(id.trim_start_matches('v')).map_or_else(|| draft.end(id, vertex.at), Ok)?;
        if draft.nodes[member.node].role != Role::Container {
            draft.nodes[member.node].group = group;
        }
    }
    cluster.all("cluster").try_for_each(|inner| {
        let id = format!("cluster{}", inner.optional_id("id")?);
        let added = draft.add_group(group, &id, inner.text("label").unwrap_or_default());
        add_clusters(draft, inner, Some(added))
    })
}
