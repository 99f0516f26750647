//! Gives bends to edges that stretch a box by leaving it side by side for places far apart.
//!
//! Postcondition: the core keeps its headings, apart from the ends of the edges that were bent.

use std::ops::Range;

use orthopipe_schemas::{Coord, IdVec};

use super::{Form, Turn, capacity};
use crate::model::Prices;
use crate::place::planar::bundles::Bundles;
use crate::place::planar::embed::Network;
use crate::place::planar::map::Dart;
use crate::place::planar::{GAP, MARGIN};

/// `port` gives the place of a dart along its side in a drawing of `form`. Returns whether anything changed.
pub(in crate::place::planar) fn relieve(
    form: &mut Form,
    bundles: &Bundles,
    network: &Network,
    prices: Prices,
    port: impl Fn(Dart) -> Coord,
) -> bool {
    let mut strays: Vec<(Dart, Turn)> = Vec::new();
    for (node, size) in bundles.sizes.entries().filter(|&(node, _)| !bundles.is_post(node)) {
        let darts: Vec<Dart> = form.clockwise(node).collect();
        for side in darts.chunk_by(|&dart, _| form.angles[dart] == 0).filter(|side| side.len() > 1) {
            let ports: Vec<Outlet> =
                side.iter().map(|&dart| Outlet::new(form, bundles, network, dart, &port)).collect();
            let kept = best_window(&ports, size[form.headings[side[0]].axis().other()], prices);
            // The outermost go first, which frees the way round the corner for the next.
            strays.extend(side[..kept.start].iter().map(|&dart| (dart, -1)));
            strays.extend(side[kept.end..].iter().rev().map(|&dart| (dart, 1)));
        }
    }
    let mut is_bent = IdVec::filled(false, network.ends.len());
    for (dart, turn) in strays {
        if needs_bend(form, dart, turn) && !std::mem::replace(&mut is_bent[dart.link()], true) {
            lead_away(form, bundles, network, dart, turn);
        }
    }
    if let Some(anchor) = form.map.around(network.root).min_by_key(|dart| !network.in_core[dart.link()]) {
        form.orient(anchor, form.headings[anchor]);
    }
    is_bent.contains(&true)
}

fn needs_bend(form: &Form, dart: Dart, turn: Turn) -> bool {
    form.map.origin(dart) != form.map.head(dart) && form.turns(dart).next() != Some(turn)
}

struct Outlet {
    /// Its place along the side, growing clockwise.
    place: Coord,
    edges: i64,
    /// The bends that it takes to lead it away to the left, and to the right.
    bends: [i64; 2],
}

impl Outlet {
    fn new(form: &Form, bundles: &Bundles, network: &Network, dart: Dart, place: impl Fn(Dart) -> Coord) -> Outlet {
        let edges = bundles.multiplicity(network.bundle(dart));
        let bends = [-1, 1].map(|turn| if needs_bend(form, dart, turn) { edges } else { 0 });
        Outlet { place: place(dart) * form.headings[dart].turned(1).sign(), edges, bends }
    }
}

/// The ports that had best stay as they are on a side of `length`, weighing bends against growth.
fn best_window(ports: &[Outlet], length: Coord, prices: Prices) -> Range<usize> {
    // A box that grows also stretches the edges that it holds apart.
    let edges: i64 = ports.iter().map(|port| port.edges).sum();
    let packed = (edges - 1) * GAP;
    // The room beyond that which the ports need when packed, summed from the first port on.
    let (mut slacks, mut bends) = (vec![0], vec![[0; 2]]);
    for pair in ports.windows(2) {
        let gap = pair[1].place - pair[0].place - (pair[0].edges + pair[1].edges) * GAP / 2;
        slacks.push(slacks[slacks.len() - 1] + gap);
    }
    for port in ports {
        bends.push([0, 1].map(|way| bends[bends.len() - 1][way] + port.bends[way]));
    }
    let spare = (length - 2 * MARGIN - packed).max(0);
    let cost = |window: &Range<usize>| {
        let growth = (slacks[window.end - 1] - slacks[window.start] - spare).max(0);
        let bends = bends[window.start][0] + bends[ports.len()][1] - bends[window.end][1];
        (growth * (prices.growth + edges) + prices.bend * bends, std::cmp::Reverse(window.len()))
    };
    let windows = (0..ports.len()).flat_map(|start| {
        let fitting = slacks.partition_point(|&slack| slack <= slacks[start] + spare).max(start + 1);
        [fitting, (fitting + 1).min(ports.len()), ports.len()].map(|end| start..end)
    });
    windows.min_by_key(cost).expect("a side has ports")
}

/// Lets `dart` get away from its neighbours to the right or left, by the cheapest of four means.
fn lead_away(form: &mut Form, bundles: &Bundles, network: &Network, dart: Dart, turn: Turn) {
    let is_straight = form.bends[dart.link()].is_empty();
    let spare = |dart: Dart| {
        let (node, side) = (form.map.origin(dart), form.headings[dart].turned(turn.into()));
        let load = form.loads(bundles, network, node)[side as usize] + bundles.multiplicity(network.bundle(dart));
        let fits = bundles.sizes.get(node).is_some_and(|&size| load <= capacity(size, side));
        if fits { form.angles[corner_ahead(form, dart, turn)] } else { 0 }
    };
    if spare(dart) > 1 || (spare(dart) == 1 && network.in_core[dart.link()] && !(is_straight && spare(dart.twin()) > 1))
    {
        move_to_next_side(form, dart, turn);
    } else if !network.in_core[dart.link()] {
        form.bend(dart, turn);
    } else if is_straight && spare(dart.twin()) > 1 {
        move_to_next_side(form, dart.twin(), turn);
    } else {
        form.bend(dart, -turn);
        form.bend(dart, turn);
    }
}

fn corner_ahead(form: &Form, dart: Dart, turn: Turn) -> Dart {
    if turn > 0 { dart } else { form.map.previous(dart) }
}

/// Moves `dart` round the next box corner, clockwise if `turn` is to the right, and bends it back.
fn move_to_next_side(form: &mut Form, dart: Dart, turn: Turn) {
    let (ahead, behind) = (corner_ahead(form, dart, turn), corner_ahead(form, dart, -turn));
    form.angles[ahead] -= 1;
    form.angles[behind] += 1;
    form.headings[dart] = form.headings[dart].turned(turn.into());
    form.bend(dart, -turn);
}
