//! Gives every label its rectangle in a finished drawing.
//!
//! Postcondition: a tag for which room was made has that room, or a spot that is free of trouble. Any other tag has the
//! spot with the least trouble.

use std::collections::BTreeMap;

use orthopipe_schemas::{Coord, Drawing, IdVec, LabelId, Rect, Subject};

use super::lane::{Footing, Lane, Spot};
use super::obstacles::{Claim, Obstacle, Obstacles, Trouble, overhang};
use super::site::Site;
use super::tags::{Place, Stop, Tag};
use crate::nudge::rig::Rig;
use crate::support::Sort;

/// What each unit costs by which a tag is nearer to something than it likes, or makes the drawing larger.
const PINCH: Coord = 4;
const OVERHANG: Coord = 2;

pub(super) struct Settled {
    pub(super) labels: IdVec<LabelId, Rect>,
    /// The trouble of each tag.
    pub(super) troubles: Vec<Trouble>,
}

pub(super) fn settle(rig: &Rig<'_>, drawing: &Drawing, tags: &[Tag]) -> Settled {
    let site = Site::new(rig, drawing, tags);
    let mut obstacles = Obstacles::new(&site);
    let hung = rig.labels.iter().filter_map(|(hanger, fitting)| {
        Some((hanger.label, hanger.text?.moved(rig.corner(fitting.base, fitting.track))))
    });
    let reserved: BTreeMap<LabelId, Rect> = hung.collect();
    let mut rects: Vec<Option<Rect>> = tags.iter().map(|tag| reserved.get(&tag.name()).copied()).collect();
    tags.iter().zip(&rects).for_each(|(tag, rect)| rect.iter().for_each(|&rect| obstacles.put(tag, rect)));
    let bounds = reserved.values().copied().fold(drawing.bounds().unwrap_or_default(), Rect::union);

    // In the second round, tags in trouble can use what later ones have left.
    let mut troubles = vec![Trouble::default(); tags.len()];
    for is_first in [true, false] {
        for ((tag, rect), trouble) in tags.iter().zip(&mut rects).zip(&mut troubles) {
            let search = Search { site: &site, obstacles: &obstacles, tag, bounds, lanes: site.lanes(tag) };
            let before = rect.map(|rect| search.trouble_at(rect));
            if !is_first && before == Some(Trouble::default()) {
                *trouble = Trouble::default();
                continue;
            }
            let (least, best) = search.best();
            let keeps_room = reserved.contains_key(&tag.name()) && least != Trouble::default();
            let kept = before.zip(*rect).filter(|&(before, _)| keeps_room || before < least);
            let chosen = kept.unwrap_or((least, best));
            obstacles.put(tag, chosen.1);
            (*trouble, *rect) = (chosen.0, Some(chosen.1));
        }
    }

    let mut labels = IdVec::filled(Rect::default(), rig.graph.labels.len());
    for (tag, whole) in tags.iter().zip(rects.into_iter().flatten()) {
        tag.parts(rig.graph, whole).for_each(|(label, rect)| labels[label] = rect);
    }
    Settled { labels, troubles }
}

struct Search<'a> {
    site: &'a Site<'a>,
    obstacles: &'a Obstacles,
    tag: &'a Tag,
    lanes: Vec<Lane>,
    /// Those of the drawing, with the tags for which room was made.
    bounds: Rect,
}

impl Search<'_> {
    fn claim(&self, lane: Lane) -> Claim<'_> {
        Claim { site: self.site, tag: self.tag, lane }
    }

    /// The spot with the least trouble, and of those the cheapest.
    fn best(&self) -> (Trouble, Rect) {
        let (size, mut lanes) = (self.tag.size, self.lanes.clone());
        lanes.order_by_key(|lane| lane.penalty);
        let mut best: Option<((Trouble, Coord), Rect)> = None;
        let cannot_win = |best: &Option<((Trouble, Coord), Rect)>, penalty| {
            best.is_some_and(|(least, _)| least <= (Trouble::default(), penalty))
        };
        for lane in lanes {
            let others = std::iter::once_with(|| {
                lane.spots(size, self.claim(lane).blockers(self.obstacles.near(lane.window(size))))
            });
            if cannot_win(&best, lane.penalty) {
                break;
            }
            for spot in [lane.best_spot(size)].into_iter().chain(others.flatten().map(|(_, spot)| spot)) {
                if !cannot_win(&best, spot.penalty()) {
                    let cost = self.cost(spot);
                    best = best.filter(|&(least, _)| least <= cost).or(Some((cost, spot.rect)));
                }
                if cannot_win(&best, lane.penalty) {
                    break;
                }
            }
        }
        best.map(|((trouble, _), rect)| (trouble, rect)).unwrap_or_default()
    }

    fn cost(&self, spot: Spot) -> (Trouble, Coord) {
        let (Spot { lane, rect }, anchor) = (spot, spot.anchor());
        let obstacles = self.obstacles.near(rect.union(Rect::between(anchor, anchor)));
        let (mut trouble, pinch) = self.claim(lane).judge(rect, obstacles);
        let (span, carrier) = (rect.span(lane.axis), lane.carrier.span(lane.axis));
        match (lane.footing, self.tag.place) {
            (Footing::Segment(..), _) if lane.padding() == 0 => trouble.overlap += spot.excess(),
            (_, Place::End(..)) if lane.padding() == 0 => trouble.overlap += span.length() - span.overlap(carrier),
            // Past the bend, it is further from its edge than its lane says.
            (_, Place::End(..)) => trouble.doubt += (-span.overlap(carrier)).max(0),
            (_, Place::Outside(_, Some(_), stop)) => trouble.doubt += self.needless_slide(spot, stop),
            _ => {}
        }
        let hesitation = self.claim(lane).hesitation(rect, self.obstacles);
        (
            trouble,
            spot.penalty() + hesitation + PINCH * (pinch + spot.excess()) + OVERHANG * overhang(rect, self.bounds),
        )
    }

    /// How far a tag has left the part of a side that it asks for, unless an edge or a port is there to slide past.
    fn needless_slide(&self, Spot { lane, rect }: Spot, stop: Stop) -> Coord {
        let (span, middle) = (rect.span(lane.axis), lane.carrier.centre()[lane.axis]);
        let slide = match stop {
            Stop::Low => span.low - middle,
            Stop::High => middle - span.high,
            Stop::Middle => (span.low - middle).max(middle - span.high),
        };
        let strip = lane.carrier.union(rect);
        let is_in_the_way =
            |(other, subject): Obstacle| matches!(subject, Subject::Edge(_) | Subject::Port(_)) && other.meets(strip);
        if slide > 0 && !self.obstacles.near(strip).any(is_in_the_way) { slide } else { 0 }
    }

    /// The trouble of the tag where it is, as the lane sees it that suits it best.
    fn trouble_at(&self, rect: Rect) -> Trouble {
        let is_in = |lane: &&Lane| match lane.footing {
            Footing::Segment(..) => {
                lane.across == rect.span(lane.axis.other())
                    && lane.carrier.span(lane.axis).overlap(rect.span(lane.axis)) >= 0
            }
            _ => lane.across == rect.span(lane.axis.other()),
        };
        let lanes = self.lanes.iter().filter(is_in);
        let least = lanes.map(|&lane| self.cost(Spot { lane, rect }).0).min();
        least.or_else(|| Some(self.cost(Spot { lane: *self.lanes.first()?, rect }).0)).unwrap_or_default()
    }
}
