//! The least distances between objects: those that the input asks for, and else the spacing.

use orthopipe_schemas::{Coord, PX};

use super::Model;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Distances {
    /// Between all that the others do not cover, such as an edge and a box.
    pub(crate) delta: Coord,
    /// Between the boxes of one region; under a flow, across it.
    pub(crate) boxes: Coord,
    /// Between the boxes of one region, along a flow.
    pub(crate) layers: Coord,
    pub(crate) edges: Coord,
}

impl Distances {
    /// The distance that holds between any two objects.
    pub(crate) fn least(self) -> Coord {
        self.delta.min(self.boxes).min(self.layers).min(self.edges)
    }

    pub(crate) fn between_boxes(self, is_along_flow: bool) -> Coord {
        if is_along_flow { self.layers } else { self.boxes }
    }

    pub(crate) fn between_parts(self) -> Coord {
        (2 * self.delta).max(self.boxes).max(self.layers).max(self.edges)
    }

    /// Distances that keep these, and are the same for all but the boxes that ask for more.
    pub(crate) fn levelled(self) -> Distances {
        let delta = self.delta.max(self.edges);
        Distances { delta, boxes: self.boxes.max(delta), layers: self.layers.max(delta), edges: delta }
    }
}

impl Model {
    pub(crate) fn distances(&self, delta: Coord) -> Distances {
        let asked = self.rules.gaps;
        // Formats allow a gap of zero, but objects must not touch.
        let [boxes, layers, edges] =
            [asked.boxes, asked.layers, asked.edges].map(|gap| gap.map_or(delta, |gap| gap.max(PX.min(delta))));
        Distances { delta, boxes, layers, edges }
    }
}
