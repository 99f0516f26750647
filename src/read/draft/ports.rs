//! Completes the declared ports.
//!
//! Postcondition: from `fixed-order` on, each port has a side and a rank; under `fixed-pos` it has an offset
//! strictly between the corners, which no other port of its side has.

use std::collections::HashSet;

use orthopipe_schemas::{
    Coord, Direction, IdVec, Node, NodeId, PX, Point, Port, PortConstraint, PortId, Rect, Side, Size,
};

use super::{Draft, PortDraft};

impl Draft {
    /// The ports of `nodes`, whose constraint is relaxed where their positions cannot be kept.
    pub(super) fn complete_ports(&mut self, nodes: &mut IdVec<NodeId, Node>) -> IdVec<PortId, Port> {
        let mut outflow: IdVec<PortId, i64> = IdVec::filled(0, self.ports.len());
        for edge in &self.edges {
            for (end, flow) in edge.edge.ends().into_iter().zip([1, -1]) {
                end.port.into_iter().for_each(|port| outflow[port] += flow);
            }
        }
        let completed = |(id, port): (PortId, &PortDraft)| {
            let (owner, mut node) = (&self.nodes[port.node], nodes[port.node]);
            let downstream = self.direction_in(owner.group).unwrap_or(Direction::Right).side();
            // The positions of a frame's ports refer to the frame as drawn, not to its least size.
            node.size = owner.drawn_size().filter(|_| self.is_nested()).unwrap_or(node.size);
            port.completed(&node, if outflow[id] > 0 { downstream } else { downstream.opposite() })
        };
        let mut ports: IdVec<PortId, Port> = self.ports.entries().map(completed).collect();
        self.keep_off_corners(&mut ports, nodes);
        self.relax_unplaceable(&mut ports, nodes);
        self.rank(&mut ports, nodes);
        ports
    }

    fn keep_off_corners(&mut self, ports: &mut IdVec<PortId, Port>, nodes: &IdVec<NodeId, Node>) {
        for id in ports.ids() {
            let Port { node, side: Some(side), offset: Some(offset), .. } = ports[id] else { continue };
            let length = nodes[node].size[side.axis().other()];
            if offset <= 0 || offset >= length {
                let margin = (2 * PX).min(length / 2);
                ports[id].offset = Some(offset.clamp(margin, length - margin));
                let name = self.ports[id].notes.id.clone();
                self.warn("ports on or beyond a corner of their box were moved onto its side", &name);
            }
        }
    }

    fn relax_unplaceable(&mut self, ports: &mut IdVec<PortId, Port>, nodes: &mut IdVec<NodeId, Node>) {
        let mut places = HashSet::new();
        for port in ports.iter() {
            let constraint = &mut nodes[port.node].port_constraint;
            let has_own_place = port.offset.is_some_and(|offset| places.insert((port.node, port.side, offset)));
            if *constraint == PortConstraint::FixedPos && !has_own_place {
                *constraint = PortConstraint::FixedOrder;
                let name = self.nodes[port.node].notes.id.clone();
                self.warn("ports keep only their order where their fixed positions are missing or coincide", &name);
            }
        }
        for port in ports.iter_mut().filter(|port| nodes[port.node].port_constraint < PortConstraint::FixedPos) {
            port.offset = None;
        }
    }

    /// Ranks the ports of ordered nodes by position, unless the file's indices decide.
    fn rank(&self, ports: &mut IdVec<PortId, Port>, nodes: &IdVec<NodeId, Node>) {
        let mut ordered: Vec<PortId> =
            ports.ids().filter(|&id| nodes[ports[id].node].port_constraint >= PortConstraint::FixedOrder).collect();
        let clockwise = |id: PortId| {
            let along = ports[id].side.zip(self.ports[id].middle());
            along.map(|(side, middle)| middle[side.axis().other()] * side.turned(1).sign())
        };
        ordered.sort_by_key(|&id| (ports[id].node, ports[id].side, clockwise(id)));
        for of_node in ordered.chunk_by(|&a, &b| self.ports[a].node == self.ports[b].node) {
            for (rank, &id) in (0..).zip(of_node) {
                let given = self.ports[id].index.filter(|_| ports[id].offset.is_none());
                ports[id].index = given.unwrap_or(rank);
            }
        }
    }
}

impl PortDraft {
    fn middle(&self) -> Option<Point> {
        self.position.map(|corner| Rect::new(corner, self.size).centre())
    }

    fn completed(&self, node: &Node, by_flow: Side) -> Port {
        let constraint = node.port_constraint;
        // Writers give ports that they have not placed the position 0, 0.
        let is_placed = constraint == PortConstraint::FixedPos || self.position != Some(Point::default());
        let middle = self.middle().filter(|_| is_placed && constraint >= PortConstraint::FixedSide);
        let side = self.side.or(middle.map(|middle| nearest_side(middle, node.size)));
        let side = side.or((constraint >= PortConstraint::FixedOrder).then_some(by_flow));
        let offset = side.zip(middle).filter(|_| constraint == PortConstraint::FixedPos);
        let offset = offset.map(|(side, middle)| middle[side.axis().other()]);
        Port { node: self.node, size: self.size, side, index: self.index.unwrap_or(0), offset }
    }
}

/// The side of a box of `size` at the origin that `point` lies furthest beyond, or nearest inside.
pub(in crate::read) fn nearest_side(point: Point, size: Size) -> Side {
    let area = Rect::new(Point::default(), size);
    let beyond = |side: &Side| -> Coord { (point[side.axis()] - area.side(*side)) * side.sign() };
    [Side::North, Side::South, Side::East, Side::West].into_iter().max_by_key(beyond).unwrap_or(Side::West)
}
