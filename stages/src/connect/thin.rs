//! Drops each spare track that another accompanies all the way, close by and with no box between them.
//!
//! Whatever crosses the one also crosses the other, so no route gains a bend or a crossing, and nudging takes
//! back the detour. Among boxes that are not aligned, this leaves a small part of the junctions.

use std::collections::BTreeSet;

use orthopipe_schemas::{Coord, Rect, Span};

use super::boxes::Boxes;
use super::seeds::Track;
use crate::support::Sort;

/// `tracks` are sorted, and stay so. A substitute is at most `near` away.
pub(super) fn thinned(tracks: Vec<Track>, margins: &Boxes<'_>, near: Coord) -> Vec<Track> {
    let parallel = tracks.chunk_by(|a, b| a.axis == b.axis);
    parallel.flat_map(|tracks| survivors(tracks, margins, near)).collect()
}

/// Sweeps along parallel tracks, and looks for a track's substitute among those open where it starts.
fn survivors(tracks: &[Track], margins: &Boxes<'_>, near: Coord) -> Vec<Track> {
    let mut by_start: Vec<usize> = (0..tracks.len()).collect();
    let mut by_end = by_start.clone();
    by_start.order_by_key(|&index| tracks[index].span.low);
    by_end.order_by_key(|&index| tracks[index].span.high);
    let (mut ends, mut open) = (by_end.into_iter().peekable(), BTreeSet::new());
    let mut stays = vec![true; tracks.len()];
    for starting in by_start.chunk_by(|&a, &b| tracks[a].span.low == tracks[b].span.low) {
        while let Some(ended) = ends.next_if(|&next| tracks[next].span.high < tracks[starting[0]].span.low) {
            open.remove(&(tracks[ended].at, ended));
        }
        open.extend(starting.iter().map(|&index| (tracks[index].at, index)));
        for &index in starting.iter().filter(|&&index| tracks[index].is_spare) {
            let track = &tracks[index];
            let mut close = open.range((track.at - near, 0)..=(track.at + near, usize::MAX));
            if close.any(|&(_, other)| other != index && can_replace(&tracks[other], track, margins)) {
                stays[index] = false;
                open.remove(&(track.at, index));
            }
        }
    }
    tracks.iter().zip(stays).filter_map(|(&track, stays)| stays.then_some(track)).collect()
}

fn can_replace(other: &Track, track: &Track, margins: &Boxes<'_>) -> bool {
    let strip = Rect::from_spans(track.axis, track.span, Span::between(track.at, other.at));
    let is_common_end = |node| track.ends.contains(&Some(node)) && other.ends.contains(&Some(node));
    other.span.high >= track.span.high && margins.entered_by(strip).all(is_common_end)
}
