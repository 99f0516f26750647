//! Adds the hanging trees and the loops to the form of the core, each where a side is free and a face has room.
//!
//! A tree leaves the sums of its face unchanged whichever way it points.

use orthopipe_schemas::{IdVec, Side};

use super::spine::{Spine, spine_lengths};
use super::{Form, capacity};
use crate::place::planar::bundles::Bundles;
use crate::place::planar::embed::Network;
use crate::place::planar::map::{Dart, Face, Faces, Vertex};
use crate::support::Sort;

/// The price of a side that has an edge already; one unit is the price of a node that does not fit its face.
const SHARED_SIDE: f64 = 0.5;
/// The price of a side that must grow.
const FULL_SIDE: f64 = 2.0;
/// The price of the outer face, and of leaving the course of the spine.
const SLIGHT: f64 = 0.1;
/// A tree with this many descendants bends away from its neighbour on a side, or it would stretch the box.
const BULKY: i64 = 8;

/// A side of a box as seen from one corner: a place where branches can go.
struct Opening {
    /// The dart before it, unless the node has none yet.
    corner: Option<Dart>,
    /// The number of box corners between that dart and the side.
    offset: u8,
    side: Side,
    face: Option<Face>,
    /// Whether edges of the core lie right before it, or right after it, on the same side.
    abuts: [bool; 2],
    taken: Vec<Dart>,
}

/// The room that the faces have left, in nodes.
struct Rooms {
    of_face: IdVec<Face, f64>,
    outer: Option<Face>,
}

impl Rooms {
    /// What it costs to put a tree of `nodes` into `face`.
    fn cost(&self, face: Option<Face>, nodes: f64) -> f64 {
        match face {
            Some(face) if Some(face) != self.outer => {
                let room = self.of_face[face];
                (nodes - room).clamp(0.0, 2.0 * nodes).sqrt() + 0.3 / (1.0 + room.max(0.0))
            }
            _ => SLIGHT,
        }
    }
}

pub(super) fn attach(
    form: &mut Form,
    bundles: &Bundles,
    network: &Network,
    outer: Option<Dart>,
    random: &mut fastrand::Rng,
) {
    let faces = Faces::new(&form.map);
    let lengths = faces.sums(&form.map, |dart| if bundles.is_node(form.map.origin(dart)) { 2 } else { 1 });
    // A face is taken for a square with that many nodes on its border, of whose inside 70% can be used.
    let room = |&length: &i64| (length as f64 / 8.0 - 1.0).max(0.0).powi(2) * 0.7;
    let mut rooms = Rooms { of_face: lengths.iter().map(room).collect(), outer: outer.map(|dart| faces.of[dart]) };

    let in_core = |&node: &Vertex| node == network.root || form.map.first(node).is_some();
    let depths = spine_lengths(network);
    let mut pending: Vec<(Vertex, Option<Spine>)> =
        bundles.sizes.ids().filter(in_core).map(|node| (node, None)).collect();
    pending.order_by_key(|&(node, _)| network.loads[node]);
    while let Some((node, spine)) = pending.pop() {
        let in_core = spine.is_none();
        let branches = network.branches.at(node);
        if branches.is_empty() {
            continue;
        }
        let mut openings = openings(form, node, in_core.then_some(&faces));
        let mut loads = form.loads(bundles, network, node);
        for &branch in branches {
            let child = branch.head(&network.ends);
            let nodes = if child == node { 0.3 } else { 1.0 + network.loads[child] as f64 };
            let edges = bundles.multiplicity(network.bundle(branch)) * if child == node { 2 } else { 1 };
            let mut cost = |opening: &Opening| {
                let (load, fit) = (loads[opening.side as usize], capacity(bundles.sizes[node], opening.side));
                let crowding = (load + edges) as f64 / fit as f64;
                let sharing =
                    if load > 0 { SHARED_SIDE + crowding } else { 0.0 } + if crowding > 1.0 { FULL_SIDE } else { 0.0 };
                let turning = match (spine, opening.corner) {
                    (Some(spine), _) if i32::from(opening.offset) == 2 + spine.turn() => 0.0,
                    (None, None) if loads[opening.side.opposite() as usize] > 0 => 0.0,
                    (None, Some(_)) => 0.0,
                    _ => SLIGHT,
                };
                sharing + turning + rooms.cost(opening.face, nodes) + SLIGHT / 2.0 * random.f64()
            };
            let costed = openings.iter_mut().map(|opening| (cost(opening), opening));
            let (_, best) = costed.min_by(|a, b| a.0.total_cmp(&b.0)).expect("a box has sides");
            best.taken.push(branch);
            loads[best.side as usize] += edges;
            if let Some(face) = best.face {
                rooms.of_face[face] -= nodes;
            }
        }
        for corner in openings.chunk_by(|a, b| a.corner == b.corner) {
            fill_corner(form, network, node, corner);
        }
        for &branch in branches.iter().filter(|branch| branch.head(&network.ends) != node) {
            let child = branch.head(&network.ends);
            form.map.append(branch.twin(), child);
            form.angles[branch.twin()] = 4;
            form.headings[branch.twin()] = form.return_heading(branch);
            let size = bundles.sizes[child];
            let continued = spine.filter(|_| branch == branches[0]).map(Spine::advanced);
            let fresh = || Spine::new(depths[child], network.loads[child] + 1, size, form.headings[branch].axis());
            pending.push((child, Some(continued.unwrap_or_else(fresh))));
        }
    }
}

fn openings(form: &Form, node: Vertex, faces: Option<&Faces>) -> Vec<Opening> {
    let opening = |corner, offset, side, face, abuts| Opening { corner, offset, side, face, abuts, taken: Vec::new() };
    if form.map.first(node).is_none() {
        return (0..4).map(|offset| opening(None, offset, Side::ALL[offset as usize], None, [false; 2])).collect();
    }
    let of_corner = |corner: Dart| {
        let (angle, heading, face) = (form.angles[corner], form.headings[corner], faces.map(|it| it.of[corner]));
        (0..=angle).map(move |at| opening(Some(corner), at, heading.turned(at.into()), face, [at == 0, at == angle]))
    };
    form.map.around(node).flat_map(of_corner).collect()
}

/// Attaches the branches that went to the `openings` of one corner.
fn fill_corner(form: &mut Form, network: &Network, node: Vertex, openings: &[Opening]) {
    let corner = openings[0].corner;
    let mut darts: Vec<(Dart, u8)> = corner.map(|corner| (corner, 0)).into_iter().collect();
    for opening in openings {
        // The heaviest branch goes next to the core's edges, or else in the middle, and the others outside it.
        let mut ranked: Vec<(i64, Dart)> = (0..).zip(opening.taken.iter().copied()).collect();
        for (rank, _) in &mut ranked {
            *rank = match opening.abuts {
                [true, _] => *rank + 1,
                [false, true] => -*rank - 1,
                [false, false] => *rank * (*rank % 2 * 2 - 1),
            };
        }
        ranked.order();
        for (rank, branch) in ranked {
            let is_loop = branch.head(&network.ends) == node;
            for dart in [branch, branch.twin()].into_iter().take(1 + usize::from(is_loop)) {
                form.headings[dart] = opening.side;
                darts.push((dart, opening.offset));
            }
            if is_loop {
                form.bends[branch.link()] = vec![1, 1];
            } else if rank != 0 && network.loads[branch.head(&network.ends)] >= BULKY {
                form.bend(branch, rank.signum() as i8);
            }
        }
    }
    let end = corner.map_or(4 + darts[0].1, |corner| form.angles[corner]);
    if corner.is_none() {
        form.map.append(darts[0].0, node);
    }
    for (index, &(dart, offset)) in darts.iter().enumerate() {
        let next = darts.get(index + 1);
        form.angles[dart] = next.map_or(end, |next| next.1) - offset;
        if let Some(&(next, _)) = next {
            form.map.attach_after(next, dart);
        }
    }
}
