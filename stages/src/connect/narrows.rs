//! The places at a frame with fixed ports where nudging can make no room, since those ports count from the corner.

use orthopipe_schemas::{Coord, IdVec, NodeId, Point, Rect, Side, Span};

use crate::model::{Model, PortRules};
use crate::support::RectIndex;

/// What a route should not do in a narrow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Deed {
    /// Beside a fixed port.
    CrossBorder,
    /// Between the top left corner and the first fixed ports of both its sides.
    Turn,
}

pub(super) struct Narrows(RectIndex<Deed>);

impl Narrows {
    /// `None` if there is none.
    pub(super) fn new(model: &Model, boxes: &IdVec<NodeId, Rect>, clearance: Coord) -> Option<Narrows> {
        let mut narrows = Vec::new();
        let mut corners = IdVec::<NodeId, _>::filled(Point::default(), boxes.len());
        for (id, port) in model.ports.entries().filter(|(_, port)| model.is_frame(port.node)) {
            let Some(anchor) = model.fixed_anchor(id, boxes[port.node]) else { continue };
            let (point, along) = (anchor.point(boxes[port.node]), anchor.side.axis().other());
            let (at, half) = (point[along], port.size[along] / 2);
            let beside = Span { low: at - half - 2 * clearance, high: at + half };
            narrows.push((
                Deed::CrossBorder,
                Rect::from_spans(along, beside, Rect::between(point, point).span(along.other())),
            ));
            if matches!(anchor.side, Side::North | Side::West) && anchor.offset < 3 * clearance {
                corners[port.node][along] = corners[port.node][along].max(anchor.offset);
            }
        }
        for (frame, &corner) in corners.entries().filter(|(_, corner)| corner.x.min(corner.y) > 0) {
            narrows.push((Deed::Turn, Rect::between(boxes[frame].min(), boxes[frame].min() + corner)));
        }
        (!narrows.is_empty()).then(|| Narrows(RectIndex::new(narrows)))
    }

    pub(super) fn forbid(&self, deed: Deed, at: Point) -> bool {
        self.0.meeting(Rect::between(at, at)).any(|forbidden| forbidden == deed)
    }
}
