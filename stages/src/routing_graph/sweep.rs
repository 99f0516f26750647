//! The one sweep that the stage needs: what does a point or a segment hit first when it is pushed one way?
//!
//! Extents across the sweep are in half units, so that "just beside a box" and "strictly inside" are exact.

use orthopipe_schemas::{Coord, IdVec, NodeId, PX, Rect, Side, Span};

use crate::support::Sort;

/// How far the border of the drawing lies from the outermost boxes.
const MARGIN: Coord = 24 * PX;

/// A segment at a right angle to the sweep.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bar {
    /// Its coordinate along the sweep.
    pub(super) at: Coord,
    /// Its extent across the sweep, in half units.
    pub(super) across: Span,
}

impl Bar {
    /// The inside of `span`, without its ends.
    pub(super) fn open(at: Coord, span: Span) -> Bar {
        Bar { at, across: Span { low: 2 * span.low + 1, high: 2 * span.high - 1 } }
    }

    /// A point that is also stopped by what it merely grazes.
    pub(super) fn thick(at: Coord, across: Coord) -> Bar {
        Bar { at, across: Span { low: 2 * across - 1, high: 2 * across + 1 } }
    }

    /// The point `halves` half units past `across`.
    pub(super) fn point(at: Coord, across: Coord, halves: Coord) -> Bar {
        Bar { at, across: Span::between(2 * across + halves, 2 * across + halves) }
    }
}

/// The boxes, within a border that stops whatever passes them all.
pub(super) struct Scene<'a> {
    pub(super) boxes: &'a IdVec<NodeId, Rect>,
    border: Rect,
}

impl<'a> Scene<'a> {
    pub(super) fn new(boxes: &'a IdVec<NodeId, Rect>) -> Option<Scene<'a>> {
        Some(Scene { boxes, border: Rect::around(boxes.iter().copied())?.inflated(MARGIN) })
    }

    /// The coordinate at which each probe, pushed towards `way`, would enter a box or leave the border.
    pub(super) fn stops(&self, way: Side, probes: impl Iterator<Item = Bar>) -> Vec<Coord> {
        let face = |rect: &Rect| Bar::open(rect.side(way.opposite()), rect.span(way.axis().other()));
        let faces: Vec<Bar> = self.boxes.iter().map(face).collect();
        let hits = first_hits(&faces, way, probes);
        hits.into_iter().map(|hit| hit.map_or(self.border.side(way), |hit| faces[hit].at)).collect()
    }
}

/// For each probe, the first of the `obstacles` at or beyond it towards `way` that it shares a point with.
pub(super) fn first_hits(obstacles: &[Bar], way: Side, probes: impl Iterator<Item = Bar>) -> Vec<Option<usize>> {
    let mut marks: Vec<Coord> = obstacles.iter().flat_map(|bar| [bar.across.low, bar.across.high + 1]).collect();
    marks.order();
    marks.dedup();
    let cell = |at: Coord| marks.partition_point(|&mark| mark <= at);
    let cells = |bar: Bar| cell(bar.across.low)..cell(bar.across.high) + 1;

    // From the far end backwards, each obstacle hides those before it.
    let farthest_first = |bars: &mut dyn Iterator<Item = Bar>| {
        let mut sorted: Vec<(usize, Bar)> = bars.enumerate().collect();
        sorted.order_unstable_by_key(|&(index, bar)| (-bar.at * way.sign(), index));
        sorted
    };
    let (obstacles, probes) = (farthest_first(&mut obstacles.iter().copied()), farthest_first(&mut { probes }));
    let mut front = Front::new(marks.len() + 1);
    let mut passed = 0;
    let mut hits = vec![None; probes.len()];
    for (index, probe) in probes {
        while let Some(&(_, bar)) = obstacles.get(passed).filter(|(_, bar)| (bar.at - probe.at) * way.sign() >= 0) {
            passed += 1;
            front.cover(cells(bar), passed);
        }
        hits[index] = front.latest(cells(probe)).checked_sub(1).map(|latest| obstacles[latest].0);
    }
    hits
}

/// A segment tree over a row of cells that are covered with ever greater stamps.
struct Front {
    /// The latest stamp that covers all of a tree node's cells.
    whole: Vec<usize>,
    /// The latest stamp whose first cell is one of them.
    starts: Vec<usize>,
    leaves: usize,
}

impl Front {
    fn new(cells: usize) -> Front {
        let leaves = cells.next_power_of_two();
        Front { whole: vec![0; 2 * leaves], starts: vec![0; 2 * leaves], leaves }
    }

    fn cover(&mut self, cells: std::ops::Range<usize>, stamp: usize) {
        above(self.leaves + cells.start).for_each(|node| self.starts[node] = stamp);
        tiles(self.leaves, cells, |node| self.whole[node] = stamp);
    }

    /// Two ranges meet if one holds the other's first cell.
    fn latest(&self, cells: std::ops::Range<usize>) -> usize {
        let mut latest = above(self.leaves + cells.start).map(|node| self.whole[node]).fold(0, usize::max);
        tiles(self.leaves, cells, |node| latest = latest.max(self.starts[node]));
        latest
    }
}

/// A tree node and its ancestors.
fn above(node: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(node), |&node| (node > 1).then_some(node / 2))
}

/// Visits the fewest tree nodes that make up `cells`.
fn tiles(leaves: usize, cells: std::ops::Range<usize>, mut visit: impl FnMut(usize)) {
    let (mut low, mut high) = (leaves + cells.start, leaves + cells.end);
    while low < high {
        if low % 2 == 1 {
            visit(low);
        }
        if high % 2 == 1 {
            visit(high - 1);
        }
        (low, high) = (low.div_ceil(2), high / 2);
    }
}
