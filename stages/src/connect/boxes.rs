//! An index of the boxes, for asking which of them lie in an area.

use orthopipe_schemas::{Axis, Coord, IdVec, NodeId, Rect};

use crate::support::RectIndex;

/// A rectangle for each node.
pub(super) struct Boxes<'a> {
    pub(super) rects: &'a IdVec<NodeId, Rect>,
    tree: RectIndex<NodeId>,
}

impl<'a> Boxes<'a> {
    pub(super) fn new(rects: &'a IdVec<NodeId, Rect>) -> Boxes<'a> {
        Boxes::some(rects, |_| true)
    }

    /// Only the boxes that pass `test` are found.
    pub(super) fn some(rects: &'a IdVec<NodeId, Rect>, test: impl Fn(NodeId) -> bool) -> Boxes<'a> {
        Boxes { rects, tree: RectIndex::new(rects.ids().filter(|&node| test(node)).map(|node| (node, rects[node]))) }
    }

    /// The boxes that share a point with `area`.
    pub(super) fn meeting(&self, area: Rect) -> impl Iterator<Item = NodeId> {
        self.tree.meeting(area)
    }

    /// The boxes whose inside `area` reaches into; it may be a segment.
    pub(super) fn entered_by(&self, area: Rect) -> impl Iterator<Item = NodeId> {
        self.meeting(area).filter(move |&node| {
            Axis::BOTH.iter().all(|&axis| {
                let (inside, run) = (self.rects[node].span(axis), area.span(axis));
                run.low < inside.high && inside.low < run.high
            })
        })
    }
}

/// The axis on which two rectangles are furthest apart, and their distance on it; negative if they overlap.
pub(super) fn gap(a: Rect, b: Rect) -> (Axis, Coord) {
    let [x, y] = Axis::BOTH.map(|axis| -a.span(axis).overlap(b.span(axis)));
    if x >= y { (Axis::X, x) } else { (Axis::Y, y) }
}
