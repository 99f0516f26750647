//! Finds the segments that run together because their edges share a declared port.
//!
//! Postcondition: the segments of a strand cover one interval of one line, and any two of them that meet
//! belong to edges with a common port.

use std::collections::{BTreeMap, BTreeSet};

use orthopipe_schemas::{IdVec, LabelOwner, Side};

use super::segments::{SegmentId, Segments, Stride};
use crate::model::Model;
use crate::support::Sort;

/// How a segment runs together with others.
#[derive(Clone, Copy, Debug)]
pub(super) struct Membership {
    /// Names the strand: one of its segments.
    pub(super) strand: SegmentId,
    /// The direction along the segment towards the shared port.
    pub(super) rootwards: Side,
}

pub(super) type Strands = IdVec<SegmentId, Option<Membership>>;

pub(super) fn find(graph: &Model, segments: &Segments, bundles: &[Vec<SegmentId>]) -> Strands {
    let mut at_port: BTreeMap<_, Vec<Stride>> = BTreeMap::new();
    for (id, edge) in graph.edges.entries() {
        for (end, stride) in edge.ends().into_iter().zip(segments.departures(id)) {
            if let Some(port) = end.port {
                at_port.entry((port, segments.end(stride.reversed()), stride.heading)).or_default().push(stride);
            }
        }
    }
    let mut trunks: Vec<Vec<Stride>> = at_port.into_values().filter(|strides| strides.len() > 1).collect();

    let mut strands = Strands::filled(None, segments.all.len());
    if trunks.is_empty() {
        return strands;
    }
    join_at_ports(segments, &trunks, &mut strands);

    let mut bundle_size = IdVec::filled(0, segments.all.len());
    for bundle in bundles {
        bundle.iter().for_each(|&id| bundle_size[id] = bundle.len());
    }
    let kept_apart = kept_apart(graph, segments, &strands);
    while let Some(trunk) = trunks.pop() {
        let mut branches: Vec<Stride> = trunk.iter().filter_map(|&stride| segments.next(stride)).collect();
        branches.retain(|stride| strands[stride.segment].is_none() && !kept_apart.contains(&stride.segment));
        branches.order_by_key(|&stride| (segments.end(stride.reversed()), stride.heading));
        for fork in branches.chunk_by(|a, b| segments.end(a.reversed()) == segments.end(b.reversed())) {
            // The two arms of a T stay on one line unless an edge of another port may have to pass between them.
            let alone = bundle_size[fork[0].segment] == fork.len();
            for arm in fork.chunk_by(|a, b| a.heading == b.heading) {
                if alone && fork.len() > 1 {
                    join(arm, fork[0].segment, &mut strands);
                } else if arm.len() > 1 {
                    join(arm, arm[0].segment, &mut strands);
                }
                trunks.extend((arm.len() > 1).then(|| arm.to_vec()));
            }
        }
    }
    strands
}

/// The segments that join no trunk: one for the label of each edge that has a trunk at both ends, and those that end on
/// a frame, through which a trunk could go on. `strands` holds the first segments of the trunks.
fn kept_apart(model: &Model, segments: &Segments, strands: &Strands) -> BTreeSet<SegmentId> {
    let labelled = model.labels.iter().filter_map(|label| match label.owner {
        LabelOwner::Edge(edge) => Some(edge),
        _ => None,
    });
    let between_trunks =
        labelled.filter(|&edge| segments.departures(edge).iter().all(|end| strands[end.segment].is_some()));
    let for_labels = between_trunks.filter_map(|edge| {
        segments.of_edge(edge).filter(|&id| strands[id].is_none()).max_by_key(|&id| segments.all[id].span().length())
    });
    let ends = model.edges.entries().flat_map(|(id, edge)| edge.ends().into_iter().zip(segments.departures(id)));
    ends.filter(|(end, _)| model.is_frame(end.node)).map(|(_, stride)| stride.segment).chain(for_labels).collect()
}

fn join(strides: &[Stride], strand: SegmentId, strands: &mut Strands) {
    for stride in strides {
        strands[stride.segment] = Some(Membership { strand, rootwards: stride.heading.opposite() });
    }
}

/// Makes a strand of each trunk. A straight edge between two trunks ties them into one, unless other edges of
/// the two would then meet; in that case it stays with its source.
fn join_at_ports(segments: &Segments, trunks: &[Vec<Stride>], strands: &mut Strands) {
    let mut trunks_of: BTreeMap<SegmentId, Vec<usize>> = BTreeMap::new();
    for (at, trunk) in trunks.iter().enumerate() {
        trunk.iter().for_each(|stride| trunks_of.entry(stride.segment).or_default().push(at));
    }
    let length = |stride: &Stride| segments.all[stride.segment].span().length();
    for trunk in trunks {
        let (straight, own): (Vec<Stride>, Vec<Stride>) =
            trunk.iter().partition(|stride| trunks_of[&stride.segment].len() > 1);
        let Some(first) = straight.first() else {
            join(&own, own[0].segment, strands);
            continue;
        };
        let forks = |&at: &usize| trunks[at].iter().filter(|stride| trunks_of[&stride.segment].len() == 1);
        let reach = |at: &usize| forks(at).map(length).max().unwrap_or(0);
        // Forks at one point that turn different ways are ranked so that they do not meet.
        let last_turns = |at: &usize| -> BTreeSet<Side> {
            let furthest = reach(at);
            let last = forks(at).filter(|stride| length(stride) == furthest);
            last.filter_map(|&stride| Some(segments.next(stride)?.heading)).collect()
        };
        let (source, target) = (&trunks_of[&first.segment][0], &trunks_of[&first.segment][1]);
        let spare = length(first) - reach(source) - reach(target);
        if reach(source).min(reach(target)) == 0
            || spare > 0
            || spare == 0 && last_turns(source).is_disjoint(&last_turns(target))
        {
            join(trunk, first.segment, strands);
        } else {
            let outgoing: Vec<Stride> = straight.into_iter().filter(|&stride| segments.is_forwards(stride)).collect();
            join(&own, own[0].segment, strands);
            join(&outgoing, own[0].segment, strands);
        }
    }
}
