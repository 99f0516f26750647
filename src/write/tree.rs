//! Which frame each node lies in, and a walk through the frames that needs no recursion.

use orthopipe_schemas::{Edge, Frame, Graph, IdVec, Nesting, NodeId};

/// The nodes of a graph, below their frames. Without a nesting, all are at the top.
pub(super) struct Tree {
    frames: IdVec<NodeId, Option<Frame>>,
    parents: IdVec<NodeId, Option<NodeId>>,
    members: IdVec<NodeId, Vec<NodeId>>,
    depths: IdVec<NodeId, usize>,
    visits: Vec<Visit>,
}

/// An event in the walk through a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Visit {
    /// A frame, before its members.
    Enter(NodeId),
    /// A node that is no frame.
    Leaf(NodeId),
    /// A frame, after its members.
    Leave(NodeId),
}

impl Tree {
    pub(super) fn new(graph: &Graph, nesting: &Nesting) -> Tree {
        let count = graph.nodes.len();
        let frame_of = |group| nesting.frames.get(group).copied();
        let mut tree = Tree {
            frames: nesting.groups_by_frame(count).into_iter().map(|group| frame_of(group?)).collect(),
            parents: graph.nodes.iter().map(|node| Some(frame_of(node.group?)?.node)).collect(),
            members: IdVec::filled(Vec::new(), count),
            depths: IdVec::filled(0, count),
            visits: Vec::new(),
        };
        let mut top = Vec::new();
        for (node, parent) in tree.parents.entries() {
            parent.map_or(&mut top, |frame| &mut tree.members[frame]).push(node);
        }
        let first_visit = |&node: &NodeId| tree.frames[node].map_or(Visit::Leaf(node), |_| Visit::Enter(node));
        let mut pending: Vec<Visit> = top.iter().rev().map(first_visit).collect();
        while let Some(visit) = pending.pop() {
            tree.visits.push(visit);
            if let Visit::Enter(frame) = visit {
                pending.push(Visit::Leave(frame));
                pending.extend(tree.members[frame].iter().rev().map(first_visit));
                tree.members[frame].iter().for_each(|&member| tree.depths[member] = tree.depths[frame] + 1);
            }
        }
        tree
    }

    /// Every node, in the order of the input within each frame.
    pub(super) fn visits(&self) -> &[Visit] {
        &self.visits
    }

    /// Every node, each after the frame around it.
    pub(super) fn outside_in(&self) -> impl DoubleEndedIterator<Item = NodeId> {
        self.visits.iter().filter_map(|&visit| match visit {
            Visit::Enter(node) | Visit::Leaf(node) => Some(node),
            Visit::Leave(_) => None,
        })
    }

    /// For each node, the first one at or below it that has no members.
    pub(super) fn first_leaves(&self) -> IdVec<NodeId, NodeId> {
        let mut leaves: IdVec<NodeId, NodeId> = self.members.ids().collect();
        for node in self.outside_in().rev() {
            leaves[node] = self.members[node].first().map_or(node, |&member| leaves[member]);
        }
        leaves
    }

    pub(super) fn is_nested(&self) -> bool {
        self.visits.len() > self.frames.len()
    }

    /// The frame that `node` stands for.
    pub(super) fn frame(&self, node: NodeId) -> Option<Frame> {
        self.frames[node]
    }

    pub(super) fn is_frame(&self, node: NodeId) -> bool {
        self.frames[node].is_some()
    }

    pub(super) fn parent(&self, node: NodeId) -> Option<NodeId> {
        self.parents[node]
    }

    /// The frames around `node`, from the innermost.
    pub(super) fn ancestors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(self.parents[node], |&frame| self.parents[frame])
    }

    /// The nodes directly inside `frame`.
    pub(super) fn members(&self, frame: NodeId) -> &[NodeId] {
        &self.members[frame]
    }

    /// How many frames lie around `node`.
    pub(super) fn depth(&self, node: NodeId) -> usize {
        self.depths[node]
    }

    /// The innermost frame that holds both ends of `edge`. A frame holds its edges to its own members.
    pub(super) fn container(&self, edge: &Edge) -> Option<NodeId> {
        if edge.is_loop() {
            return self.parents[edge.source.node];
        }
        let [mut a, mut b] = edge.ends().map(|end| end.node);
        while a != b {
            let deeper = if self.depths[a] >= self.depths[b] { &mut a } else { &mut b };
            *deeper = self.parents[*deeper]?;
        }
        Some(a)
    }
}
