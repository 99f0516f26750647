//! The spots that a lane offers while room can still be made, and what each would cost.

use orthopipe_schemas::{Coord, NodeId, PX, Point, Rect, Side, Span, Subject};

use super::{Cost, Reservation, is_carrier};
use crate::nudge::labels::lane::{Footing, Lane, Spot, beside};
use crate::nudge::labels::obstacles::{Claim, Obstacle, Trouble, depth};
use crate::nudge::labels::tags::Place;

/// The trouble of a tag with something in its way that passes through its root.
const STUCK: Coord = 1000 * PX;

/// A label under another cannot be read at all, so it rather stands this many times as far from its port.
const OVERLAP: Coord = 32;

impl Reservation<'_, '_> {
    /// The spots in the lane of `claim` that are worth a look.
    pub(super) fn offers(&self, claim: Claim<'_>) -> Vec<(Cost, Spot)> {
        match (claim.lane.footing, claim.tag.place) {
            (Footing::Segment(..), _) => self.offers_between_crossings(claim),
            (Footing::Side(node, side), Place::Inside(..)) if self.site.model.is_frame(node) => {
                // Fixed ports cannot move apart for a title, so its room lies behind the last.
                let last = self.fixtures.pinned(node, side).last().map(|foot| self.rig.at(foot.track) + PX);
                let low = claim.lane.range.low.max(last.unwrap_or(Coord::MIN));
                let range = Span { low, high: claim.lane.range.high.max(low + 1) };
                self.offers_between_crossings(Claim { lane: Lane { range, ..claim.lane }, ..claim })
            }
            (Footing::Side(node, side), _) => self.offers_among(claim, &self.fixtures.all(node, side)),
            (Footing::Foot(node, side), _) => {
                let mut rigid = self.fixtures.rigid_with(node, side, self.track_of(claim.tag));
                // Inside the box, a tag need not dodge the ports that stay outside.
                let is_shut_out = |&(rect, subject): &Obstacle| {
                    matches!(subject, Subject::Port(_)) && depth(rect, self.site.drawing.boxes[node]) == 0
                };
                rigid.retain(|obstacle| !(claim.is_inside() && is_shut_out(obstacle)));
                rigid.extend(self.lining_across(claim, node, side));
                self.offers_among(claim, &rigid)
            }
        }
    }

    /// For a tag with a track of its own: a spot between any two things that meet its line, and one in each free stretch.
    fn offers_between_crossings(&self, claim: Claim<'_>) -> Vec<(Cost, Spot)> {
        let (lane, size) = (claim.lane, claim.tag.size);
        let priced = |spot: Spot| {
            let hesitation = claim.hesitation(spot.rect, &self.obstacles);
            let length = spot.penalty() + hesitation + spot.excess() * self.prices[lane.axis] / 16;
            match self.push(claim, spot).cost(self.in_the_way(claim, spot)) {
                Some(push) => (Cost { length: length + push, ..Cost::default() }, spot),
                // Beside a line that edges share, a label is in doubt; on it, it is struck through.
                None => (
                    Cost { lasting: if lane.padding() > 0 { STUCK } else { 2 * STUCK }, has_failed: false, length },
                    spot,
                ),
            }
        };
        let mut first = lane.best_spot(size);
        if !lane.carrier.inflated(-1).span(lane.axis).contains(first.rect.centre()[lane.axis]) {
            first.rect =
                first.rect.moved(Point::on(lane.axis, (lane.carrier.centre() - first.rect.centre())[lane.axis], 0));
        }
        let mut offers = vec![priced(first)];
        if offers[0].0 > (Cost { length: lane.penalty, ..Cost::default() }) {
            let near: Vec<Obstacle> = self.obstacles.near(lane.window(size).union(lane.carrier)).collect();
            let on_line =
                near.iter().filter(|&&obstacle| obstacle.0.meets(lane.carrier) && !is_carrier(claim, obstacle));
            let crossings = on_line.map(|(rect, _)| rect.inflated(self.rig.delta / 2).span(lane.axis)).collect();
            let roomy = lane.spots(size, claim.blockers(near.into_iter()));
            let roomy = roomy.filter(|(stretch, _)| stretch.length() >= size[lane.axis]);
            offers.extend(roomy.chain(lane.spots(size, crossings)).map(|(_, spot)| priced(spot)));
            if offers.iter().all(|(cost, _)| cost.lasting > 0) {
                let exact = self.obstacles.near(lane.carrier).filter(|&(rect, subject)| {
                    rect.meets(lane.carrier)
                        && !is_carrier(claim, (rect, subject))
                        && !matches!(subject, Subject::Label(_))
                });
                let whole = Lane { range: lane.carrier.span(lane.axis), ..lane };
                let spots = whole.spots(size, exact.map(|(rect, _)| rect.span(lane.axis)).collect());
                offers.extend(spots.map(|(_, spot)| priced(Spot { lane, ..spot })));
            }
        }
        offers
    }

    /// For a tag that moves with `rigid`: the spots that are clear of all of that, or at least of its labels and ports.
    fn offers_among(&self, claim: Claim<'_>, rigid: &[Obstacle]) -> Vec<(Cost, Spot)> {
        let (lane, size) = (claim.lane, claim.tag.size);
        let is_edge = |obstacle: &Obstacle| matches!(obstacle.1, Subject::Edge(_));
        let blockers =
            [claim.blockers(rigid.iter().copied()), claim.blockers(rigid.iter().copied().filter(|o| !is_edge(o)))];
        let spots = blockers.into_iter().flat_map(|blockers| lane.spots(size, blockers));
        let spots = spots.filter(|(stretch, _)| stretch.length() >= size[lane.axis]).map(|(_, spot)| spot);
        let priced = |spot: Spot| {
            let (Trouble { overlap, doubt, .. }, _) = claim.judge(spot.rect, rigid.iter().copied());
            let lasting = OVERLAP * overlap + doubt + self.lasting_distance(claim, spot);
            let push = self.push(claim, spot).cost(self.in_the_way(claim, spot)).unwrap_or(0);
            (Cost { lasting, has_failed: false, length: spot.penalty() + push }, spot)
        };
        spots.chain([lane.best_spot(size)]).map(priced).collect()
    }

    /// How far a tag is from what it names, or out of its box, in a way that no growth mends.
    fn lasting_distance(&self, claim: Claim<'_>, spot: Spot) -> Coord {
        let out_of_corner = match claim.lane.footing {
            Footing::Foot(node, side)
                if claim.is_inside() && self.fixtures.is_pinned(node, side, self.track_of(claim.tag)) =>
            {
                let across = side.axis().other();
                (self.site.drawing.boxes[node].min()[across] - spot.rect.min()[across]).max(0)
            }
            _ => 0,
        };
        claim.beyond_reach(spot.rect) + OVERLAP * STUCK * out_of_corner.signum()
    }

    /// The band that the node's own labels take from the inside of `side`, if the tag has to stand behind it.
    fn lining_across(&self, claim: Claim<'_>, node: NodeId, side: Side) -> Option<Obstacle> {
        let depth = self.site.linings.get(&node).filter(|_| claim.is_inside())?.depth(side);
        let (node_box, axis) = (self.site.drawing.boxes[node], side.axis());
        let band = beside(node_box.side(side), -side.sign(), 0, depth);
        let length = node_box.inflated(claim.tag.size[axis.other()]).span(axis.other());
        let port = if let Place::Port { port, .. } = claim.tag.place { port } else { return None };
        (depth > 0).then(|| (Rect::from_spans(axis, band, length), Subject::Port(port)))
    }
}
