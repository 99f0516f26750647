//! Where an edge may leave and enter its boxes, what that costs, and a lower bound on the way there.

use orthopipe_schemas::{Anchor, Coord, EdgeId, Point, PortId, Side, Span};

use super::board::Board;
use super::costs::Cost;
use super::grid::{Dock, Step};
use super::seats::{Seat, clockwise, pinned_anchor};

/// A dock that is open to an edge, and its toll.
pub(super) type Offer = (Dock, Cost);

impl Board<'_> {
    /// The docks for the source and for the target of `edge`; no dock is in both.
    pub(super) fn offers(&self, edge: EdgeId) -> [Vec<Offer>; 2] {
        let [mut source, mut target] = [0, 1].map(|end| self.offers_at(edge, end));
        if self.graph.edges[edge].is_loop() {
            // Of the docks that both ends could take, each gets half on every side.
            let has = |offers: &[Offer], dock: Dock| offers.iter().any(|offer| offer.0.outwards == dock.outwards);
            let common: Vec<Offer> = source.iter().copied().filter(|offer| has(&target, offer.0)).collect();
            for on_side in common.chunk_by(|a, b| a.0.anchor.side == b.0.anchor.side) {
                let (low, high) = on_side.split_at(if source.len() == 1 { 1 } else { on_side.len() / 2 });
                source.retain(|offer| !has(high, offer.0));
                target.retain(|offer| !has(low, offer.0));
            }
        }
        [source, target]
    }

    fn offers_at(&self, edge: EdgeId, end: usize) -> Vec<Offer> {
        let at = self.graph.edges[edge].ends()[end];
        let offer = |dock: &Dock| (*dock, self.end_toll(edge, end, dock.anchor));
        let seat = at.port.and_then(|port| self.seats.of_port[port]);
        let is_pinned =
            at.port.and_then(|port| pinned_anchor(self.graph, port, self.placement.boxes[at.node])).is_some();
        let docks = &self.grid.docks[at.node];
        let mut offers: Vec<Offer> =
            docks.iter().filter(|dock| seat.is_some_and(|seat| seat.anchor == dock.anchor)).map(offer).collect();
        if seat.is_some_and(|seat| seat.users > 0 || is_pinned || self.graph.edges[edge].is_loop()) {
            return offers;
        }

        let fixed_side = at.port.and_then(|port| self.graph.fixed_side(port));
        for docks in docks.chunk_by(|a, b| a.anchor.side == b.anchor.side) {
            let side = docks[0].anchor.side;
            if fixed_side.is_some_and(|fixed| fixed != side) {
                continue;
            }
            let half = |port: PortId| self.graph.ports[port].size[side.axis().other()] / 2;
            let mut taken: Vec<(Coord, PortId)> =
                self.seats.on_side(at.node, side).map(|(port, offset)| (offset, port)).collect();
            taken.retain(|&(_, port)| Some(port) != at.port);
            taken.sort_unstable();
            for dock in docks {
                let next = taken.partition_point(|&(offset, _)| offset < dock.anchor.offset);
                let beside = &taken[next.saturating_sub(1)..taken.len().min(next + 1)];
                let distance = |offset: Coord| (offset - dock.anchor.offset).abs();
                let needed = at.port.map_or(0, half) + self.costs.clearance / 3;
                let is_tight = beside.iter().any(|&(offset, port)| distance(offset) < needed + half(port));
                match seat {
                    Some(seat) if !is_tight && self.may_move(seat, dock) => offers.push(offer(dock)),
                    None if !is_tight => offers.push(offer(dock)),
                    None if beside.iter().all(|&(offset, _)| distance(offset) > 0) => {
                        offers.push((*dock, offer(dock).1 + 2 * self.costs.bend));
                    }
                    _ => {}
                }
            }
        }
        offers
    }

    /// What `edge` would cost if no box and no route were in its way.
    pub(super) fn least_price(&self, edge: EdgeId) -> Cost {
        let [starts, ends] = self.offers(edge);
        let goal = Goal::new(self, ends);
        let via =
            |(dock, toll): Offer| toll + goal.estimate(self.grid.point(dock.outwards.reversed()), dock.anchor.side);
        starts.into_iter().map(via).min().unwrap_or(0)
    }

    /// Whether a port that no route uses can give up its seat for `dock`.
    fn may_move(&self, seat: Seat, dock: &Dock) -> bool {
        let [before, after] = seat.neighbours.map(|port| Some(clockwise(self.seats.of_port[port?]?.anchor)));
        dock.anchor != seat.anchor
            && self.lanes.on(dock.outwards).len() == 0
            && before.is_none_or(|before| before < clockwise(dock.anchor))
            && after.is_none_or(|after| clockwise(dock.anchor) < after)
    }

    /// What it costs for the source (0) or target (1) of `edge` to be at `anchor`.
    pub(super) fn end_toll(&self, edge: EdgeId, end: usize, anchor: Anchor) -> Cost {
        let ends = self.graph.edges[edge].ends();
        let rects = ends.map(|end| self.placement.boxes[end.node]);
        let length = rects[end].size()[anchor.side.axis().other()];
        // More than the way that it can save, so that ends stay in the middle unless they gain something else.
        let off_centre = (anchor.offset - length / 2).abs() * 9 / 8;

        let is_shared = ends[end].port.and_then(|port| self.seats.of_port[port]).is_some_and(|seat| seat.users > 0);
        let load = self.side_loads[ends[end].node][anchor.side as usize];
        let crowding = if is_shared { 0 } else { self.costs.side_toll(length, load) };

        let leaves_the_flow = self.placement.flow.map(|flow| flow.side()).is_some_and(|out| {
            let is_downstream = (rects[1].side(out.opposite()) - rects[0].side(out)) * out.sign() > 0;
            is_downstream && anchor.side != [out, out.opposite()][end]
        });
        off_centre + crowding + Cost::from(leaves_the_flow) * self.costs.bend * 3 / 2
    }
}

/// The docks at which a search ends.
pub(super) struct Goal {
    /// By step.
    offers: Vec<Offer>,
    faces: Vec<Face>,
    bend: Cost,
}

/// The goal's docks on one side of its box.
struct Face {
    inwards: Side,
    /// The cheapest dock.
    middle: Point,
    docks: Span,
    /// No dock costs less than this plus its distance from `middle`.
    toll: Cost,
}

impl Goal {
    pub(super) fn new(board: &Board<'_>, mut offers: Vec<Offer>) -> Goal {
        let face = |side: Side| {
            let along = side.axis().other();
            let docks = offers.iter().filter(|offer| offer.0.anchor.side == side);
            let docks = docks.map(|&(dock, toll)| (toll, board.grid.point(dock.outwards.reversed())));
            let middle = docks.clone().min()?.1;
            let places = docks.clone().map(|(_, point)| point[along]);
            let toll = docks.map(|(toll, point)| toll - point.manhattan(middle)).min()?;
            let docks = Span { low: places.clone().min()?, high: places.max()? };
            Some(Face { inwards: side.opposite(), middle, docks, toll })
        };
        let faces = Side::ALL.into_iter().filter_map(face).collect();
        offers.sort_unstable_by_key(|offer| offer.0.outwards);
        Goal { offers, faces, bend: board.costs.bend }
    }

    /// The toll of the dock that `inwards` ends at, if it is one of the goal's.
    pub(super) fn toll(&self, inwards: Step) -> Option<Cost> {
        let found = self.offers.binary_search_by_key(&inwards.reversed(), |offer| offer.0.outwards);
        found.ok().map(|index| self.offers[index].1)
    }

    /// The cost of the rest of the way if nothing were in it.
    pub(super) fn estimate(&self, from: Point, heading: Side) -> Cost {
        let via = |face: &Face| {
            let (axis, along) = (face.inwards.axis(), face.inwards.axis().other());
            let is_before = (face.middle[axis] - from[axis]) * face.inwards.sign() >= 0;
            let bends = if heading == face.inwards {
                match is_before {
                    true if face.docks.contains(from[along]) => 0,
                    true => 2,
                    false => 4,
                }
            } else if heading.axis() == axis {
                2
            } else {
                let last = if heading.sign() > 0 { face.docks.high } else { face.docks.low };
                if is_before && (last - from[along]) * heading.sign() >= 0 { 1 } else { 3 }
            };
            face.toll + from.manhattan(face.middle) + bends * self.bend
        };
        self.faces.iter().map(via).min().unwrap_or(0)
    }
}
