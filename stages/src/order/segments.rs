//! The segments of all routes in one vector, and walks along them.

use orthopipe_schemas::{Axis, Coord, EdgeId, Id, IdVec, Message, Paths, Point, Side, Span, Subject, typed_id};

use crate::StageError;

typed_id!(pub(super) SegmentId);

#[derive(Clone, Copy, Debug)]
pub(super) struct Segment {
    edge: EdgeId,
    ends: [Point; 2],
    /// The direction of travel from the route's source to its target.
    heading: Side,
}

impl Segment {
    /// The axis that it runs along, and its coordinate on the other.
    pub(super) fn line(&self) -> (Axis, Coord) {
        let axis = self.heading.axis();
        (axis, self.ends[0][axis.other()])
    }

    pub(super) fn span(&self) -> Span {
        let axis = self.heading.axis();
        Span::between(self.ends[0][axis], self.ends[1][axis])
    }
}

/// A segment, and one of the two directions along it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stride {
    pub(super) segment: SegmentId,
    pub(super) heading: Side,
}

impl Stride {
    pub(super) fn reversed(self) -> Stride {
        Stride { heading: self.heading.opposite(), ..self }
    }
}

pub(super) struct Segments {
    pub(super) all: IdVec<SegmentId, Segment>,
    /// The first and the last segment of each route.
    outer: IdVec<EdgeId, [SegmentId; 2]>,
}

impl Segments {
    pub(super) fn of(paths: &Paths) -> Result<Segments, StageError> {
        let mut segments = Segments { all: IdVec::default(), outer: IdVec::default() };
        for (edge, route) in paths.routes.entries() {
            let broken = |problem: &str| {
                let text = format!("the route of {{}} {problem}; `orthopipe connect` mends such routes");
                StageError::Precondition(Message::new(text, [Subject::Edge(edge)]))
            };
            if route.len() < 2 {
                return Err(broken("is missing"));
            }
            let first = SegmentId::new(segments.all.len());
            let mut axis = None;
            for pair in route.windows(2) {
                let heading =
                    Side::of_segment(pair[0], pair[1]).ok_or_else(|| broken("is slanted or repeats a point"))?;
                if axis.replace(heading.axis()) == Some(heading.axis()) {
                    return Err(broken("has a point that is not a corner"));
                }
                segments.all.push(Segment { edge, ends: [pair[0], pair[1]], heading });
            }
            segments.outer.push([first, SegmentId::new(segments.all.len() - 1)]);
        }
        Ok(segments)
    }

    pub(super) fn of_edge(&self, edge: EdgeId) -> impl Iterator<Item = SegmentId> + use<> {
        let [first, last] = self.outer[edge];
        (first.0..=last.0).map(SegmentId)
    }

    /// The strides out of the edge's source and out of its target.
    pub(super) fn departures(&self, edge: EdgeId) -> [Stride; 2] {
        let [first, last] = self.outer[edge].map(|segment| Stride { segment, heading: self.all[segment].heading });
        [first, last.reversed()]
    }

    /// Whether `stride` leads towards its route's target.
    pub(super) fn is_forwards(&self, stride: Stride) -> bool {
        stride.heading == self.all[stride.segment].heading
    }

    /// The point at which `stride` ends.
    pub(super) fn end(&self, stride: Stride) -> Point {
        self.all[stride.segment].ends[usize::from(self.is_forwards(stride))]
    }

    /// The stride that follows on the same route; `None` at a box.
    pub(super) fn next(&self, stride: Stride) -> Option<Stride> {
        let forwards = self.is_forwards(stride);
        if stride.segment == self.outer[self.all[stride.segment].edge][usize::from(forwards)] {
            return None;
        }
        let next = SegmentId(if forwards { stride.segment.0 + 1 } else { stride.segment.0 - 1 });
        let onwards = Stride { segment: next, heading: self.all[next].heading };
        Some(if forwards { onwards } else { onwards.reversed() })
    }
}
