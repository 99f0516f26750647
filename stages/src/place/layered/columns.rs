//! Gives each vertex and each peg its `x`.
//!
//! Long edges are straight wherever they do not cross each other. The rest is Gansner, Koutsofios, North and
//! Vo's linear program, in which pegs also slide along their boxes. Large graphs get rigid blocks instead, as
//! with Brandes and Köpf.
//!
//! Postcondition: vertices and pegs are in the arrangement's order, `GAP` apart unless bundled or fixed closer.

use std::collections::BTreeSet;

use orthopipe_schemas::{Coord, EdgeId, IdVec, NodeId, Side, Span};

use super::alignment::align;
use super::arrangement::Arrangement;
use super::bundles::Bundles;
use super::exits::Exits;
use super::hierarchy::{Face, Hierarchy, PegId, Vertex, Zone};
use super::springs::{Springs, Term};
use super::unfold::Interior;
use crate::model::{Family, GAP, Prices, Reading};

/// Network simplex is not linear, so it takes only graphs with at most this many nodes and edges.
const MOST_EXACT_ELEMENTS: usize = 10_000;

/// The forces that straighten a link, keep a peg at its even spacing, and narrow the drawing. Each outweighs a few of
/// the next weaker one.
const LINK_FORCE: i64 = 16;
const PEG_FORCE: i64 = 1;
const WALL_FORCE: i64 = 4;

/// Centring a parent outweighs several links at rest.
const CENTRING_FORCE: i64 = 16 * LINK_FORCE;

/// How much it matters that a piece of an edge is straight.
#[derive(Clone, Copy)]
pub(super) struct Weight {
    pub(super) factor: u32,
    pub(super) is_main: bool,
}

/// What is asked of the columns.
#[derive(Clone, Copy)]
pub(super) struct Wishes<'a> {
    pub(super) reading: &'a Reading,
    pub(super) prices: Prices,
    /// Between the boxes of a layer, whatever edges pass between them.
    pub(super) box_gap: Coord,
}

pub(super) struct Columns {
    /// The extent of each box; a dummy is a point.
    pub(super) bodies: IdVec<Vertex, Span>,
    pub(super) pegs: IdVec<PegId, Coord>,
}

pub(super) fn assign(
    hierarchy: &Hierarchy,
    arrangement: &Arrangement,
    exits: &Exits,
    bundles: &Bundles,
    weights: &IdVec<EdgeId, Weight>,
    wishes: Wishes<'_>,
) -> Columns {
    let Wishes { reading, prices, box_gap } = wishes;
    let is_exact = hierarchy.nodes + hierarchy.chains.len() <= MOST_EXACT_ELEMENTS;
    let mut positions = Positions {
        hierarchy,
        arrangement,
        exits,
        springs: Springs::default(),
        lefts: IdVec::filled(Term::default(), hierarchy.layer.len()),
        rights: IdVec::filled(Term::default(), hierarchy.layer.len()),
        widths: IdVec::filled(0, hierarchy.layer.len()),
        pegs: IdVec::filled(Term::default(), hierarchy.pegs.len()),
        offsets: IdVec::filled(0, hierarchy.pegs.len()),
    };
    let above = align(hierarchy, arrangement, bundles, !is_exact);
    let gates: BTreeSet<Vertex> =
        hierarchy.interiors.iter().flat_map(|inner| inner.gates).map(|gate| Vertex(gate.0)).collect();
    for &vertex in arrangement.layers.iter().flatten().filter(|vertex| !gates.contains(vertex)) {
        positions.measure(vertex);
        positions.lefts[vertex] = match (bundles.leader[vertex], above[vertex]) {
            (leader, _) if leader != vertex => positions.lefts[leader],
            (_, Some([upper, lower])) => positions.pegs[upper].plus(-positions.offsets[lower]),
            _ => positions.springs.variable(),
        };
        positions.rights[vertex] = positions.lefts[vertex].plus(positions.widths[vertex]);
        if hierarchy.is_border[vertex] {
            let right = positions.springs.variable();
            positions.springs.require(std::mem::replace(&mut positions.rights[vertex], right), right);
            positions.springs.attract(positions.lefts[vertex], right, WALL_FORCE);
        }
        Face::BOTH.into_iter().for_each(|face| positions.attach_pegs(vertex, face, is_exact));
    }
    for (id, peg) in hierarchy.pegs.entries().filter(|(_, peg)| gates.contains(&peg.vertex)) {
        peg.twin.into_iter().for_each(|twin| positions.pegs[id] = positions.pegs[twin]);
    }
    for (frame, gate) in
        hierarchy.interiors.iter().flat_map(|inner| inner.gates.map(|gate| (Vertex(inner.frame.0), Vertex(gate.0))))
    {
        (positions.lefts[gate], positions.rights[gate]) = (positions.lefts[frame], positions.rights[frame]);
    }
    positions.separate_neighbours(bundles);
    positions.separate_boxes(box_gap);
    positions.straighten(weights, (LINK_FORCE * prices.bend / Prices::USUAL.bend).max(1));
    reading.families.iter().filter(|family| family.is_even).for_each(|family| positions.centre(family));

    let solution = positions.springs.solve(is_exact);
    let body = |(left, right): (&Term, &Term)| Span { low: left.value(&solution), high: right.value(&solution) };
    Columns {
        bodies: positions.lefts.iter().zip(&positions.rights).map(body).collect(),
        pegs: positions.pegs.iter().map(|peg| peg.value(&solution)).collect(),
    }
}

struct Positions<'a> {
    hierarchy: &'a Hierarchy,
    arrangement: &'a Arrangement,
    exits: &'a Exits,
    springs: Springs,
    lefts: IdVec<Vertex, Term>,
    rights: IdVec<Vertex, Term>,
    /// Only a frame can be wider.
    widths: IdVec<Vertex, Coord>,
    pegs: IdVec<PegId, Term>,
    /// Where each peg would best be, from the left side of its box.
    offsets: IdVec<PegId, Coord>,
}

impl<'a> Positions<'a> {
    fn zones(&self, vertex: Vertex, face: Face) -> impl Iterator<Item = (Zone, &'a [PegId])> + use<'a> {
        let pegs = &self.hierarchy.pegs;
        let zones = self.arrangement.pegs(vertex, face).chunk_by(|&a, &b| pegs[a].zone == pegs[b].zone);
        zones.map(|zone| (pegs[zone[0]].zone, zone))
    }

    fn fixed_offset(&self, peg: PegId) -> Option<Coord> {
        let peg = &self.hierarchy.pegs[peg];
        self.exits.all[peg.seat?].offset.filter(|_| peg.zone == Zone::Body)
    }

    /// The left and the right side of `vertex`, with what sticks out of them, from the left side of its box.
    fn reach(&self, vertex: Vertex) -> Span {
        let overhang =
            |side: Side| self.hierarchy.node(vertex).map_or(0, |node| self.exits.overhangs[node][side as usize]);
        Span { low: -overhang(Side::West), high: self.widths[vertex] + overhang(Side::East) }
    }

    /// Widens the box for its pegs, and spreads them evenly.
    fn measure(&mut self, vertex: Vertex) {
        let Some(node) = self.hierarchy.node(vertex) else { return };
        self.widths[vertex] = self.exits.sizes[node].width;
        for spreading in [false, true] {
            for face in Face::BOTH {
                let mut start = 0;
                for (zone, pegs) in self.zones(vertex, face) {
                    let (count, reach, width) = (pegs.len() as Coord, self.reach(vertex), self.widths[vertex]);
                    let is_fixed = self.fixed_offset(pegs[0]).is_some();
                    if !spreading && !is_fixed && matches!(zone, Zone::Body | Zone::Annex) {
                        self.widths[vertex] = width.max(start + (count + Coord::from(start > 0)) * GAP);
                    }
                    for (&peg, number) in pegs.iter().zip(0..) {
                        self.offsets[peg] = self.fixed_offset(peg).unwrap_or(match zone {
                            Zone::LeftLanes => reach.low - (count - number) * GAP,
                            Zone::Body if width < (count + 1) * GAP => (width + (2 * number + 1 - count) * GAP) / 2,
                            Zone::Body | Zone::Annex => start + (width - start) * (number + 1) / (count + 1),
                            Zone::RightLanes => reach.high + (number + 1) * GAP,
                        });
                    }
                    start = self.fixed_offset(pegs[pegs.len() - 1]).unwrap_or(0);
                }
            }
        }
    }

    fn attach_pegs(&mut self, vertex: Vertex, face: Face, may_slide: bool) {
        let (left, reach, is_frame) = (self.lefts[vertex], self.reach(vertex), self.hierarchy.is_border[vertex]);
        // Where the left side would be if the box had its least width.
        let from_right = self.rights[vertex].plus(-self.widths[vertex]);
        let mut last_in_body = left;
        for (zone, pegs) in self.zones(vertex, face) {
            // The only peg of a face stays in the middle, so that chains of boxes line up.
            let is_alone = zone == Zone::Body && pegs.len() == 1;
            if (!may_slide || is_alone) && !is_frame || self.fixed_offset(pegs[0]).is_some() {
                pegs.iter().for_each(|&peg| self.pegs[peg] = left.plus(self.offsets[peg]));
                last_in_body = self.pegs[pegs[pegs.len() - 1]];
                continue;
            }
            let right_margin = Some(self.rights[vertex].plus(-GAP / 2));
            let (mut floor, ceiling) = match zone {
                Zone::LeftLanes => (None, Some(left.plus(reach.low - GAP))),
                Zone::Body => (Some(left.plus(GAP / 2)), right_margin),
                Zone::Annex => (Some(last_in_body.plus(GAP)), right_margin),
                Zone::RightLanes => (Some(from_right.plus(reach.high + GAP)), None),
            };
            for &peg in pegs {
                self.pegs[peg] = self.springs.variable();
                let corner = if zone == Zone::RightLanes { from_right } else { left };
                let is_free = is_frame && matches!(zone, Zone::Body | Zone::Annex);
                self.springs.attract(
                    self.pegs[peg],
                    corner.plus(self.offsets[peg]),
                    if is_free { 0 } else { PEG_FORCE },
                );
                if let Some(floor) = floor.replace(self.pegs[peg].plus(GAP)) {
                    self.springs.require(floor, self.pegs[peg]);
                }
            }
            if let Some(ceiling) = ceiling {
                self.springs.require(self.pegs[pegs[pegs.len() - 1]], ceiling);
            }
        }
    }

    fn middle(&self, vertex: Vertex) -> Term {
        self.lefts[vertex].plus(self.widths[vertex] / 2)
    }

    /// Pulls each link straight, and those of the main path through the middles of their boxes.
    fn straighten(&mut self, weights: &IdVec<EdgeId, Weight>, force: i64) {
        let hierarchy = self.hierarchy;
        let mut factors = IdVec::filled(0, hierarchy.links.len());
        for (chain, weight) in hierarchy.chains.iter().zip(weights) {
            let factor = i64::from(weight.factor);
            chain.iter().for_each(|&(link, _)| factors[link] = factor.max(factors[link]));
            for peg in chain.iter().filter(|_| weight.is_main).flat_map(|&(link, _)| hierarchy.links[link]) {
                let vertex = hierarchy.pegs[peg].vertex;
                self.springs.align(
                    self.pegs[peg],
                    self.middle(vertex),
                    if hierarchy.is_border[vertex] { 0 } else { force * factor },
                );
            }
        }
        for (&[a, b], factor) in hierarchy.links.iter().zip(factors) {
            self.springs.align(self.pegs[a], self.pegs[b], (force * factor).max(1));
        }
    }

    /// Puts the parent halfway between its outermost children and between its innermost, if all share a layer.
    fn centre(&mut self, family: &Family) {
        let layer = &self.arrangement.layers[self.hierarchy.layer[Vertex(family.children[0].0)] as usize];
        let row: Vec<Vertex> =
            layer.iter().copied().filter(|vertex| family.children.contains(&NodeId(vertex.0))).collect();
        if row.len() == family.children.len() {
            for place in [0, (row.len() - 1) / 2] {
                let terms = [row[place], Vertex(family.parent.0), row[row.len() - 1 - place]];
                self.springs.centre(terms.map(|vertex| self.middle(vertex)), CENTRING_FORCE);
            }
        }
    }

    /// Whatever may be the outermost part of `vertex` towards `side`.
    fn outline(&self, vertex: Vertex, side: Side) -> Vec<Term> {
        let reach = self.reach(vertex);
        let (body, lanes) = match side {
            Side::West => (self.lefts[vertex].plus(reach.low), Zone::LeftLanes),
            _ => (self.rights[vertex].plus(reach.high - self.widths[vertex]), Zone::RightLanes),
        };
        let outermost = Face::BOTH.map(|face| self.arrangement.pegs(vertex, face)).into_iter();
        let outermost = outermost.filter_map(|pegs| if side == Side::West { pegs.first() } else { pegs.last() });
        let lanes = outermost.filter(|&&peg| self.hierarchy.pegs[peg].zone == lanes).map(|&peg| self.pegs[peg]);
        lanes.chain([body]).collect()
    }

    fn separate_boxes(&mut self, gap: Coord) {
        for layer in self.arrangement.layers.iter().filter(|_| gap > GAP) {
            let boxes = layer.iter().filter(|&&vertex| self.hierarchy.node(vertex).is_some());
            for (&left, &right) in boxes.clone().zip(boxes.skip(1)) {
                self.springs.require(self.rights[left].plus(gap), self.lefts[right]);
            }
        }
    }

    fn separate_neighbours(&mut self, bundles: &Bundles) {
        let walls = [self.springs.variable(), self.springs.variable()];
        self.springs.attract(walls[0], walls[1], WALL_FORCE);
        let mut regions = vec![(self.hierarchy.outer_layers(), walls)];
        for Interior { frame, layers, insets: [_, east, _, west], .. } in &self.hierarchy.interiors {
            let walls = [self.lefts[Vertex(frame.0)].plus(west - GAP), self.rights[Vertex(frame.0)].plus(GAP - east)];
            regions.push((layers.start + 1..layers.end - 1, walls));
        }
        let arrangement = self.arrangement;
        for (layer, walls) in
            regions.into_iter().flat_map(|(layers, walls)| layers.map(move |layer| (&arrangement.layers[layer], walls)))
        {
            let mut behind = vec![walls[0]];
            let leaders = layer.iter().filter(|&&vertex| bundles.leader[vertex] == vertex);
            for vertex in leaders.map(Some).chain([None]) {
                for high in vertex.map_or_else(|| vec![walls[1]], |&vertex| self.outline(vertex, Side::West)) {
                    behind.iter().for_each(|low| self.springs.require(low.plus(GAP), high));
                }
                behind = vertex.map_or_else(Vec::new, |&vertex| self.outline(vertex, Side::East));
            }
        }
    }
}
