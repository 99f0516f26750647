//! Spreads the segments that lie on one line apart, in the order of their ranks.

use orthopipe_schemas::{Axis, Coord, EdgeId, IdVec, Kind, Orders, PX, Point, Span};

use crate::write::WriteError;
use crate::write::scene::stretch;

/// The distance between neighbours in a bundle, and the width beyond which a bundle is squeezed.
const GAP: Coord = 3 * PX;
const WIDEST: Coord = 18 * PX;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Segment {
    line: (Axis, Coord),
    span: Span,
    rank: u32,
    edge: EdgeId,
    index: usize,
}

pub(super) fn fanned_out(
    routes: &IdVec<EdgeId, Vec<Point>>,
    orders: &Orders,
) -> Result<IdVec<EdgeId, Vec<Point>>, WriteError> {
    let mut segments = Vec::new();
    for (edge, route) in routes.entries() {
        let (ranks, count) = (&orders.ranks[edge], route.len().saturating_sub(1));
        if ranks.len() != count {
            let problem = format!("edge #{} has {} ranks for {count} segments", edge.0, ranks.len());
            return Err(WriteError::Damaged { kind: Kind::Orders, problem });
        }
        segments.extend(route.windows(2).zip(ranks).enumerate().filter_map(|(index, (ends, &rank))| {
            stretch(ends).map(|(axis, at, span)| Segment { line: (axis, at), span, rank, edge, index })
        }));
    }
    segments.sort_unstable();
    let mut fanned = routes.clone();
    let mut rest = &segments[..];
    while !rest.is_empty() {
        let bundle;
        (bundle, rest) = rest.split_at(bundle_length(rest));
        let mut ranks: Vec<u32> = bundle.iter().map(|segment| segment.rank).collect();
        ranks.sort_unstable();
        ranks.dedup();
        let gaps = ranks.len() as Coord - 1;
        let gap = GAP.min(WIDEST / gaps.max(1));
        for &Segment { line: (axis, at), rank, edge, index, .. } in bundle {
            let lane = ranks.partition_point(|&lower| lower < rank) as Coord;
            for corner in &mut fanned[edge][index..index + 2] {
                corner[axis.other()] = at + lane * gap - gaps * gap / 2;
            }
        }
    }
    Ok(fanned)
}

/// How many of the sorted `segments` hang together with the first.
fn bundle_length(segments: &[Segment]) -> usize {
    let mut reach = segments[0].span.high;
    let joins = |segment: &&Segment| {
        let touches = segment.line == segments[0].line && segment.span.low <= reach;
        reach = reach.max(segment.span.high);
        touches
    };
    segments.iter().take_while(joins).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lower_rank_goes_up_and_a_lone_segment_stays() {
        let row = |from: Coord, to: Coord, y: Coord| vec![Point::new(from, y), Point::new(to, y)];
        let routes = vec![row(0, 50, 0), row(90, 20, 0), row(95, 99, 0)].into();
        let orders = Orders { ranks: vec![vec![70], vec![4], vec![9]].into() };
        assert_eq!(
            *fanned_out(&routes, &orders).unwrap(),
            [row(0, 50, GAP / 2), row(90, 20, -GAP / 2), row(95, 99, 0)]
        );
    }
}
