//! What is in the way of a tag, and how far the tag has to keep from it.

use std::collections::BTreeMap;

use orthopipe_schemas::{Axis, Coord, EdgeId, LabelId, LabelOwner, PX, Rect, Side, Span, Subject};

use super::lane::{Footing, Lane, Spot, border};
use super::site::Site;
use super::tags::{Place, Tag};
use super::{LABEL_GAP, PADDING, REACH};
use crate::support::RectIndex;

/// No tag keeps further than this from anything. Within it, another edge makes the eye hesitate over a label that is
/// beside its own.
const HALO: Coord = 20 * PX;

/// The distance that a tag likes to keep from what it does not belong to.
const ELBOW_ROOM: Coord = 4 * PX;

/// The same for the label of an edge. Some line shows between a label on it and a frame that it crosses.
const EDGE_ROOM: Coord = 6 * PX;

/// A box, a border of a frame, a port, a segment or a tag.
pub(super) type Obstacle = (Rect, Subject);

pub(super) struct Obstacles {
    index: RectIndex<Obstacle>,
    /// Where each tag is now. The index also holds where it has been.
    tags: BTreeMap<LabelId, Rect>,
}

impl Obstacles {
    pub(super) fn new(Site { model, drawing, .. }: &Site<'_>) -> Obstacles {
        let boxes = drawing.boxes.entries().flat_map(|(id, &rect)| {
            let parts = if model.is_frame(id) { Side::ALL.map(|side| border(rect, side)).to_vec() } else { vec![rect] };
            parts.into_iter().map(move |part| (part, Subject::Node(id)))
        });
        let ports = drawing.ports.entries().map(|(id, &rect)| (rect, Subject::Port(id)));
        let segments = drawing.routes.entries().flat_map(|(id, route)| {
            route.windows(2).map(move |ends| (Rect::between(ends[0], ends[1]), Subject::Edge(id)))
        });
        let all = boxes.chain(ports).chain(segments).map(|obstacle| (obstacle, obstacle.0));
        Obstacles { index: RectIndex::new(all), tags: BTreeMap::new() }
    }

    /// Adds `tag`, or moves it.
    pub(super) fn put(&mut self, tag: &Tag, rect: Rect) {
        if self.tags.insert(tag.name(), rect) != Some(rect) {
            self.index.insert((rect, Subject::Label(tag.name())), rect);
        }
    }

    /// All that a tag in `area` may have to keep from.
    pub(super) fn near(&self, area: Rect) -> impl Iterator<Item = Obstacle> {
        self.index.meeting(area.inflated(HALO)).filter(|(rect, subject)| match subject {
            Subject::Label(label) => self.tags.get(label) == Some(rect),
            _ => true,
        })
    }
}

/// What is wrong with a spot, as distances that the tag would have to move. Earlier fields weigh more.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Trouble {
    /// To be near enough to what it names.
    pub(super) astray: Coord,
    /// To overlap nothing.
    pub(super) overlap: Coord,
    /// To leave no doubt which edge it names.
    pub(super) doubt: Coord,
}

/// The distances that a tag keeps from an obstacle.
#[derive(Clone, Copy)]
pub(super) struct Berth {
    /// For a reader to know which edge it names.
    pub(super) needed: Coord,
    pub(super) liked: Coord,
}

/// A tag in one of its lanes.
#[derive(Clone, Copy)]
pub(super) struct Claim<'a> {
    pub(super) site: &'a Site<'a>,
    pub(super) tag: &'a Tag,
    pub(super) lane: Lane,
}

impl Claim<'_> {
    /// The distance from all other edges at which the label of an edge is clearly nearer to its own.
    pub(super) fn clearance(&self) -> Coord {
        self.lane.padding() * 3 / 2 + 3 * PX
    }

    /// `None` if the tag may lie on `obstacle`.
    pub(super) fn berth(&self, (rect, subject): Obstacle) -> Option<Berth> {
        let (model, own_edge) = (self.site.model, self.tag.edge());
        let loose = |liked| Some(Berth { needed: 0, liked });
        // The side of its box parts such a tag from all edges and their labels, however near they are.
        let is_sheltered = matches!(self.tag.place, Place::Inside(node, ..) if !model.is_frame(node));
        match subject {
            Subject::Label(label) if label == self.tag.name() => None,
            Subject::Edge(_) if is_sheltered => loose(0),
            Subject::Label(label) => match (model.labels[label].owner, own_edge) {
                (LabelOwner::Edge(edge), Some(own)) if edge != own => {
                    Some(Berth { needed: LABEL_GAP, liked: LABEL_GAP })
                }
                (LabelOwner::Node(node), Some(_)) if model.title(node) == Some(label) => loose(LABEL_GAP),
                (LabelOwner::Edge(_), None) if is_sheltered => loose(0),
                (LabelOwner::Edge(_), None) if matches!(self.tag.place, Place::Inside(..)) => loose(LABEL_GAP),
                _ => loose(PADDING),
            },
            Subject::Node(node) => match self.lane.footing {
                Footing::Foot(own, _) | Footing::Side(own, _) if own == node => {
                    (!self.is_inside() || model.is_frame(node)).then_some(Berth { needed: 0, liked: 0 })
                }
                _ if own_edge.is_some() => loose(EDGE_ROOM),
                _ => loose(ELBOW_ROOM),
            },
            Subject::Port(_) => loose(PADDING),
            Subject::Edge(edge) if Some(edge) == own_edge && self.runs_along(rect) => None,
            Subject::Edge(edge) if own_edge.is_some_and(|own| own != edge) && !self.is_companion(edge) => {
                Some(Berth { needed: self.clearance(), liked: self.clearance().max(EDGE_ROOM) })
            }
            Subject::Edge(_) => loose(ELBOW_ROOM),
        }
    }

    /// Whether the tag lies in the box of its node.
    pub(super) fn is_inside(&self) -> bool {
        match self.tag.place {
            Place::Inside(..) => true,
            Place::Port { is_inside, .. } => is_inside,
            Place::End(edge, end) => self.site.model.inward(edge)[end],
            Place::Outside(..) | Place::Along(_) => false,
        }
    }

    /// Whether `segment` lies on the line of the lane's carrier.
    pub(super) fn runs_along(&self, segment: Rect) -> bool {
        let line = self.lane.line();
        segment.span(self.lane.axis.other()) == Span::between(line, line) && segment.meets(self.lane.carrier)
    }

    /// Whether `other` has to run together with the tag's edge where the tag stands.
    fn is_companion(&self, other: EdgeId) -> bool {
        let edges = &self.site.model.edges;
        let is_shared = |edge: EdgeId, end: usize| {
            edges[edge].ends()[end]
                .port
                .is_some_and(|port| edges[other].ends().iter().any(|end| end.port == Some(port)))
        };
        match self.tag.place {
            Place::End(edge, end) => is_shared(edge, end),
            Place::Along(edge) => is_shared(edge, 0) && is_shared(edge, 1),
            _ => false,
        }
    }

    /// The extents along the lane that those of `obstacles` take which come too near to a tag in it.
    pub(super) fn blockers(&self, obstacles: impl Iterator<Item = Obstacle>) -> Vec<Span> {
        let Lane { axis, across, .. } = self.lane;
        let blocker = |obstacle: Obstacle| {
            let halo = obstacle.0.inflated(self.berth(obstacle)?.liked);
            (depth_on(halo.span(axis.other()), across) > 0).then(|| halo.span(axis))
        };
        obstacles.filter_map(blocker).collect()
    }

    /// The trouble that `obstacles` give to the tag at `rect`, and how far it is from the distances that it likes.
    pub(super) fn judge(&self, rect: Rect, obstacles: impl Iterator<Item = Obstacle>) -> (Trouble, Coord) {
        let anchor = Spot { lane: self.lane, rect }.anchor();
        let (mut trouble, mut pinch) = (Trouble { astray: self.astray(rect), ..Trouble::default() }, 0);
        for (obstacle, berth) in obstacles.filter_map(|obstacle| Some((obstacle, self.berth(obstacle)?))) {
            // A border between a tag and its owner is as bad as one through the tag.
            let is_border = matches!(obstacle.1, Subject::Node(node) if self.site.model.is_frame(node));
            trouble.overlap +=
                depth(if is_border { rect.union(Rect::between(anchor, anchor)) } else { rect }, obstacle.0);
            trouble.doubt += if berth.needed > 0 { depth(rect.inflated(berth.needed), obstacle.0) } else { 0 };
            pinch += depth(rect.inflated(berth.liked), obstacle.0);
        }
        (trouble, pinch)
    }

    /// By how much the tag at `rect`, beside its edge, is within the halo of another.
    pub(super) fn hesitation(&self, rect: Rect, obstacles: &Obstacles) -> Coord {
        let is_beside = matches!(self.tag.place, Place::Along(_)) && self.lane.padding() > 0;
        let is_rival = |&obstacle: &Obstacle| {
            matches!(obstacle.1, Subject::Edge(_)) && self.berth(obstacle).is_some_and(|berth| berth.needed > 0)
        };
        let rivals = is_beside.then(|| obstacles.near(rect).filter(is_rival)).into_iter().flatten();
        rivals.map(|(rival, _)| HALO - distance(rect, rival)).max().unwrap_or(0)
    }

    /// By how much `rect` is too far from the port, box or end that the tag names.
    pub(super) fn beyond_reach(&self, rect: Rect) -> Coord {
        let named = match self.tag.place {
            Place::End(edge, end) => self.tips(edge)[end],
            Place::Port { port, .. } => self.site.drawing.ports[port],
            Place::Outside(..) => self.lane.carrier,
            Place::Inside(..) | Place::Along(_) => return 0,
        };
        (distance(rect, named) - REACH).max(0)
    }

    fn astray(&self, rect: Rect) -> Coord {
        let misled = match (self.tag.place, self.lane.footing) {
            (Place::End(edge, end), _) => {
                let distances = self.tips(edge).map(|tip| distance(rect, tip));
                (distances[end] - distances[1 - end]).max(0)
            }
            (_, Footing::Foot(node, _) | Footing::Side(node, _)) if self.is_inside() => {
                overhang(rect, self.site.drawing.boxes[node])
            }
            _ => 0,
        };
        self.beyond_reach(rect) + misled
    }

    fn tips(&self, edge: EdgeId) -> [Rect; 2] {
        let route = &self.site.drawing.routes[edge];
        [route[0], route[route.len() - 1]].map(|tip| Rect::between(tip, tip))
    }
}

/// How far `inner` sticks out of `outer`, on all sides together.
pub(super) fn overhang(inner: Rect, outer: Rect) -> Coord {
    let both = outer.union(inner);
    both.width - outer.width + both.height - outer.height
}

/// How far `a` would have to move for its inside to be clear of `b`.
pub(super) fn depth(a: Rect, b: Rect) -> Coord {
    let [x, y] = Axis::BOTH.map(|axis| depth_on(a.span(axis), b.span(axis)));
    x.min(y).max(0)
}

fn depth_on(a: Span, b: Span) -> Coord {
    (a.high - b.low).min(b.high - a.low)
}

/// The greater of the gaps between two rectangles on the two axes.
fn distance(a: Rect, b: Rect) -> Coord {
    let [x, y] = Axis::BOTH.map(|axis| -a.span(axis).overlap(b.span(axis)));
    x.max(y).max(0)
}
