//! Port groups and port pairs. Once boxes are placed, they are turned into fixed sides and a fixed order.
//!
//! Postcondition: the ports of a group follow each other on one side, and the ports of pairs lie on opposite sides in
//! one order. Where that cannot be, the node's own constraint wins, then the larger group, and pairs come last.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use orthopipe_schemas::{Anchor, Coord, EdgeId, IdVec, NodeId, Port, PortConstraint, PortId, Rect, Side, Size};

use super::{Model, PortRules};
use crate::support::Sort;

/// How firm the places of the ends are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ends {
    Wished,
    /// Routes end there, so only the ports without an edge can still move.
    Routed,
}

impl Model {
    pub(crate) fn has_port_ties(&self) -> bool {
        !self.rules.port_groups.is_empty() || !self.rules.port_pairs.is_empty()
    }

    /// This model with a fixed order at each node that has groups or pairs, as near to `places` as they allow. The
    /// ends without a port there get one, behind the declared ports, so that none comes between those of a group.
    pub(crate) fn with_ties_settled(
        &self,
        boxes: &IdVec<NodeId, Rect>,
        places: impl Fn(EdgeId) -> Option<[Anchor; 2]>,
        firmness: Ends,
    ) -> Cow<'_, Model> {
        let mut tied = self.tied_nodes();
        if tied.is_empty() {
            return Cow::Borrowed(self);
        }
        let (mut graph, mut wishes) = (self.graph.clone(), BTreeMap::<PortId, Vec<Anchor>>::new());
        for (id, edge) in self.edges.ids().zip(graph.edges.iter_mut()) {
            for (which, end) in [&mut edge.source, &mut edge.target].into_iter().enumerate() {
                if tied.contains_key(&end.node) {
                    let own = Port { node: end.node, size: Size::default(), side: None, index: 0, offset: None };
                    let port = *end.port.get_or_insert_with(|| graph.ports.push(own));
                    wishes.entry(port).or_default().extend(places(id).map(|ends| ends[which]));
                }
            }
        }
        for (id, port) in graph.ports.entries() {
            tied.get_mut(&port.node).into_iter().for_each(|ties| ties.ports.push(id));
        }
        let unsettled = self.with_graph(graph.clone());
        for (node, ties) in tied {
            let border = Border::new(&unsettled, ties, &wishes, boxes[node].size());
            for (side, row) in Side::ALL.into_iter().zip(border.rows(firmness)) {
                for (port, place) in row.into_iter().zip(0..) {
                    (graph.ports[port].side, graph.ports[port].index) =
                        (Some(side), place * side.turned(1).sign() as i32);
                }
            }
            graph.nodes[node].port_constraint = PortConstraint::FixedOrder;
        }
        Cow::Owned(self.with_graph(graph))
    }

    fn tied_nodes(&self) -> BTreeMap<NodeId, Ties> {
        let mut tied = BTreeMap::<NodeId, Ties>::new();
        for group in self.rules.port_groups.iter().filter(|group| group.len() > 1) {
            tied.entry(self.ports[group[0]].node).or_default().groups.push(group.iter().copied().collect());
        }
        for &[a, b] in &self.rules.port_pairs {
            let partners = &mut tied.entry(self.ports[a].node).or_default().partners;
            if !partners.contains_key(&a) && !partners.contains_key(&b) {
                partners.extend([(a, b), (b, a)]);
            }
        }
        tied.retain(|&node, _| !self.has_fixed_ports(node));
        tied
    }
}

/// What is asked of the ports of one node.
#[derive(Default)]
struct Ties {
    ports: Vec<PortId>,
    groups: Vec<BTreeSet<PortId>>,
    partners: BTreeMap<PortId, PortId>,
}

/// The ports of one side, from the left or the top.
type Row = Vec<PortId>;

struct Border<'a> {
    model: &'a Model,
    ties: Ties,
    /// The groups round each port that can be kept, outermost first.
    nests: BTreeMap<PortId, Vec<usize>>,
    /// Where the edges of each used port would end.
    wishes: &'a BTreeMap<PortId, Vec<Anchor>>,
    size: Size,
}

impl<'a> Border<'a> {
    fn new(model: &'a Model, mut ties: Ties, wishes: &'a BTreeMap<PortId, Vec<Anchor>>, size: Size) -> Border<'a> {
        ties.groups.order_by_key(|group| std::cmp::Reverse(group.len()));
        let mut nests: BTreeMap<_, _> = ties.ports.iter().map(|&port| (port, Vec::new())).collect();
        let ranked = ranked(model, &ties.ports);
        for (number, group) in ties.groups.iter().enumerate() {
            let sides: BTreeSet<Side> = group.iter().filter_map(|&port| model.fixed_side(port)).collect();
            let is_nested = group.iter().map(|port| &nests[port]).collect::<BTreeSet<_>>().len() == 1;
            let run = ranked.iter().skip_while(|port| !group.contains(port)).take_while(|port| group.contains(port));
            if sides.len() < 2 && is_nested && (ranked.is_empty() || run.count() == group.len()) {
                group.iter().for_each(|&port| nests.entry(port).or_default().push(number));
            }
        }
        Border { model, ties, nests, wishes, size }
    }

    fn wishes(&self, port: PortId) -> &[Anchor] {
        self.wishes.get(&port).map_or(&[], Vec::as_slice)
    }

    fn is_used(&self, port: PortId) -> bool {
        self.wishes.contains_key(&port)
    }

    /// The ports that must lie on the same side as `port`.
    fn block(&self, port: PortId) -> Vec<PortId> {
        self.nests[&port].first().map_or_else(|| vec![port], |&group| self.ties.groups[group].iter().copied().collect())
    }

    fn rows(&self, firmness: Ends) -> [Row; 4] {
        let (mut rows, mut has_fixed_order) = (self.sides(), false);
        for (side, row) in Side::ALL.into_iter().zip(&mut rows) {
            row.sort_by_cached_key(|&port| {
                let wishes = self.wishes(port);
                let sum: Coord = wishes.iter().map(|&wish| unrolled(wish, side, self.size)).sum();
                (sum.checked_div(wishes.len() as Coord).unwrap_or(Coord::MAX), port)
            });
            let fixed_order = ranked(self.model, row);
            has_fixed_order |= !fixed_order.is_empty();
            self.follow(row, &fixed_order, firmness);
        }
        for side in [Side::North, Side::West].into_iter().filter(|_| !has_fixed_order) {
            let sides = [side, side.opposite()].map(|side| side as usize);
            // The first round only finds places for the idle partners of used ports.
            for round in 0..4 {
                let leaders = rows[sides[1 - round % 2]].iter().filter(|&&port| round > 0 || self.is_used(port));
                let row = &rows[sides[round % 2]];
                let partners =
                    leaders.filter_map(|port| self.ties.partners.get(port)).filter(|port| row.contains(port));
                let wanted: Row = partners.copied().collect();
                self.follow(&mut rows[sides[round % 2]], &wanted, if round == 0 { Ends::Routed } else { firmness });
            }
        }
        rows
    }

    /// Gives all that groups and pairs tie together the sides that most of its edges wish for.
    fn sides(&self) -> [Row; 4] {
        let (mut rows, mut seen) = (<[Row; 4]>::default(), BTreeSet::new());
        // Idle ports come last, and fill the emptier sides.
        let mut ports = self.ties.ports.clone();
        ports.order_by_key(|&port| !self.is_used(port));
        for first in ports {
            // Each block, with the quarter turns from the side of the first to its own.
            let (mut blocks, mut open) = (Vec::new(), vec![(first, 0)]);
            while let Some((port, turns)) = open.pop() {
                if !seen.contains(&port) {
                    let block = self.block(port);
                    seen.extend(block.iter().copied());
                    open.extend(block.iter().filter_map(|port| Some((*self.ties.partners.get(port)?, 2 - turns))));
                    blocks.push((block, turns));
                }
            }
            let merit = |side: &Side| {
                let ports =
                    || blocks.iter().flat_map(|(block, turns)| block.iter().map(|&port| (port, side.turned(*turns))));
                let bound = ports().filter(|&(port, side)| self.model.fixed_side(port) == Some(side)).count();
                let wished: usize =
                    ports().map(|(port, side)| self.wishes(port).iter().filter(|wish| wish.side == side).count()).sum();
                let named = ports().filter(|&(port, side)| self.model.ports[port].side == Some(side)).count();
                (bound, wished, named, std::cmp::Reverse((rows[*side as usize].len(), *side)))
            };
            let best = Side::ALL.into_iter().max_by_key(merit).unwrap_or(Side::North);
            for (block, turns) in blocks {
                let side = block.iter().find_map(|&port| self.model.fixed_side(port)).unwrap_or(best.turned(turns));
                rows[side as usize].extend(block);
            }
        }
        rows
    }

    /// Brings the ports of `wanted` into that order within `row`, and then each group together.
    fn follow(&self, row: &mut Row, wanted: &[PortId], firmness: Ends) {
        if firmness == Ends::Wished {
            let places = row.iter_mut().filter(|port| self.is_used(**port) && wanted.contains(port));
            places.zip(wanted.iter().filter(|&&port| self.is_used(port))).for_each(|(place, &port)| *place = port);
        }
        row.retain(|port| self.is_used(*port) || !wanted.contains(port));
        let mut next = 0;
        for &port in wanted {
            if !self.is_used(port) {
                row.insert(next, port);
            }
            next = row.iter().position(|&other| other == port).map_or(next, |place| place + 1);
        }
        self.gather(row);
    }

    /// Moves each group to its first used port, or to its first port if all are idle.
    fn gather(&self, row: &mut Row) {
        let mut starts = BTreeMap::new();
        for (place, &port) in row.iter().enumerate() {
            for &group in &self.nests[&port] {
                let own = (!self.is_used(port), place);
                starts.entry(group).and_modify(|start| *start = own.min(*start)).or_insert(own);
            }
        }
        let path = |(place, &port): (usize, &PortId)| {
            (self.nests[&port].iter().map(|group| starts[group].1).chain([place]).collect::<Vec<_>>(), port)
        };
        let paths: BTreeSet<_> = row.iter().enumerate().map(path).collect();
        *row = paths.into_iter().map(|(_, port)| port).collect();
    }
}

/// Those of `ports` whose order is fixed, side by side and in that order.
fn ranked(model: &Model, ports: &[PortId]) -> Row {
    let bindings = ports.iter().filter_map(|&port| Some((model.binding(port).filter(|of| of.rank.is_some())?, port)));
    bindings.collect::<BTreeSet<_>>().into_iter().map(|(_, port)| port).collect()
}

/// Where `anchor` comes to lie if the border of the box is cut open opposite `side` and laid out along it.
fn unrolled(anchor: Anchor, side: Side, size: Size) -> Coord {
    let (axis, along) = (side.axis(), side.axis().other());
    let point = anchor.point(Rect::new(Default::default(), size));
    let depth = if side.sign() > 0 { size[axis] - point[axis] } else { point[axis] };
    match (depth, 2 * point[along] < size[along]) {
        (0, _) => point[along],
        (_, true) => -depth - point[along],
        (_, false) => 2 * size[along] + depth - point[along],
    }
}
