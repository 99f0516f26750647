//! Hangs each tag on the rig, where least has to give way.
//!
//! Precondition: the drawing is sound without its labels.
//! Postcondition: each tag is a fitting, but for those that line a box. It may overlap other things until passes have
//! made room.

use std::collections::{BTreeMap, BTreeSet};

use orthopipe_schemas::{Coord, LabelId, NodeId, PX, Point, Rect, Side, Span, Subject};

use super::fixtures::Fixtures;
use super::hanger::Hanger;
use super::lane::{Footing, Lane, Spot, beside};
use super::obstacles::{Claim, Obstacle, Obstacles, Trouble};
use super::opening::{Opening, open};
use super::push::{Prices, Push};
use super::site::Site;
use super::tags::{Place, Tag};
use super::PADDING;
use crate::nudge::rig::{Fitting, LineId, Rig};

/// A lane of a tag: the positions of both in their lists.
pub(super) type Choice = (usize, usize);

/// Returns `bare` with the tags, and the lanes that they took. One of `failed` is taken only if there is no other.
pub(super) fn reserve<'a>(
    bare: &Rig<'a>,
    tags: &[Tag],
    prices: Prices,
    failed: &BTreeSet<Choice>,
) -> (Rig<'a>, Vec<Choice>) {
    let drawing = bare.drawing(false);
    let site = Site::new(bare, &drawing, tags);
    let mut state = Reservation {
        rig: bare.clone(),
        obstacles: Obstacles::new(&site),
        fixtures: Fixtures::new(&site),
        site: &site,
        prices,
        roots: BTreeMap::new(),
        openings: Vec::new(),
        hulls: BTreeMap::new(),
    };
    let mut choices = Vec::new();
    for (number, tag) in tags.iter().enumerate() {
        let mut lanes: Vec<(usize, Lane)> = site.lanes(tag).into_iter().enumerate().collect();
        lanes.sort_by_key(|&(at, lane)| (failed.contains(&(number, at)), lane.penalty));
        let mut best: Option<(Cost, usize, Spot)> = None;
        for (at, lane) in lanes {
            let has_failed = failed.contains(&(number, at));
            if best.is_some_and(|(least, ..)| least <= Cost { has_failed, length: lane.penalty, ..Cost::default() }) {
                break;
            }
            for (cost, spot) in state.offers(Claim { site: &site, tag, lane }) {
                let cost = Cost { has_failed, ..cost };
                best = best.filter(|&(least, ..)| least <= cost).or(Some((cost, at, spot)));
            }
        }
        if let Some((_, at, spot)) = best {
            state.hang(tag, spot);
            choices.push((number, at));
        }
    }
    state.guard_hulls();
    let Reservation { mut rig, openings, .. } = state;
    open(&mut rig, openings);
    (rig, choices)
}

/// What a spot costs. Earlier fields weigh more.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    /// The trouble that no pass can mend.
    lasting: Coord,
    has_failed: bool,
    length: Coord,
}

/// The trouble of a tag with something in its way that passes through its root.
const STUCK: Coord = 1000 * PX;

struct Reservation<'a, 'b> {
    rig: Rig<'a>,
    site: &'b Site<'b>,
    prices: Prices,
    obstacles: Obstacles,
    fixtures: Fixtures,
    /// The point at which the lines of each tag meet.
    roots: BTreeMap<LabelId, Point>,
    openings: Vec<Opening>,
    /// The room of all pinned tags outside (false) and inside (true) each side, and one of their labels.
    hulls: BTreeMap<(NodeId, Side, bool), (Rect, LabelId)>,
}

impl Reservation<'_, '_> {
    /// The spots in the lane of `claim` that are worth a look.
    fn offers(&self, claim: Claim<'_>) -> Vec<(Cost, Spot)> {
        match (claim.lane.footing, claim.tag.place) {
            (Footing::Segment(..), _) => self.offers_between_crossings(claim),
            (Footing::Side(node, side), Place::Inside(..)) if self.site.model.is_frame(node) => {
                // Fixed ports cannot move apart for a title, so its room lies behind the last.
                let last = self.fixtures.pinned(node, side).last().map(|foot| self.rig.at(foot.track) + PX);
                let low = claim.lane.range.low.max(last.unwrap_or(Coord::MIN));
                let range = Span { low, high: claim.lane.range.high.max(low + 1) };
                self.offers_between_crossings(Claim { lane: Lane { range, ..claim.lane }, ..claim })
            }
            (Footing::Side(node, _), _) => self.offers_among(claim, &self.fixtures.all(node)),
            (Footing::Foot(node, side), _) => {
                let mut rigid = self.fixtures.rigid_with(node, side, self.track_of(claim.tag));
                rigid.extend(self.lining_across(claim, node, side));
                self.offers_among(claim, &rigid)
            }
        }
    }

    /// For a tag with a track of its own: a spot between any two things that meet its line, and one in each free stretch.
    fn offers_between_crossings(&self, claim: Claim<'_>) -> Vec<(Cost, Spot)> {
        let (lane, size) = (claim.lane, claim.tag.size);
        let priced = |spot: Spot| {
            let length = spot.penalty() + spot.excess() * self.prices[lane.axis] / 16;
            match self.push(claim, spot).cost(self.in_the_way(claim, spot)) {
                Some(push) => (Cost { length: length + push, ..Cost::default() }, spot),
                None => (Cost { lasting: STUCK, has_failed: false, length }, spot),
            }
        };
        let mut first = lane.best_spot(size);
        if !lane.carrier.inflated(-1).span(lane.axis).contains(first.rect.centre()[lane.axis]) {
            first.rect = first.rect.moved(Point::on(lane.axis, (lane.carrier.centre() - first.rect.centre())[lane.axis], 0));
        }
        let mut offers = vec![priced(first)];
        if offers[0].0 > (Cost { length: lane.penalty, ..Cost::default() }) {
            let near: Vec<Obstacle> = self.obstacles.near(lane.window(size).union(lane.carrier)).collect();
            let on_line = near.iter().filter(|&&obstacle| obstacle.0.meets(lane.carrier) && !is_carrier(claim, obstacle));
            let crossings = on_line.map(|(rect, _)| rect.inflated(self.rig.delta / 2).span(lane.axis)).collect();
            let roomy = lane.spots(size, claim.blockers(near.into_iter()));
            let roomy = roomy.filter(|(stretch, _)| stretch.length() >= size[lane.axis]);
            offers.extend(roomy.chain(lane.spots(size, crossings)).map(|(_, spot)| priced(spot)));
            if offers.iter().all(|(cost, _)| cost.lasting > 0) {
                let exact = self.obstacles.near(lane.carrier).filter(|&(rect, subject)| {
                    rect.meets(lane.carrier) && !is_carrier(claim, (rect, subject)) && !matches!(subject, Subject::Label(_))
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
        let blockers = [claim.blockers(rigid.iter().copied()), claim.blockers(rigid.iter().copied().filter(|o| !is_edge(o)))];
        let spots = blockers.into_iter().flat_map(|blockers| lane.spots(size, blockers));
        let spots = spots.filter(|(stretch, _)| stretch.length() >= size[lane.axis]).map(|(_, spot)| spot);
        let priced = |spot: Spot| {
            let (Trouble { overlap, doubt, .. }, _) = claim.judge(spot.rect, rigid.iter().copied());
            let lasting = 4 * overlap + doubt + self.lasting_distance(claim, spot);
            let push = self.push(claim, spot).cost(self.in_the_way(claim, spot)).unwrap_or(0);
            (Cost { lasting, has_failed: false, length: spot.penalty() + push }, spot)
        };
        spots.chain([lane.best_spot(size)]).map(priced).collect()
    }

    /// How far a tag is from what it names, or out of its box, in a way that no growth mends.
    fn lasting_distance(&self, claim: Claim<'_>, spot: Spot) -> Coord {
        let out_of_corner = match claim.lane.footing {
            Footing::Foot(node, side) if claim.is_inside() && self.fixtures.is_pinned(node, side, self.track_of(claim.tag)) => {
                let across = side.axis().other();
                (self.site.drawing.boxes[node].min()[across] - spot.rect.min()[across]).max(0)
            }
            _ => 0,
        };
        claim.beyond_reach(spot.rect) + STUCK * out_of_corner.signum()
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

    /// The track of the port or the end that `tag` stands at.
    fn track_of(&self, tag: &Tag) -> LineId {
        match tag.place {
            Place::Port { port, .. } => self.rig.ports[port].track,
            Place::End(edge, 0) => self.rig.routes[edge][1],
            Place::End(edge, _) => self.rig.routes[edge][self.rig.routes[edge].len() - 2],
            _ => unreachable!("only ports and ends have lanes at a foot"),
        }
    }

    fn root(&self, claim: Claim<'_>, spot: Spot) -> Point {
        match spot.lane.footing {
            Footing::Foot(node, side) => self.rig.corner(self.rig.side(node, side), self.track_of(claim.tag)),
            _ => spot.anchor(),
        }
    }

    fn push(&self, claim: Claim<'_>, spot: Spot) -> Push<'_> {
        let root = self.root(claim, spot);
        Push { rect: spot.rect, root: Rect::between(root, root), prices: self.prices, roots: &self.roots }
    }

    /// What may have to give way to a tag at `spot`, and the distance that the passes will give it.
    fn in_the_way(&self, claim: Claim<'_>, spot: Spot) -> impl Iterator<Item = (Obstacle, Coord)> {
        let root = self.root(claim, spot);
        let has_own_track = matches!((spot.lane.footing, claim.tag.place), (Footing::Segment(..), _) | (_, Place::Inside(..)));
        let moves_along = move |(rect, subject): Obstacle| match subject {
            Subject::Label(label) => !has_own_track && self.roots.get(&label) == Some(&root),
            _ if has_own_track => is_carrier(claim, (rect, subject)),
            _ => rect.contains(root),
        };
        let near = self.obstacles.near(spot.rect.union(Rect::between(root, root)));
        near.filter(move |&obstacle| !moves_along(obstacle))
            .filter_map(move |obstacle| Some((obstacle, claim.berth(obstacle)?.liked.max(self.rig.delta / 2))))
    }

    fn hang(&mut self, tag: &Tag, mut spot: Spot) {
        if let Footing::Segment(..) = spot.lane.footing {
            // Labels at one height could not pass each other, so each is a little lower than those before it.
            let room = spot.lane.carrier.max().y - spot.anchor().y - 1;
            spot.rect.y += (self.roots.len() as Coord % (PX / 2)).min(room).max(0);
        }
        let claim = Claim { site: self.site, tag, lane: spot.lane };
        let obstacle = (spot.rect, Subject::Label(tag.name()));
        if let Place::Inside(node, ..) = tag.place
            && !self.site.model.is_frame(node)
        {
            return self.fixtures.add_pinned(node, obstacle);
        }
        let openings = self.push(claim, spot).openings(self.in_the_way(claim, spot));
        self.openings.extend(openings);

        let ([base, track], is_foot) = self.lines_for(tag, spot);
        let (root, room) = (self.rig.corner(base, track), self.room(claim, spot));
        let mut holds = self.holds(claim, spot, root);
        if let Footing::Foot(node, side) | Footing::Side(node, side) = spot.lane.footing {
            self.fixtures.add(node, side, track, obstacle);
            if self.fixtures.is_pinned(node, side, track) {
                holds.retain(|&(line, distance)| distance < 0 || self.rig.lines[line].axis == side.axis());
                let hull = self.hulls.entry((node, side, claim.is_inside())).or_insert((room, tag.name()));
                hull.0 = hull.0.union(room);
            }
        }
        let from_root = |rect: Rect| rect.moved(Point::default() - root);
        let is_title = matches!(tag.place, Place::Inside(_, Side::North | Side::South, _));
        let hanger = Hanger { label: tag.name(), is_foot, is_title, text: Some(from_root(spot.rect)), holds };
        self.rig.labels.push((hanger, Fitting { base, track, rect: from_root(room) }));
        self.obstacles.put(tag, spot.rect);
        self.roots.insert(tag.name(), root);
    }

    /// The base and the track of a tag's fitting, and whether the track is a new foot.
    fn lines_for(&mut self, tag: &Tag, spot: Spot) -> ([LineId; 2], bool) {
        let (axis, anchor) = (spot.lane.axis, spot.anchor());
        let span = spot.lane.carrier.span(axis);
        let at = anchor[axis].min(span.high - 1).max(span.low + 1);
        match spot.lane.footing {
            Footing::Segment(edge, step) => ([self.rig.routes[edge][step + 1], self.rig.add_track(axis, at, 0)], false),
            Footing::Foot(node, side) => ([self.rig.side(node, side), self.track_of(tag)], false),
            Footing::Side(node, side) => {
                let (base, is_outside) = (self.rig.side(node, side), matches!(tag.place, Place::Outside(..)));
                let tracks = self.fixtures.row(node, side).iter().map(|foot| foot.track);
                if let Some(track) = tracks.min_by_key(|&track| (self.rig.at(track) - at).abs()).filter(|_| is_outside) {
                    return ([base, track], false);
                }
                let track = self.rig.add_track(axis, if is_outside { span.middle() } else { at }, 0);
                if is_outside {
                    self.fixtures.add_foot(node, side, track);
                }
                ([base, track], is_outside)
            }
        }
    }

    /// The rectangle that has to keep half the spacing from all lines, for the tag to keep its own distances.
    fn room(&self, claim: Claim<'_>, Spot { lane, rect }: Spot) -> Rect {
        if claim.tag.edge().is_none() {
            return rect;
        }
        let beyond = |distance: Coord| (distance - self.rig.delta / 2).max(0);
        let (along, across) = (rect.span(lane.axis), rect.span(lane.axis.other()));
        let (far, ends) = match lane.padding() {
            0 => (beyond(6 * PX), beyond(8 * PX)),
            padding => (beyond(claim.clearance().max(3 * padding)), beyond(claim.clearance())),
        };
        let across = Span {
            low: across.low - if across.low < lane.line() { far } else { 0 },
            high: across.high + if across.high > lane.line() { far } else { 0 },
        };
        let [before, after] = match lane.footing {
            Footing::Foot(..) if lane.carrier.span(lane.axis).low == lane.tip() => [0, ends.max(along.low - lane.tip() - self.rig.delta)],
            Footing::Foot(..) => [ends.max(lane.tip() - along.high - self.rig.delta), 0],
            _ => [ends; 2],
        };
        Rect::from_spans(lane.axis, Span { low: along.low - before, high: along.high + after }, across)
    }

    /// The distances that the lines through `root` keep from sides of boxes.
    fn holds(&self, claim: Claim<'_>, Spot { lane, rect }: Spot, root: Point) -> Vec<(LineId, Coord)> {
        // The distance from `side` to the root that leaves `margin` to the tag, on the inside (-1) or outside (1).
        let hold = |node: NodeId, side: Side, towards: Coord, margin: Coord| {
            let way = if towards > 0 { side.opposite() } else { side };
            let thickness = (rect.side(way) - root[way.axis()]) * way.sign();
            (self.rig.side(node, side), -way.sign() * (thickness + margin).max(1))
        };
        match lane.footing {
            Footing::Segment(edge, step) => {
                let (route, model) = (&self.rig.routes[edge], self.site.model);
                let (stubs, corners) = (self.site.stubs(edge, step, lane.padding() == 0), &self.site.drawing.routes[edge]);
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
                Side::ALL.into_iter().filter(|&side| side != own).map(|side| hold(node, side, -1, margin(side))).collect()
            }
            Footing::Side(node, own) if !claim.is_inside() => {
                // The foot that it hangs on must not take it further past a corner than it is now, or than its length.
                let node_box = self.site.drawing.boxes[node];
                let overhang = |side: Side| ((rect.side(side) - node_box.side(side)) * side.sign()).max(rect.size()[lane.axis]);
                [1, -1].map(|turn| own.turned(turn)).map(|side| hold(node, side, -1, -overhang(side))).to_vec()
            }
            _ => Vec::new(),
        }
    }

    /// Pinned tags may reach across the next feet, which would hide them from what lies beyond. So the first and the
    /// last pinned foot of the side each hold the room of all.
    fn guard_hulls(&mut self) {
        for ((node, side, _), (hull, label)) in std::mem::take(&mut self.hulls) {
            let (pinned, base) = (self.fixtures.pinned(node, side), self.rig.side(node, side));
            let tracks = [pinned[0].track, pinned[pinned.len() - 1].track];
            let [first, last] = tracks.map(|track| self.rig.corner(base, track));
            let root = Rect::between(first, last);
            let push = Push { rect: hull, root, prices: self.prices, roots: &self.roots };
            let near = self.obstacles.near(hull.union(root).inflated(self.rig.delta));
            self.openings.extend(push.openings(near.map(|obstacle| (obstacle, self.rig.delta))));
            for (track, corner) in tracks.into_iter().zip([first, last]) {
                let rect = hull.union(root).moved(Point::default() - corner);
                let hanger = Hanger { label, is_foot: false, is_title: false, text: None, holds: Vec::new() };
                self.rig.labels.push((hanger, Fitting { base, track, rect }));
            }
        }
    }
}

/// Whether `obstacle` is the line that the lane runs along, or one that may run together with it.
fn is_carrier(claim: Claim<'_>, obstacle: Obstacle) -> bool {
    let is_rival = claim.berth(obstacle).is_some_and(|berth| berth.needed > 0 || claim.lane.across.contains(claim.lane.line()));
    claim.runs_along(obstacle.0) && !is_rival && !matches!(obstacle.1, Subject::Label(_) | Subject::Port(_))
}
