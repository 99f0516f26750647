//! Finds the elements of a graph again in its rewritten form, by the ids of the annotations.

use std::collections::{BTreeMap, BTreeSet};

use crate::{Annotations, EdgeId, Graph, GroupId, Id, IdVec, LabelId, LabelOwner, NodeId, PortId};

/// For each old number the new one, unless the element is gone.
pub(super) type Numbers<I> = IdVec<I, Option<I>>;

pub(crate) struct Renumbering {
    pub(super) nodes: Numbers<NodeId>,
    pub(super) edges: Numbers<EdgeId>,
    pub(super) ports: Numbers<PortId>,
    pub(super) labels: Numbers<LabelId>,
    pub(super) groups: Numbers<GroupId>,
    /// Whether the graph is as it was.
    pub(super) is_identity: bool,
    /// The edges whose source and target have changed places, together with their arrows, by old number.
    turned: BTreeSet<EdgeId>,
    owners: IdVec<LabelId, LabelOwner>,
}

impl Renumbering {
    /// Each graph must fit its annotations.
    pub(crate) fn between(before: (&Graph, &Annotations), after: (&Graph, &Annotations)) -> Renumbering {
        let ((old_graph, old), (new_graph, new)) = (before, after);
        let nodes = by_name(&old.nodes, &new.nodes, |node| &node.id);
        let edges = by_name(&old.edges, &new.edges, |edge| &edge.id);
        let ports = by_name(&old.ports, &new.ports, |port| &port.id);
        let groups = by_name(&old.groups, &new.groups, |group| &group.id);
        let is_turned = |was: EdgeId, is: EdgeId| {
            let ends = old_graph.edges[was].ends().map(|end| nodes[end.node]);
            let (was, now, notes) = (&old.edges[was], new_graph.edges[is], &new.edges[is]);
            !now.is_loop()
                && ends == [Some(now.target.node), Some(now.source.node)]
                && (was.source_arrow, was.target_arrow) == (notes.target_arrow, notes.source_arrow)
        };
        let turned = edges.ids().filter(|&was| edges[was].is_some_and(|is| is_turned(was, is))).collect();

        // Labels have no ids. Those of one owner are matched in their order.
        let mut unclaimed = BTreeMap::<_, Vec<_>>::new();
        new_graph.labels.entries().rev().for_each(|(id, label)| unclaimed.entry(label.owner).or_default().push(id));
        let owners: IdVec<_, _> = old_graph.labels.iter().map(|label| label.owner).collect();
        let labels = owners.iter().map(|&owner| {
            let owner = match owner {
                LabelOwner::Node(node) => LabelOwner::Node(nodes[node]?),
                LabelOwner::Edge(edge) => LabelOwner::Edge(edges[edge]?),
                LabelOwner::Port(port) => LabelOwner::Port(ports[port]?),
            };
            unclaimed.get_mut(&owner)?.pop()
        });
        Renumbering {
            labels: labels.collect(),
            nodes,
            edges,
            ports,
            groups,
            is_identity: old_graph == new_graph,
            turned,
            owners,
        }
    }

    pub(super) fn is_on_turned_edge(&self, label: LabelId) -> bool {
        matches!(self.owners[label], LabelOwner::Edge(edge) if self.turned.contains(&edge))
    }

    /// Renumbers what is said of the source and the target of edges.
    pub(super) fn of_ends<T: Clone>(&self, entries: &BTreeMap<EdgeId, [T; 2]>) -> BTreeMap<EdgeId, [T; 2]> {
        let moved = entries.iter().filter_map(|(&edge, ends)| {
            let mut ends = ends.clone();
            ends.rotate_left(usize::from(self.turned.contains(&edge)));
            Some((self.edges[edge]?, ends))
        });
        moved.collect()
    }
}

/// In a list of unchanged length, an element whose name has given way to a wholly new one was only renamed.
fn by_name<I: Id, T>(old: &IdVec<I, T>, new: &IdVec<I, T>, name: fn(&T) -> &String) -> Numbers<I> {
    let old_names: BTreeSet<_> = old.iter().map(name).collect();
    let numbers: BTreeMap<_, _> = new.entries().map(|(id, item)| (name(item), id)).collect();
    let find = |(id, item): (I, &T)| {
        let successor = new.get(id).map(name);
        let is_renamed = old.len() == new.len() && successor.is_some_and(|other| !old_names.contains(other));
        match numbers.get(name(item)) {
            _ if successor == Some(name(item)) => Some(id),
            Some(&found) => Some(found),
            None => is_renamed.then_some(id),
        }
    };
    old.entries().map(find).collect()
}
