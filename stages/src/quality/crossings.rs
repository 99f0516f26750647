//! Counts proper crossings without listing them.

use orthopipe_schemas::Axis;

use super::figure::{Segment, TOLERANCE};
use crate::support::{Sort, Tally};

/// At one `x`, horizontal segments end before a vertical one is counted, and start after it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    End,
    Vertical,
    Start,
}

/// The pairs of segments whose interiors cross, by a sweep with a Fenwick tree over the horizontal lines.
pub(super) fn count(segments: &[Segment]) -> u64 {
    let (mut lines, mut events) = (Vec::new(), Vec::new());
    for (position, segment) in segments.iter().enumerate().filter(|(_, s)| s.span().length() > 2 * TOLERANCE) {
        if segment.axis == Axis::X {
            lines.push(segment.line());
            events.push((segment.span().low + TOLERANCE, Event::Start, position));
            events.push((segment.span().high - TOLERANCE, Event::End, position));
        } else {
            events.push((segment.line(), Event::Vertical, position));
        }
    }
    lines.order();
    lines.dedup();
    events.order();

    let mut open = Tally::new(lines.len());
    let mut crossings = 0;
    for (_, event, position) in events {
        let segment = &segments[position];
        let lines_before = |y| lines.partition_point(|&line| line < y);
        match event {
            Event::Start => open.add(lines_before(segment.line()), 1),
            Event::End => open.add(lines_before(segment.line()), -1),
            Event::Vertical => {
                let span = segment.span();
                crossings += open.before(lines_before(span.high - TOLERANCE));
                crossings -= open.before(lines_before(span.low + TOLERANCE + 1));
            }
        }
    }
    crossings as u64
}
