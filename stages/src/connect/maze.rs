//! The graph that the tracks form, in flat arrays.
//!
//! A track is a run of stops: one where it meets a box, and one for each track that it crosses. The two stops
//! of a junction are twins. A link joins a stop to the next on its track, and has the number of the first.

use std::collections::BTreeSet;

use orthopipe_schemas::{Anchor, Axis, Coord, Id, IdVec, NodeId, Point, Rect, Side, simplify, typed_id};

use super::rings::Gate;
use super::seeds::Track;
use crate::support::Sort;

typed_id!(pub(super) GateId);

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Stop {
    at: Coord,
    track: u32,
    twin: u32,
}

/// A link, and a direction along it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Leg(u32);

impl Leg {
    fn new(link: usize, forwards: bool) -> Leg {
        Leg(2 * link as u32 + u32::from(forwards))
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }

    pub(super) fn link(self) -> usize {
        self.index() / 2
    }

    pub(super) fn reversed(self) -> Leg {
        Leg(self.0 ^ 1)
    }

    pub(super) fn is_forwards(self) -> bool {
        self.0 & 1 == 1
    }

    fn head(self) -> usize {
        self.link() + usize::from(self.is_forwards())
    }
}

/// A point at which an edge can leave a box.
#[derive(Clone, Copy, Debug)]
pub(super) struct Dock {
    pub(super) anchor: Anchor,
    pub(super) outwards: Leg,
}

/// The border of a frame, as a route meets it.
#[derive(Clone, Copy)]
pub(super) struct Border {
    pub(super) frame: NodeId,
    /// Whether the route comes from outside.
    pub(super) is_entered: bool,
    pub(super) is_corner: bool,
}

pub(super) struct Maze {
    tracks: Vec<Track>,
    /// The first stop of each track, and the number of stops.
    firsts: Vec<u32>,
    stops: Vec<Stop>,
    /// By side, then by offset.
    pub(super) docks: IdVec<NodeId, Vec<Dock>>,
    /// Likewise, those that lead into a frame.
    inner_docks: IdVec<NodeId, Vec<Dock>>,
    /// Whether each stop lies on the border of a frame, where no route may turn. Empty without frames.
    is_on_border: Vec<bool>,
    gate_of_link: Vec<u32>,
    pub(super) gate_widths: IdVec<GateId, Coord>,
}

impl Maze {
    /// `None` if the tracks cross more than `most_junctions` times.
    pub(super) fn new(tracks: Vec<Track>, rects: &IdVec<NodeId, Rect>, most_junctions: usize) -> Option<Maze> {
        let mut counts: Vec<u32> = tracks.iter().map(|track| track.ends.iter().flatten().count() as u32).collect();
        let junctions = junctions(&tracks, most_junctions)?;
        junctions.iter().flatten().for_each(|&track| counts[track as usize] += 1);
        let mut firsts = vec![0];
        counts.iter().for_each(|count| firsts.push(firsts[firsts.len() - 1] + count));

        let mut stops = vec![Stop { at: 0, track: NONE, twin: NONE }; firsts[tracks.len()] as usize];
        let mut next: Vec<u32> =
            tracks.iter().zip(&firsts).map(|(track, first)| first + u32::from(track.ends[0].is_some())).collect();
        for pair in junctions {
            let places = pair.map(|track| next[track as usize]);
            for (own, other) in [(0, 1), (1, 0)] {
                stops[places[own] as usize] =
                    Stop { at: tracks[pair[other] as usize].at, track: pair[own], twin: places[other] };
                next[pair[own] as usize] += 1;
            }
        }

        let mut docks = IdVec::<NodeId, Vec<Dock>>::filled(Vec::new(), rects.len());
        for (index, track) in tracks.iter().enumerate() {
            for (end, at) in [(0, track.span.low), (1, track.span.high)] {
                let Some(node) = track.ends[end] else { continue };
                let stop = firsts[index + end] as usize - end;
                stops[stop] = Stop { at, track: index as u32, twin: NONE };
                let offset = track.at - rects[node].min()[track.axis.other()];
                let anchor = Anchor { side: Side::facing(track.axis, end == 0), offset };
                docks[node]
                    .extend((counts[index] > 1).then(|| Dock { anchor, outwards: Leg::new(stop - end, end == 0) }));
            }
        }
        let (gate_of_link, inner_docks) = (vec![NONE; stops.len()], IdVec::filled(Vec::new(), rects.len()));
        let (is_on_border, gate_widths) = Default::default();
        let mut maze = Maze { tracks, firsts, stops, docks, inner_docks, is_on_border, gate_of_link, gate_widths };
        maze.add_borders(rects);
        for docks in maze.docks.iter_mut().chain(maze.inner_docks.iter_mut()) {
            docks.order_unstable_by_key(|dock| (dock.anchor.side, dock.anchor.offset));
        }
        Some(maze)
    }

    /// Puts a dock on either side of each point at which a track crosses the border of a frame.
    fn add_borders(&mut self, rects: &IdVec<NodeId, Rect>) {
        for (index, track) in self.tracks.iter().enumerate() {
            let Some((frame, side)) = track.border else { continue };
            self.is_on_border.resize(self.stops.len(), false);
            for own in &self.stops[self.firsts[index] as usize..self.firsts[index + 1] as usize] {
                let (stop, crossing) = (own.twin as usize, self.stops[own.twin as usize]);
                let on_track =
                    |other: &usize| self.stops.get(*other).is_some_and(|other| other.track == crossing.track);
                // A track that runs along the border has junctions on it.
                for near in [stop.wrapping_sub(1), stop, stop + 1].into_iter().filter(on_track) {
                    if self.stops[near].at == crossing.at && self.stops[near].twin != NONE {
                        self.is_on_border[near] = true;
                        self.is_on_border[self.stops[near].twin as usize] = true;
                    }
                }
                let anchor = Anchor { side, offset: own.at - rects[frame].min()[track.axis] };
                if self.tracks[crossing.track as usize].border.is_none()
                    && track.span.low < own.at
                    && own.at < track.span.high
                {
                    for other in [stop.wrapping_sub(1), stop + 1].into_iter().filter(on_track) {
                        let docks =
                            if (other > stop) == (side.sign() > 0) { &mut self.docks } else { &mut self.inner_docks };
                        docks[frame].push(Dock { anchor, outwards: Leg::new(stop.min(other), other > stop) });
                    }
                }
            }
        }
    }

    pub(super) fn docks_of(&self, node: NodeId, is_inward: bool) -> &[Dock] {
        if is_inward { &self.inner_docks[node] } else { &self.docks[node] }
    }

    /// The border at which `leg` ends, if it does.
    #[inline]
    pub(super) fn border(&self, leg: Leg) -> Option<Border> {
        self.is_on_border.get(leg.head()).filter(|&&is_on| is_on)?;
        let twin = self.stops[self.stops[leg.head()].twin as usize];
        let track = &self.tracks[twin.track as usize];
        let (frame, side) = track.border?;
        Some(Border {
            frame,
            is_entered: self.heading(leg) != side,
            is_corner: [track.span.low, track.span.high].contains(&twin.at),
        })
    }

    /// Marks the links that pass `gate`. A link that passes several belongs to the narrowest.
    pub(super) fn add_gate(&mut self, gate: Gate) {
        let (id, width) = (self.gate_widths.push(gate.opening.length()), gate.opening.length());
        let before = |at: Coord| self.tracks.partition_point(|track| (track.axis, track.at) < (gate.axis, at));
        for index in before(gate.opening.low + 1)..before(gate.opening.high) {
            if !self.tracks[index].span.contains(gate.at) {
                continue;
            }
            let stops = &self.stops[self.firsts[index] as usize..self.firsts[index + 1] as usize];
            let passed = stops.partition_point(|stop| stop.at <= gate.at);
            let link = (self.firsts[index] as usize + passed).saturating_sub(1);
            if (1..stops.len()).contains(&passed) && self.gate(link).is_none_or(|old| self.gate_widths[old] > width) {
                self.gate_of_link[link] = id.0;
            }
        }
    }

    pub(super) fn gate(&self, link: usize) -> Option<GateId> {
        Some(self.gate_of_link[link]).filter(|&gate| gate != NONE).map(|gate| GateId::new(gate as usize))
    }

    /// One more than the greatest number of a link.
    pub(super) fn links(&self) -> usize {
        self.stops.len()
    }

    pub(super) fn length(&self, leg: Leg) -> Coord {
        self.stops[leg.link() + 1].at - self.stops[leg.link()].at
    }

    pub(super) fn heading(&self, leg: Leg) -> Side {
        Side::facing(self.tracks[self.stops[leg.link()].track as usize].axis, leg.is_forwards())
    }

    /// The point at which `leg` ends.
    pub(super) fn point(&self, leg: Leg) -> Point {
        let stop = self.stops[leg.head()];
        let track = &self.tracks[stop.track as usize];
        Point::on(track.axis, stop.at, track.at)
    }

    /// A number for the junction at which `leg` ends; `None` if it ends at a box.
    pub(super) fn junction(&self, leg: Leg) -> Option<u32> {
        Some(self.stops[leg.head()].twin).filter(|&twin| twin != NONE).map(|twin| twin.min(leg.head() as u32))
    }

    /// The legs that can follow `leg` at a junction: to the left, straight on and to the right.
    #[inline]
    pub(super) fn onwards(&self, leg: Leg) -> [Option<Leg>; 3] {
        let leave = |stop: usize, forwards: bool| {
            let other = if forwards { stop + 1 } else { stop.checked_sub(1)? };
            (self.stops.get(other)?.track == self.stops[stop].track).then(|| Leg::new(stop.min(other), forwards))
        };
        if self.is_on_border.get(leg.head()) == Some(&true) {
            return [None, leave(leg.head(), leg.is_forwards()), None];
        }
        let twin = self.stops[leg.head()].twin as usize;
        let right_is_forwards = matches!(self.heading(leg), Side::East | Side::North);
        [leave(twin, !right_is_forwards), leave(leg.head(), leg.is_forwards()), leave(twin, right_is_forwards)]
    }

    /// The legs of a route that runs on tracks, from the dock where it starts.
    pub(super) fn trace(&self, start: Dock, route: &[Point]) -> Option<Vec<Leg>> {
        let (mut legs, mut corners) = (vec![start.outwards], route[1..].windows(2).peekable());
        while let Some(&leg) = legs.last().filter(|&&leg| self.junction(leg).is_some()) {
            if corners.peek().is_none() && self.border(leg).is_some() && route.last() == Some(&self.point(leg)) {
                break;
            }
            let turn = corners.next_if(|pair| pair[0] == self.point(leg));
            let heading = turn.map_or(Some(self.heading(leg)), |pair| Side::of_segment(pair[0], pair[1]))?;
            legs.push(self.onwards(leg).into_iter().flatten().find(|&next| self.heading(next) == heading)?);
        }
        Some(legs)
    }

    /// The corners of the route that takes `legs`.
    pub(super) fn corners(&self, legs: &[Leg]) -> Vec<Point> {
        let start = legs.first().map(|first| first.reversed());
        simplify(start.iter().chain(legs).map(|&leg| self.point(leg)))
    }
}

/// The pairs of a horizontal and a vertical track that meet, from left to right and top to bottom.
fn junctions(tracks: &[Track], most: usize) -> Option<Vec<[u32; 2]>> {
    let (flat, upright) = tracks.split_at(tracks.partition_point(|track| track.axis == Axis::X));
    let mut by_start: Vec<u32> = (0..flat.len() as u32).collect();
    let mut by_end = by_start.clone();
    by_start.order_unstable_by_key(|&index| flat[index as usize].span.low);
    by_end.order_unstable_by_key(|&index| flat[index as usize].span.high);
    let (mut starts, mut ends) = (by_start.into_iter().peekable(), by_end.into_iter().peekable());

    let (mut open, mut pairs) = (BTreeSet::new(), Vec::new());
    for (track, index) in upright.iter().zip(flat.len() as u32..) {
        while let Some(begun) = starts.next_if(|&next| flat[next as usize].span.low <= track.at) {
            open.insert((flat[begun as usize].at, begun));
        }
        while let Some(ended) = ends.next_if(|&next| flat[next as usize].span.high < track.at) {
            open.remove(&(flat[ended as usize].at, ended));
        }
        pairs.extend(open.range((track.span.low, 0)..=(track.span.high, NONE)).map(|&(_, other)| [other, index]));
        if pairs.len() > most {
            return None;
        }
    }
    Some(pairs)
}
