//! Hangs each tag on the rig, where least has to give way.
//!
//! Precondition: the drawing is sound without its labels.
//! Postcondition: each tag is a fitting, but for those that line a box. It may overlap other things until passes have
//! made room.

mod offers;
mod room;

use std::collections::{BTreeMap, BTreeSet};

use orthopipe_schemas::{Coord, LabelId, NodeId, PX, Point, Rect, Side, Subject};

use super::fixtures::Fixtures;
use super::hanger::Hanger;
use super::lane::{Footing, Lane, Spot};
use super::obstacles::{Claim, Obstacle, Obstacles};
use super::opening::{Opening, open};
use super::push::{Prices, Push};
use super::site::Site;
use super::tags::{Place, Stop, Tag};
use crate::nudge::rig::{Fitting, Foot, LineId, Rig};
use crate::support::Sort;

/// A lane of a tag: the positions of both in their lists.
pub(super) type Choice = (usize, usize);

/// Returns `bare` with the tags, and the lanes of those that expect no trouble. One of `failed` is taken only if there is no other.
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
        lanes.order_by_key(|&(at, lane)| (failed.contains(&(number, at)), lane.penalty));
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
        if let Some((cost, at, spot)) = best {
            state.hang(tag, spot);
            choices.extend((cost.lasting == 0).then_some((number, at)));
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
        let has_own_track =
            matches!((spot.lane.footing, claim.tag.place), (Footing::Segment(..), _) | (_, Place::Inside(..)));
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
        holds.retain(|&(side, _)| side != track);
        if let Footing::Foot(node, side) | Footing::Side(node, side) = spot.lane.footing {
            self.fixtures.add(node, side, track, claim.is_inside(), obstacle);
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
                if let Some(track) = tracks.min_by_key(|&track| (self.rig.at(track) - at).abs()).filter(|_| is_outside)
                {
                    return ([base, track], false);
                }
                // A track would drift as the frame changes its size, so a label at a corner hangs on that.
                if let Place::Outside(_, _, stop @ (Stop::Low | Stop::High)) = tag.place
                    && self.site.model.is_frame(node)
                    && tag.size[axis] + self.rig.delta <= span.length()
                {
                    return ([base, self.rig.side(node, Side::facing(axis, stop == Stop::High))], false);
                }
                let track = self.rig.add_track(axis, if is_outside { span.middle() } else { at }, 0);
                if is_outside {
                    self.fixtures.add_foot(node, side, track);
                }
                ([base, track], is_outside)
            }
        }
    }

    /// Pinned tags may reach across the next feet, which would hide them from what lies beyond. So the first and the
    /// last pinned foot of the side each hold the room of all.
    fn guard_hulls(&mut self) {
        for (&(node, side, is_inside), &(hull, label)) in &self.hulls {
            let (pinned, base) = (self.fixtures.pinned(node, side), self.rig.side(node, side));
            let tracks = [pinned[0].track, pinned[pinned.len() - 1].track];
            let [first, last] = tracks.map(|track| self.rig.corner(base, track));
            let root = Rect::between(first, last);
            let push = Push { rect: hull, root, prices: self.prices, roots: &self.roots };
            let near = self.obstacles.near(hull.union(root).inflated(self.rig.delta));
            self.openings.extend(push.openings(near.map(|obstacle| (obstacle, self.rig.delta))));
            for (track, corner) in tracks.into_iter().zip([first, last]) {
                let holds = if is_inside { self.holds_between_hulls((node, side), hull, corner) } else { Vec::new() };
                let rect = hull.union(root).moved(Point::default() - corner);
                let hanger = Hanger { label, is_foot: false, is_title: false, text: None, holds };
                self.rig.labels.push((hanger, Fitting { base, track, rect }));
            }
            // In the top left corner of a frame, the edges from the pinned feet of the other side hide it too.
            let other_side = Side::facing(side.axis().other(), false);
            let last = self.fixtures.pinned(node, other_side).last();
            if let Some(&Foot { track, .. }) = last.filter(|_| is_inside && side.sign() < 0)
                && self.site.model.is_frame(node)
                && self.rig.at(track) < hull.max()[side.axis()]
            {
                let base = self.rig.side(node, other_side);
                let rect = hull.moved(Point::default() - self.rig.corner(base, track));
                let hanger = Hanger { label, is_foot: false, is_title: false, text: None, holds: Vec::new() };
                self.rig.labels.push((hanger, Fitting { base, track, rect }));
            }
        }
    }
}

/// Whether `obstacle` is the line that the lane runs along, or one that may run together with it.
fn is_carrier(claim: Claim<'_>, obstacle: Obstacle) -> bool {
    let is_rival =
        claim.berth(obstacle).is_some_and(|berth| berth.needed > 0 || claim.lane.across.contains(claim.lane.line()));
    claim.runs_along(obstacle.0) && !is_rival && !matches!(obstacle.1, Subject::Label(_) | Subject::Port(_))
}
