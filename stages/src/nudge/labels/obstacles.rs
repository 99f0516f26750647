//! Tells how much is in the way of a label.

use orthopipe_schemas::{Axis, Coord, Drawing, Rect, Side, Span, Subject};

use crate::model::Model;
use crate::support::RectIndex;

/// A spot with more obstacles than this is bad enough for the others not to matter.
const MOST_OBSTACLES: usize = 16;

/// The boxes, ports, segments and labels of a drawing.
pub(super) struct Obstacles {
    index: RectIndex<(Rect, Subject)>,
    clearance: Coord,
}

/// How far a label would have to move, summed over its obstacles. Less is better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Crowding {
    /// To overlap none.
    pub(super) overlap: Coord,
    /// To keep its distance from all but its owner.
    pub(super) nearness: Coord,
}

impl Obstacles {
    pub(super) fn new(model: &Model, drawing: &Drawing) -> Obstacles {
        let entry = |rect: Rect, subject: Subject| ((rect, subject), rect);
        let boxes = drawing.boxes.entries().flat_map(|(id, &rect)| {
            let border = |side: Side| {
                Rect::from_spans(
                    side.axis(),
                    Span::between(rect.side(side), rect.side(side)),
                    rect.span(side.axis().other()),
                )
            };
            let is_hollow = model.is_frame(id) || model.title(id).is_some();
            let parts = if is_hollow { Side::ALL.map(border).to_vec() } else { vec![rect] };
            parts.into_iter().map(move |part| entry(part, Subject::Node(id)))
        });
        let ports = drawing.ports.entries().map(|(id, &rect)| entry(rect, Subject::Port(id)));
        let segments = drawing.routes.entries().flat_map(|(id, route)| {
            route.windows(2).map(move |ends| entry(Rect::between(ends[0], ends[1]), Subject::Edge(id)))
        });
        Obstacles { index: RectIndex::new(boxes.chain(ports).chain(segments)), clearance: drawing.spacing.delta / 2 }
    }

    pub(super) fn add(&mut self, rect: Rect, subject: Subject) {
        self.index.insert((rect, subject), rect);
    }

    /// The rectangles of all that meets `area`.
    pub(super) fn meeting(&self, area: Rect) -> impl Iterator<Item = Rect> {
        self.index.meeting(area).map(|(rect, _)| rect)
    }

    pub(super) fn crowding(&self, label: Rect, owner: Subject) -> Crowding {
        let near = |rect| self.index.meeting(rect);
        let depth = |rect: Rect, obstacle: Rect| {
            let [x, y] = Axis::BOTH.map(|axis| {
                let (a, b) = (rect.span(axis), obstacle.span(axis));
                (a.high - b.low).min(b.high - a.low)
            });
            x.min(y).max(0)
        };
        let halo = label.inflated(self.clearance);
        let overlaps = near(label).map(|(obstacle, _)| depth(label, obstacle)).filter(|&depth| depth > 0);
        let foreign = near(halo).filter(|&(_, subject)| subject != owner).map(|(obstacle, _)| depth(halo, obstacle));
        Crowding { overlap: overlaps.take(MOST_OBSTACLES).sum(), nearness: foreign.take(MOST_OBSTACLES).sum() }
    }
}
