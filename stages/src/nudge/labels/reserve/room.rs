//! What the passes have to keep free round a tag.

use orthopipe_schemas::{Coord, EdgeId, NodeId, PX, Point, Rect, Side, Span};

use super::Reservation;
use crate::model::PortRules;
use crate::nudge::labels::PADDING;
use crate::nudge::labels::lane::{Footing, Spot};
use crate::nudge::labels::obstacles::Claim;
use crate::nudge::rig::LineId;

impl Reservation<'_, '_> {
    /// The rectangle that has to keep half the spacing from all lines, for the tag to keep its own distances.
    pub(super) fn room(&self, claim: Claim<'_>, Spot { lane, rect }: Spot) -> Rect {
        if claim.tag.edge().is_none() {
            return rect;
        }
        let beyond = |distance: Coord| (distance - self.rig.distances.least() / 2).max(0);
        let (along, across) = (rect.span(lane.axis), rect.span(lane.axis.other()));
        let (far, ends) = match lane.padding() {
            0 => (beyond(6 * PX), beyond(8 * PX)),
            padding => (beyond(claim.clearance().max(3 * padding)), beyond(claim.clearance())),
        };
        // Where edges may lie close together, the next one beyond its own could be about as near.
        let past_line = claim.clearance() - lane.padding();
        let is_tight = lane.padding() > 0 && self.rig.distances.edges < past_line;
        let reach = |end: Coord, sign: Coord| match (end - lane.line()) * sign {
            1.. => end + sign * far,
            _ if is_tight => lane.line() + sign * beyond(past_line).max(1),
            _ => end,
        };
        let across = Span { low: reach(across.low, -1), high: reach(across.high, 1) };
        let [before, after] = match lane.footing {
            Footing::Foot(..) if lane.carrier.span(lane.axis).low == lane.tip() => {
                [0, ends.max(along.low - lane.tip() - self.rig.delta)]
            }
            Footing::Foot(..) => [ends.max(lane.tip() - along.high - self.rig.delta), 0],
            // Beside a loop between fixed ports, the tag may fill the segment: more room would take a jog.
            Footing::Segment(edge, _) if lane.padding() > 0 && self.is_rigid_loop(edge) => {
                let spare = lane.carrier.size()[lane.axis] - along.length();
                let most = (spare / 2 - (self.rig.delta + 1) / 2).max(-along.length() / 2);
                [if spare >= 0 { ends.min(most) } else { ends }; 2]
            }
            _ => [ends; 2],
        };
        Rect::from_spans(lane.axis, Span { low: along.low - before, high: along.high + after }, across)
    }

    fn is_rigid_loop(&self, edge: EdgeId) -> bool {
        let (model, ends) = (self.site.model, self.site.model.edges[edge].ends());
        model.edges[edge].is_loop() && ends.iter().all(|end| model.fixed_offset(end.port).is_some())
    }

    /// The distances that the lines through `root` keep from sides of boxes.
    pub(super) fn holds(&self, claim: Claim<'_>, Spot { lane, rect }: Spot, root: Point) -> Vec<(LineId, Coord)> {
        // The distance from `side` to the root that leaves `margin` to the tag, on the inside (-1) or outside (1).
        let hold = |node: NodeId, side: Side, towards: Coord, margin: Coord| {
            let way = if towards > 0 { side.opposite() } else { side };
            let thickness = (rect.side(way) - root[way.axis()]) * way.sign();
            (self.rig.side(node, side), -way.sign() * (thickness + margin).max(1))
        };
        match lane.footing {
            Footing::Segment(edge, step) => {
                let (route, model) = (&self.rig.routes[edge], self.site.model);
                let (stubs, corners) =
                    (self.site.stubs(edge, step, lane.padding() == 0), &self.site.drawing.routes[edge]);
                let ends = [(0, step == 0, route[0]), (1, step + 3 == route.len(), route[route.len() - 1])];
                let held = ends.into_iter().filter(|&(_, is_end, _)| is_end).filter_map(|(end, _, line)| {
                    let towards = if model.inward(edge)[end] { -1 } else { 1 };
                    let port = (corners[end * (corners.len() - 1)][lane.axis] - self.rig.at(line)).abs();
                    Some(hold(model.edges[edge].ends()[end].node, self.rig.facing(line)?, towards, stubs[end] + port))
                });
                held.collect()
            }
            Footing::Foot(node, own) if claim.is_inside() => {
                let margin = |side| PADDING + self.site.linings.get(&node).map_or(0, |lining| lining.depth(side));
                Side::ALL
                    .into_iter()
                    .filter(|&side| side != own)
                    .map(|side| hold(node, side, -1, margin(side)))
                    .collect()
            }
            Footing::Side(node, own) if !claim.is_inside() => {
                // The foot that it hangs on must not take it further past a corner than it is now, or than its length.
                let node_box = self.site.drawing.boxes[node];
                let overhang =
                    |side: Side| ((rect.side(side) - node_box.side(side)) * side.sign()).max(rect.size()[lane.axis]);
                [1, -1].map(|turn| own.turned(turn)).map(|side| hold(node, side, -1, -overhang(side))).to_vec()
            }
            _ => Vec::new(),
        }
    }

    /// The distances from the right and bottom side that keep `hull`, inside `own` side, clear of the hulls of those.
    pub(super) fn holds_between_hulls(
        &self,
        (node, own): (NodeId, Side),
        hull: Rect,
        root: Point,
    ) -> Vec<(LineId, Coord)> {
        let hold = |side: Side| {
            let (other, _) = self.hulls.get(&(node, side, true)).filter(|_| side != own)?;
            let (axis, across) = (side.axis(), side.axis().other());
            let may_meet = own.sign() > 0 || hull.span(across).overlap(other.span(across)) > -PADDING;
            let depth = self.site.drawing.boxes[node].side(side) - other.min()[axis];
            may_meet.then(|| (self.rig.side(node, side), root[axis] - hull.max()[axis] - PADDING - depth))
        };
        [Side::East, Side::South].into_iter().filter_map(hold).filter(|&(_, distance)| distance < 0).collect()
    }
}
