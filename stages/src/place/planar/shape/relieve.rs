//! Gives bends to edges that stretch a box by leaving it side by side for places far apart.
//!
//! Postcondition: the core keeps its headings, apart from the ends of the edges that were bent.

use orthopipe_schemas::{Coord, PX};

use super::{Shape, Turn, capacity};
use crate::place::planar::bundles::Bundles;
use crate::place::planar::embed::Network;
use crate::place::planar::map::Dart;
use crate::place::planar::{GAP, MARGIN, knob};

/// `port` gives the place of a dart along its side in a drawing of `shape`. Returns whether anything changed.
pub(in crate::place::planar) fn relieve(
    shape: &mut Shape,
    bundles: &Bundles,
    network: &Network,
    port: impl Fn(Dart) -> Coord,
) -> bool {
    let mut fixes: Vec<(Vec<Dart>, Turn)> = Vec::new();
    let half_width = |dart: Dart| bundles.half_width(network.bundle(dart));
    for (node, size) in bundles.sizes.entries() {
        let darts: Vec<Dart> = shape.clockwise(node).collect();
        for side in darts.chunk_by(|&dart, _| shape.angles[dart] == 0).filter(|side| side.len() > 1) {
            let (first, last) = (side[0], side[side.len() - 1]);
            let used = (port(first) - port(last)).abs() + half_width(first) + half_width(last) + 2 * MARGIN;
            let excess = used - size[shape.headings[first].axis().other()];
            let options = (1..side.len()).flat_map(|at| {
                let (a, b) = (side[at - 1], side[at]);
                let gain = excess.min((port(a) - port(b)).abs() - half_width(a) - half_width(b) - GAP);
                [(gain, &side[..at], -1), (gain, &side[at..], 1)]
            });
            let worth = |&(gain, darts, turn): &(Coord, &[Dart], Turn)| {
                let unbent = darts.iter().filter(|&&dart| shape.turns(dart).next() != Some(turn));
                let bends: i64 = unbent.map(|&dart| bundles.multiplicity(network.bundle(dart))).sum();
                if bends == 0 { 0 } else { gain - bends * knob("RELIEF", 25.0) as i64 * PX }
            };
            let promising = options.filter(|&(gain, ..)| gain > GAP);
            if let Some((_, darts, turn)) = promising.max_by_key(worth).filter(|option| worth(option) > 0) {
                let outermost_first = if turn < 0 { darts.to_vec() } else { darts.iter().rev().copied().collect() };
                fixes.push((outermost_first, turn));
            }
        }
    }
    let mut is_bent = orthopipe_schemas::IdVec::filled(false, network.ends.len());
    for (darts, turn) in &fixes {
        for &dart in darts {
            let is_loop = shape.map.origin(dart) == shape.map.head(dart);
            if !is_loop
                && shape.turns(dart).next() != Some(*turn)
                && !std::mem::replace(&mut is_bent[dart.link()], true)
            {
                lead_away(shape, bundles, network, dart, *turn);
            }
        }
    }
    if let Some(anchor) = shape.map.around(network.root).min_by_key(|dart| !network.in_core[dart.link()]) {
        shape.orient(anchor, shape.headings[anchor]);
    }
    is_bent.contains(&true)
}

/// Lets `dart` get away from its neighbours to the right or left, by the cheapest of four means.
fn lead_away(shape: &mut Shape, bundles: &Bundles, network: &Network, dart: Dart, turn: Turn) {
    let is_straight = shape.bends[dart.link()].is_empty();
    let spare = |dart: Dart| {
        let (node, side) = (shape.map.origin(dart), shape.headings[dart].turned(turn.into()));
        let load = shape.loads(bundles, network, node)[side as usize] + bundles.multiplicity(network.bundle(dart));
        let fits = bundles.sizes.get(node).is_some_and(|&size| load <= capacity(size, side));
        if fits { shape.angles[corner_ahead(shape, dart, turn)] } else { 0 }
    };
    if spare(dart) > 1 || (spare(dart) == 1 && network.in_core[dart.link()] && !(is_straight && spare(dart.twin()) > 1))
    {
        move_to_next_side(shape, dart, turn);
    } else if !network.in_core[dart.link()] {
        shape.bend(dart, turn);
    } else if is_straight && spare(dart.twin()) > 1 {
        move_to_next_side(shape, dart.twin(), turn);
    } else {
        shape.bend(dart, -turn);
        shape.bend(dart, turn);
    }
}

fn corner_ahead(shape: &Shape, dart: Dart, turn: Turn) -> Dart {
    if turn > 0 { dart } else { shape.map.previous(dart) }
}

/// Moves `dart` round the next box corner, clockwise if `turn` is to the right, and bends it back.
fn move_to_next_side(shape: &mut Shape, dart: Dart, turn: Turn) {
    let (ahead, behind) = (corner_ahead(shape, dart, turn), corner_ahead(shape, dart, -turn));
    shape.angles[ahead] -= 1;
    shape.angles[behind] += 1;
    shape.headings[dart] = shape.headings[dart].turned(turn.into());
    shape.bend(dart, -turn);
}
