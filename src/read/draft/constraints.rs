//! What the file says of where its nodes go: pins, ranks, and the spans and weights of edges.

use std::collections::{BTreeMap, BTreeSet};

use orthopipe_schemas::{Constraint, Constraints, EdgeId, GroupId, IdVec, Link, NodeId, Rect};

use super::{Draft, Role};

/// What holds for the nodes of one rank besides.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::read) enum Rank {
    Any,
    /// No other node comes before it.
    First,
    /// All other nodes come behind it.
    AloneFirst,
    Last,
    AloneLast,
}

/// Nodes that share a layer. `scope` is the group among whose nodes they are first or last.
pub(in crate::read) struct RankSet {
    pub(in crate::read) rank: Rank,
    pub(in crate::read) scope: Option<GroupId>,
    pub(in crate::read) nodes: Vec<NodeId>,
}

impl Draft {
    pub(in crate::read) fn set_link(&mut self, edge: EdgeId, link: Link) {
        self.constraints.links.extend((link != Link::default()).then_some((edge, link)));
    }

    /// All nodes must have been added. Sets that are first, or last, in one scope are one rank.
    pub(in crate::read) fn add_ranks(&mut self, sets: Vec<RankSet>) {
        let (levels, ends): (Vec<_>, Vec<_>) = sets.into_iter().partition(|set| set.rank == Rank::Any);
        let mut outermost = BTreeMap::<_, BTreeSet<NodeId>>::new();
        ends.into_iter().for_each(|set| outermost.entry((set.scope, set.rank)).or_default().extend(set.nodes));
        for nodes in outermost.values_mut() {
            while let Some(mates) = levels.iter().find(|level| level.is_partly_in(nodes)) {
                nodes.extend(&mates.nodes);
            }
        }
        let level = |nodes: Vec<NodeId>| Constraint::Level { nodes, way: None };
        let mut asked: Vec<Constraint> = levels.into_iter().map(|set| level(set.nodes)).collect();
        for (&(scope, rank), nodes) in &outermost {
            let further_out = match rank {
                Rank::First => outermost.get(&(scope, Rank::AloneFirst)),
                Rank::Last => outermost.get(&(scope, Rank::AloneLast)),
                _ => None,
            };
            let is_own = |node: NodeId| nodes.contains(&node) || further_out.is_some_and(|alone| alone.contains(&node));
            let is_other = |&node: &NodeId| {
                let mut groups = self.outwards(self.nodes[node].group);
                let is_in_scope =
                    scope.is_none_or(|scope| self.outwards(self.nodes[node].group).any(|group| group == scope));
                let is_held = groups.any(|group| !self.options.flatten && self.groups[group].frame.is_some_and(is_own));
                self.nodes[node].role != Role::Container && is_in_scope && !is_own(node) && !is_held
            };
            let (own, others) = (Vec::from_iter(nodes.iter().copied()), self.nodes.ids().filter(is_other).collect());
            asked.push(level(own.clone()));
            let (before, after) = if rank < Rank::Last { (own, others) } else { (others, own) };
            asked.push(Constraint::Order {
                before,
                after,
                way: None,
                may_be_level: matches!(rank, Rank::First | Rank::Last),
            });
        }
        self.constraints.asked.extend(asked.iter().filter_map(|constraint| constraint.renamed(|&node| Some(node))));
    }

    /// The constraints, with the pins first, unless they ask nothing.
    pub(super) fn take_constraints(&mut self, places: &IdVec<NodeId, Option<Rect>>) -> Option<Constraints> {
        let (mut constraints, mut pins) = (std::mem::take(&mut self.constraints), Vec::new());
        for node in self.nodes.ids().filter(|&node| self.nodes[node].is_pinned).collect::<Vec<_>>() {
            match places[node] {
                Some(place) => pins.push(Constraint::Pin { node, corner: place.min() }),
                None => self.warn("a node without a position cannot be pinned", &self.nodes[node].notes.id.clone()),
            }
        }
        constraints.asked.splice(..0, pins);
        constraints.sequences.retain(|sequence| sequence.nodes.len() > 1);
        Some(constraints).filter(|constraints| *constraints != Constraints::default())
    }
}

impl RankSet {
    fn is_partly_in(&self, nodes: &BTreeSet<NodeId>) -> bool {
        let shared = self.nodes.iter().filter(|node| nodes.contains(node)).count();
        0 < shared && shared < self.nodes.len()
    }
}
