//! The `pos` of nodes and edges. In DOT, `y` grows upwards.

use orthopipe_schemas::{Coord, PX, Point, Rect};

use super::lexer::Atom;
use super::parser::{Document, ROOT};
use crate::read::error::{Fault, Parsed, quoted};
use crate::read::limits::Number;

pub(super) const POINTS_PER_INCH: Coord = 72;

/// Nodes within this of each other are too close for a layout in points, so they are neato's input, in inches.
const INCH_EXTENT: Coord = 30 * PX;

/// Maps DOT's coordinates to ours.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    top: Coord,
    scale: Coord,
}

impl Frame {
    pub(super) fn of(document: &Document) -> Parsed<Frame> {
        let given =
            document.nodes.iter().filter_map(|node| node.attributes.get("pos")).filter(|pos| !pos.text.is_empty());
        let points = given.map(|pos| point(&pos.text, pos).map(|point| Rect::between(point, point)));
        let extent = Rect::around(points.collect::<Parsed<Vec<_>>>()?).unwrap_or_default();
        let bounds = document.subgraphs[ROOT].attributes.get("bb");
        let top = bounds.and_then(|bb| Number { text: bb.text.split(',').nth(3)?, ..bb.number("bb") }.position().ok());
        let near_origin = Rect::default().inflated(INCH_EXTENT);
        let in_inches = top.is_none() && near_origin.union(extent) == near_origin;
        Ok(Frame { top: top.unwrap_or(extent.max().y), scale: if in_inches { POINTS_PER_INCH } else { 1 } })
    }

    fn map(self, point: Point) -> Point {
        Point::new(point.x * self.scale, (self.top - point.y) * self.scale)
    }

    pub(super) fn centre(self, pos: &Atom) -> Parsed<Point> {
        Ok(self.map(point(&pos.text, pos)?))
    }

    /// The control points of an edge's spline, between the tips of its arrows. Straight pieces stay straight.
    pub(super) fn route(self, pos: &Atom) -> Parsed<Vec<Point>> {
        let (mut route, mut tip) = (Vec::new(), None);
        for text in pos.text.split(';').next().unwrap_or_default().split_whitespace().filter(|_| self.scale == 1) {
            match text.strip_prefix("e,") {
                Some(end) => tip = Some(point(end, pos)?),
                None => route.push(point(text.trim_start_matches("s,"), pos)?),
            }
        }
        Ok(route.into_iter().chain(tip).map(|point| self.map(point)).collect())
    }
}

fn point(text: &str, pos: &Atom) -> Parsed<Point> {
    let mut parts =
        text.trim().trim_end_matches('!').split(',').map(|text| Number { text, ..pos.number("pos") }.position());
    match (parts.next(), parts.next()) {
        (Some(x), Some(y)) => Ok(Point::new(x?, y?)),
        _ => Err(Fault::at(pos.at, format!("pos must be \"x,y\", but is {}", quoted(text)))),
    }
}
