//! What port constraints mean. No other part of a stage reads a `PortConstraint`.

use orthopipe_schemas::{Anchor, Coord, Graph, NodeId, PortConstraint, PortId, Rect, Side};

/// How far a declared port is bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Binding {
    pub(crate) side: Side,
    /// Where the order on the side is fixed, a number that grows with the offset.
    pub(crate) rank: Option<i64>,
    /// The offset from the left or top corner, where it is fixed.
    pub(crate) offset: Option<Coord>,
}

pub(crate) trait PortRules {
    /// `None` if the port may go anywhere.
    fn binding(&self, port: PortId) -> Option<Binding>;
    /// Whether the ports of `node` have fixed positions.
    fn has_fixed_ports(&self, node: NodeId) -> bool;
    fn has_bound_ports(&self) -> bool;
    /// The ports of each side on which only their order is fixed, clockwise.
    fn ordered_sides(&self) -> Vec<Vec<PortId>>;

    /// The offset that `port` has to keep, if it is one.
    fn fixed_offset(&self, port: Option<PortId>) -> Option<Coord> {
        self.binding(port?)?.offset
    }

    /// Where a port with a fixed position is on `node_box`, kept off the corners.
    fn fixed_anchor(&self, port: PortId, node_box: Rect) -> Option<Anchor> {
        let Binding { side, offset, .. } = self.binding(port)?;
        Some(Anchor { side, offset: offset?.min(node_box.size()[side.axis().other()] - 1).max(1) })
    }
}

impl PortRules for Graph {
    fn binding(&self, id: PortId) -> Option<Binding> {
        let (port, side) = (&self.ports[id], self.fixed_side(id)?);
        let offset = port.offset.filter(|_| self.has_fixed_ports(port.node));
        let is_ordered = self.nodes[port.node].port_constraint == PortConstraint::FixedOrder;
        let clockwise = (i64::from(port.index) << 31) + i64::from(id.0);
        Some(Binding { side, rank: offset.or(is_ordered.then(|| clockwise * side.turned(1).sign())), offset })
    }

    fn has_fixed_ports(&self, node: NodeId) -> bool {
        self.nodes[node].port_constraint == PortConstraint::FixedPos
    }

    fn has_bound_ports(&self) -> bool {
        self.ports.ids().any(|port| self.fixed_side(port).is_some())
    }

    fn ordered_sides(&self) -> Vec<Vec<PortId>> {
        let ordered = self.ports.entries().filter_map(|(id, port)| match self.binding(id)? {
            Binding { side, rank: Some(rank), offset: None } => {
                Some((port.node, side, rank * side.turned(1).sign(), id))
            }
            _ => None,
        });
        let mut ordered: Vec<_> = ordered.collect();
        ordered.sort_unstable();
        ordered.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).map(|side| side.iter().map(|port| port.3).collect()).collect()
    }
}

/// A number that grows as an anchor moves clockwise along its side.
pub(crate) fn clockwise(anchor: Anchor) -> Coord {
    anchor.offset * anchor.side.turned(1).sign()
}
