//! What a reader follows in a small diagram with a flow: its main path, and the children of each node.

use orthopipe_schemas::{Axis, Coord, Direction, EdgeId, Form, Id, IdVec, NodeId, Rect};

use super::{GAP, Model, PortRules};
use crate::support::{Lists, Sort, topological_order};

/// In a larger drawing nobody follows a row or a path, and keeping them costs much area.
const MOST_NODES: usize = 36;

/// More children than this are too wide for one row.
const MOST_CHILDREN: usize = 8;

/// The fewest edges of a main path.
const SHORTEST_PATH: usize = 3;

pub(crate) struct Reading {
    /// The edges that should lie on one straight line: the heavy ones, or else those of the longest path.
    pub(crate) main_path: Vec<EdgeId>,
    /// Whether a straight main path is worth a bend at each fork: it was asked for, or leads through decisions, whose
    /// branches bend anyway.
    pub(crate) insists: bool,
    pub(crate) families: Vec<Family>,
}

/// A node, and those successors that have no other predecessor, in the order of their edges.
pub(crate) struct Family {
    pub(crate) parent: NodeId,
    pub(crate) children: Vec<NodeId>,
    /// Whether the parent belongs in their middle: they are few, and all its successors, none leads on to a join, and the main path
    /// favours none.
    pub(crate) is_even: bool,
}

impl Model {
    /// Whether it is small enough to be read box by box, and no ports dictate its shape.
    pub(crate) fn is_legible(&self) -> bool {
        self.nodes.len() <= MOST_NODES && !self.has_bound_ports()
    }

    /// Whether, besides, its author has given no hints, which would count for more than a few bends.
    pub(crate) fn is_left_to_taste(&self) -> bool {
        self.is_legible() && !self.has_wishes()
    }

    pub(crate) fn has_decisions(&self) -> bool {
        self.nodes
            .ids()
            .filter_map(|node| self.shape(node))
            .any(|shape| matches!(shape.form, Form::Diamond | Form::MarkedDiamond))
    }

    /// The edges that are the only way out of their source, and the only way into their target.
    pub(crate) fn only_ways(&self) -> impl Iterator<Item = EdgeId> {
        let ways = || self.edges.entries().filter(|(_, edge)| !edge.is_loop());
        let mut counts = IdVec::<NodeId, _>::filled([0; 2], self.nodes.len());
        for (_, edge) in ways() {
            counts[edge.source.node][0] += 1;
            counts[edge.target.node][1] += 1;
        }
        ways()
            .filter(move |(_, edge)| counts[edge.source.node][0] == 1 && counts[edge.target.node][1] == 1)
            .map(|(id, _)| id)
    }

    /// The edges that are `is_forward` must form no cycle.
    pub(crate) fn reading(&self, is_forward: impl Fn(EdgeId) -> bool) -> Reading {
        let heaviest = self.heaviest_links();
        if !self.is_legible() {
            return Reading { main_path: heaviest, insists: true, families: Vec::new() };
        }
        let ends = |edge: EdgeId| self.edges[edge].ends().map(|end| end.node);
        let mut edges: Vec<EdgeId> = self
            .edges
            .ids()
            .filter(|&edge| is_forward(edge) && !ends(edge).iter().any(|&end| self.is_frame(end)))
            .collect();
        edges.order_by_key(|&edge| ends(edge));
        edges.dedup_by_key(|edge| ends(*edge));
        edges.order_by_key(|&edge| edge);
        let [below, above] = [0, 1].map(|end| {
            Lists::new(self.nodes.len(), edges.iter().map(|&edge| (ends(edge)[end].index(), ends(edge)[1 - end])))
        });
        let order: Vec<NodeId> = topological_order(&below, Id::index).into_iter().map(NodeId::new).collect();
        let (depths, heights) =
            (longest_paths(&above, order.iter().copied()), longest_paths(&below, order.iter().rev().copied()));
        let mut is_tree = IdVec::filled(false, self.nodes.len());
        for &node in order.iter().rev() {
            is_tree[node] = below[node.index()].iter().all(|&child| is_tree[child] && above[child.index()].len() == 1);
        }

        let longest = heights.iter().copied().max().unwrap_or(0);
        // In a tree, one level more does not make a branch the main one.
        let margin = if is_tree.iter().all(|&is| is) { 2 } else { 1 };
        let is_main = |&edge: &EdgeId| {
            let [source, target] = ends(edge);
            let outdoes = |own: NodeId, rivals: &[NodeId], lengths: &IdVec<NodeId, usize>| {
                rivals.iter().all(|&rival| rival == own || lengths[rival] + margin <= lengths[own])
            };
            depths[source] + 1 + heights[target] == longest
                && outdoes(target, &below[source.index()], &heights)
                && outdoes(source, &above[target.index()], &depths)
        };
        let insists = !heaviest.is_empty() || self.has_decisions();
        let main_path = match heaviest.is_empty() && longest >= SHORTEST_PATH {
            true => edges.iter().copied().filter(is_main).collect(),
            false => heaviest,
        };
        let family = |parent: NodeId| {
            let is_own = |&child: &NodeId| above[child.index()].len() == 1 && self.parent(child) == self.parent(parent);
            let children: Vec<NodeId> = below[parent.index()].iter().copied().filter(is_own).collect();
            let has_all = children.len() == below[parent.index()].len() && children.len() <= MOST_CHILDREN;
            let is_even = has_all && is_tree[parent] && main_path.iter().all(|&edge| ends(edge)[0] != parent);
            (children.len() > 1).then_some(Family { parent, children, is_even })
        };
        // Where the author has given hints, those decide.
        Reading {
            families: self.nodes.ids().filter(|_| !self.has_wishes()).filter_map(family).collect(),
            main_path,
            insists,
        }
    }

    /// Whether most boxes among `boxes` stand in rows that are centred on their parents, as in an organisation chart.
    pub(crate) fn is_tidy_tree(&self, flow: Direction, boxes: &IdVec<NodeId, Rect>) -> bool {
        let children: usize = self.centred_rows(flow, boxes).iter().map(|(_, _, row)| row.len()).sum();
        2 * children > self.nodes.len()
    }

    /// Each parent that is centred among `boxes`: the axis across its flow, itself, and its children in their order.
    pub(crate) fn centred_rows(
        &self,
        flow: Direction,
        boxes: &IdVec<NodeId, Rect>,
    ) -> Vec<(Axis, NodeId, Vec<NodeId>)> {
        if !self.is_legible() {
            return Vec::new();
        }
        let flows = self.flows(flow);
        let row = |family: &Family| {
            let across = flows[self.parent(family.parent)].side().axis().other();
            Some((across, family.parent, family.centred(boxes, across)?))
        };
        self.reading_of(&self.edge_flows(flow), boxes).families.iter().filter_map(row).collect()
    }

    /// The reading of the edges that follow their `flows` among `boxes`.
    pub(crate) fn reading_of(&self, flows: &IdVec<EdgeId, Option<Direction>>, boxes: &IdVec<NodeId, Rect>) -> Reading {
        self.reading(|edge| flows[edge].is_some_and(|flow| self.leads_towards(edge, flow.side(), boxes)))
    }
}

impl Family {
    /// If it is even, and among `boxes` the children stand side by side with as many on either side of the parent: the
    /// children in their order along `across`.
    pub(crate) fn centred(&self, boxes: &IdVec<NodeId, Rect>, across: Axis) -> Option<Vec<NodeId>> {
        let mut row = self.children.clone();
        row.order_by_key(|&child| boxes[child].centre()[across]);
        let offset = |child: NodeId| -> Coord { boxes[child].centre()[across] - boxes[self.parent].centre()[across] };
        let [before, behind] = [(row.len() - 1) / 2, row.len() / 2].map(|middle| offset(row[middle]));
        let is_balanced =
            if row.len().is_multiple_of(2) { before <= -GAP && GAP <= behind } else { before.abs() <= GAP };
        let is_row = row
            .windows(2)
            .all(|pair| boxes[pair[0]].span(across.other()).overlap(boxes[pair[1]].span(across.other())) > 0);
        (self.is_even && is_balanced && is_row).then_some(row)
    }
}

/// The most edges on a path from each node along `next`. In `order`, each node comes after those that are next to it.
fn longest_paths(next: &Lists<NodeId>, order: impl Iterator<Item = NodeId>) -> IdVec<NodeId, usize> {
    let mut lengths = IdVec::filled(0, next.len());
    for node in order {
        lengths[node] = next[node.index()].iter().map(|&other| lengths[other] + 1).max().unwrap_or(0);
    }
    lengths
}
