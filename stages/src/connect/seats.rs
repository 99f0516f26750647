//! Where the declared ports sit.
//!
//! A port has a seat if its order or position is fixed, or if several edges share it. It always holds one, so
//! that no other edge takes the last free place; while none of its edges is routed it may move to a better one.
//! Any other port is just an edge's end, perhaps bound to a side.

use orthopipe_schemas::{Anchor, Coord, Graph, IdVec, NodeId, Point, PortConstraint, PortId, Rect, Side};

use super::boxes::gap;

#[derive(Clone, Copy, Debug)]
pub(super) struct Seat {
    pub(super) anchor: Anchor,
    /// The routed edge ends at the port.
    pub(super) users: u32,
    /// The ports before and after it, clockwise, if its order is fixed.
    pub(super) neighbours: [Option<PortId>; 2],
}

pub(super) struct Seats {
    pub(super) of_port: IdVec<PortId, Option<Seat>>,
    of_node: IdVec<NodeId, Vec<PortId>>,
}

impl Seats {
    /// Spreads the ports evenly over their sides, around those that kept routes have `settled`.
    pub(super) fn new(graph: &Graph, rects: &IdVec<NodeId, Rect>, settled: &IdVec<PortId, Option<Anchor>>) -> Seats {
        let mut seats = Seats {
            of_port: IdVec::filled(None, graph.ports.len()),
            of_node: IdVec::filled(Vec::new(), graph.nodes.len()),
        };
        let mut partners = IdVec::<PortId, Vec<Point>>::filled(Vec::new(), graph.ports.len());
        for edge in &graph.edges {
            for (end, other) in [(edge.source, edge.target), (edge.target, edge.source)] {
                end.port.into_iter().for_each(|port| partners[port].push(rects[other.node].centre()));
            }
        }

        for ports in ordered_sides(graph, PortConstraint::FixedOrder) {
            let Some(side) = graph.ports[ports[0]].side else { continue };
            let length = rects[graph.ports[ports[0]].node].size()[side.axis().other()];
            let [first, last] = [0, length].map(|offset| Anchor { side, offset });
            let (mut from, corner) = if clockwise(last) > 0 { (0, length) } else { (length, 0) };
            for run in ports.split_inclusive(|&port| settled[port].is_some()) {
                let end = settled[run[run.len() - 1]];
                let (to, gaps) = end.map_or((corner, run.len() + 1), |anchor| (anchor.offset, run.len()));
                for (&port, rank) in run.iter().zip(1..) {
                    let offset = (from + (to - from) * rank / gaps as Coord).min(length - 1).max(1);
                    seats.add(graph, port, Anchor { offset, ..first });
                }
                from = to;
            }
            for (rank, &port) in ports.iter().enumerate() {
                let neighbours = [rank.checked_sub(1), Some(rank + 1)].map(|rank| ports.get(rank?).copied());
                seats.of_port[port].iter_mut().for_each(|seat| seat.neighbours = neighbours);
            }
        }

        let mut shared: Vec<(NodeId, Side, Coord, PortId)> = Vec::new();
        for (id, port) in graph.ports.entries() {
            let rect = rects[port.node];
            match pinned_anchor(graph, id, rect).or(settled[id].filter(|_| partners[id].len() > 1)) {
                _ if seats.of_port[id].is_some() => {}
                Some(anchor) => seats.add(graph, id, anchor),
                None if partners[id].len() > 1 => {
                    let area = Rect::around(partners[id].iter().map(|&centre| Rect::between(centre, centre)));
                    let towards = area.unwrap_or(rect).centre();
                    let axis = gap(rect, Rect::between(towards, towards)).0;
                    let side = graph.fixed_side(id).unwrap_or(Side::facing(axis, towards[axis] > rect.centre()[axis]));
                    shared.push((port.node, side, towards[side.axis().other()], id));
                }
                None => {}
            }
        }
        shared.sort_unstable();
        for alike in shared.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let (node, side, ..) = alike[0];
            let mut taken: Vec<Coord> = seats.on_side(node, side).map(|(_, offset)| offset).collect();
            taken.extend([0, rects[node].size()[side.axis().other()]]);
            taken.sort_unstable();
            let Some(widest) = taken.windows(2).max_by_key(|pair| pair[1] - pair[0]) else { continue };
            for (&(.., port), rank) in alike.iter().zip(1..) {
                let offset = (widest[0] + (widest[1] - widest[0]) * rank / (alike.len() as Coord + 1)).max(1);
                seats.add(graph, port, Anchor { side, offset });
            }
        }
        seats
    }

    fn add(&mut self, graph: &Graph, port: PortId, anchor: Anchor) {
        self.of_port[port] = Some(Seat { anchor, users: 0, neighbours: [None; 2] });
        self.of_node[graph.ports[port].node].push(port);
    }

    /// The ports seated on a side, with their offsets.
    pub(super) fn on_side(&self, node: NodeId, side: Side) -> impl Iterator<Item = (PortId, Coord)> {
        let seated = self.of_node[node].iter().filter_map(|&port| Some((port, self.of_port[port]?.anchor)));
        seated.filter(move |(_, anchor)| anchor.side == side).map(|(port, anchor)| (port, anchor.offset))
    }
}

/// The anchor of a port whose position is fixed.
pub(super) fn pinned_anchor(graph: &Graph, port: PortId, rect: Rect) -> Option<Anchor> {
    let declared = &graph.ports[port];
    let side = declared.side.filter(|_| graph.nodes[declared.node].port_constraint == PortConstraint::FixedPos)?;
    Some(Anchor { side, offset: declared.offset?.min(rect.size()[side.axis().other()] - 1).max(1) })
}

/// A number that grows as an anchor moves clockwise along its side.
pub(super) fn clockwise(anchor: Anchor) -> Coord {
    if matches!(anchor.side, Side::North | Side::East) { anchor.offset } else { -anchor.offset }
}

/// The ports of each side of the nodes under `constraint`, in clockwise order.
pub(super) fn ordered_sides(graph: &Graph, constraint: PortConstraint) -> Vec<Vec<PortId>> {
    let side_of = |port: PortId| (graph.ports[port].node, graph.ports[port].side);
    let mut ports: Vec<PortId> = graph.ports.ids().collect();
    ports.retain(|&port| graph.nodes[graph.ports[port].node].port_constraint == constraint);
    ports.sort_by_key(|&port| (side_of(port), graph.ports[port].index));
    ports.chunk_by(|&a, &b| side_of(a) == side_of(b)).map(<[PortId]>::to_vec).collect()
}
