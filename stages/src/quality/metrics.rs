//! The measures by which Hegemann and Wolff compare drawings.

use orthopipe_schemas::{Coord, Drawing, Graph, Nesting, PX, Point, Rect, Size, to_px};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::figure::Figure;
use super::frames::Frames;
use super::{crossings, gaps};

/// Wider gaps are reported as this, and so is a drawing in which nothing faces anything.
const WIDEST_GAP: Coord = 200 * PX;

/// The paper's seven metrics, and the growth of the boxes. Lengths are in pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Metrics {
    /// The pairs of segments that cross.
    pub crossings: u64,
    /// The corners of all edges.
    pub bends: u64,
    /// The length of all edges.
    pub length: f64,
    /// The variance of the edges' lengths.
    pub variance: f64,
    /// The area of the smallest rectangle around the boxes and edges.
    pub area: f64,
    /// The longer side of that rectangle over its shorter side.
    pub aspect: f64,
    /// The least distance between segments or box sides that face each other, up to 200.
    pub delta: f64,
    /// The area of the boxes as drawn over their area as asked for. Frames do not count.
    pub growth: f64,
}

/// Measures `drawing`, sound or not. Edges without a route are left out.
pub fn metrics(graph: &Graph, drawing: &Drawing) -> Metrics {
    of(graph, None, drawing)
}

pub(super) fn of(graph: &Graph, nesting: Option<&Nesting>, drawing: &Drawing) -> Metrics {
    let (figure, frames) = (Figure::new(graph, drawing), Frames::new(graph, nesting, drawing));
    let boxes = || graph.nodes.entries().zip(&drawing.boxes).filter(|((node, _), _)| !frames.is_frame(*node));
    let routes = || figure.routes.iter().filter(|route| route.len() > 1);
    let lengths: Vec<f64> =
        routes().map(|route| sum(route.windows(2).map(|pair| distance(pair[0], pair[1])))).collect();
    let length = sum(lengths.iter().copied());
    let count = lengths.len().max(1) as f64;
    let mean = length / count;

    let corners = routes().flatten().map(|&corner| Rect::between(corner, corner));
    let size = Rect::around(drawing.boxes.iter().copied().chain(corners)).unwrap_or_default().size();
    let drawn_area = sum(boxes().map(|(_, rect)| area(rect.size())));
    Metrics {
        crossings: crossings::count(&figure.segments),
        bends: routes().map(|route| route.len() as u64 - 2).sum(),
        length,
        variance: sum(lengths.iter().map(|length| (length - mean) * (length - mean))) / count,
        area: area(size),
        aspect: ratio(to_px(size.width.max(size.height)), to_px(size.width.min(size.height))),
        delta: to_px(gaps::smallest(&figure).unwrap_or(WIDEST_GAP).min(WIDEST_GAP)),
        growth: ratio(drawn_area, sum(boxes().map(|((_, node), _)| area(node.size)))),
    }
}

/// Unlike `Iterator::sum`, this makes the empty sum a positive zero.
fn sum(terms: impl Iterator<Item = f64>) -> f64 {
    terms.fold(0.0, |sum, term| sum + term)
}

fn distance(a: Point, b: Point) -> f64 {
    libm::hypot(to_px(a.x - b.x), to_px(a.y - b.y))
}

fn area(size: Size) -> f64 {
    to_px(size.width) * to_px(size.height)
}

fn ratio(numerator: f64, denominator: f64) -> f64 {
    if denominator > 0.0 { numerator / denominator } else { 1.0 }
}
