//! The angles and bends of the core, by Tamassia's minimum-cost flow with angles of zero allowed.
//!
//! A unit of flow is a right angle. Each node hands its four box corners to the faces round it, and a unit
//! that passes from one face to the next is a bend of the link between them.

use orthopipe_schemas::{Id, IdVec, Side};

use super::{Shape, capacity};
use crate::place::planar::bundles::Bundles;
use crate::place::planar::embed::Network;
use crate::place::planar::knob;
use crate::place::planar::map::{Dart, Face, Faces, Map, Vertex};
use crate::solver::MinCostFlow;

const BEND: i64 = 1000;

pub(super) fn minimise_bends(
    shape: &mut Shape,
    bundles: &Bundles,
    network: &Network,
    outer: Dart,
    random: &mut fastrand::Rng,
) {
    let map = &shape.map;
    let faces = Faces::new(map);
    let mut lengths = faces.sums(map, |_| 1);
    lengths[faces.of[outer]] = i64::from(u32::MAX);
    let chains = chains(map);
    let mut turn_costs: IdVec<Vertex, i64> = IdVec::filled(knob("TURN", 100.0) as i64, map.vertex_count());
    for chain in &chains {
        for (index, &dart) in chain.iter().enumerate() {
            // The further turns of a chain cost more, and a long chain turns before a short one.
            turn_costs[map.origin(dart)] = turn_costs[map.origin(dart)] * (index as i64 + 1) / (chain.len() as i64 + 1);
        }
    }

    // Every corner starts with one right angle, so that most of the flow need not be found.
    let mut supplies: Vec<i64> = faces.sums(map, |_| -1).iter().map(|sum| sum + 4).collect();
    supplies[faces.of[outer].index()] -= 8;
    let mut arcs: Vec<(usize, usize, i64, i64)> = Vec::new();
    let mut angle_arcs: Vec<(Dart, usize, i64)> = Vec::new();
    for (node, &size) in bundles.sizes.entries().filter(|&(node, _)| map.first(node).is_some()) {
        let corners: Vec<Dart> = map.around(node).collect();
        let roomiest = corners.iter().copied().max_by_key(|&corner| lengths[faces.of[corner]]);
        let branches = network.branches.at(node).len() as i64;
        let is_small = capacity(size, Side::North).min(capacity(size, Side::East)) < 2;
        let hub = supplies.len();
        supplies.push(4 - corners.len() as i64);
        let groups = if corners.len() > knob("GROUPDEG", 6.0) as usize { 4 } else { 1 };
        let offset = random.usize(..corners.len());
        for group in 0..groups {
            let range = group * corners.len() / groups..(group + 1) * corners.len() / groups;
            let mut source = hub;
            if groups > 1 {
                // Each quarter of the edges should get a box corner, or one side would take nearly all.
                source = supplies.len();
                supplies.push(-(range.len() as i64));
                supplies[hub] += range.len() as i64;
                arcs.extend([(hub, source, 1, -(knob("GROUP", 600.0) as i64)), (hub, source, 3, 0)]);
            }
            for corner in range.map(|at| corners[(at + offset) % corners.len()]) {
                let face = faces.of[corner];
                let sharing = sharing_cost(lengths[face], is_small) + random.i64(0..knob("JIT", 20.0) as i64);
                let wanted = if Some(corner) == roomiest { branches } else { 0 };
                let bonus = |unit: i64| if wanted >= unit { knob("WANT", 60.0) as i64 / unit } else { 0 };
                let mut add = |sign: i64, capacity: i64, cost: i64| {
                    angle_arcs.push((corner, arcs.len(), sign));
                    let (from, to) = if sign > 0 { (source, face.index()) } else { (face.index(), source) };
                    arcs.push((from, to, capacity, cost));
                };
                add(-1, 1, sharing);
                add(1, 1, -bonus(1));
                add(1, 1, turn_costs[node] + random.i64(0..4) - bonus(2).min(turn_costs[node] + bonus(1)));
            }
        }
    }

    let mut flow = MinCostFlow::new(supplies.len());
    supplies.iter().enumerate().for_each(|(node, &supply)| flow.add_supply(node, supply));
    for (from, to, capacity, cost) in arcs {
        flow.add_arc(from, to, capacity, cost);
    }
    let bend_arcs: Vec<(Dart, usize)> = bendable(map, &faces, |dart| bundles.multiplicity(network.bundle(dart)))
        .into_iter()
        .map(|(from, to, edges, dart)| {
            (dart, flow.add_arc(from.index(), to.index(), MinCostFlow::UNLIMITED, BEND * edges))
        })
        .collect();
    let flows = flow.solve().expect("enough bends make any map orthogonal").flows;

    for (corner, arc, sign) in angle_arcs {
        shape.angles[corner] = shape.angles[corner].wrapping_add_signed((sign * flows[arc]) as i8);
    }
    for (dart, arc) in bend_arcs {
        (0..flows[arc]).for_each(|_| shape.bend(dart, 1));
    }
    chains.iter().for_each(|chain| spread_turns(shape, chain));
}

/// What it costs that two edges leave by one side, with a face of `length` links between them.
fn sharing_cost(length: i64, is_small: bool) -> i64 {
    match length {
        _ if is_small => BEND * 11 / 10,
        ..=3 => knob("Z3", 400.0) as i64,
        _ => knob("Z4", 600.0) as i64,
    }
}

/// For each pair of neighbouring faces, the dart between them that has the fewest edges.
fn bendable(map: &Map, faces: &Faces, edges: impl Fn(Dart) -> i64) -> Vec<(Face, Face, i64, Dart)> {
    let mut darts: Vec<_> =
        map.darts().map(|dart| (faces.of[dart], faces.of[dart.twin()], edges(dart), dart)).collect();
    darts.retain(|(from, to, ..)| from != to);
    darts.sort_unstable();
    darts.dedup_by_key(|&mut (from, to, ..)| (from, to));
    darts
}

/// The longest paths through vertices of degree two, each as the darts by which it leaves them.
fn chains(map: &Map) -> Vec<Vec<Dart>> {
    let is_inner = |dart: Dart| map.opposite(dart) == dart;
    let mut is_seen: IdVec<Vertex, bool> = IdVec::filled(false, map.vertex_count());
    let mut chains = Vec::new();
    // The second round finds a core that is one cycle.
    for start in map.darts().filter(|&dart| !is_inner(dart)).chain(map.darts()) {
        let onward = std::iter::successors(Some(map.onward(start)), |&dart| Some(map.onward(dart)));
        let inner =
            onward.take_while(|&dart| is_inner(dart) && !std::mem::replace(&mut is_seen[map.origin(dart)], true));
        chains.push(inner.collect::<Vec<_>>());
        chains.pop_if(|chain| chain.is_empty());
    }
    chains
}

/// Puts the turns of a chain at even distances. The faces on its two sides get the same sums as before.
fn spread_turns(shape: &mut Shape, chain: &[Dart]) {
    let turn: i64 = chain.iter().map(|&dart| 2 - i64::from(shape.angles[dart])).sum();
    let (turns, length) = (turn.unsigned_abs() as usize, chain.len());
    if turns > length {
        return;
    }
    let is_cycle = shape.map.onward(chain[length - 1]) == chain[0];
    let mut set = |dart: Dart, angle: i64| {
        shape.angles[dart] = angle as u8;
        shape.angles[shape.map.next(dart)] = 4 - angle as u8;
    };
    chain.iter().for_each(|&dart| set(dart, 2));
    for index in 0..turns {
        let at = if is_cycle { index * length / turns } else { (index + 1) * (length + 1) / (turns + 1) - 1 };
        set(chain[at], 2 - turn.signum());
    }
}
