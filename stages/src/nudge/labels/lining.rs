//! The room that a node's own labels take inside its box.

use std::borrow::Cow;
use std::collections::BTreeMap;

use orthopipe_schemas::{Axis, Coord, NodeId, Rect, Shape, Side, Size};

use super::PADDING;
use super::tags::{Place, Tag, tags};
use crate::model::{Model, TITLE_MARGIN};

/// The tags against the four sides of one box. Those at the top and the bottom have its whole width.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Lining {
    /// How far the tags of each side reach into the box, with the padding behind them.
    depths: [Coord; 4],
    /// The same along the side, for all of them in a row.
    lengths: [Coord; 4],
}

impl Lining {
    /// That of each box that has one. Frames have none: their labels push members aside.
    pub(super) fn of_boxes(model: &Model, tags: &[Tag]) -> BTreeMap<NodeId, Lining> {
        let mut linings: BTreeMap<NodeId, Lining> = BTreeMap::new();
        for tag in tags {
            if let Place::Inside(node, side, _) = tag.place
                && !model.is_frame(node)
            {
                let Lining { depths, lengths } = linings.entry(node).or_default();
                depths[side as usize] = depths[side as usize].max(tag.size[side.axis()] + PADDING);
                lengths[side as usize] += tag.size[side.axis().other()] + PADDING;
            }
        }
        linings
    }

    /// How far from `side` of the box its tags end, at most.
    pub(super) fn depth(&self, side: Side) -> Coord {
        if self.depths[side as usize] > 0 { TITLE_MARGIN + self.depths[side as usize] } else { 0 }
    }

    /// The least area that holds the tags.
    fn size(&self) -> Size {
        let ([north, east, south, west], [top, right, bottom, left]) = (self.depths, self.lengths);
        Size::new(top.max(bottom).max(west + east) - PADDING, north + left.max(right) + south - PADDING)
    }

    /// The area in `node_box` whose sides the tags stand against. The margin is given up before they overlap.
    pub(super) fn area(&self, shape: Shape, node_box: Rect) -> Rect {
        let needed = self.size();
        let holds = |area: &Rect| Axis::BOTH.into_iter().all(|axis| area.size()[axis] >= needed[axis]);
        let in_outline = Some(shape.text_area(node_box.size(), needed).moved(node_box.min()));
        let whole = in_outline.filter(|area| shape != Shape::BOX && holds(area)).unwrap_or(node_box);
        let [x, y] = Axis::BOTH.map(|axis| ((whole.size()[axis] - needed[axis]) / 2).clamp(0, TITLE_MARGIN));
        Rect { x: whole.x + x, y: whole.y + y, width: whole.width - 2 * x, height: whole.height - 2 * y }
    }
}

/// `model` with every box large enough for the labels inside it.
pub(in crate::nudge) fn with_room_inside(model: &Model) -> Cow<'_, Model> {
    let mut roomy = Cow::Borrowed(model);
    for (node, lining) in Lining::of_boxes(model, &tags(model)) {
        let needed = lining.size();
        for axis in Axis::BOTH.into_iter().filter(|&axis| model.nodes[node].size[axis] < needed[axis]) {
            roomy.to_mut().graph_mut().nodes[node].size[axis] = needed[axis] + 2 * TITLE_MARGIN;
        }
    }
    roomy
}
