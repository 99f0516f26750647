//! The primitives that a scene is painted with, for the formats that know nothing of nodes and edges.

use orthopipe_schemas::{PX, Point};

use super::{Caption, Colour, DOT_RADIUS, EdgeShape, Panel, Pen, Step};

/// Something to paint. The strings are the classes that a style sheet can select it by.
pub(crate) enum Mark<'a> {
    Panel(&'static str, Panel),
    Line(&'static str, Vec<Step>, Pen),
    Arrowhead([Point; 3], Colour),
    Text(&'a Caption),
}

impl EdgeShape {
    /// Its line, its arrowheads and its dots.
    pub(crate) fn marks(&self) -> Vec<Mark<'static>> {
        if !self.pen.is_visible() || self.outline.is_empty() {
            return Vec::new();
        }
        let arrows = self.arrows.iter().flatten().map(|arrow| Mark::Arrowhead(arrow.corners(), self.pen.colour));
        let dots = self.dots().map(|dot| Mark::Panel("junction", dot));
        [Mark::Line("line", self.outline.clone(), self.pen)].into_iter().chain(arrows).chain(dots).collect()
    }

    /// A dot for each of its forks.
    pub(crate) fn dots(&self) -> impl Iterator<Item = Panel> {
        let radius = DOT_RADIUS + (self.pen.width - PX).max(0) / 2;
        self.forks.iter().map(move |&fork| Panel::dot(fork, radius, self.pen.colour))
    }
}
