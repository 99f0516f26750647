//! Where the declared ports sit.

use orthopipe_schemas::{Anchor, Coord, Graph, PortConstraint, PortId, Rect, Side};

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
