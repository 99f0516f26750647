//! Gathers the segments of a line that overlap or touch into bundles, and sorts each bundle.
//!
//! Two segments are compared by following both routes in one direction, until they fork or reach a bundle that
//! is sorted already. Copying the nearest sorted bundle is what lets two routes change sides at most once. The
//! comparison is lexicographic in the turns, so it is a total order, and it covers knock-knees as forks.

use std::cmp::Ordering;

use orthopipe_schemas::{Axis, Coord, IdVec, Side};

use super::segments::{SegmentId, Segments, Stride};
use super::strands::Strands;
use crate::support::Sort;

type Ranks = IdVec<SegmentId, Option<u32>>;

/// The bundles, line by line.
pub(super) fn find(segments: &Segments) -> Vec<Vec<SegmentId>> {
    let mut sorted: Vec<_> = segments.all.entries().map(|(id, segment)| (segment.line(), segment.span(), id)).collect();
    sorted.order();
    let mut bundles: Vec<Vec<SegmentId>> = Vec::new();
    let mut covered = None;
    for (line, span, id) in sorted {
        match bundles.last_mut() {
            Some(bundle) if covered >= Some((line, span.low)) => bundle.push(id),
            _ => bundles.push(vec![id]),
        }
        covered = covered.max(Some((line, span.high)));
    }
    bundles
}

/// The rank of each segment on its line.
pub(super) fn rank(segments: &Segments, bundles: &[Vec<SegmentId>], strands: &Strands) -> IdVec<SegmentId, u32> {
    let strand_of = |id: SegmentId| strands[id].map_or(id, |member| member.strand);
    let mut ranks = Ranks::filled(None, segments.all.len());
    for line in bundles.chunk_by(|a, b| segments.all[a[0]].line() == segments.all[b[0]].line()) {
        let mut next_rank = 0;
        for bundle in line {
            let heading = direction(segments.all[bundle[0]].line().0, bundle, strands);
            // A strand is compared by its segment that reaches farthest ahead, and of those by the longest.
            let mut members: Vec<Stride> = bundle.iter().map(|&segment| Stride { segment, heading }).collect();
            members.order_by_key(|&stride| {
                (strand_of(stride.segment), -progress(segments, stride), -segments.all[stride.segment].span().length())
            });
            let mut sorted: Vec<&[Stride]> =
                members.chunk_by(|a, b| strand_of(a.segment) == strand_of(b.segment)).collect();
            sorted.sort_by(|a, b| {
                compare(segments, &ranks, a[0], b[0])
                    .then_with(|| compare(segments, &ranks, a[0].reversed(), b[0].reversed()))
            });
            for strand in sorted {
                strand.iter().for_each(|stride| ranks[stride.segment] = Some(next_rank));
                next_rank += 1;
            }
        }
    }
    ranks.into_iter().flatten().collect()
}

/// The way to look for forks: left or down, unless most strands have their port the other way. Towards its
/// port, all segments of a strand meet the same forks.
fn direction(axis: Axis, bundle: &[SegmentId], strands: &Strands) -> Side {
    let usual = Side::facing(axis, axis == Axis::Y);
    let votes = |side: Side| bundle.iter().filter_map(|&id| strands[id]).filter(|at| at.rootwards == side).count();
    if votes(usual.opposite()) > votes(usual) { usual.opposite() } else { usual }
}

/// How far along its heading `stride` ends.
fn progress(segments: &Segments, stride: Stride) -> Coord {
    segments.end(stride)[stride.heading.axis()] * stride.heading.sign()
}

/// The order by rank that two strides of one heading ask for; equal if they run into a box together.
fn compare(segments: &Segments, ranks: &Ranks, mut a: Stride, mut b: Stride) -> Ordering {
    // Turns an order by rank into one from the left hand to the right hand, and back.
    let handed = |heading: Side, order: Ordering| if heading.turned(1).sign() > 0 { order } else { order.reverse() };
    let start = a.heading;
    let from_the_left = loop {
        let (after_a, after_b) = (segments.next(a), segments.next(b));
        let exit = |stride: Stride, after: Option<Stride>| match after {
            Some(after) if after.heading == stride.heading.turned(-1) => (0, progress(segments, stride)),
            None => (1, progress(segments, stride)),
            Some(_) => (2, -progress(segments, stride)),
        };
        match (exit(a, after_a).cmp(&exit(b, after_b)), after_a.zip(after_b)) {
            (Ordering::Equal, Some(strides)) => (a, b) = strides,
            (fork, _) => break fork,
        }
        if let Some((rank_a, rank_b)) = ranks[a.segment].zip(ranks[b.segment]) {
            break handed(a.heading, rank_a.cmp(&rank_b));
        }
    };
    handed(start, from_the_left)
}
