//! Makes angles and bends the differences of numbers: a heading for each dart that does not wrap round.
//!
//! Postcondition: whatever the headings, the angles at each vertex sum to a full turn, and so do the turns
//! round each face. The forms of a map are thus exactly the headings that make no angle negative.

use std::collections::VecDeque;

use orthopipe_schemas::IdVec;

use crate::place::planar::map::{Dart, Face, Faces, Map, Vertex};

pub(super) struct Winding<'a> {
    map: &'a Map,
    /// The right turns along each dart while it has the same heading as its twin.
    twists: IdVec<Dart, i64>,
}

impl<'a> Winding<'a> {
    pub(super) fn new(map: &'a Map, faces: &Faces, outer: Dart) -> Winding<'a> {
        let twists = (0..map.dart_count()).map(|dart| if dart % 2 == 0 { 2 } else { -2 }).collect();
        let mut winding = Winding { map, twists };
        let mut missing = faces.sums(map, |dart| winding.wrap(dart) - 2 - winding.twists[dart]);
        missing.iter_mut().for_each(|turns| *turns += 4);
        // Each face hands what it misses to the one before it in a spanning tree of the dual graph.
        let mut is_reached: IdVec<Face, bool> = IdVec::filled(false, missing.len());
        is_reached[faces.of[outer]] = true;
        let (mut entries, mut done) = (vec![outer], 0);
        while let Some(&entry) = entries.get(done) {
            let beyond = map.border(entry).map(Dart::twin);
            entries.extend(beyond.filter(|&dart| !std::mem::replace(&mut is_reached[faces.of[dart]], true)));
            done += 1;
        }
        for &entry in entries[1..].iter().rev() {
            let turns = missing[faces.of[entry]];
            winding.twists[entry] += turns;
            winding.twists[entry.twin()] -= turns;
            missing[faces.of[entry.twin()]] += turns;
        }
        winding
    }

    /// The angle of `corner` is this plus the heading of the next dart minus the heading of `corner`.
    pub(super) fn wrap(&self, corner: Dart) -> i64 {
        if self.map.first(self.map.origin(corner)) == Some(self.map.next(corner)) { 4 } else { 0 }
    }

    /// The right turns along `dart` are this plus the heading of its twin minus its own.
    pub(super) fn twist(&self, dart: Dart) -> i64 {
        self.twists[dart]
    }

    /// The headings of a straight-line drawing with these `directions`, which are known up to full turns.
    pub(super) fn unwrap(&self, directions: &IdVec<Dart, Option<f64>>) -> IdVec<Dart, Option<f64>> {
        let map = self.map;
        let mut headings = IdVec::filled(None, directions.len());
        let mut is_seen: IdVec<Vertex, bool> = IdVec::filled(false, map.vertex_count());
        let starts = directions.entries().filter_map(|(dart, direction)| Some((dart, (*direction)?)));
        for start in starts {
            let mut queue = VecDeque::from([start]);
            while let Some((first, mut heading)) = queue.pop_front() {
                if std::mem::replace(&mut is_seen[map.origin(first)], true) {
                    continue;
                }
                let (mut found, mut turned, mut wrapped) = (Vec::new(), 0.0, 0);
                let mut last = directions[first].unwrap_or_default();
                for corner in map.clockwise_from(first) {
                    wrapped += self.wrap(corner);
                    if let Some(direction) = directions[map.next(corner)] {
                        let angle = (direction - std::mem::replace(&mut last, direction)).rem_euclid(4.0);
                        (turned, heading) = (turned + angle, heading + angle - std::mem::take(&mut wrapped) as f64);
                        found.push((map.next(corner), heading));
                    }
                }
                // Where rounding has folded the drawing, the angles make more than one turn.
                if (turned - 4.0).abs() < 1.0 {
                    for (dart, heading) in found {
                        headings[dart] = Some(heading);
                        queue.push_back((dart.twin(), heading - self.twists[dart] as f64));
                    }
                }
            }
            if headings[start.0].is_some() {
                break;
            }
        }
        headings
    }
}
