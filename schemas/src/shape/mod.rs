//! The shapes of nodes. Each is defined once, as paths, from which all that the layout asks of it is measured.

mod contour;
mod form;
mod names;
mod scaled;
#[cfg(test)]
mod tests;
mod trimmed;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Axis, Coord, PX, Point, Rect, Side, Size, Span};
pub use contour::{Contour, Ink, PathStep};
use contour::{Xy, first_hit, inner_polygon, point};
pub use form::Form;
pub use names::Dialect;

/// The distance between two peripheries.
const RING_GAP: Coord = 4 * PX;
/// The room that text keeps from the sides of its box, and from a line that is nearer.
const PADDING: Coord = 8 * PX;
const CLEARANCE: Coord = 4 * PX;
/// The least extent of a shape that holds text, which has room for three edges.
const LEAST_EXTENT: Coord = 38 * PX;

/// The outline of a node. It touches all four sides of the node's box.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Shape {
    /// Its figure.
    pub form: Form,
    /// How many outlines lie inside each other, from 1. Whether any is visible is a matter of style.
    pub peripheries: u8,
    /// Whether it is as wide as high.
    pub regular: bool,
}

impl Shape {
    /// The shape of a node that has no other.
    pub const BOX: Shape = Shape::new(Form::Box);

    /// `form` with one outline.
    pub const fn new(form: Form) -> Shape {
        Shape { form, peripheries: 1, regular: false }
    }

    /// This shape, as wide as high.
    pub const fn regular(self) -> Shape {
        Shape { regular: true, ..self }
    }

    /// This shape with `count` outlines, or with one if `count` is 0.
    pub const fn with_peripheries(self, count: u8) -> Shape {
        Shape { peripheries: if count == 0 { 1 } else { count }, ..self }
    }

    /// Its paths in a box of `size`, in the order of painting.
    pub fn contours(self, size: Size) -> Vec<Contour> {
        let whole = extents(size);
        let outermost = self.plain_contours(whole);
        // The rings crowd together in a box that is too small for them.
        let gap = (RING_GAP as f64).min(whole[0].min(whole[1]) / 4.0 / f64::from(self.peripheries));
        let ring = |depth: f64| match (&outermost[..], outermost[0].corners()) {
            ([only], Some(corners)) => vec![Contour::polygon(&inner_polygon(&corners, depth)).inked(only.ink)],
            _ => {
                let inner = self.plain_contours(whole.map(|extent| extent - 2.0 * depth)).into_iter();
                inner.map(|contour| contour.mapped(|at| at.map(|part| part + depth))).collect()
            }
        };
        let mut contours = outermost.clone();
        for depth in 1..self.peripheries {
            contours.truncate(depth.into());
            contours[usize::from(depth) - 1].ink = Ink::Line;
            contours.extend(ring(gap * f64::from(depth)));
        }
        contours
    }

    /// How far inside a box of `size` an edge meets the outline, if it enters through `side` at `offset` from the
    /// box's left or top corner. An edge that would miss the outline ends on the box.
    pub fn inset(self, size: Size, side: Side, offset: Coord) -> Coord {
        if self.form == Form::Box {
            return 0;
        }
        let from = Point::on(side.axis(), Rect::new(Point::default(), size).side(side), offset);
        let way = Point::on(side.axis(), -side.sign(), 0);
        first_hit(&self.chords(size), contour::xy(from), contour::xy(way)).unwrap_or(0.0).round() as Coord
    }

    /// The offsets along `side` at which edges should end. They hold the middle and at least a fifth of the side.
    ///
    /// Edges within the stretches of two sides do not cross on their way from the box to a convex outline.
    pub fn stretch(self, size: Size, side: Side) -> Span {
        let along = side.axis().other();
        let length = size[along];
        if self.form == Form::Box {
            return Span { low: 0, high: length };
        }
        let (chords, whole) = (self.chords(size), Rect::new(Point::default(), size));
        let lost_at = |end: Coord| {
            let corner = Point::on(along, end, whole.side(side));
            let inward = whole.centre() - corner;
            let lost = |way: Point| {
                let hit = first_hit(&chords, contour::xy(corner), contour::xy(way));
                (hit.unwrap_or(0.0) * way[along].abs() as f64).ceil() as Coord
            };
            lost(inward).max(lost(Point::new(inward.x.signum(), inward.y.signum()))).min(length * 2 / 5)
        };
        Span { low: lost_at(0), high: length - lost_at(length) }
    }

    /// Whether `side` has a tip or a crest in its middle, which an edge should take before any other place.
    pub fn prefers_middle(self, side: Side) -> bool {
        match self.form {
            Form::Bar => false,
            Form::Hexagon | Form::Stadium | Form::Display | Form::BraceLeft | Form::BraceRight | Form::Braces => {
                side.axis() == Axis::X
            }
            Form::ChevronLeft | Form::ChevronRight | Form::ArrowLeft | Form::ArrowRight => side.axis() == Axis::X,
            Form::Signpost | Form::Delay => side == Side::East,
            Form::House | Form::Person => side == Side::North,
            Form::InvertedHouse => side == Side::South,
            Form::Triangle => side != Side::South,
            Form::InvertedTriangle => side != Side::North,
            _ => self.is_scaled(),
        }
    }

    /// Whether it should grow in both directions alike, where a box would grow in one.
    pub fn keeps_proportions(self) -> bool {
        self.regular || (self.is_scaled() && self.form != Form::Bar)
    }

    /// Whether it has room for text. The others are symbols of a fixed size.
    pub fn holds_text(self) -> bool {
        self.symbol_size().is_none()
    }

    /// The least size, in whole pixels, that holds text of the size `text` with its padding.
    pub fn size_for(self, text: Size) -> Size {
        let rings = 2 * self.ring_depth();
        let size = match self.symbol_size() {
            Some(size) => [size.width, size.height].map(|extent| (extent + rings) as f64),
            None if self.is_scaled() => self.scaled_size([text.width, text.height].map(|of| (of + rings) as f64)),
            None => self.trimmed_size(extents(text)).map(|extent| extent + rings as f64),
        };
        let [width, height] = size.map(|extent| (extent / PX as f64).ceil() as Coord * PX);
        if self.regular { Size::new(width.max(height), width.max(height)) } else { Size::new(width, height) }
    }

    /// The area for text in a box of `size`. Where the outline leaves a choice, it has the proportions of `text`.
    pub fn text_area(self, size: Size, text: Size) -> Rect {
        let (whole, rings) = (extents(size), self.ring_depth().min(size.width.min(size.height) / 4));
        let outer = match scaled::contours(self.form, whole) {
            Some(contours) => {
                let wanted = [text.width, text.height].map(|extent| (extent + 2 * rings).max(1) as f64);
                let (centre, room) = scaled::largest_inside(&contours[0], whole, wanted);
                Rect::centred(point(centre), Size::new(room[0] as Coord, room[1] as Coord))
            }
            None => {
                let [north, east, south, west] = trimmed::figure(self.form, whole).margins;
                Rect::between(point([west, north]), point([whole[0] - east, whole[1] - south]))
            }
        };
        outer.inflated(-rings.min(outer.width.min(outer.height) / 2))
    }

    fn ring_depth(self) -> Coord {
        Coord::from(self.peripheries.saturating_sub(1)) * RING_GAP
    }

    fn is_scaled(self) -> bool {
        scaled::contours(self.form, [1.0; 2]).is_some()
    }

    fn symbol_size(self) -> Option<Size> {
        let [width, height] = match self.form {
            Form::Dot => [14, 14],
            Form::Bullseye => [20, 20],
            Form::CrossedCircle | Form::Hourglass => [38, 38],
            Form::Bar => [70, 8],
            Form::Bolt => [32, 52],
            _ => return None,
        };
        Some(Size::new(width * PX, height * PX))
    }

    fn plain_contours(self, size: Xy) -> Vec<Contour> {
        scaled::contours(self.form, size).unwrap_or_else(|| trimmed::figure(self.form, size).contours)
    }

    fn chords(self, size: Size) -> Vec<[Xy; 2]> {
        self.plain_contours(extents(size)).iter().flat_map(Contour::chords).collect()
    }

    /// The trimmings grow with the box, but more slowly, so this settles.
    fn trimmed_size(self, text: Xy) -> Xy {
        let padded = |margin: f64| (margin + CLEARANCE as f64).max(PADDING as f64);
        (0..16).fold([LEAST_EXTENT as f64; 2], |size, _| {
            let [north, east, south, west] = trimmed::figure(self.form, size).margins.map(padded);
            let [width, height] = [size[0].max(text[0] + west + east), size[1].max(text[1] + north + south)];
            if self.regular { [width.max(height); 2] } else { [width, height] }
        })
    }

    /// The smallest in area among a few proportions that look right.
    fn scaled_size(self, text: Xy) -> Xy {
        let text = text.map(|extent| extent + 1.5 * CLEARANCE as f64);
        let aspects: &[f64] = match self.form {
            _ if self.regular => &[1.0],
            Form::Star { .. } => &[1.05],
            Form::Ellipse | Form::MarkedEllipse | Form::Egg => &[1.4, 1.7, 2.0, 2.5, 3.0, 3.5],
            _ => &[1.2, 1.5, 1.8, 2.2],
        };
        let fitted = |&aspect: &f64| {
            let trial = [aspect * 1e6, 1e6];
            let (_, room) = scaled::largest_inside(&self.plain_contours(trial)[0], trial, text);
            // A polygon that is distorted beyond sense has no room in its middle.
            let height = (1e6 * text[1] / room[1]).min(8.0 * (text[0] + text[1])).max(LEAST_EXTENT as f64);
            [aspect * height, height]
        };
        aspects.iter().map(fitted).min_by(|a, b| (a[0] * a[1]).total_cmp(&(b[0] * b[1]))).unwrap_or(text)
    }
}

fn extents(size: Size) -> Xy {
    [size.width.max(1) as f64, size.height.max(1) as f64]
}

/// The paths of a trimmed box, and the margins that they take from its text: north, east, south and west.
struct Figure {
    contours: Vec<Contour>,
    margins: [f64; 4],
}

impl Figure {
    fn new(contours: impl IntoIterator<Item = Contour>, margins: [f64; 4]) -> Figure {
        Figure { contours: contours.into_iter().collect(), margins }
    }

    fn mirrored(self, width: f64) -> Figure {
        self.mapped(|[x, y]| [width - x, y], [0, 3, 2, 1])
    }

    fn flipped(self, height: f64) -> Figure {
        self.mapped(|[x, y]| [x, height - y], [2, 1, 0, 3])
    }

    fn transposed(self) -> Figure {
        self.mapped(|[x, y]| [y, x], [3, 2, 1, 0])
    }

    fn mapped(self, place: impl Fn(Xy) -> Xy, sides: [usize; 4]) -> Figure {
        let margins = sides.map(|side| self.margins[side]);
        Figure::new(self.contours.into_iter().map(|contour| contour.mapped(&place)), margins)
    }
}
