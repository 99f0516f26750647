//! The lanes of a label at a port or at an end of an edge. They run away from the box.

use orthopipe_schemas::{Coord, EdgeId, LabelPlace, PX, Point, PortId, Rect, Side, Size, Span};

use super::{SEGMENT_PADDING, Site};
use crate::nudge::labels::lane::{Footing, Lane, astride, beside};
use crate::nudge::labels::tags::Tag;
use crate::nudge::labels::{PADDING, REACH};

/// The distance between a label and its edge that clears any arrowhead.
const HEAD_PADDING: Coord = 6 * PX;

/// Longer than any stack of labels.
const FAR: Coord = 100_000 * PX;

impl Site<'_> {
    /// On either side of the arrowhead; and where room is scarce, behind it: close to the line, or on it.
    pub(super) fn lanes_at_end(&self, edge: EdgeId, end: usize, size: Size) -> Vec<Lane> {
        let (route, node) = (&self.drawing.routes[edge], self.model.edges[edge].ends()[end].node);
        let [tip, next] = if end == 0 { [0, 1] } else { [route.len() - 1, route.len() - 2] }.map(|at| route[at]);
        let way = Side::of_segment(tip, next).unwrap_or(Side::North);
        let side = if self.model.inward(edge)[end] { way.opposite() } else { way };
        let (line, thickness) = (tip[way.axis().other()], size[way.axis().other()]);
        let lane = |across, start, penalty| {
            outwards(Footing::Foot(node, side), Rect::between(tip, next), (tip, way), size, (across, start, penalty))
        };

        let mut lanes = vec![
            lane(beside(line, -1, HEAD_PADDING, thickness), SEGMENT_PADDING, 0),
            lane(beside(line, 1, HEAD_PADDING, thickness), SEGMENT_PADDING, PX),
        ];
        let step = if end == 0 { 0 } else { route.len() - 2 };
        let behind_head = self.stubs(edge, step, true)[end];
        if behind_head <= REACH - PADDING {
            lanes.extend([-1, 1].map(|sign| lane(beside(line, sign, PADDING, thickness), behind_head, 24 * PX)));
            lanes.push(lane(astride(line, thickness), behind_head, 48 * PX));
        }
        lanes
    }

    /// In line with the port if no edge is there; else, or to dodge a neighbour, to one side.
    pub(super) fn lanes_at_port(&self, port: PortId, is_inside: bool, tag: &Tag) -> Vec<Lane> {
        let (fitting, node, size) = (self.rig.ports[port], self.model.ports[port].node, tag.size);
        let side = self.rig.facing(fitting.base).unwrap_or(Side::North);
        let (way, across) = (if is_inside { side.opposite() } else { side }, side.axis().other());
        let (line, thickness) = (self.rig.at(fitting.track), size[across]);
        let body =
            self.drawing.ports[port].union(Rect::new(self.rig.corner(fitting.base, fitting.track), Size::default()));
        let tip = Point::on(way.axis(), body.side(way), line);
        let asked_side = match self.model.rules().label_places.get(&tag.name()) {
            Some(&LabelPlace::Outside(side, _)) if side.axis() == across => side.sign(),
            _ => -1,
        };

        let edges = || self.users[port].iter().filter(|&&(edge, end)| self.model.inward(edge)[end] == is_inside);
        let is_headed = edges().any(|&(edge, end)| self.end_length(edge, end) > 0);
        let padding = if is_headed { HEAD_PADDING } else { SEGMENT_PADDING };
        let mut extents = Vec::new();
        if edges().next().is_none() {
            let room = self.drawing.boxes[node].inflated(-PADDING).span(across);
            let within = astride(line, thickness).low.min(room.high - thickness).max(room.low);
            extents.push(if is_inside { beside(within, 1, 0, thickness) } else { astride(line, thickness) });
            extents.extend([asked_side, -asked_side].map(|sign| beside(line, sign, -padding, thickness)));
        }
        extents.extend([asked_side, -asked_side].map(|sign| beside(line, sign, padding, thickness)));
        let room_inside = (self.drawing.boxes[node].side(way) - tip[way.axis()]) * way.sign();
        let start = if is_inside { SEGMENT_PADDING.min(room_inside - PX / 2) } else { PADDING };
        let lane = |(across, rank): (Span, Coord)| {
            outwards(
                Footing::Foot(node, side),
                Rect::between(tip, tip),
                (tip, way),
                size,
                (across, start, rank * 6 * PX),
            )
        };
        extents.into_iter().zip(0..).map(lane).collect()
    }
}

/// The lane that leads `way`, from `start` beyond `tip`.
fn outwards(
    footing: Footing,
    carrier: Rect,
    (tip, way): (Point, Side),
    size: Size,
    (across, start, penalty): (Span, Coord, Coord),
) -> Lane {
    let (axis, origin) = (way.axis(), tip[way.axis()]);
    let wish = beside(origin, way.sign(), start, size[axis]).low + size[axis] / 2;
    Lane { footing, carrier, axis, across, range: beside(origin, way.sign(), start, FAR), wish, pull: 16, penalty }
}
