//! Decides the side by which each edge leaves its box, and its bends, but no length.
//!
//! Postcondition: a walk round an inner face turns right four times more than left, and the reverse round
//! the outer face. Such a form can always be drawn (Tamassia), if need be with larger boxes.

mod angles;
mod chains;
mod guide;
mod relieve;
mod spine;
mod trees;
mod winding;

use orthopipe_schemas::{Coord, IdVec, Side, Size};

pub(super) use self::relieve::relieve;
use super::bundles::Bundles;
use super::embed::{Embedding, Network};
use super::map::{Dart, Link, Map, Vertex};
use super::{GAP, MARGIN};

/// A quarter turn: 1 to the right, -1 to the left.
pub(super) type Turn = i8;

#[derive(Clone)]
pub(super) struct Form {
    pub(super) map: Map,
    /// The number of corners of the box that lie in each dart's corner; 0 between two edges on one side.
    pub(super) angles: IdVec<Dart, u8>,
    /// The bends of each link, from its first end on.
    pub(super) bends: IdVec<Link, Vec<Turn>>,
    /// The direction in which each dart leaves its origin.
    pub(super) headings: IdVec<Dart, Side>,
}

/// The form with the fewest bends, where edges that share a side of a box count as part of a bend.
pub(super) fn form(bundles: &Bundles, embedding: &Embedding, random: &mut fastrand::Rng) -> Form {
    let (Embedding { network, map, .. }, outer) = (embedding, embedding.outer);
    let mut form = Form {
        map: map.clone(),
        angles: IdVec::filled(1, map.dart_count()),
        bends: IdVec::filled(Vec::new(), network.ends.len()),
        headings: IdVec::filled(Side::North, map.dart_count()),
    };
    if let Some(outer) = outer {
        angles::minimise_bends(&mut form, bundles, embedding, outer, random);
        form.orient(outer, Side::North);
        let overload = |turn: i32| form.overload(bundles, network, turn);
        if (overload(1), random.bool()) < (overload(0), true) {
            form.orient(outer, Side::East);
        }
    }
    trees::attach(&mut form, bundles, network, outer, random);
    form
}

/// The number of edges that fit on `side` of a box.
fn capacity(size: Size, side: Side) -> i64 {
    (size[side.axis().other()] - 2 * MARGIN).max(0) / GAP + 1
}

impl Form {
    /// The bends along `dart`, as one who follows it meets them.
    pub(super) fn turns(&self, dart: Dart) -> impl Iterator<Item = Turn> {
        let bends = &self.bends[dart.link()];
        (0..bends.len()).map(move |at| if dart.is_forward() { bends[at] } else { -bends[bends.len() - 1 - at] })
    }

    /// Adds a bend to `dart`, before all others.
    fn bend(&mut self, dart: Dart, turn: Turn) {
        let bends = &mut self.bends[dart.link()];
        if dart.is_forward() { bends.insert(0, turn) } else { bends.push(-turn) }
    }

    /// The heading of the twin of `dart`, going by the heading and the bends of `dart`.
    fn return_heading(&self, dart: Dart) -> Side {
        self.headings[dart].turned(2 + self.turns(dart).map(i32::from).sum::<i32>())
    }

    /// Works out all headings from that of `start`.
    fn orient(&mut self, start: Dart, heading: Side) {
        let mut is_done: IdVec<Vertex, bool> = IdVec::filled(false, self.map.vertex_count());
        let mut pending = vec![(start, heading)];
        while let Some((first, mut heading)) = pending.pop() {
            if std::mem::replace(&mut is_done[self.map.origin(first)], true) {
                continue;
            }
            for dart in self.map.clockwise_from(first) {
                self.headings[dart] = heading;
                pending.push((dart.twin(), self.return_heading(dart)));
                heading = heading.turned(self.angles[dart].into());
            }
        }
    }

    /// The darts of `node`, clockwise from the first one of some side.
    pub(super) fn clockwise(&self, node: Vertex) -> impl Iterator<Item = Dart> {
        let corner = self.map.around(node).find(|&dart| self.angles[dart] > 0);
        corner.into_iter().flat_map(|corner| self.map.clockwise_from(self.map.next(corner)))
    }

    /// The number of edges on each side of `node`.
    fn loads(&self, bundles: &Bundles, network: &Network, node: Vertex) -> [i64; 4] {
        let mut loads = [0; 4];
        for dart in self.map.around(node) {
            loads[self.headings[dart] as usize] += bundles.multiplicity(network.bundle(dart));
        }
        loads
    }

    /// How much side length is missing for edges to be well apart, if the form is turned by `turn` quarters.
    fn overload(&self, bundles: &Bundles, network: &Network, turn: i32) -> Coord {
        let missing = |(node, size): (Vertex, &Size)| {
            let sides = Side::ALL.into_iter().zip(self.loads(bundles, network, node));
            let needs = sides.map(|(side, load)| (load - 1) * 3 * GAP - size[side.turned(turn).axis().other()]);
            needs.map(|need| need.max(0)).sum::<Coord>()
        };
        bundles.sizes.entries().map(missing).sum()
    }
}
