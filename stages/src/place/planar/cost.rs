//! How good the layout of one component is.

use orthopipe_schemas::{Coord, Graph, Size, to_px};

use crate::model::{Layout, Prices};

/// Bends, length, growth of boxes and area, each as the length of edge that is as bad.
pub(super) fn layout_cost(layout: &Layout, graph: &Graph, prices: Prices) -> Coord {
    let half_round = |size: Size| size.width + size.height;
    let growth: Coord = layout
        .boxes
        .iter()
        .zip(&graph.nodes)
        .map(|(drawn, node)| half_round(drawn.size()) - half_round(node.size))
        .sum();
    // The square of the mean side is the area of a square drawing, and more for an oblong one.
    let area = (to_px(half_round(layout.bounds().size())) / 2.0).powi(2);
    layout.bends() * prices.bend + layout.length() + prices.growth * growth + (area * prices.area) as Coord
}
