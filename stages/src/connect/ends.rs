//! Where an edge may leave and enter its boxes, and what that costs.

use orthopipe_schemas::{Anchor, Coord, Direction, EdgeId, NodeId, PortId};

use super::board::Board;
use super::costs::{Cost, LAST_RESORT};
use super::goal::{Goal, Offer};
use super::lanes::{Chords, Move};
use super::maze::Dock;
use super::moorings::Mooring;
use crate::model::{PortRules, clockwise};
use crate::support::Sort;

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
        let offer = |dock: &Dock| (*dock, self.end_toll(edge, end, *dock));
        let mooring = at.port.and_then(|port| self.moorings.of_port[port]);
        let is_fixed = at.port.and_then(|port| self.graph.fixed_anchor(port, self.placement.boxes[at.node])).is_some();
        let docks = self.maze.docks_of(at.node, self.graph.inward(edge)[end]);
        let mut offers: Vec<Offer> = docks
            .iter()
            .filter(|dock| mooring.is_some_and(|mooring| mooring.anchor == dock.anchor))
            .map(offer)
            .collect();
        if mooring.is_some_and(|mooring| mooring.users > 0 || is_fixed || self.graph.edges[edge].is_loop()) {
            return offers;
        }

        let has_fixed = self.graph.has_fixed_ports(at.node);
        let fixed_side = at.port.and_then(|port| self.graph.fixed_side(port));
        for docks in docks.chunk_by(|a, b| a.anchor.side == b.anchor.side) {
            let side = docks[0].anchor.side;
            if fixed_side.is_some_and(|fixed| fixed != side) {
                continue;
            }
            let half = |port: PortId| self.graph.ports[port].size[side.axis().other()] / 2;
            let mut taken: Vec<(Coord, PortId)> =
                self.moorings.on_side(at.node, side).map(|(port, offset)| (offset, port)).collect();
            taken.retain(|&(_, port)| Some(port) != at.port);
            taken.order();
            for dock in docks {
                let next = taken.partition_point(|&(offset, _)| offset < dock.anchor.offset);
                let beside = &taken[next.saturating_sub(1)..taken.len().min(next + 1)];
                let distance = |offset: Coord| (offset - dock.anchor.offset).abs();
                let needed = at.port.map_or(0, half) + self.costs.clearance / 3;
                let is_tight = beside.iter().any(|&(offset, port)| distance(offset) < needed + half(port));
                // A box can grow past its last fixed port, but not between two or before the first.
                let is_hemmed_in = has_fixed && next < taken.len();
                match mooring {
                    Some(mooring) if !is_tight && self.may_move(mooring, dock) => offers.push(offer(dock)),
                    None if !is_tight && !is_hemmed_in => offers.push(offer(dock)),
                    None if beside.iter().all(|&(offset, _)| distance(offset) > 0) => {
                        offers.push((*dock, offer(dock).1 + LAST_RESORT));
                    }
                    _ => {}
                }
            }
        }
        offers
    }

    /// What putting `edge` on the board along `course` adds to the cost of the drawing.
    pub(super) fn price(&self, edge: EdgeId, course: &[Move], chords: &mut Chords) -> Cost {
        let turns = |pair: &[Move]| self.maze.heading(pair[0].leg) != self.maze.heading(pair[1].leg);
        let ends = self.docks(edge, course);
        course.iter().map(|taken| self.leg_cost(taken.leg)).sum::<Cost>()
            + (0..2).map(|end| self.end_toll(edge, end, ends[end])).sum::<Cost>()
            + course.windows(2).map(|pair| self.junction_cost(pair[0].leg, turns(pair))).sum::<Cost>()
            + self.costs.crossing * self.crossed(course, chords).len() as Cost
    }

    /// What `edge` would cost if no box and no route were in its way.
    pub(super) fn least_price(&self, edge: EdgeId) -> Cost {
        let [starts, ends] = self.offers(edge);
        let goal = Goal::new(&self.maze, self.costs.bend, ends);
        let via = |(dock, toll): Offer| {
            toll + goal.estimate(self.maze.point(dock.outwards.reversed()), self.maze.heading(dock.outwards))
        };
        starts.into_iter().map(via).min().unwrap_or(0)
    }

    /// Whether a port that no route uses can give up its mooring for `dock`.
    fn may_move(&self, mooring: Mooring, dock: &Dock) -> bool {
        let [before, after] = mooring.neighbours.map(|port| Some(clockwise(self.moorings.of_port[port?]?.anchor)));
        dock.anchor != mooring.anchor
            && self.lanes.on(dock.outwards).len() == 0
            && before.is_none_or(|before| before < clockwise(dock.anchor))
            && after.is_none_or(|after| clockwise(dock.anchor) < after)
    }

    /// What it costs to end on the shape of `node` at `anchor`, beside `load` other ends. Among final boxes, missing the
    /// middle or sharing a tip costs a little more than a Z. Otherwise nudging will find the middle, and will straighten
    /// much of the way to another tip, so sharing costs more than a detour of four bends.
    fn shape_toll(&self, node: NodeId, Anchor { side, offset }: Anchor, load: u32) -> Cost {
        let Some(shape) = self.silhouettes.get(&node) else { return 0 };
        let misses_middle =
            load == 0 && offset != shape.size[side.axis().other()] / 2 && self.graph.centres_lone_end(node, side);
        let shares_tip = load > 0 && self.graph.is_tip(node, side);
        let is_astray = !shape.stretches[side as usize].contains(offset);
        let half_bends = if self.costs.are_boxes_final {
            5 * Cost::from(misses_middle || shares_tip) + 8 * Cost::from(is_astray)
        } else {
            11 * Cost::from(shares_tip)
        };
        half_bends * self.costs.bend / 2
    }

    /// What it costs for the source (0) or target (1) of `edge` to be at a dock.
    pub(super) fn end_toll(&self, edge: EdgeId, end: usize, Dock { anchor, outwards }: Dock) -> Cost {
        let ends = self.graph.edges[edge].ends();
        let rects = ends.map(|end| self.placement.boxes[end.node]);
        let length = rects[end].size()[anchor.side.axis().other()];
        // Moving an end off the middle can shorten the route by as much, so a little more is charged for it.
        // On a frame, a straight edge matters more.
        let off_centre =
            (anchor.offset - length / 2).abs() * if self.graph.is_frame(ends[end].node) { 1 } else { 9 } / 8;

        let is_shared =
            ends[end].port.and_then(|port| self.moorings.of_port[port]).is_some_and(|mooring| mooring.users > 0);
        let load = self.side_loads[ends[end].node][anchor.side as usize];
        // Ends near a corner can spread only as far as that corner, so their room is twice the distance to it.
        let room = 2 * anchor.offset.min(length - anchor.offset) + self.costs.clearance;
        let near_corner = self.costs.side_toll(room, self.lanes.on(outwards).len() as u32);
        let crowding = if is_shared {
            0
        } else {
            self.costs.side_toll(length, load).max(near_corner)
                + self.costs.overflow_toll(length, load, rects[end].size())
        };
        let is_tip = self.graph.is_tip(ends[end].node, anchor.side);

        let leaves_the_flow = self.flows.get(edge).and_then(|flow| flow.map(Direction::side)).is_some_and(|out| {
            let is_downstream = (rects[1].side(out.opposite()) - rects[0].side(out)) * out.sign() > 0;
            let is_flank_tip = is_tip && anchor.side.axis() != out.axis();
            is_downstream && anchor.side != [out, out.opposite()][end] && !is_flank_tip
        });
        let room = (self.rings[ends[end].node].side(anchor.side) - rects[end].side(anchor.side)).abs();
        let lacks_room = ends[end].port.map(|port| self.graph.port_body(port, anchor.side)).is_some_and(|body| {
            let middle = anchor.offset + body.rect.centre()[anchor.side.axis().other()];
            body.thickness >= room || self.costs.are_boxes_final && !(0..=length).contains(&middle)
        });
        let is_cut = self.graph.is_cut(ends[end].node, anchor.side);
        off_centre
            + crowding
            + Cost::from(lacks_room || is_cut) * LAST_RESORT
            + self.shape_toll(ends[end].node, anchor, if is_shared { 0 } else { load })
            + Cost::from(leaves_the_flow) * self.costs.bend * 3 / 2
    }
}
