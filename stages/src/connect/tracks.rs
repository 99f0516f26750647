//! Grows the seeds into tracks: straight stretches of free space that end at boxes or at the border.
//!
//! Precondition: no seed enters a box, and the rings are among the seeds.
//! Postcondition: the tracks are sorted, those on one line are apart, and they connect all rings. A track that
//! is blocked crosses the ring of the box that blocks it; one that is cut short ends on a highway.

use orthopipe_schemas::{Axis, Coord, IdVec, NodeId, Rect, Side, Span};
use rayon::prelude::*;

use super::borders;
use super::boxes::Boxes;
use super::rings::Rings;
use super::seeds::{Seed, Track, corner_room, outline};
use super::thin::thinned;
use crate::model::Model;
use crate::support::Sort;

/// How far tracks grow. Unlimited tracks may cross quadratically often, so large inputs get a coarse lattice
/// of highways, and tracks that reach only a few of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reach {
    Unlimited,
    /// To the second highway either way, and as far as the seed wishes.
    Near,
    /// To the next highway.
    Least,
}

pub(super) struct Terrain<'a> {
    graph: &'a Model,
    rects: &'a IdVec<NodeId, Rect>,
    rings: &'a IdVec<NodeId, Rect>,
    margins: Boxes<'a>,
    clearance: Coord,
}

impl<'a> Terrain<'a> {
    pub(super) fn new(
        graph: &'a Model,
        rects: &'a IdVec<NodeId, Rect>,
        rings: &'a Rings,
        clearance: Coord,
    ) -> Terrain<'a> {
        Terrain {
            graph,
            rects,
            rings: &rings.rings,
            margins: Boxes::some(&rings.margins, |node| !graph.is_frame(node)),
            clearance,
        }
    }

    pub(super) fn tracks(&self, seeds: &[Seed], reach: Reach) -> Vec<Track> {
        let extents = seeds.iter().map(|seed| line(seed.axis, seed.at, seed.span));
        let Some(border) = Rect::around(extents).map(|all| all.inflated(self.clearance)) else { return Vec::new() };
        let highways = Axis::BOTH.map(|axis| if reach == Reach::Unlimited { Vec::new() } else { self.highways(axis) });

        let limit = |seed: &Seed| {
            let (lines, all) = (&highways[seed.axis as usize], border.span(seed.axis));
            let (count, wish) = if reach == Reach::Near { (2, seed.wish) } else { (1, seed.span) };
            let below = lines.partition_point(|&at| at <= seed.span.low).checked_sub(count);
            let above = lines.get(lines.partition_point(|&at| at < seed.span.high) + count - 1);
            Span {
                low: below.map_or(all.low, |index| lines[index]).min(wish.low),
                high: above.map_or(all.high, |&at| at).max(wish.high),
            }
        };
        let mut tracks: Vec<Track> =
            seeds.par_iter().with_min_len(1024).map(|seed| self.grow(seed, limit(seed))).collect();
        tracks.extend(outline(border).map(|seed| self.grow(&seed, seed.span)));
        for axis in Axis::BOTH {
            for &at in &highways[axis.other() as usize] {
                tracks.extend(self.pieces(axis, at, border.span(axis)));
            }
        }
        let mut tracks = merged(tracks);
        if !self.graph.is_nested() {
            return thinned(tracks, &self.margins, 4 * self.clearance);
        }
        tracks.extend(borders::tracks(self.graph, self.rects));
        tracks.order();
        tracks
    }

    /// Coordinates on `axis` that leave about four boxes to each cell of the lattice.
    fn highways(&self, axis: Axis) -> Vec<Coord> {
        let mut sides: Vec<Coord> = self.rings.iter().map(|ring| ring.min()[axis]).collect();
        sides.order();
        let mut lines: Vec<Coord> = sides.iter().copied().step_by(2 * sides.len().isqrt()).collect();
        // In a long row of boxes, lines closer than this would each be cut by all of them.
        let extent = self.rings.iter().map(|ring| ring.size()[axis] / sides.len() as Coord).sum::<Coord>();
        lines.dedup_by(|next, kept| *next - *kept <= extent);
        lines
    }

    /// The tracks into which the boxes cut a whole line.
    fn pieces(&self, axis: Axis, at: Coord, whole: Span) -> Vec<Track> {
        let mut blockers: Vec<NodeId> = self.margins.entered_by(line(axis, at, whole)).collect();
        blockers.order_by_key(|&node| self.rects[node].min()[axis]);
        let extents = |node: &NodeId| [self.margins.rects[*node].span(axis), self.rects[*node].span(axis)];
        let outside = |at: Coord| [Span::between(at, at); 2];
        let all: Vec<_> =
            [outside(whole.low)].into_iter().chain(blockers.iter().map(extents)).chain([outside(whole.high)]).collect();
        let piece = |pair: &[[Span; 2]]| {
            let [span, wish] = [0, 1].map(|kind| Span::between(pair[0][kind].high, pair[1][kind].low));
            self.grow(&Seed { axis, at, span, wish, is_spare: false }, wish)
        };
        all.windows(2).map(piece).collect()
    }

    fn grow(&self, seed: &Seed, limit: Span) -> Track {
        let (low, low_end) = self.shoot(seed, Side::facing(seed.axis, false), seed.span.low, limit.low);
        let (high, high_end) = self.shoot(seed, Side::facing(seed.axis, true), seed.span.high, limit.high);
        Track {
            axis: seed.axis,
            at: seed.at,
            span: Span { low, high },
            ends: [low_end, high_end],
            is_spare: seed.is_spare,
            border: None,
        }
    }

    /// Where a ray along the seed's line ends, and the box that an edge may enter there.
    fn shoot(&self, seed: &Seed, heading: Side, from: Coord, to: Coord) -> (Coord, Option<NodeId>) {
        let ahead = |rect: Rect| (rect.side(heading.opposite()) - from) * heading.sign();
        let first = |span: Span| {
            let hits =
                self.margins.entered_by(line(seed.axis, seed.at, span)).filter(|&node| ahead(self.rects[node]) >= 0);
            hits.min_by_key(|&node| (ahead(self.rects[node]), node))
        };
        // Most rays are short, so the stretch looked at grows only while it is empty.
        let (length, mut looked) = ((to - from).abs(), 0);
        let node = loop {
            let further = (4 * looked + 32 * self.clearance).min(length);
            match first(Span::between(from + heading.sign() * looked, from + heading.sign() * further)) {
                Some(node) => break node,
                None if further == length => return (to, None),
                None => looked = further,
            }
        };
        let (rect, side) = (self.rects[node], self.rects[node].span(seed.axis.other()));
        let room = if ahead(rect) == 0 { 1 } else { corner_room(side.length(), self.clearance) };
        if side.low + room <= seed.at && seed.at <= side.high - room {
            (rect.side(heading.opposite()), Some(node))
        } else {
            (from + heading.sign() * ahead(self.margins.rects[node]).max(0), None)
        }
    }
}

fn line(axis: Axis, at: Coord, span: Span) -> Rect {
    Rect::from_spans(axis, span, Span::between(at, at))
}

fn merged(mut tracks: Vec<Track>) -> Vec<Track> {
    tracks.order();
    tracks.dedup_by(|next, track| {
        let joins = (next.axis, next.at) == (track.axis, track.at) && next.span.low <= track.span.high;
        if joins {
            track.is_spare &= next.is_spare;
            if next.span.low == track.span.low {
                track.ends[0] = track.ends[0].or(next.ends[0]);
            }
            (track.span.high, track.ends[1]) = (track.span.high, track.ends[1]).max((next.span.high, next.ends[1]));
        }
        joins
    });
    tracks
}
