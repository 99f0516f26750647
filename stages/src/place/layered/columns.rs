//! Gives each vertex and each pin its `x`.
//!
//! Long edges are straight wherever they do not cross each other. The rest is Gansner, Koutsofios, North and
//! Vo's linear program, in which pins also slide along their boxes. Large graphs get rigid blocks instead, as
//! with Brandes and Köpf.
//!
//! Postcondition: vertices and pins are in the arrangement's order, `GAP` apart unless bundled or pinned closer.

use orthopipe_schemas::{Coord, IdVec, Side, Span};

use super::GAP;
use super::alignment::align;
use super::arrangement::Arrangement;
use super::bundles::Bundles;
use super::hierarchy::{Face, Hierarchy, PinId, Vertex, Zone};
use super::seats::Seats;
use super::springs::{Springs, Term};

/// Network simplex is not linear, so it takes only graphs with at most this many nodes and edges.
const MOST_EXACT_ELEMENTS: usize = 10_000;

/// The forces that straighten a link, keep a pin at its even spacing, and narrow the drawing.
const LINK_FORCE: i64 = 16;
const PIN_FORCE: i64 = 1;
const WALL_FORCE: i64 = 4;

pub(super) struct Columns {
    /// The extent of each box; a dummy is a point.
    pub(super) bodies: IdVec<Vertex, Span>,
    pub(super) pins: IdVec<PinId, Coord>,
}

pub(super) fn assign(hierarchy: &Hierarchy, arrangement: &Arrangement, seats: &Seats, bundles: &Bundles) -> Columns {
    let is_exact = hierarchy.nodes + hierarchy.chains.len() <= MOST_EXACT_ELEMENTS;
    let mut model = Model {
        hierarchy,
        arrangement,
        seats,
        springs: Springs::default(),
        lefts: IdVec::filled(Term::default(), hierarchy.layer.len()),
        widths: IdVec::filled(0, hierarchy.layer.len()),
        pins: IdVec::filled(Term::default(), hierarchy.pins.len()),
        offsets: IdVec::filled(0, hierarchy.pins.len()),
    };
    let above = align(hierarchy, arrangement, bundles, !is_exact);
    for &vertex in arrangement.layers.iter().flatten() {
        model.measure(vertex);
        model.lefts[vertex] = match (bundles.leader[vertex], above[vertex]) {
            (leader, _) if leader != vertex => model.lefts[leader],
            (_, Some([upper, lower])) => model.pins[upper].plus(-model.offsets[lower]),
            _ => model.springs.variable(),
        };
        Face::BOTH.into_iter().for_each(|face| model.attach_pins(vertex, face, is_exact));
    }
    model.separate_neighbours(bundles);
    for &[a, b] in &hierarchy.links {
        model.springs.align(model.pins[a], model.pins[b], LINK_FORCE);
    }

    let solution = if is_exact { model.springs.solve() } else { model.springs.relax() };
    let body =
        |(left, &width): (&Term, &Coord)| Span { low: left.value(&solution), high: left.value(&solution) + width };
    Columns {
        bodies: model.lefts.iter().zip(&model.widths).map(body).collect(),
        pins: model.pins.iter().map(|pin| pin.value(&solution)).collect(),
    }
}

struct Model<'a> {
    hierarchy: &'a Hierarchy,
    arrangement: &'a Arrangement,
    seats: &'a Seats,
    springs: Springs,
    lefts: IdVec<Vertex, Term>,
    widths: IdVec<Vertex, Coord>,
    pins: IdVec<PinId, Term>,
    /// Where each pin would best be, from the left side of its box.
    offsets: IdVec<PinId, Coord>,
}

impl<'a> Model<'a> {
    fn zones(&self, vertex: Vertex, face: Face) -> impl Iterator<Item = (Zone, &'a [PinId])> + use<'a> {
        let pins = &self.hierarchy.pins;
        let zones = self.arrangement.pins(vertex, face).chunk_by(|&a, &b| pins[a].zone == pins[b].zone);
        zones.map(|zone| (pins[zone[0]].zone, zone))
    }

    fn fixed_offset(&self, pin: PinId) -> Option<Coord> {
        let pin = &self.hierarchy.pins[pin];
        self.seats.all[pin.seat?].offset.filter(|_| pin.zone == Zone::Body)
    }

    /// The left and the right side of `vertex`, with what sticks out of them, from the left side of its box.
    fn reach(&self, vertex: Vertex) -> Span {
        let overhang =
            |side: Side| self.hierarchy.node(vertex).map_or(0, |node| self.seats.overhangs[node][side as usize]);
        Span { low: -overhang(Side::West), high: self.widths[vertex] + overhang(Side::East) }
    }

    /// Widens the box for its pins, and spreads them evenly.
    fn measure(&mut self, vertex: Vertex) {
        let Some(node) = self.hierarchy.node(vertex) else { return };
        self.widths[vertex] = self.seats.sizes[node].width;
        for spreading in [false, true] {
            for face in Face::BOTH {
                let mut start = 0;
                for (zone, pins) in self.zones(vertex, face) {
                    let (count, reach, width) = (pins.len() as Coord, self.reach(vertex), self.widths[vertex]);
                    let is_pinned = self.fixed_offset(pins[0]).is_some();
                    if !spreading && !is_pinned && matches!(zone, Zone::Body | Zone::Annex) {
                        self.widths[vertex] = width.max(start + (count + Coord::from(start > 0)) * GAP);
                    }
                    for (&pin, number) in pins.iter().zip(0..) {
                        self.offsets[pin] = self.fixed_offset(pin).unwrap_or(match zone {
                            Zone::LeftLanes => reach.low - (count - number) * GAP,
                            Zone::Body if width < (count + 1) * GAP => (width + (2 * number + 1 - count) * GAP) / 2,
                            Zone::Body | Zone::Annex => start + (width - start) * (number + 1) / (count + 1),
                            Zone::RightLanes => reach.high + (number + 1) * GAP,
                        });
                    }
                    start = self.fixed_offset(pins[pins.len() - 1]).unwrap_or(0);
                }
            }
        }
    }

    fn attach_pins(&mut self, vertex: Vertex, face: Face, may_slide: bool) {
        let (left, reach) = (self.lefts[vertex], self.reach(vertex));
        let mut last_in_body = left;
        for (zone, pins) in self.zones(vertex, face) {
            // The only pin of a face stays in the middle, so that chains of boxes line up.
            let is_alone = zone == Zone::Body && pins.len() == 1;
            if !may_slide || is_alone || self.fixed_offset(pins[0]).is_some() {
                pins.iter().for_each(|&pin| self.pins[pin] = left.plus(self.offsets[pin]));
                last_in_body = self.pins[pins[pins.len() - 1]];
                continue;
            }
            let right_margin = Some(left.plus(self.widths[vertex] - GAP / 2));
            let (mut floor, ceiling) = match zone {
                Zone::LeftLanes => (None, Some(left.plus(reach.low - GAP))),
                Zone::Body => (Some(left.plus(GAP / 2)), right_margin),
                Zone::Annex => (Some(last_in_body.plus(GAP)), right_margin),
                Zone::RightLanes => (Some(left.plus(reach.high + GAP)), None),
            };
            for &pin in pins {
                self.pins[pin] = self.springs.variable();
                self.springs.attract(self.pins[pin], left.plus(self.offsets[pin]), PIN_FORCE);
                if let Some(floor) = floor.replace(self.pins[pin].plus(GAP)) {
                    self.springs.require(floor, self.pins[pin]);
                }
            }
            if let Some(ceiling) = ceiling {
                self.springs.require(self.pins[pins[pins.len() - 1]], ceiling);
            }
        }
    }

    /// Whatever may be the outermost part of `vertex` towards `side`.
    fn outline(&self, vertex: Vertex, side: Side) -> Vec<Term> {
        let reach = self.reach(vertex);
        let (body, lanes) =
            if side == Side::West { (reach.low, Zone::LeftLanes) } else { (reach.high, Zone::RightLanes) };
        let outermost = Face::BOTH.map(|face| self.arrangement.pins(vertex, face)).into_iter();
        let outermost = outermost.filter_map(|pins| if side == Side::West { pins.first() } else { pins.last() });
        let lanes = outermost.filter(|&&pin| self.hierarchy.pins[pin].zone == lanes).map(|&pin| self.pins[pin]);
        lanes.chain([self.lefts[vertex].plus(body)]).collect()
    }

    fn separate_neighbours(&mut self, bundles: &Bundles) {
        let walls = [self.springs.variable(), self.springs.variable()];
        self.springs.attract(walls[0], walls[1], WALL_FORCE);
        for layer in self.arrangement.layers.iter() {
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
