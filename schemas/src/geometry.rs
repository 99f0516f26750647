//! Exact plane geometry, written once against an [`Axis`].

use std::ops::{Add, Index, IndexMut, Sub};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A coordinate or length in thousandths of a pixel.
pub type Coord = i64;

/// One pixel.
pub const PX: Coord = 1000;

/// The largest magnitude of a coordinate in an artifact. Sums of coordinates stay exact in an `f64`.
pub const MAX_COORD: Coord = 10_000_000_000 * PX;

/// The coordinate nearest to `pixels`.
pub fn from_px(pixels: f64) -> Coord {
    (pixels * PX as f64).round() as Coord
}

/// A coordinate in pixels.
pub fn to_px(coord: Coord) -> f64 {
    coord as f64 / PX as f64
}

/// One of the two coordinate axes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Axis {
    /// Left to right.
    X,
    /// Top to bottom.
    Y,
}

impl Axis {
    /// Both axes, `X` first.
    pub const BOTH: [Axis; 2] = [Axis::X, Axis::Y];

    /// The axis at a right angle to this one.
    pub fn other(self) -> Axis {
        match self {
            Axis::X => Axis::Y,
            Axis::Y => Axis::X,
        }
    }

    /// The axis that the segment from `a` to `b` runs along; `None` if it is slanted or a point.
    pub fn of_segment(a: Point, b: Point) -> Option<Axis> {
        match (a.x == b.x, a.y == b.y) {
            (false, true) => Some(Axis::X),
            (true, false) => Some(Axis::Y),
            _ => None,
        }
    }
}

/// A side of a box, and the direction in which an edge leaves through it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Side {
    /// The top.
    North,
    /// The right.
    East,
    /// The bottom.
    South,
    /// The left.
    West,
}

impl Side {
    /// The four sides, clockwise from the top.
    pub const ALL: [Side; 4] = [Side::North, Side::East, Side::South, Side::West];

    /// The side that faces along `axis`, towards greater coordinates if `positive`.
    pub fn facing(axis: Axis, positive: bool) -> Side {
        match (axis, positive) {
            (Axis::X, true) => Side::East,
            (Axis::X, false) => Side::West,
            (Axis::Y, true) => Side::South,
            (Axis::Y, false) => Side::North,
        }
    }

    /// The direction of travel from `a` to `b`; `None` if the segment is slanted or a point.
    pub fn of_segment(a: Point, b: Point) -> Option<Side> {
        Axis::of_segment(a, b).map(|axis| Side::facing(axis, b[axis] > a[axis]))
    }

    /// The axis that an edge leaving through this side runs along.
    pub fn axis(self) -> Axis {
        match self {
            Side::East | Side::West => Axis::X,
            Side::North | Side::South => Axis::Y,
        }
    }

    /// 1 where leaving through this side increases the coordinate, else -1.
    pub fn sign(self) -> Coord {
        match self {
            Side::East | Side::South => 1,
            Side::North | Side::West => -1,
        }
    }

    /// The side across the box.
    pub fn opposite(self) -> Side {
        self.turned(2)
    }

    /// The side that lies `quarters` quarter turns clockwise; negative is anticlockwise.
    pub fn turned(self, quarters: i32) -> Side {
        Side::ALL[(self as i32 + quarters).rem_euclid(4) as usize]
    }
}

/// A position or an offset.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Point {
    /// Rightwards.
    pub x: Coord,
    /// Downwards.
    pub y: Coord,
}

impl Point {
    /// The point at `x`, `y`.
    pub const fn new(x: Coord, y: Coord) -> Point {
        Point { x, y }
    }

    /// The point at `along` on `axis` and at `across` on the other axis.
    pub fn on(axis: Axis, along: Coord, across: Coord) -> Point {
        match axis {
            Axis::X => Point::new(along, across),
            Axis::Y => Point::new(across, along),
        }
    }

    /// The length of a shortest orthogonal path to `other`.
    pub fn manhattan(self, other: Point) -> Coord {
        (self.x - other.x).abs() + (self.y - other.y).abs()
    }
}

impl Add for Point {
    type Output = Point;
    fn add(self, other: Point) -> Point {
        Point::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;
    fn sub(self, other: Point) -> Point {
        Point::new(self.x - other.x, self.y - other.y)
    }
}

/// A width and a height.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Size {
    /// Extent along `x`.
    pub width: Coord,
    /// Extent along `y`.
    pub height: Coord,
}

impl Size {
    /// The size `width` by `height`.
    pub const fn new(width: Coord, height: Coord) -> Size {
        Size { width, height }
    }
}

macro_rules! index_by_axis {
    ($type:ty, $x:ident, $y:ident) => {
        impl Index<Axis> for $type {
            type Output = Coord;
            fn index(&self, axis: Axis) -> &Coord {
                match axis {
                    Axis::X => &self.$x,
                    Axis::Y => &self.$y,
                }
            }
        }

        impl IndexMut<Axis> for $type {
            fn index_mut(&mut self, axis: Axis) -> &mut Coord {
                match axis {
                    Axis::X => &mut self.$x,
                    Axis::Y => &mut self.$y,
                }
            }
        }
    };
}
index_by_axis!(Point, x, y);
index_by_axis!(Size, width, height);

/// A closed interval on one axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The smaller end.
    pub low: Coord,
    /// The greater end.
    pub high: Coord,
}

impl Span {
    /// The interval between `a` and `b`, in either order.
    pub fn between(a: Coord, b: Coord) -> Span {
        Span { low: a.min(b), high: a.max(b) }
    }

    /// The distance between the ends.
    pub fn length(self) -> Coord {
        self.high - self.low
    }

    /// The middle, rounded down.
    pub fn middle(self) -> Coord {
        (self.low + self.high).div_euclid(2)
    }

    /// Whether `at` lies in the interval or on one of its ends.
    pub fn contains(self, at: Coord) -> bool {
        self.low <= at && at <= self.high
    }

    /// The length that both intervals share: zero if they touch, minus the gap if they are apart.
    pub fn overlap(self, other: Span) -> Coord {
        self.high.min(other.high) - self.low.max(other.low)
    }
}

/// An axis-parallel rectangle, by its top left corner and its size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Rect {
    /// The left side.
    pub x: Coord,
    /// The top side.
    pub y: Coord,
    /// Extent along `x`.
    pub width: Coord,
    /// Extent along `y`.
    pub height: Coord,
}

impl Rect {
    /// The rectangle of `size` whose top left corner is `origin`.
    pub fn new(origin: Point, size: Size) -> Rect {
        Rect { x: origin.x, y: origin.y, width: size.width, height: size.height }
    }

    /// The rectangle of `size` around `centre`.
    pub fn centred(centre: Point, size: Size) -> Rect {
        Rect::new(centre - Point::new(size.width / 2, size.height / 2), size)
    }

    /// The rectangle with opposite corners `a` and `b`; for a segment, the segment itself.
    pub fn between(a: Point, b: Point) -> Rect {
        Rect { x: a.x.min(b.x), y: a.y.min(b.y), width: (a.x - b.x).abs(), height: (a.y - b.y).abs() }
    }

    /// The rectangle that covers `along` on `axis` and `across` on the other axis.
    pub fn from_spans(axis: Axis, along: Span, across: Span) -> Rect {
        Rect::between(Point::on(axis, along.low, across.low), Point::on(axis, along.high, across.high))
    }

    /// The smallest rectangle around all of `rects`; `None` if there are none.
    pub fn around(rects: impl IntoIterator<Item = Rect>) -> Option<Rect> {
        rects.into_iter().reduce(Rect::union)
    }

    /// The top left corner.
    pub fn min(self) -> Point {
        Point::new(self.x, self.y)
    }

    /// The bottom right corner.
    pub fn max(self) -> Point {
        Point::new(self.x + self.width, self.y + self.height)
    }

    /// The width and height.
    pub fn size(self) -> Size {
        Size::new(self.width, self.height)
    }

    /// The centre, rounded down.
    pub fn centre(self) -> Point {
        Point::new(self.x + self.width / 2, self.y + self.height / 2)
    }

    /// The extent along `axis`.
    pub fn span(self, axis: Axis) -> Span {
        Span { low: self.min()[axis], high: self.max()[axis] }
    }

    /// The coordinate of `side`, on that side's axis.
    pub fn side(self, side: Side) -> Coord {
        let corner = if side.sign() > 0 { self.max() } else { self.min() };
        corner[side.axis()]
    }

    /// The smallest rectangle around both.
    pub fn union(self, other: Rect) -> Rect {
        let (a, b) = (self.max(), other.max());
        Rect::between(Point::new(self.x.min(other.x), self.y.min(other.y)), Point::new(a.x.max(b.x), a.y.max(b.y)))
    }

    /// The rectangle grown by `margin` on every side.
    pub fn inflated(self, margin: Coord) -> Rect {
        Rect {
            x: self.x - margin,
            y: self.y - margin,
            width: self.width + 2 * margin,
            height: self.height + 2 * margin,
        }
    }

    /// The rectangle moved by `offset`.
    pub fn moved(self, offset: Point) -> Rect {
        Rect::new(self.min() + offset, self.size())
    }

    /// Whether the rectangles share a point, be it only on their borders.
    pub fn meets(self, other: Rect) -> bool {
        Axis::BOTH.iter().all(|&axis| self.span(axis).overlap(other.span(axis)) >= 0)
    }

    /// Whether `point` lies inside or on the border.
    pub fn contains(self, point: Point) -> bool {
        Axis::BOTH.iter().all(|&axis| self.span(axis).contains(point[axis]))
    }
}

/// The polyline without repeated points and without points that it passes straight through.
pub fn simplify(points: impl IntoIterator<Item = Point>) -> Vec<Point> {
    let mut corners: Vec<Point> = Vec::new();
    for point in points {
        match corners[..] {
            [.., last] if last == point => continue,
            [.., a, b] if Side::of_segment(a, b).is_some_and(|way| Side::of_segment(b, point) == Some(way)) => {
                corners.pop();
            }
            _ => {}
        }
        corners.push(point);
    }
    corners
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn simplify_keeps_corners_and_reversals() {
        let points = [(0, 0), (0, 0), (2, 0), (5, 0), (5, 4), (5, 1)].map(|(x, y)| Point::new(x, y));
        assert_eq!(simplify(points), [points[0], points[3], points[4], points[5]]);
    }

    #[test]
    fn touching_rectangles_meet() {
        let square = Rect::new(Point::new(0, 0), Size::new(4, 4));
        assert!(square.meets(square.moved(Point::new(4, 4))));
        assert!(!square.meets(square.moved(Point::new(5, 0))));
    }

    #[test]
    fn sides_turn_clockwise() {
        assert_eq!(Side::West.turned(1), Side::North);
        assert_eq!(Side::North.turned(-1), Side::West);
        assert_eq!(Side::of_segment(Point::new(1, 5), Point::new(1, 2)), Some(Side::North));
    }
}
