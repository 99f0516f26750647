//! Finds constraints under which no face's border meets itself, by cutting pockets off each face.
//!
//! A pocket is a wall with a convex corner at both ends. Its two sides are kept apart, and it is closed by
//! prolonging the wall beyond one of its sides, or both. What remains is a rectangle, or for the outer face a
//! border without pockets. Pockets that stretch little go first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use orthopipe_schemas::{Coord, IdVec, Side};

use super::rails::{Rail, Rails, box_side};
use crate::place::planar::bundles::Bundles;
use crate::place::planar::embed::Network;
use crate::place::planar::form::Form;
use crate::place::planar::map::{Dart, Faces};
use crate::place::planar::{GAP, MARGIN};
use crate::solver::Program;

/// The two ways along a border, as indices of a wall's neighbours.
const BACK: usize = 0;
const ON: usize = 1;

/// How much more it counts to stretch a wall than to close a deep pocket.
const STRETCH: Coord = 4;

#[derive(Clone, Copy)]
struct Wall {
    line: Rail,
    /// The direction in which the face lies.
    normal: Side,
    /// An estimate of its least length.
    length: Coord,
    /// For a piece of a box between two edges, the end at which the edge is to be the shorter one.
    short_end: Option<usize>,
    neighbours: [usize; 2],
    is_gone: bool,
}

pub(super) fn dissect(bundles: &Bundles, network: &Network, form: &Form, rails: &Rails) -> [Program; 2] {
    let short_ends = short_ends(bundles, network, form);
    let mut border = Border { walls: Vec::new(), programs: rails.programs.clone() };
    for start in Faces::new(&form.map).start {
        border.walls.clear();
        for dart in form.map.border(start) {
            let mut add = |line: Rail, normal: Side, length: Coord, short_end: Option<usize>| {
                border.walls.push(Wall { line, normal, length, short_end, neighbours: [0; 2], is_gone: false });
            };
            let (from, to) = (rails.starts[dart], rails.starts[dart.twin()]);
            for step in 0..=from.abs_diff(to) {
                let segment = rails.segments[if dart.is_forward() { from + step } else { from - step }];
                add(segment.line, segment.heading.turned(if dart.is_forward() { 1 } else { -1 }), GAP, None);
            }
            let (node, corner) = (form.map.head(dart), form.map.onward(dart));
            let Some(size) = bundles.sizes.get(node) else { continue };
            let angle = i32::from(form.angles[corner]);
            for passed in 0..=angle {
                let side = form.headings[dart.twin()].turned(-passed);
                let whole = size[side.axis().other()];
                let length = if passed > 0 && passed < angle { whole } else { (whole / 3).max(MARGIN) };
                add(box_side(node, side), side, length, short_ends[corner]);
            }
        }
        border.cut_pockets();
    }
    border.programs
}

/// Three or more edges on a side need the least room if they get longer towards one in the middle, so that
/// the boxes at their ends are staggered.
fn short_ends(bundles: &Bundles, network: &Network, form: &Form) -> IdVec<Dart, Option<usize>> {
    let mut short_ends = IdVec::filled(None, form.map.dart_count());
    for node in bundles.sizes.ids() {
        let darts: Vec<Dart> = form.clockwise(node).collect();
        for side in darts.chunk_by(|&dart, _| form.angles[dart] == 0).filter(|side| side.len() > 2) {
            let claim = |&at: &usize| {
                let (dart, is_straight) = (side[at], form.turns(side[at]).next().is_none());
                let is_inner = at > 0 && at + 1 < side.len();
                let load = if network.in_core[dart.link()] { i64::MAX } else { network.loads[form.map.head(dart)] };
                (is_straight, is_inner, load, Reverse((2 * at + 1).abs_diff(side.len())))
            };
            let longest = (0..side.len()).max_by_key(claim).unwrap_or(0);
            for (at, &corner) in side[..side.len() - 1].iter().enumerate() {
                // A border passes a box anticlockwise.
                short_ends[corner] = Some(if at < longest { ON } else { BACK });
            }
        }
    }
    short_ends
}

struct Border {
    walls: Vec<Wall>,
    programs: [Program; 2],
}

impl Border {
    fn step(&self, wall: usize, way: usize) -> usize {
        self.walls[wall].neighbours[way]
    }

    fn is_convex(&self, wall: usize, way: usize) -> bool {
        let (normal, next) = (self.walls[wall].normal, self.walls[self.step(wall, way)].normal);
        normal.turned(if way == ON { 1 } else { -1 }) == next
    }

    fn join(&mut self, wall: usize, way: usize, other: usize) {
        self.walls[wall].neighbours[way] = other;
        self.walls[other].neighbours[1 - way] = wall;
    }

    /// Keeps the surface of `front` at least `gap` ahead of that of `wall`, on the side of the face.
    fn keep_ahead(&mut self, wall: usize, front: usize, gap: Coord) {
        let (wall, front) = (self.walls[wall], self.walls[front]);
        let facing = if wall.normal == front.normal { -1 } else { 1 };
        let gap = wall.line.half_width + gap + facing * front.line.half_width;
        let [low, high] = if wall.normal.sign() > 0 { [wall, front] } else { [front, wall] };
        self.programs[wall.normal.axis() as usize].require(low.line.variable, high.line.variable, gap);
    }

    /// If `bottom` is a pocket that can be closed: how late that should happen.
    fn rank(&self, bottom: usize) -> Option<Coord> {
        if self.walls[bottom].is_gone || !self.is_convex(bottom, BACK) || !self.is_convex(bottom, ON) {
            return None;
        }
        let sides = self.walls[bottom].neighbours.map(|side| self.walls[side]);
        let depth = |way: usize| sides[way].length;
        let open = match [BACK, ON].map(|way| self.is_convex(self.step(bottom, way), way)) {
            [true, true] => return None,
            [false, false] => return Some(depth(BACK).max(depth(ON))),
            [false, true] => BACK,
            [true, false] => ON,
        };
        Some(match sides[1 - open].short_end {
            Some(end) if end == open => 0,
            Some(_) => Coord::MAX,
            None => depth(open) + STRETCH * (depth(open) - depth(1 - open)).max(0),
        })
    }

    fn cut_pockets(&mut self) {
        let count = self.walls.len();
        (0..count).for_each(|wall| self.join(wall, ON, (wall + 1) % count));
        let ranked = |border: &Border, wall: usize| border.rank(wall).map(|rank| Reverse((rank, wall)));
        let mut queue: BinaryHeap<_> = (0..count).filter_map(|wall| ranked(self, wall)).collect();
        let mut survivor = 0;
        while let Some(Reverse((rank, bottom))) = queue.pop() {
            if self.rank(bottom) == Some(rank) {
                survivor = self.close(bottom);
                let farthest = self.step(self.step(survivor, BACK), BACK);
                let near = std::iter::successors(Some(farthest), |&wall| Some(self.step(wall, ON))).take(5);
                queue.extend(near.filter_map(|wall| ranked(self, wall)));
            }
        }
        for wall in [survivor, self.step(survivor, ON)] {
            if self.is_convex(wall, BACK) && self.is_convex(wall, ON) {
                self.keep_ahead(self.step(wall, BACK), self.step(wall, ON), GAP);
            }
        }
    }

    /// Closes the pocket, and returns the wall that does so.
    fn close(&mut self, bottom: usize) -> usize {
        let open = if self.is_convex(self.step(bottom, BACK), BACK) { ON } else { BACK };
        let shut = 1 - open;
        let (short, long) = (self.step(bottom, open), self.step(bottom, shut));
        let (lid, beyond) = (self.step(short, open), self.step(long, shut));
        self.keep_ahead(short, long, GAP);
        self.walls[lid].length += self.walls[bottom].length.max(GAP);
        (self.walls[bottom].is_gone, self.walls[short].is_gone) = (true, true);
        if self.is_convex(long, shut) {
            self.walls[long].length = (self.walls[long].length - self.walls[short].length).max(0);
            self.join(lid, shut, long);
            return lid;
        }
        // Both sides end in a reflex corner. A new line in front of both spares deciding which is longer.
        let normal = self.walls[bottom].normal;
        let line = Rail { variable: self.programs[normal.axis() as usize].add_variable(0), half_width: 0 };
        let length = self.walls[lid].length + self.walls[beyond].length;
        self.walls[bottom] = Wall { line, length, short_end: None, is_gone: false, ..self.walls[bottom] };
        self.walls[long].is_gone = true;
        for (covered, way) in [(lid, open), (beyond, shut)] {
            self.keep_ahead(covered, bottom, 0);
            self.walls[covered].is_gone = true;
            let next = self.step(covered, way);
            self.join(bottom, way, next);
            if self.is_convex(bottom, way) && !self.is_convex(next, way) {
                self.keep_ahead(bottom, self.step(next, way), 0);
            }
        }
        bottom
    }
}
