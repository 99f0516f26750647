//! What port constraints mean. No other part of a stage reads a `PortConstraint`.

use orthopipe_schemas::{Anchor, Coord, NodeId, Point, Port, PortConstraint, PortId, Rect, Side, Span};

use super::Model;
use crate::support::Sort;

/// How far a declared port is bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Binding {
    pub(crate) side: Side,
    /// Where the order on the side is fixed, a number that grows with the offset.
    pub(crate) rank: Option<i64>,
    /// The offset of its edges from the left or top corner, where it is fixed.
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

impl PortRules for Model {
    fn binding(&self, id: PortId) -> Option<Binding> {
        let (port, side) = (&self.ports[id], self.fixed_side(id)?);
        let offset = port.offset.filter(|_| self.has_fixed_ports(port.node));
        let offset = offset.map(|middle| middle + self.anchor_shift(id, side));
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
        ordered.order();
        ordered.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).map(|side| side.iter().map(|port| port.3).collect()).collect()
    }
}

/// Where a port lies, seen from the point at which the line of its edges meets the border of the box.
pub(crate) struct PortBody {
    pub(crate) rect: Rect,
    /// How far outside the border its edges end.
    pub(crate) depth: Coord,
    /// How far it sticks out of the box.
    pub(crate) thickness: Coord,
}

impl Model {
    pub(crate) fn port_body(&self, id: PortId, side: Side) -> PortBody {
        let (Port { node, size, .. }, axis) = (self.ports[id], side.axis());
        // Edges end outside a box and on either side of a frame, so a port goes no further than to touch the border.
        let standoff = self.rules.port_standoffs.get(&id).map_or(0, |&by| by.max(-size[axis]));
        let standoff = if self.is_group(node) { standoff.min(0) } else { standoff };
        let reach = self
            .port_anchor(id)
            .map_or(size[axis], |at| if side.sign() > 0 { at[axis] } else { size[axis] - at[axis] });
        let low = -size[axis.other()] / 2 - self.anchor_shift(id, side);
        let outwards = Span::between(side.sign() * standoff, side.sign() * (standoff + size[axis]));
        let depth = (standoff + reach).max(0);
        PortBody {
            rect: Rect::from_spans(axis, outwards, Span { low, high: low + size[axis.other()] }),
            depth,
            thickness: standoff + size[axis],
        }
    }

    /// The point of the port that is nearest to the anchor which the input names.
    fn port_anchor(&self, id: PortId) -> Option<Point> {
        let (at, size) = (self.rules.port_anchors.get(&id)?, self.ports[id].size);
        Some(Point::new(at.x.clamp(0, size.width), at.y.clamp(0, size.height)))
    }

    /// How far along `side` the edges of a port end from its middle. They do not follow an anchor past a corner.
    fn anchor_shift(&self, id: PortId, side: Side) -> Coord {
        let (port, along) = (self.ports[id], side.axis().other());
        let shift = self.port_anchor(id).map_or(0, |at| at[along] - port.size[along] / 2);
        let fixed = port.offset.filter(|_| self.has_fixed_ports(port.node));
        if fixed.is_none_or(|middle| (1..self.nodes[port.node].size[along]).contains(&(middle + shift))) {
            shift
        } else {
            0
        }
    }
}

/// A number that grows as an anchor moves clockwise along its side.
pub(crate) fn clockwise(anchor: Anchor) -> Coord {
    anchor.offset * anchor.side.turned(1).sign()
}

/// Where `route` leaves the boxes of its source and target, if it does so at right angles between the corners.
pub(crate) fn anchors(route: &[Point], rects: [Rect; 2], inward: [bool; 2]) -> Option<[Anchor; 2]> {
    let anchor = |end: Point, next: Point, rect: Rect, is_inward: bool| {
        let side = Side::of_segment(end, next)?.turned(2 * i32::from(is_inward));
        let along = side.axis().other();
        let offset = end[along] - rect.min()[along];
        (end[side.axis()] == rect.side(side) && 0 < offset && offset < rect.size()[along])
            .then_some(Anchor { side, offset })
    };
    let (&[first, second], &[last_but_one, last]) = (route.first_chunk()?, route.last_chunk()?);
    Some([anchor(first, second, rects[0], inward[0])?, anchor(last, last_but_one, rects[1], inward[1])?])
}
