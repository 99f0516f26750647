//! Labels of edges, ports and nodes, and the titles of frames.
//!
//! Labels are grouped into [`tags`], and the [`site`] offers each tag some [`lane`]s. Under full nudging [`reserve`]
//! hangs the tags on the rig, and further passes make room for them. Last, [`settle`] gives each the best free spot.

mod fixtures;
mod hanger;
mod lane;
mod lining;
mod obstacles;
mod opening;
mod push;
mod reserve;
mod settle;
mod site;
mod tags;

use std::collections::BTreeSet;

use orthopipe_schemas::{Coord, Drawing, Message, PX, Point, to_px};

use super::rig::Rig;
use crate::model::{Layout, Prices};
pub(super) use hanger::{Hanger, holds, spacing};
pub(super) use lining::with_room_inside;
use obstacles::Trouble;
use tags::Tag;

/// The distance between a label and its box or port.
const PADDING: Coord = 2 * PX;

/// The least distance between labels of different edges.
const LABEL_GAP: Coord = 12 * PX;

/// How far a label may stand from its port, its box, or its end of an edge.
const REACH: Coord = 22 * PX;

/// How often tags in trouble try other lanes.
const RETRIES: usize = 3;

/// The prices of width and height that a drawing of up to `SEARCH_LIMIT` lines is tried with. Others get the first.
const PRICES: [push::Prices; 3] = [Point::new(16, 16), Point::new(6, 32), Point::new(32, 6)];
const SEARCH_LIMIT: usize = 500;

/// `drawing` with its labels where there is room for them as it stands.
pub(super) fn place(rig: &Rig<'_>, drawing: Drawing) -> Drawing {
    if rig.graph.labels.is_empty() {
        return drawing;
    }
    Drawing { labels: settle::settle(rig, &drawing, &tags::tags(rig.graph)).labels, ..drawing }
}

/// The drawing of `bare` with room for its labels. `compact` runs the passes that give every fitting its room.
pub(super) fn with_room<'a>(
    bare: &Rig<'a>,
    compact: impl Fn(&mut Rig<'a>) -> Result<(), Message>,
) -> Result<Drawing, Message> {
    let tags = tags::tags(bare.graph);
    let mut failed = BTreeSet::new();
    let hang = |prices, failed: &BTreeSet<_>| reserve::reserve(bare, &tags, prices, failed);
    let first = hang(PRICES[0], &failed);
    let mut tried = vec![outline(&first)];
    let mut best = Attempt::new(first, &tags, PRICES[0], &compact)?;
    for prices in PRICES.into_iter().skip(1).filter(|_| bare.lines.len() <= SEARCH_LIMIT) {
        let hung = hang(prices, &failed);
        if !tried.contains(&outline(&hung)) {
            tried.push(outline(&hung));
            best = best.or_better(Attempt::new(hung, &tags, prices, &compact));
        }
    }
    let mut troubled = best.troubled.clone();
    for _ in 0..RETRIES {
        if troubled.iter().all(|choice| failed.contains(choice)) {
            break;
        }
        failed.extend(troubled.drain(..));
        let next = Attempt::new(hang(best.prices, &failed), &tags, best.prices, &compact);
        troubled.extend(next.iter().flat_map(|next| &next.troubled));
        best = best.or_better(next);
    }
    Ok(best.drawing)
}

/// A rig with its tags, and their lanes.
type Hung<'a> = (Rig<'a>, Vec<reserve::Choice>);

/// What tells two ways to hang the tags apart.
fn outline((rig, choices): &Hung<'_>) -> (Vec<Coord>, Vec<reserve::Choice>) {
    (rig.lines.iter().map(|line| line.at).collect(), choices.clone())
}

/// A finished drawing with one choice of lanes.
struct Attempt {
    drawing: Drawing,
    prices: push::Prices,
    /// The lanes that led to trouble.
    troubled: Vec<reserve::Choice>,
    /// The number of tags that overlap or are astray, of boxes that should have kept their size, and of tags in doubt; and the
    /// drawing's price.
    cost: (usize, usize, usize, Coord),
}

impl Attempt {
    fn new<'a>(
        (mut rig, mut troubled): Hung<'a>,
        tags: &[Tag],
        prices: push::Prices,
        compact: impl Fn(&mut Rig<'a>) -> Result<(), Message>,
    ) -> Result<Attempt, Message> {
        compact(&mut rig)?;
        let drawing = rig.drawing(false);
        let settle::Settled { labels, troubles } = settle::settle(&rig, &drawing, tags);
        troubled.retain(|&(tag, _)| troubles[tag] != Trouble::default());
        let serious = troubles.iter().filter(|trouble| trouble.astray + trouble.overlap > 0).count();
        let drawing = Drawing { labels, ..drawing };
        let kept = rig.graph.nodes.entries().filter(|&(id, _)| rig.keeps_size(id));
        let grown = kept.filter(|&(id, node)| drawing.boxes[id].size() != node.size).count();
        Ok(Attempt { cost: (serious, grown, troubled.len(), price(&rig, &drawing)), drawing, prices, troubled })
    }

    fn or_better(self, other: Result<Attempt, Message>) -> Attempt {
        other.ok().filter(|other| other.cost < self.cost).unwrap_or(self)
    }
}

/// The price of the area, the edges and the growth of the boxes.
fn price(rig: &Rig<'_>, drawing: &Drawing) -> Coord {
    let (bounds, layout, prices) = (drawing.bounds().unwrap_or_default(), Layout::from(drawing.clone()), Prices::USUAL);
    let boxes = rig.graph.nodes.entries().filter(|&(id, _)| !rig.graph.is_frame(id));
    let growth =
        boxes.map(|(id, node)| drawing.boxes[id].width - node.size.width + drawing.boxes[id].height - node.size.height);
    let area = to_px(bounds.width) * to_px(bounds.height) * prices.area;
    area as Coord + layout.length() + layout.bends() * prices.bend + growth.sum::<Coord>() * prices.growth
}
