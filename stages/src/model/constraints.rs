//! What the input says of where its nodes go: its constraints, and the drawing to stay close to.

use std::cmp::Reverse;

use orthopipe_schemas::{
    Axis, Constraint, Constraints, Direction, EdgeId, Hints, IdVec, Link, NodeId, Point, Sequence, Size,
};
use petgraph::unionfind::UnionFind;

use super::{Model, Region};
use crate::support::Sort;

impl Model {
    /// This model with `constraints` and `hints` in place of its own.
    pub(crate) fn steered(self, constraints: Constraints, hints: Hints) -> Model {
        Model { constraints, hints, ..self }
    }

    /// The constraints that a drawing has to keep, each with its direction.
    pub(crate) fn constraints(&self) -> impl Iterator<Item = &Constraint> + Clone {
        self.constraints.in_force()
    }

    /// As the artifact has them.
    pub(crate) fn all_constraints(&self) -> &Constraints {
        &self.constraints
    }

    pub(crate) fn is_constrained(&self) -> bool {
        self.constraints().next().is_some()
    }

    /// Whether it has sequences or links, which only a flow gives a meaning.
    pub(crate) fn has_wishes(&self) -> bool {
        !self.constraints.sequences.is_empty() || !self.constraints.links.is_empty()
    }

    /// Each pinned node with its top left corner.
    pub(crate) fn pins(&self) -> impl Iterator<Item = (NodeId, Point)> + Clone {
        self.constraints().filter_map(|constraint| match *constraint {
            Constraint::Pin { node, corner } => Some((node, corner)),
            _ => None,
        })
    }

    /// The size that `node` keeps at `corner`: its own, or what it had grown to there in a drawing of the same graph.
    pub(crate) fn pinned_size(&self, node: NodeId, corner: Point) -> Size {
        let earlier = self.hints.boxes.get(&node).filter(|earlier| self.hints.is_unchanged && earlier.min() == corner);
        earlier.map_or(self.nodes[node].size, |earlier| earlier.size())
    }

    pub(crate) fn sequences(&self) -> &[Sequence] {
        &self.constraints.sequences
    }

    pub(crate) fn link(&self, edge: EdgeId) -> Link {
        self.constraints.links.get(&edge).copied().unwrap_or_default()
    }

    pub(super) fn links(&self) -> impl Iterator<Item = (EdgeId, Link)> {
        self.constraints.links.iter().map(|(&edge, &link)| (edge, link))
    }

    /// The edges that outweigh others and should be straight: of each node, at most one that leaves and one that enters.
    pub(crate) fn heaviest_links(&self) -> Vec<EdgeId> {
        let mut heavy: Vec<_> =
            self.links().filter(|&(edge, link)| link.weight > 1 && !self.edges[edge].is_loop()).collect();
        let lightest = heavy.iter().map(|(_, link)| link.weight).min().filter(|_| heavy.len() == self.edges.len());
        heavy.retain(|(_, link)| Some(link.weight) != lightest);
        heavy.order_by_key(|(_, link)| Reverse(link.weight));
        let mut is_taken = IdVec::filled([false; 2], self.nodes.len());
        let is_first = |&edge: &EdgeId| {
            let [source, target] = self.edges[edge].ends().map(|end| end.node);
            let is_free = !is_taken[source][0] && !is_taken[target][1];
            is_taken[source][0] |= is_free;
            is_taken[target][1] |= is_free;
            is_free
        };
        heavy.into_iter().map(|(edge, _)| edge).filter(is_first).collect()
    }

    /// For each edge between two nodes of one row or column, the axis along which it can run straight.
    pub(crate) fn level_edges(&self) -> IdVec<EdgeId, Option<Axis>> {
        let mut lines = Axis::BOTH.map(|_| UnionFind::<u32>::new(self.nodes.len()));
        for constraint in self.constraints() {
            if let Constraint::Level { nodes, way: Some(way) } = constraint {
                let line = &mut lines[way.side().axis().other() as usize];
                nodes.windows(2).for_each(|pair| _ = line.union(pair[0].0, pair[1].0));
            }
        }
        let axes = self.edges.iter().map(|edge| {
            let is_along = |&axis: &Axis| lines[axis as usize].equiv(edge.source.node.0, edge.target.node.0);
            Axis::BOTH.into_iter().find(is_along).filter(|_| !edge.is_loop())
        });
        axes.collect()
    }

    /// The innermost region that holds all of `nodes`.
    pub(crate) fn common_region<'a>(&self, nodes: impl IntoIterator<Item = &'a NodeId>) -> Region {
        let mut nodes = nodes.into_iter();
        let first = self.parent(*nodes.next()?);
        nodes.fold(first, |region, &node| {
            std::iter::successors(region, |&frame| self.parent(frame)).find(|&frame| self.holds(frame, node))
        })
    }

    /// The constraints that are asked for, under `flow`. Without a flow, those that follow one are left out.
    pub(crate) fn constraints_under(&self, flow: Option<Direction>) -> Vec<Constraint> {
        let flows = flow.map(|outer| self.flows(outer));
        let directed = |asked: &Constraint| {
            let mut constraint = asked.clone();
            if let Constraint::Level { way: way @ None, .. } | Constraint::Order { way: way @ None, .. } =
                &mut constraint
            {
                *way = Some(flows.as_ref()?[self.common_region(asked.nodes())]);
            }
            Some(constraint)
        };
        self.constraints.asked.iter().filter_map(directed).collect()
    }

    pub(crate) fn hints(&self) -> &Hints {
        &self.hints
    }

    /// Whether there is an earlier drawing to stay close to.
    pub(crate) fn has_hints(&self) -> bool {
        !self.hints.boxes.is_empty()
    }

    /// Whether constraints or an earlier drawing say where the boxes go.
    pub(crate) fn is_steered(&self) -> bool {
        self.has_hints() || self.is_constrained()
    }

    /// The price of moving a box from where it was, as a factor.
    pub(crate) fn stability(&self) -> f64 {
        f64::from(self.hints.stability) / 100.0
    }

    /// Pairs of nodes that must be drawn together, whether or not edges join them.
    pub(super) fn bonds(&self) -> impl Iterator<Item = [NodeId; 2]> {
        fn chained(nodes: impl Iterator<Item = NodeId> + Clone) -> impl Iterator<Item = [NodeId; 2]> {
            nodes.clone().zip(nodes.skip(1)).map(Into::into)
        }
        let constrained = self.constraints().flat_map(|constraint| chained(constraint.nodes().copied()));
        constrained.chain(chained(self.pins().map(|(node, _)| node))).chain(chained(self.hints.boxes.keys().copied()))
    }
}
