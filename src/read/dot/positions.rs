//! The `pos` of nodes and edges. In DOT, `y` grows upwards.

use orthopipe_schemas::{Coord, PX, Point, Rect};

use super::lexer::Atom;
use super::parser::{Document, ROOT};
use crate::read::draft::Draft;
use crate::read::error::Parsed;
use crate::read::limits::Number;

pub(super) const POINTS_PER_INCH: Coord = 72;

/// Nodes within this of each other are too close for a layout in points, so they are neato's input, in inches.
const INCH_EXTENT: Coord = 30 * PX;

/// Maps DOT's coordinates to ours.
#[derive(Clone, Copy)]
pub(super) struct Coordinates {
    top: Coord,
    scale: Coord,
}

impl Coordinates {
    pub(super) fn of(document: &Document) -> Parsed<Coordinates> {
        let given =
            document.nodes.iter().filter_map(|node| node.attributes.get("pos")).filter(|pos| !pos.text.is_empty());
        let points = given.filter_map(|pos| point(&pos.text, pos).transpose()).collect::<Parsed<Vec<_>>>()?;
        let extent = Rect::around(points.into_iter().map(|point| Rect::between(point, point))).unwrap_or_default();
        let bounds = document.subgraphs[ROOT].attributes.get("bb");
        let top = bounds.and_then(|bb| Number { text: bb.text.split(',').nth(3)?, ..bb.number("bb") }.position().ok());
        let near_origin = Rect::default().inflated(INCH_EXTENT);
        let in_inches = top.is_none() && near_origin.union(extent) == near_origin;
        Ok(Coordinates { top: top.unwrap_or(extent.max().y), scale: if in_inches { POINTS_PER_INCH } else { 1 } })
    }

    fn map(self, point: Point) -> Point {
        Point::new(point.x * self.scale, (self.top - point.y) * self.scale)
    }

    pub(super) fn centre(self, pos: &Atom, draft: &mut Draft) -> Parsed<Option<Point>> {
        let centre = point(&pos.text, pos)?;
        if centre.is_none() {
            draft.warn("positions that are not \"x,y\" are ignored", &pos.text);
        }
        Ok(centre.map(|centre| self.map(centre)))
    }

    /// The rectangle of a `bb`.
    pub(super) fn area(self, bounds: &Atom) -> Option<Rect> {
        let second = bounds.text.splitn(3, ',').nth(2).filter(|_| self.scale == 1)?;
        let [low, high] = [&bounds.text, second].map(|text| Some(self.map(point(text, bounds).ok()??)));
        Some(Rect::between(low?, high?))
    }

    /// The control points of an edge's spline, between the tips of its arrows. Straight pieces stay straight.
    pub(super) fn route(self, pos: &Atom) -> Parsed<Vec<Point>> {
        let (mut route, mut tip) = (Vec::new(), None);
        // A line with gaps has several splines.
        for text in pos.text.split(';').flat_map(str::split_whitespace).filter(|_| self.scale == 1) {
            match text.strip_prefix("e,") {
                Some(end) => tip = point(end, pos)?,
                None => route.extend(point(text.trim_start_matches("s,"), pos)?),
            }
        }
        Ok(route.into_iter().chain(tip).map(|point| self.map(point)).collect())
    }
}

/// The point that `text` starts with; `None` if it is something else.
fn point(text: &str, pos: &Atom) -> Parsed<Option<Point>> {
    let parts = text.trim().trim_end_matches('!').split(',');
    let numbers = parts.map_while(|text| text.trim().parse().is_ok_and(f64::is_finite).then_some(text));
    let mut positions = numbers.map(|text| Number { text, ..pos.number("pos") }.position());
    positions.next().zip(positions.next()).map(|(x, y)| Ok(Point::new(x?, y?))).transpose()
}
