//! The borders of frames: as lines that cut the tracks, and as a test of a given route.

use orthopipe_schemas::{EdgeId, IdVec, NodeId, Point, Rect, Side};

use super::boxes::Boxes;
use super::seeds::{Track, outline};
use crate::model::Model;

/// The four sides of each frame, as tracks that no route may take.
pub(super) fn tracks(model: &Model, rects: &IdVec<NodeId, Rect>) -> impl Iterator<Item = Track> {
    model.frames().flat_map(|frame| {
        outline(rects[frame]).into_iter().zip(Side::ALL).map(move |(line, side)| Track {
            axis: line.axis,
            at: line.at,
            span: line.span,
            ends: [None; 2],
            is_spare: false,
            border: Some((frame, side)),
        })
    })
}

/// Whether the orthogonal `route` crosses the frames that `edge` must, once each, and touches no border otherwise.
pub(super) fn are_respected(model: &Model, boxes: &Boxes<'_>, edge: EdgeId, route: &[Point]) -> bool {
    let ([source, target], mut crossings) = (model.edges[edge].ends().map(|end| end.node), 0);
    let tips = [(source, route[0]), (target, route[route.len() - 1])];
    for segment in route.windows(2).map(|ends| Rect::between(ends[0], ends[1])) {
        for frame in boxes.meeting(segment).filter(|&node| model.is_frame(node)) {
            for border in outline(boxes.rects[frame]) {
                let (along, across) = (segment.span(border.axis), segment.span(border.axis.other()));
                if !across.contains(border.at) || along.overlap(border.span) < 0 {
                    continue;
                }
                let is_proper = along.length() == 0 && border.span.low < along.low && along.low < border.span.high;
                let goes_through = across.low < border.at && border.at < across.high;
                if !is_proper || !goes_through && !tips.contains(&(frame, Point::on(border.axis, along.low, border.at)))
                {
                    return false;
                }
                crossings += usize::from(goes_through);
            }
        }
    }
    crossings == model.passage(edge).0.iter().map(Vec::len).sum::<usize>()
}
