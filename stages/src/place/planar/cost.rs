//! How good the layout of one component is.

use orthopipe_schemas::{Coord, Graph, PX, Size, from_px, to_px};

use crate::layout::Layout;

/// The length of edge that is as bad as a bend.
const BEND: Coord = 80 * PX;
/// How much worse it is to lengthen a box than an edge.
const GROWTH: Coord = 5;
/// The square pixels that are as bad as one pixel of edge.
const AREA: f64 = 250.0;

/// Bends, length, growth of boxes and area, each as the length of edge that is as bad.
pub(super) fn layout_cost(layout: &Layout, graph: &Graph) -> Coord {
    let bends: usize = layout.routes.iter().map(|route| route.len() - 2).sum();
    let length: Coord = layout.routes.iter().flat_map(|it| it.windows(2)).map(|it| it[0].manhattan(it[1])).sum();
    let half_round = |size: Size| size.width + size.height;
    let growth: Coord = layout
        .boxes
        .iter()
        .zip(&graph.nodes)
        .map(|(drawn, node)| half_round(drawn.size()) - half_round(node.size))
        .sum();
    // The square of the mean side is the area of a square drawing, and more for an oblong one.
    let area = (to_px(half_round(layout.bounds().size())) / 2.0).powi(2);
    bends as Coord * BEND + length + GROWTH * growth + from_px(area / AREA)
}
