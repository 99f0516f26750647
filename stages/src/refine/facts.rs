//! A connected graph, in the form that the search reads.

use orthopipe_schemas::{Coord, EdgeId, IdVec, NodeId, Side};
use smallvec::SmallVec;

use super::lattice::{Spot, Tick};
use crate::model::{Model, Region};

/// A node with more edges needs all its sides, wherever its parent is.
const MOST_SEQUELS: usize = 8;

/// Ends of edges: 0 is the source, 1 the target.
type Ends = SmallVec<[(EdgeId, u8); 2]>;

/// What stays the same while a component is refined.
pub(super) struct Facts {
    /// The least size of each node, in pitches.
    pub(super) sizes: IdVec<NodeId, Spot>,
    pub(super) junctions: IdVec<NodeId, bool>,
    pub(super) parents: IdVec<NodeId, Region>,
    /// For each frame, the least distance of members from each side, in pitches.
    pub(super) insets: IdVec<NodeId, Option<[Tick; 4]>>,
    /// The frames that each edge must cross.
    pub(super) passages: IdVec<EdgeId, Vec<NodeId>>,
    pub(super) ends: IdVec<EdgeId, [NodeId; 2]>,
    /// Each node's edges, with the node at their other end. A loop is listed once.
    pub(super) links: IdVec<NodeId, Vec<(EdgeId, NodeId)>>,
    /// Whether another edge joins the same nodes.
    pub(super) has_twin: IdVec<EdgeId, bool>,
    /// The neighbours whose whole subtree hangs on each node.
    pub(super) children: IdVec<NodeId, Vec<NodeId>>,
    /// For each end of each edge, the ends at that node that a reader follows next: the next edge of a chain, and in
    /// a tree those between parent and child.
    pub(super) sequels: IdVec<EdgeId, [Ends; 2]>,
}

impl Facts {
    pub(super) fn new(graph: &Model, pitch: Coord) -> Facts {
        // Rounding up only from two thirds keeps the search from counting on ports that do not fit.
        let pitches = |length: Coord| ((length + pitch / 3) / pitch).max(1) as Tick;
        let ends: IdVec<EdgeId, _> = graph.edges.iter().map(|edge| edge.ends().map(|end| end.node)).collect();
        let mut links = IdVec::filled(Vec::new(), graph.nodes.len());
        for (edge, &[source, target]) in ends.entries() {
            links[source].push((edge, target));
            if source != target {
                links[target].push((edge, source));
            }
        }
        let mut has_twin = IdVec::filled(false, ends.len());
        for around in links.iter_mut() {
            around.sort_by_key(|&(_, neighbour)| neighbour);
            for pair in around.windows(2).filter(|pair| pair[0].1 == pair[1].1) {
                (has_twin[pair[0].0], has_twin[pair[1].0]) = (true, true);
            }
        }
        let children = peel_trees(&links);
        Facts {
            sequels: sequels(&ends, &links, &children),
            sizes: graph.nodes.iter().map(|node| Spot::from_fn(|axis| pitches(node.size[axis]))).collect(),
            junctions: graph.nodes.iter().map(|node| node.junction).collect(),
            parents: graph.nodes.ids().map(|node| graph.parent(node)).collect(),
            insets: graph
                .nodes
                .ids()
                .map(|node| graph.is_frame(node).then(|| Side::ALL.map(|side| pitches(graph.inset(node, side, 0)))))
                .collect(),
            passages: graph.edges.ids().map(|edge| graph.passage(edge).0.concat()).collect(),
            children,
            ends,
            links,
            has_twin,
        }
    }

    pub(super) fn is_frame(&self, node: NodeId) -> bool {
        self.insets[node].is_some()
    }

    /// The least distance of `node` from each side of its frame, and that frame.
    pub(super) fn confinement(&self, node: NodeId) -> Option<([Tick; 4], NodeId)> {
        self.parents[node].and_then(|frame| Some((self.insets[frame]?, frame)))
    }

    pub(super) fn is_leaf(&self, node: NodeId) -> bool {
        self.links[node].len() == 1
    }
}

fn sequels(
    ends: &IdVec<EdgeId, [NodeId; 2]>,
    links: &IdVec<NodeId, Vec<(EdgeId, NodeId)>>,
    children: &IdVec<NodeId, Vec<NodeId>>,
) -> IdVec<EdgeId, [Ends; 2]> {
    let mut parents = IdVec::filled(None, links.len());
    for (parent, children) in children.entries() {
        children.iter().for_each(|&child| parents[child] = Some(parent));
    }
    let mut sequels: IdVec<EdgeId, [Ends; 2]> = IdVec::filled(Default::default(), ends.len());
    for (node, around) in links.entries().filter(|(_, around)| around.len() <= MOST_SEQUELS) {
        let stem = match around[..] {
            [(stem, one), (_, other)] => (one != other && one != node && other != node).then_some(stem),
            _ => around.iter().find(|&&(_, other)| Some(other) == parents[node]).map(|&(edge, _)| edge),
        };
        let end_of = |edge: EdgeId| u8::from(ends[edge][0] != node);
        for (stem, &(branch, _)) in stem.into_iter().cycle().zip(around).filter(|&(stem, &(branch, _))| stem != branch)
        {
            sequels[stem][usize::from(end_of(stem))].push((branch, end_of(branch)));
            sequels[branch][usize::from(end_of(branch))].push((stem, end_of(stem)));
        }
    }
    sequels
}

/// Takes leaves off layer by layer, so that a tree ends up rooted at its centre.
fn peel_trees(links: &IdVec<NodeId, Vec<(EdgeId, NodeId)>>) -> IdVec<NodeId, Vec<NodeId>> {
    let mut children = IdVec::filled(Vec::new(), links.len());
    let mut degrees: IdVec<NodeId, usize> = links.iter().map(Vec::len).collect();
    let mut leaves: std::collections::VecDeque<NodeId> = links.ids().filter(|&node| degrees[node] == 1).collect();
    while let Some(leaf) = leaves.pop_front() {
        degrees[leaf] = 0;
        if let Some(&(_, parent)) = links[leaf].iter().find(|&&(_, other)| degrees[other] > 0) {
            children[parent].push(leaf);
            degrees[parent] -= 1;
            if degrees[parent] == 1 {
                leaves.push_back(parent);
            }
        }
    }
    children
}
