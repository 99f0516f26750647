//! The result for one component, and how good it is.

use orthopipe_schemas::{Coord, EdgeId, Graph, IdVec, NodeId, PX, Point, Rect, Size, to_px};

use super::knob;

pub(super) struct Layout {
    pub(super) boxes: IdVec<NodeId, Rect>,
    pub(super) routes: IdVec<EdgeId, Vec<Point>>,
}

impl Layout {
    pub(super) fn bounds(&self) -> Rect {
        let corners = self.routes.iter().flatten().map(|&point| Rect::between(point, point));
        Rect::around(self.boxes.iter().copied().chain(corners)).unwrap_or_default()
    }

    /// Bends, length, growth of boxes and area, each as the length of edge that is as bad.
    pub(super) fn cost(&self, graph: &Graph) -> Coord {
        let bends: usize = self.routes.iter().map(|route| route.len() - 2).sum();
        let length: Coord = self.routes.iter().flat_map(|it| it.windows(2)).map(|it| it[0].manhattan(it[1])).sum();
        let half_round = |size: Size| size.width + size.height;
        let growth: Coord = self
            .boxes
            .iter()
            .zip(&graph.nodes)
            .map(|(drawn, node)| half_round(drawn.size()) - half_round(node.size))
            .sum();
        // The square of the mean side is the area of a square drawing, and more for an oblong one.
        let area = (to_px(half_round(self.bounds().size())) / 2.0).powi(2);
        bends as Coord * knob("WBEND", 200.0) as i64 * PX
            + length
            + knob("WGROW", 5.0) as i64 * growth
            + (area / knob("WAREA", 110.0)) as Coord * PX
    }
}
