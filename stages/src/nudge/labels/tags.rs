//! Sorts labels into *tags*: rectangles that are placed as a whole.

use std::collections::BTreeMap;

use orthopipe_schemas::{Align, EdgeId, LabelId, LabelOwner, LabelPlace, NodeId, Point, PortId, Rect, Side, Size};

use crate::model::Model;
use crate::support::Sort;

/// Where a tag belongs. Tags are placed in this order, since the later ones have more spots to choose from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Place {
    Inside(NodeId, Side, Stop),
    /// On any side if it names none.
    Outside(NodeId, Option<Side>, Stop),
    /// At the source (0) or the target (1).
    End(EdgeId, usize),
    Port {
        port: PortId,
        is_inside: bool,
    },
    Along(EdgeId),
}

/// A position along a side. The corners come first, and leave the middle to what remains.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stop {
    Low,
    High,
    Middle,
}

impl From<Align> for Stop {
    fn from(align: Align) -> Stop {
        match align {
            Align::Start => Stop::Low,
            Align::Centre => Stop::Middle,
            Align::End => Stop::High,
        }
    }
}

/// One label of an edge, or the labels of a node or port that ask for one place, each below the one before.
#[derive(Clone, Debug)]
pub(super) struct Tag {
    pub(super) place: Place,
    labels: Vec<LabelId>,
    pub(super) size: Size,
}

impl Tag {
    /// The label that stands for it among obstacles.
    pub(super) fn name(&self) -> LabelId {
        self.labels[0]
    }

    /// The edge that it names.
    pub(super) fn edge(&self) -> Option<EdgeId> {
        match self.place {
            Place::End(edge, _) | Place::Along(edge) => Some(edge),
            _ => None,
        }
    }

    /// The rectangle of each of its labels, if it lies at `whole`.
    pub(super) fn parts<'a>(&'a self, model: &'a Model, whole: Rect) -> impl Iterator<Item = (LabelId, Rect)> + 'a {
        let halves = match self.place {
            Place::Inside(_, Side::West, _) | Place::Outside(_, Some(Side::East), _) => 0,
            Place::Inside(_, Side::East, _) | Place::Outside(_, Some(Side::West), _) => 2,
            Place::Inside(_, _, Stop::Low) | Place::Outside(_, _, Stop::Low) => 0,
            Place::Inside(_, _, Stop::High) | Place::Outside(_, _, Stop::High) => 2,
            _ => 1,
        };
        self.labels.iter().scan(whole.y, move |top, &label| {
            let size = model.labels[label].size;
            let corner = Point::new(whole.x + (whole.width - size.width) * halves / 2, *top);
            *top += size.height;
            Some((label, Rect::new(corner, size)))
        })
    }
}

/// The tags of `model`, in the order of their places.
pub(super) fn tags(model: &Model) -> Vec<Tag> {
    let mut by_place: BTreeMap<Place, Vec<LabelId>> = BTreeMap::new();
    model.labels.ids().for_each(|label| by_place.entry(place(model, label)).or_default().push(label));
    let tag = |place, labels: &[LabelId]| {
        let sizes = || labels.iter().map(|&label| model.labels[label].size);
        let size = Size::new(sizes().map(|size| size.width).max().unwrap_or(0), sizes().map(|size| size.height).sum());
        Tag { place, labels: labels.to_vec(), size }
    };
    let mut tags = Vec::new();
    for (place, mut labels) in by_place {
        if let Place::Inside(node, ..) = place {
            labels.order_by_key(|&label| model.title(node) != Some(label));
        }
        // In a stack, the outer label of an edge would be nearer to the next edge than to its own.
        let together = if matches!(place, Place::End(..) | Place::Along(_)) { 1 } else { labels.len() };
        tags.extend(labels.chunks(together).map(|labels| tag(place, labels)));
    }
    tags
}

fn place(model: &Model, label: LabelId) -> Place {
    match (model.labels[label].owner, model.rules().label_places.get(&label).copied()) {
        (LabelOwner::Edge(edge), Some(LabelPlace::Source)) => Place::End(edge, 0),
        (LabelOwner::Edge(edge), Some(LabelPlace::Target)) => Place::End(edge, 1),
        (LabelOwner::Edge(edge), _) => Place::Along(edge),
        (LabelOwner::Port(port), asked) => {
            Place::Port { port, is_inside: matches!(asked, Some(LabelPlace::InsideAtPort | LabelPlace::Inside(..))) }
        }
        (LabelOwner::Node(node), Some(LabelPlace::Inside(side, align))) => Place::Inside(node, side, align.into()),
        (LabelOwner::Node(node), Some(LabelPlace::Outside(side, align))) => {
            Place::Outside(node, Some(side), align.into())
        }
        (LabelOwner::Node(node), _) if model.title(node) == Some(label) => Place::Inside(node, Side::North, Stop::Low),
        (LabelOwner::Node(node), _) => Place::Outside(node, None, Stop::Middle),
    }
}
