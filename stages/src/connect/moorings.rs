//! Where the declared ports sit.
//!
//! A port has a mooring if its order or position is fixed, or if several edges share it. It always holds one, so
//! that no other edge takes the last free place; while none of its edges is routed it may move to a better one.
//! Any other port is just an edge's end, perhaps bound to a side.

use orthopipe_schemas::{Anchor, Coord, IdVec, NodeId, Point, PortId, Rect, Side, Span};

use super::boxes::gap;
use crate::model::{LEAST_GAP, Model, PortRules, spread};
use crate::support::Sort;

#[derive(Clone, Copy, Debug)]
pub(super) struct Mooring {
    pub(super) anchor: Anchor,
    /// The routed edge ends at the port.
    pub(super) users: u32,
    /// The ports before and after it, clockwise, if its order is fixed.
    pub(super) neighbours: [Option<PortId>; 2],
}

pub(super) struct Moorings {
    pub(super) of_port: IdVec<PortId, Option<Mooring>>,
    of_node: IdVec<NodeId, Vec<PortId>>,
}

impl Moorings {
    /// Spreads the ports evenly over their sides, around those that kept routes have `settled`.
    pub(super) fn new(
        graph: &Model,
        rects: &IdVec<NodeId, Rect>,
        rings: &IdVec<NodeId, Rect>,
        settled: &IdVec<PortId, Option<Anchor>>,
    ) -> Moorings {
        let mut moorings = Moorings {
            of_port: IdVec::filled(None, graph.ports.len()),
            of_node: IdVec::filled(Vec::new(), graph.nodes.len()),
        };
        let mut partners = IdVec::<PortId, Vec<Point>>::filled(Vec::new(), graph.ports.len());
        for edge in &graph.edges {
            for (end, other) in [(edge.source, edge.target), (edge.target, edge.source)] {
                end.port.into_iter().for_each(|port| partners[port].push(rects[other.node].centre()));
            }
        }

        for ports in graph.ordered_sides() {
            let Some(side) = graph.ports[ports[0]].side else { continue };
            let length = rects[graph.ports[ports[0]].node].size()[side.axis().other()];
            let is_rising = side.turned(1).sign() > 0;
            let (mut from, corner) = if is_rising { (0, length) } else { (length, 0) };
            for run in ports.split_inclusive(|&port| settled[port].is_some()) {
                let end = settled[run[run.len() - 1]].map(|anchor| anchor.offset);
                let open = Span::between(from, end.unwrap_or(corner));
                let mut places: Vec<Coord> = spread(run.len() - usize::from(end.is_some()), open, []).collect();
                places.order_by_key(|&offset| if is_rising { offset } else { -offset });
                for (&port, offset) in run.iter().zip(places.into_iter().chain(end)) {
                    moorings.add(graph, port, Anchor { side, offset: offset.min(length - 1).max(1) });
                }
                from = end.unwrap_or(corner);
            }
            for (rank, &port) in ports.iter().enumerate() {
                let neighbours = [rank.checked_sub(1), Some(rank + 1)].map(|rank| ports.get(rank?).copied());
                moorings.of_port[port].iter_mut().for_each(|mooring| mooring.neighbours = neighbours);
            }
        }

        let mut shared: Vec<(NodeId, Side, Coord, PortId)> = Vec::new();
        for (id, port) in graph.ports.entries() {
            let rect = rects[port.node];
            match graph.fixed_anchor(id, rect).or(settled[id].filter(|_| partners[id].len() > 1)) {
                _ if moorings.of_port[id].is_some() => {}
                Some(anchor) => moorings.add(graph, id, anchor),
                None if partners[id].len() > 1 => {
                    let area = Rect::around(partners[id].iter().map(|&centre| Rect::between(centre, centre)));
                    let towards = area.unwrap_or(rect).centre();
                    let axis = gap(rect, Rect::between(towards, towards)).0;
                    let facing = Side::facing(axis, towards[axis] > rect.centre()[axis]);
                    let has_room = |&side: &Side| {
                        (rings[port.node].side(side) - rect.side(side)).abs()
                            > graph.port_body(id, side).thickness + LEAST_GAP
                    };
                    let open = [0, 1, -1, 2].map(|turns| facing.turned(turns)).into_iter().find(has_room);
                    let side = graph.fixed_side(id).or(open).unwrap_or(facing);
                    shared.push((port.node, side, towards[side.axis().other()], id));
                }
                None => {}
            }
        }
        shared.order();
        for alike in shared.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let (node, side, ..) = alike[0];
            let taken: Vec<Coord> = moorings.on_side(node, side).map(|(_, offset)| offset).collect();
            let whole = Span { low: 0, high: rects[node].size()[side.axis().other()] };
            for (&(.., port), offset) in alike.iter().zip(spread(alike.len(), whole, taken)) {
                moorings.add(graph, port, Anchor { side, offset: offset.max(1) });
            }
        }
        moorings
    }

    fn add(&mut self, graph: &Model, port: PortId, anchor: Anchor) {
        self.of_port[port] = Some(Mooring { anchor, users: 0, neighbours: [None; 2] });
        self.of_node[graph.ports[port].node].push(port);
    }

    /// The ports moored on a side, with their offsets.
    pub(super) fn on_side(&self, node: NodeId, side: Side) -> impl Iterator<Item = (PortId, Coord)> {
        let moored = self.of_node[node].iter().filter_map(|&port| Some((port, self.of_port[port]?.anchor)));
        moored.filter(move |(_, anchor)| anchor.side == side).map(|(port, anchor)| (port, anchor.offset))
    }
}
