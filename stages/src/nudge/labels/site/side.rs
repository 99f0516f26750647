//! The lanes of a node's label or a frame's title. They run along the sides of the box.

use orthopipe_schemas::{Axis, Coord, NodeId, PX, Rect, Side, Size, Span};

use super::Site;
use crate::model::TITLE_MARGIN;
use crate::nudge::labels::PADDING;
use crate::nudge::labels::lane::{Footing, Lane, beside, border};
use crate::nudge::labels::tags::Stop;

/// The distance of a title from the left or right border of its frame, which clears a rounded corner.
const TITLE_INDENT: Coord = 8 * PX;

/// How far a label may slide past the corners of its box, in its own lengths.
const OVERHANG: Coord = 4;

impl Site<'_> {
    pub(super) fn lanes_inside(&self, node: NodeId, side: Side, stop: Stop, size: Size) -> Vec<Lane> {
        let node_box = self.drawing.boxes[node];
        let area = match self.linings.get(&node) {
            Some(lining) => lining.area(self.model.outlines().shape(node), node_box),
            None => {
                let Rect { x, y, width, height } = node_box.inflated(-TITLE_MARGIN);
                let indent = ((node_box.width - size.width) / 2).clamp(0, TITLE_INDENT) - TITLE_MARGIN;
                Rect { x: x + indent, y, width: width - 2 * indent, height }
            }
        };
        let axis = side.axis().other();
        let across = beside(area.side(side), -side.sign(), 0, size[side.axis()]);
        let range = self.linings.get(&node).map_or(area.span(axis), |lining| lining.stretch(area, side));
        let wish = middle_at(stop, if stop == Stop::Middle { node_box.span(axis) } else { range }, size[axis]);
        let (footing, carrier) = (Footing::Side(node, side), border(node_box, side));
        vec![Lane { footing, carrier, axis, across, range, wish, pull: 2, penalty: 0 }]
    }

    /// Along the side that is asked for, or else along each.
    pub(super) fn lanes_outside(&self, node: NodeId, asked: Option<Side>, stop: Stop, size: Size) -> Vec<Lane> {
        let node_box = self.drawing.boxes[node];
        let lane = |(side, rank): (Side, Coord)| {
            let axis: Axis = side.axis().other();
            let (span, overhang) = (node_box.span(axis), OVERHANG * (size[axis] + 24 * PX));
            Lane {
                footing: Footing::Side(node, side),
                carrier: border(node_box, side),
                axis,
                across: beside(node_box.side(side), side.sign(), PADDING, size[side.axis()]),
                range: Span { low: span.low - overhang, high: span.high + overhang },
                wish: middle_at(stop, span, size[axis]),
                pull: 64,
                penalty: rank * 12 * PX,
            }
        };
        let sides = [Side::North, Side::South, Side::East, Side::West].into_iter();
        sides.filter(|&side| asked.is_none_or(|asked| asked == side)).zip(0..).map(lane).collect()
    }
}

/// The middle of a label of `length` that stands at `stop` of `span`.
fn middle_at(stop: Stop, span: Span, length: Coord) -> Coord {
    match stop {
        Stop::Low => span.low + length / 2,
        Stop::Middle => span.middle(),
        Stop::High => span.high - length + length / 2,
    }
}
