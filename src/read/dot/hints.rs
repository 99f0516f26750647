//! The hints to `dot`'s layers: `rank`, `ordering`, `constraint`, `minlen`, `weight` and `group`.

use orthopipe_schemas::{Direction, GroupId, IdVec, Link, NodeId, Sequence};

use super::Reader;
use super::element::Element;
use super::label::Names;
use super::parser::{Attributes, Edge, SubgraphId};
use crate::read::draft::{Rank, RankSet};

/// The hints, each with the values that ask for nothing.
#[rustfmt::skip]
const HINTS: [(&str, &[&str]); 6] = [
    ("rank", &[]), ("ordering", &[]), ("constraint", &["true"]), ("minlen", &["1"]), ("weight", &["1", "1.0"]), ("group", &[]),
];

/// As in Graphviz, an edge between two nodes of one `group` is this many times as heavy.
const GROUP_WEIGHT: f64 = 100.0;

fn element(attributes: &Attributes) -> Element<'_> {
    Element { attributes, names: Names(&[]) }
}

impl Reader<'_> {
    /// `groups` holds the innermost cluster of each subgraph. All nodes and edges must have been added.
    pub(super) fn hints(&mut self, groups: &IdVec<SubgraphId, Option<GroupId>>) {
        let document = self.document;
        if self.is_compact() {
            let owners = document.subgraphs.iter().map(|subgraph| &subgraph.attributes);
            let owners = owners.chain(document.nodes.iter().map(|node| &node.attributes));
            for owner in owners.chain(document.edges.iter().map(|edge| &edge.attributes)).map(element) {
                let asked =
                    HINTS.iter().filter(|(name, idle)| owner.get(name).is_some() && !idle.contains(&owner.word(name)));
                asked.for_each(|(name, _)| self.draft.warn_unfollowed(name));
            }
            return;
        }
        self.ranks(groups);
        self.orderings();
        for (id, edge) in self.draft.edges.ids().zip(&document.edges) {
            let link = self.link(edge);
            self.draft.set_link(id, link);
        }
        // An undirected graph gets its layers when it speaks of them.
        if !self.draft.constraints.asked.is_empty() || !self.draft.constraints.sequences.is_empty() {
            self.draft.direction.get_or_insert(Direction::Down);
        }
    }

    fn ranks(&mut self, groups: &IdVec<SubgraphId, Option<GroupId>>) {
        let (subgraphs, mut sets) = (&self.document.subgraphs, Vec::new());
        for (id, subgraph) in subgraphs.entries() {
            let Some(parent) = subgraph.parent else { continue };
            // A subgraph takes over the rank that the graph has where it starts. A cluster does not.
            let Some(value) = element(&subgraph.attributes).get("rank") else { continue };
            let is_inherited = subgraphs[parent].attributes.get("rank").is_some_and(|outer| outer.at == value.at);
            let rank = match value.text.trim() {
                _ if is_inherited && groups[id] != groups[parent] => continue,
                "same" => Rank::Any,
                "min" => Rank::First,
                "source" => Rank::AloneFirst,
                "max" => Rank::Last,
                "sink" => Rank::AloneLast,
                other => {
                    self.draft.warn_of_value("rank", other);
                    continue;
                }
            };
            sets.push(RankSet { rank, scope: groups[parent], nodes: subgraph.members.iter().copied().collect() });
        }
        self.draft.add_ranks(sets);
    }

    /// That of the graph, or else of a subgraph, overrules that of a node.
    fn orderings(&mut self) {
        let document = self.document;
        let mut orderings: IdVec<NodeId, &str> =
            document.nodes.iter().map(|node| element(&node.attributes).word("ordering")).collect();
        for subgraph in document.subgraphs.iter().rev() {
            match (element(&subgraph.attributes).word("ordering"), subgraph.parent) {
                ("", _) => {}
                (word, None) => orderings.fill(word),
                (word, Some(_)) => subgraph.members.iter().for_each(|&node| orderings[node] = word),
            }
        }
        let mut fans: IdVec<NodeId, Vec<NodeId>> = IdVec::filled(Vec::new(), orderings.len());
        for &[tail, head] in document.edges.iter().map(|edge| &edge.ends).filter(|ends| ends[0] != ends[1]) {
            fans[tail].extend((orderings[tail] == "out").then_some(head));
            fans[head].extend((orderings[head] == "in").then_some(tail));
        }
        for word in orderings.iter().filter(|word| !["", "in", "out"].contains(word)) {
            self.draft.warn_of_value("ordering", word);
        }
        for (hub, nodes) in orderings.ids().zip(fans).filter(|(_, nodes)| nodes.len() > 1) {
            let mut sequence = Sequence::new(nodes);
            sequence.hub = Some(hub);
            self.draft.constraints.sequences.push(sequence);
        }
    }

    fn link(&mut self, edge: &Edge) -> Link {
        let (own, mut link) = (element(&edge.attributes), Link::default());
        let [tail, head] = edge.ends.map(|node| element(&self.document.nodes[node].attributes).word("group"));
        let whole = |number: f64| number.round().clamp(0.0, Link::MOST.into()) as u32;
        let factor = if tail == head && !tail.is_empty() { GROUP_WEIGHT } else { 1.0 };
        link.follows_flow = own.get("constraint").is_none() || own.is_true("constraint");
        link.span = whole(own.float("minlen", &mut self.draft).unwrap_or(1.0));
        link.weight = whole(own.float("weight", &mut self.draft).unwrap_or(1.0) * factor);
        link
    }
}
