//! Makes the outer face of a block heavier by mirroring parts that hang on two vertices.

use std::collections::BTreeMap;

use orthopipe_schemas::IdVec;

use crate::place::planar::map::{Dart, Face, Faces, Map, Vertex};
use crate::support::Sort;

const MOST_ROUNDS: usize = 12;

/// A part between the outer face and an inner one that meets it at two vertices.
struct Part {
    /// How much heavier its inner border is than its outer one.
    gain: i64,
    /// The positions of the two vertices on the outer border.
    span: [usize; 2],
    /// The first and the last of its darts at each of them.
    fans: [[Dart; 2]; 2],
}

/// Returns a dart of the face that the face of `outer` has become. The origin of `outer` stays on it.
pub(super) fn widen(map: &mut Map, mut outer: Dart, weights: &IdVec<Vertex, i64>) -> Dart {
    for _ in 0..MOST_ROUNDS {
        let mut parts = gainful_parts(map, outer, weights);
        if parts.is_empty() {
            break;
        }
        parts.order_by_key(|part| -part.gain);
        let (mut taken, length) = (BTreeMap::new(), map.border(outer).count());
        let mut is_seen = IdVec::filled(false, map.vertex_count());
        for Part { span: [from, to], fans, .. } in parts {
            // Two parts that share both vertices may overlap even though their spans do not.
            let completes = [(0, from, to == length), (to, length, from == 0)];
            let is_clear = taken.range(..to).next_back().is_none_or(|(_, &end)| end <= from);
            if is_clear && !completes.iter().any(|(start, end, wraps)| *wraps && taken.get(start) == Some(end)) {
                taken.insert(from, to);
                if from == 0 {
                    outer = fans[0][0];
                }
                mirror(map, fans, &mut is_seen);
            }
        }
    }
    outer
}

fn gainful_parts(map: &Map, outer: Dart, weights: &IdVec<Vertex, i64>) -> Vec<Part> {
    let faces = Faces::new(map);
    // The weight of the border from its face's start up to each dart's origin.
    let mut before: IdVec<Dart, i64> = IdVec::filled(0, map.dart_count());
    let mut totals: IdVec<Face, i64> = IdVec::filled(0, faces.start.len());
    for (face, &start) in faces.start.entries() {
        for dart in map.border(start) {
            before[dart] = totals[face];
            totals[face] += weights[map.origin(dart)];
        }
    }
    let between = |from: Dart, to: Dart| {
        (before[to] - before[from]).rem_euclid(totals[faces.of[from]]) - weights[map.origin(from)]
    };
    let mut last_met: IdVec<Face, Option<(usize, Dart, Dart)>> = IdVec::filled(None, faces.start.len());
    let mut parts = Vec::new();
    for (position, outside) in map.border(outer).chain([outer]).enumerate() {
        for inside in map.clockwise_from(outside).skip(1) {
            let met = last_met[faces.of[inside]].replace((position, outside, inside));
            let Some((from, from_outside, from_inside)) = met.filter(|met| met.1 != outside) else { continue };
            let gain = between(inside, from_inside) - between(from_outside, outside);
            if gain > 0 {
                let fans = [[map.next(from_inside), from_outside], [map.next(outside), inside]];
                parts.push(Part { gain, span: [from, position], fans });
            }
        }
    }
    parts
}

fn mirror(map: &mut Map, fans: [[Dart; 2]; 2], is_seen: &mut IdVec<Vertex, bool>) {
    let mut pending = Vec::new();
    for [first, last] in fans {
        is_seen[map.origin(first)] = true;
        pending.extend(map.clockwise_from(first).take_while(|&dart| dart != last).chain([last]));
        map.reverse(first, last);
    }
    while let Some(dart) = pending.pop() {
        let (arrival, head) = (dart.twin(), map.head(dart));
        if !std::mem::replace(&mut is_seen[head], true) {
            pending.extend(map.around(head));
            map.reverse(arrival, map.previous(arrival));
        }
    }
}
