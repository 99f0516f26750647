//! The lanes of a label that may stand anywhere along its edge.

use orthopipe_schemas::{Coord, EdgeId, Form, PX, Rect, Side, Size, Span};

use super::{SEGMENT_PADDING, Site};
use crate::nudge::labels::PADDING;
use crate::nudge::labels::lane::{Footing, Lane, astride, beside};

/// The length of line that a label on it leaves before a bend or a box.
const STUB: Coord = 8 * PX;

/// The same before the usual arrowhead, which stands at the target unless the outlines say otherwise.
const STUB_WITH_HEAD: Coord = 14 * PX;

/// The distance from a decision at which the label of a branch stands if the segment is long.
const NEAR_DECISION: Coord = 20 * PX;

/// A label on its line cannot be mistaken, so one beside it must save this much. Above or right is read first.
const BESIDE_PENALTIES: [Coord; 2] = [20 * PX, 22 * PX];

/// A loop with a gap no longer looks like one.
const ON_LOOP: Coord = 60 * PX;

impl Site<'_> {
    /// Three for each segment: on it, and on either side.
    pub(super) fn lanes_along(&self, edge: EdgeId, size: Size) -> Vec<Lane> {
        let route = &self.drawing.routes[edge];
        let total: Coord = route.windows(2).map(|ends| ends[0].manhattan(ends[1])).sum();
        let source = self.model.edges[edge].source.node;
        let pull_to_source = match self.model.outlines().shape(source).form {
            _ if self.model.edges[edge].is_loop() => None,
            Form::Diamond | Form::MarkedDiamond => Some(32),
            _ => (self.branches[source] > 1).then_some(3),
        };

        let (mut lanes, mut travelled) = (Vec::new(), 0);
        for (step, ends) in route.windows(2).enumerate() {
            let Some(way) = Side::of_segment(ends[0], ends[1]) else { continue };
            let (axis, length) = (way.axis(), ends[0].manhattan(ends[1]));
            let (advance, pull, penalty) = match pull_to_source {
                Some(pull) => ((length / 2).min(NEAR_DECISION + size[axis] / 2), pull, travelled * pull / 16),
                None => (length / 2, 1, (travelled + length / 2 - total / 2).abs() / 16),
            };
            travelled += length;
            let lane = |across: Span, is_on_line: bool, extra: Coord| {
                let [before, after] = self.stubs(edge, step, is_on_line);
                let [from, to] = [ends[0][axis] + way.sign() * before, ends[1][axis] - way.sign() * after];
                Lane {
                    footing: Footing::Segment(edge, step),
                    carrier: Rect::between(ends[0], ends[1]),
                    axis,
                    across,
                    range: if way.sign() > 0 { Span { low: from, high: to } } else { Span { low: to, high: from } },
                    wish: ends[0][axis] + way.sign() * advance,
                    pull,
                    penalty: penalty + extra,
                }
            };
            let (line, thickness) = (ends[0][axis.other()], size[axis.other()]);
            let first_side = if matches!(way, Side::East | Side::West) { -1 } else { 1 };
            lanes.push(lane(
                astride(line, thickness),
                true,
                if self.model.edges[edge].is_loop() { ON_LOOP } else { 0 },
            ));
            for (sign, extra) in [first_side, -first_side].into_iter().zip(BESIDE_PENALTIES) {
                lanes.push(lane(beside(line, sign, SEGMENT_PADDING, thickness), false, extra));
            }
        }
        lanes
    }

    /// The lengths that a label leaves free at the start and at the end of a segment.
    pub(in crate::nudge::labels) fn stubs(&self, edge: EdgeId, step: usize, is_on_line: bool) -> [Coord; 2] {
        let is_end = [step == 0, step + 2 == self.drawing.routes[edge].len()];
        let has_usual_head = self.model.outlines().end_length(edge) == [0; 2];
        [0, 1].map(|end| {
            let asked = if is_end[end] { self.end_length(edge, end) } else { 0 };
            match is_on_line {
                true if end == 1 && is_end[end] && has_usual_head => STUB_WITH_HEAD,
                true => STUB.max(asked + PADDING),
                // The head itself is about half as long as the room that it asks for.
                false => SEGMENT_PADDING + asked / 2,
            }
        })
    }
}
