//! The orders within layers that the input asks for: its sequences, its constraints across the flow, and the edges that
//! stay within a layer, which lead to the next box on the right.

use orthopipe_schemas::{Constraint, EdgeId, Id, IdVec, NodeId, Sequence, Side};
use petgraph::unionfind::UnionFind;

use super::hierarchy::{Hierarchy, Vertex};
use super::unfold::Unfolded;
use super::view::View;
use crate::model::Model;
use crate::solver::Demands;
use crate::support::{Lists, Sort};

/// Only so many nodes of each side of a constraint are ordered here. The others are moved afterwards.
const MOST_ORDERED: usize = 20;

/// The default asks nothing.
#[derive(Default)]
pub(super) struct Precedence {
    /// For each vertex, the first of the set that it is ordered with, and its rank there.
    ranks: IdVec<Vertex, (u32, i64)>,
    /// For each vertex that an edge within its layer joins to others, the first of those.
    chains: IdVec<Vertex, Option<u32>>,
}

impl Precedence {
    /// Sequences that are not firm count only if it `is_strict`. Of two orders that contradict, the later is left out.
    pub(super) fn new(
        model: &Model,
        view: View,
        flat: &Unfolded,
        hierarchy: &Hierarchy,
        is_strict: bool,
    ) -> Precedence {
        if !model.is_constrained() && !model.has_wishes() {
            return Precedence::default();
        }
        let count = hierarchy.layer.len();
        let (mut demands, mut sets, mut chains) =
            (Demands::new(vec![0; count]), UnionFind::new(count), UnionFind::new(count));
        let shares_layer = |[a, b]: [Vertex; 2]| a != b && hierarchy.layer[a] == hierarchy.layer[b];
        let mut order = |[a, b]: [Vertex; 2]| {
            if shares_layer([a, b]) && demands.require(a.index(), b.index(), 1, ()).is_ok() {
                sets.union(a.0, b.0);
            }
        };
        let siblings = |nodes| View::siblings(model, nodes).map(|pair| pair.map(|node| Vertex(node.0)));
        model
            .constraints()
            .flat_map(|constraint| across_flow(view, constraint))
            .filter_map(siblings)
            .for_each(&mut order);

        let mut is_chained = IdVec::filled(false, count);
        for (id, edge) in model.edges.entries() {
            let Some([a, b]) = siblings(edge.ends().map(|end| end.node)).filter(|&ends| shares_layer(ends)) else {
                continue;
            };
            let joins_boxes = [a, b].map(|vertex| NodeId(vertex.0)) == edge.ends().map(|end| end.node);
            if joins_boxes && model.link(id).follows_flow {
                order([a, b]);
            }
            if joins_boxes {
                chains.union(a.0, b.0);
                (is_chained[a], is_chained[b]) = (true, true);
            }
        }
        let edges = Lists::new(
            model.nodes.len(),
            model.edges.entries().flat_map(|(id, edge)| edge.ends().map(|end| (end.node.index(), id))),
        );
        for sequence in model.sequences().iter().filter(|sequence| sequence.is_firm || is_strict) {
            let mut vertices = vertices_of(model, flat, hierarchy, sequence, &edges);
            vertices.order_by_key(|&vertex| hierarchy.layer[vertex]);
            vertices.windows(2).for_each(|pair| order([pair[0], pair[1]]));
        }
        Precedence {
            ranks: hierarchy
                .layer
                .ids()
                .map(|vertex| (sets.find(vertex.0), demands.position(vertex.index())))
                .collect(),
            chains: is_chained
                .entries()
                .map(|(vertex, is_chained)| is_chained.then(|| chains.find(vertex.0)))
                .collect(),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.ranks.is_empty()
    }

    /// Whether an edge within its layer ends at `vertex`.
    pub(super) fn is_chained(&self, vertex: Vertex) -> bool {
        self.chains.get(vertex).is_some_and(Option::is_some)
    }

    /// Whether two neighbours may change places. Long edges may pass through a chain, and boxes may not.
    pub(super) fn may_swap(&self, hierarchy: &Hierarchy, [a, b]: [Vertex; 2]) -> bool {
        let are_boxes = || hierarchy.node(a).and(hierarchy.node(b)).is_some();
        let are_ordered = || self.ranks[a].0 == self.ranks[b].0 && self.ranks[a].1 != self.ranks[b].1;
        self.is_empty() || !(are_ordered() || self.chains[a] != self.chains[b] && are_boxes())
    }

    /// Brings `layer` into the order that is asked for: each chain goes to its middle member, and each set is sorted within
    /// the places that it has.
    pub(super) fn enforce(&self, layer: &mut [Vertex]) {
        if self.is_empty() {
            return;
        }
        let mut places: Vec<usize> = (0..layer.len()).collect();
        let mut targets = places.clone();
        places.order_by_key(|&place| self.chains[layer[place]]);
        for chain in
            places.chunk_by(|&a, &b| self.is_chained(layer[a]) && self.chains[layer[a]] == self.chains[layer[b]])
        {
            chain.iter().for_each(|&place| targets[place] = chain[chain.len() / 2]);
        }
        let mut gathered: Vec<_> = targets.into_iter().zip(layer.iter().copied()).collect();
        gathered.order_by_key(|&(target, _)| target);
        let mut vertices: Vec<Vertex> = gathered.into_iter().map(|(_, vertex)| vertex).collect();
        places.order_unstable_by_key(|&place| (self.ranks[vertices[place]].0, place));
        vertices.order_by_key(|&vertex| self.ranks[vertex]);
        places.into_iter().zip(vertices).for_each(|(place, vertex)| layer[place] = vertex);
    }
}

/// The pairs that `constraint` puts from left to right in the view.
fn across_flow(view: View, constraint: &Constraint) -> Vec<[NodeId; 2]> {
    let Constraint::Order { before, after, way: Some(way), .. } = constraint else { return Vec::new() };
    let [left, right] = match view.side(way.side()) {
        Side::East => [before, after],
        Side::West => [after, before],
        _ => return Vec::new(),
    };
    left.iter().take(MOST_ORDERED).flat_map(|&a| right.iter().take(MOST_ORDERED).map(move |&b| [a, b])).collect()
}

/// What stands for the nodes of `sequence`: themselves and their frames, and the first dummy of each edge from its hub.
fn vertices_of(
    model: &Model,
    flat: &Unfolded,
    hierarchy: &Hierarchy,
    sequence: &Sequence,
    edges: &Lists<EdgeId>,
) -> Vec<Vertex> {
    let dummy = |node: NodeId| {
        let hub = sequence.hub?;
        let &edge =
            edges[node.index()].iter().find(|&&edge| model.edges[edge].ends().iter().any(|end| end.node == hub))?;
        let mut dummies = flat.pieces[edge].clone().flat_map(|piece| hierarchy.dummies(EdgeId(piece)));
        if model.edges[edge].source.node == hub { dummies.next() } else { dummies.next_back() }
    };
    let region = model.common_region(&sequence.nodes);
    let stand_ins = sequence.nodes.iter().flat_map(|&node| {
        let outwards = std::iter::successors(Some(node), |&inner| model.parent(inner));
        outwards.take_while(move |&outer| Some(outer) != region).map(|outer| Vertex(outer.0)).chain(dummy(node))
    });
    stand_ins.collect()
}
