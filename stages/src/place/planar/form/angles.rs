//! The cheapest angles and bends of the core: Tamassia's minimum-cost flow, with angles of zero allowed.
//!
//! The flow is stated over the headings of the darts. In that form it can also charge for many edges on one
//! side of a box, and for straying from a given direction.

use orthopipe_schemas::{IdVec, Side, Size};

use super::chains::{Chain, chains, is_inner};
use super::winding::Winding;
use super::{Form, capacity, guide};
use crate::place::planar::bundles::Bundles;
use crate::place::planar::embed::{Embedding, Network};
use crate::place::planar::map::{Dart, Face, Faces, Map, Vertex};
use crate::solver::Program;

/// A bend of one edge. The flow knows no lengths, so all else is priced in thousandths of this: by the share of a
/// bend that it is expected to cause later, and lower still where it only breaks ties.
const BEND: i64 = 1000;
/// Two edges on one side of a box, which may well cost a bend later or stretch the box.
const SHARED_SIDE: i64 = 1000;
/// The same in a triangle, where the far ends of the two edges can be close together.
const SHARED_SIDE_IN_TRIANGLE: i64 = 600;
/// The same at a node of degree two.
const SHARED_SIDE_IN_CHAIN: i64 = 800;
/// Three edges, or more than a quarter of all, on one side.
const CROWDED_SIDE: i64 = 1000;
/// No free side towards the face in which a node's trees fit best.
const NO_SIDE_FOR_TREES: i64 = 60;
/// A turn at a node of a chain, at the most.
const TURN: i64 = 100;
/// A dart that heads a quarter turn off its guide.
const ASTRAY: i64 = 400;

/// The variable against which given directions are measured.
const COMPASS: u32 = 0;

/// A number that is `x[plus] - x[minus] + constant`.
#[derive(Clone, Copy)]
struct Difference {
    plus: u32,
    minus: u32,
    constant: i64,
}

impl Difference {
    fn negated(self) -> Difference {
        Difference { plus: self.minus, minus: self.plus, constant: -self.constant }
    }

    fn value(self, values: &[i64]) -> i64 {
        values[self.plus as usize] - values[self.minus as usize] + self.constant
    }
}

struct Costs<'a> {
    bundles: &'a Bundles,
    network: &'a Network,
    map: &'a Map,
    winding: Winding<'a>,
    /// The heading of a dart is a variable plus a constant. The darts of a crossing share their variable.
    headings: IdVec<Dart, (u32, i64)>,
    program: Program,
}

pub(super) fn minimise_bends(
    form: &mut Form,
    bundles: &Bundles,
    embedding: &Embedding,
    outer: Dart,
    random: &mut fastrand::Rng,
) {
    let Embedding { network, map, main, .. } = embedding;
    let chains = chains(map);
    if chains.is_empty() {
        Chain(map.border(outer).collect()).spread(form, -4);
        return;
    }
    let faces = Faces::new(map);
    let mut lengths = faces.sums(map, |_| 1);
    lengths[faces.of[outer]] = i64::MAX;
    let (winding, headings) = (Winding::new(map, &faces, outer), IdVec::filled((COMPASS, 0), map.dart_count()));
    let mut costs = Costs { bundles, network, map, winding, headings, program: Program::new(vec![0]) };
    let branching = || map.vertices().filter(|&vertex| map.first(vertex).is_some_and(|dart| !is_inner(map, dart)));
    for vertex in branching() {
        match bundles.sizes.get(vertex) {
            Some(_) if bundles.is_post(vertex) => costs.add_post(vertex),
            Some(&size) => costs.add_node(vertex, size, &faces, &lengths, random),
            None => costs.add_crossing(vertex),
        }
    }
    chains.iter().for_each(|chain| costs.add_chain(chain, random));
    if let Some(main) = main {
        let targets = costs.winding.unwrap(&guide::directions(main, map.dart_count()));
        for dart in chains.iter().flat_map(Chain::ends) {
            targets[dart].into_iter().for_each(|target| costs.lean(dart, target));
        }
    }

    let values = costs.program.optimum().expect("edges can bend to keep every demand");
    for corner in branching().flat_map(|vertex| map.around(vertex)) {
        form.angles[corner] = costs.angle(corner, map.next(corner), costs.winding.wrap(corner)).value(&values) as u8;
    }
    for chain in &chains {
        let bends = chain.spread(form, costs.turns(chain).value(&values));
        (0..bends.abs()).for_each(|_| form.bend(costs.thinnest(chain).1, bends.signum() as i8));
    }
}

impl Costs<'_> {
    fn angle(&self, from: Dart, to: Dart, constant: i64) -> Difference {
        let ((minus, less), (plus, more)) = (self.headings[from], self.headings[to]);
        Difference { plus, minus, constant: constant + more - less }
    }

    /// The right turns along `chain`, at its nodes and at its bends.
    fn turns(&self, chain: &Chain) -> Difference {
        let at_nodes: i64 = chain.0[1..].iter().map(|&corner| 2 - self.winding.wrap(corner)).sum();
        let along_links: i64 = chain.0.iter().map(|&dart| self.winding.twist(dart)).sum();
        self.angle(chain.ends()[0], chain.ends()[1], at_nodes + along_links)
    }

    /// The link of `chain` that has the fewest edges, and their number.
    fn thinnest(&self, chain: &Chain) -> (i64, Dart) {
        let edges = |&dart: &Dart| (self.bundles.multiplicity(self.network.bundle(dart)), dart);
        chain.0.iter().map(edges).min().expect("a chain has a link")
    }

    /// Charges `penalty` for each unit by which `difference` is below `least`.
    fn charge_below(&mut self, difference: Difference, least: i64, penalty: i64) {
        self.program.prefer(difference.minus, difference.plus, least - difference.constant, penalty);
    }

    fn add_crossing(&mut self, crossing: Vertex) {
        let variable = self.program.add_variable(0);
        self.map.around(crossing).zip(0..).for_each(|(dart, turn)| self.headings[dart] = (variable, turn));
    }

    /// The post is a corner of its fence. The cargo leaves it beside the fence's first dart.
    fn add_post(&mut self, post: Vertex) {
        let variable = self.program.add_variable(0);
        let is_first = |&dart: &Dart| dart.is_forward() && self.bundles.is_fence(self.network.bundle(dart));
        let first = self.map.around(post).find(is_first).expect("a post has a fence");
        let mut wrapped = 0;
        for (dart, heading) in self.map.clockwise_from(first).zip([0, 0, 1]) {
            self.headings[dart] = (variable, heading - wrapped);
            wrapped += self.winding.wrap(dart);
        }
    }

    fn add_node(
        &mut self,
        node: Vertex,
        size: Size,
        faces: &Faces,
        lengths: &IdVec<Face, i64>,
        random: &mut fastrand::Rng,
    ) {
        let darts: Vec<Dart> = self.map.around(node).collect();
        darts.iter().for_each(|&dart| self.headings[dart] = (self.program.add_variable(0), 0));
        let roomiest = darts.iter().copied().max_by_key(|&corner| lengths[faces.of[corner]]);
        let is_small = capacity(size, Side::North).min(capacity(size, Side::East)) < 2;
        for (at, &corner) in darts.iter().enumerate() {
            let span = |costs: &Self, corners: usize| {
                costs.angle(corner, darts[(at + corners) % darts.len()], if at + corners < darts.len() { 0 } else { 4 })
            };
            let (angle, crowd) = (span(self, 1), span(self, darts.len().div_ceil(4).max(2)));
            self.program.require(angle.minus, angle.plus, -angle.constant);
            let sharing = match lengths[faces.of[corner]] {
                _ if is_small => SHARED_SIDE + BEND / 2,
                ..=3 => SHARED_SIDE_IN_TRIANGLE,
                _ => SHARED_SIDE,
            };
            self.charge_below(angle, 1, sharing + random.i64(0..20));
            self.charge_below(crowd, 1, CROWDED_SIDE);
            if Some(corner) == roomiest && darts.len() == 3 && !self.network.branches.at(node).is_empty() {
                self.charge_below(angle, 2, NO_SIDE_FOR_TREES);
            }
        }
    }

    /// A long chain turns before a short one, and each further turn costs more.
    fn add_chain(&mut self, chain: &Chain, random: &mut fastrand::Rng) {
        if self.bundles.is_fence(self.network.bundle(chain.0[0])) {
            let rightwards = if chain.0[0].is_forward() { self.turns(chain) } else { self.turns(chain).negated() };
            return self.program.require(rightwards.minus, rightwards.plus, -rightwards.constant);
        }
        let nodes = chain.0.len() as i64 - 1;
        let at_nodes = (0..nodes.min(4)).map(|made| (made, TURN * (made + 1) / (nodes + 1)));
        let doubled = (nodes > 0).then_some((nodes, SHARED_SIDE_IN_CHAIN));
        let prices = at_nodes.chain(doubled).chain([(2 * nodes, BEND * self.thinnest(chain).0)]);
        let (turns, mut paid) = (self.turns(chain), 0);
        for (made, price) in prices {
            for difference in [turns, turns.negated()] {
                self.charge_below(difference, -made, price - paid + random.i64(1..4));
            }
            paid = price;
        }
    }

    /// Charges about the square of the distance from `target`.
    fn lean(&mut self, dart: Dart, target: f64) {
        let (variable, constant) = self.headings[dart];
        let heading = Difference { plus: variable, minus: COMPASS, constant };
        let nearest = target.round() as i64;
        let bias = (2.0 * ASTRAY as f64 * (target - target.round())) as i64;
        for (difference, sign) in [(heading, 1), (heading.negated(), -1)] {
            self.charge_below(difference, sign * nearest, ASTRAY + sign * bias);
            self.charge_below(difference, sign * nearest - 1, 2 * ASTRAY);
        }
    }
}
