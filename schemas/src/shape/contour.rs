//! The lines that a shape is made of, and the means to draw and to measure them.

use std::f64::consts::TAU;

use crate::{Coord, Point};

/// A piece of a path, from where the one before it ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PathStep {
    /// Lifts the pen.
    Move(Point),
    /// A straight line.
    Line(Point),
    /// A cubic Bézier curve: two control points and the end.
    Curve([Point; 3]),
    /// A straight line back to the last move.
    Close,
}

impl PathStep {
    /// The same step through other points.
    pub fn map(self, place: impl Fn(Point) -> Point) -> PathStep {
        match self {
            PathStep::Move(to) => PathStep::Move(place(to)),
            PathStep::Line(to) => PathStep::Line(place(to)),
            PathStep::Curve(points) => PathStep::Curve(points.map(place)),
            PathStep::Close => PathStep::Close,
        }
    }
}

/// How a contour is painted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ink {
    /// Filled and outlined.
    Body,
    /// Only outlined.
    Line,
    /// Outlined, and filled with the colour of the line.
    Solid,
    /// Only filled, and only if the node has a fill of its own.
    Backing,
}

/// One path of a shape, from the top left corner of its box.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Contour {
    /// The path.
    pub steps: Vec<PathStep>,
    /// How it is painted.
    pub ink: Ink,
}

/// `x` and `y` in the unit of [`Coord`].
pub(super) type Xy = [f64; 2];

/// How far the control points of a quarter ellipse lie towards its corner.
const KAPPA: f64 = 0.552_284_75;

/// The chords that stand for a curve where it is measured.
const CHORDS: u32 = 16;

pub(super) fn point([x, y]: Xy) -> Point {
    Point::new(x.round() as Coord, y.round() as Coord)
}

pub(super) fn xy(point: Point) -> Xy {
    [point.x as f64, point.y as f64]
}

pub(super) fn between(from: Xy, to: Xy, share: f64) -> Xy {
    [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * share)
}

/// The cosine and sine of `turns` full turns, by their series, which is the same on every platform.
pub(super) fn on_circle(turns: f64) -> Xy {
    let angle = (turns - turns.round()) * TAU;
    let (mut sum, mut term) = ([0.0; 2], [1.0, 0.0]);
    for power in 1..26 {
        sum = [sum[0] + term[0], sum[1] + term[1]];
        term = [-term[1], term[0]].map(|part| part * angle / f64::from(power));
    }
    sum
}

impl Contour {
    /// An outlined path that starts at `at`.
    pub(super) fn start(at: Xy) -> Contour {
        Contour { steps: vec![PathStep::Move(point(at))], ink: Ink::Line }
    }

    pub(super) fn polyline(points: &[Xy]) -> Contour {
        points[1..].iter().fold(Contour::start(points[0]), |path, &to| path.line(to))
    }

    pub(super) fn polygon(corners: &[Xy]) -> Contour {
        Contour::polyline(corners).closed()
    }

    pub(super) fn rectangle([left, top]: Xy, [right, bottom]: Xy) -> Contour {
        Contour::polygon(&[[left, top], [right, top], [right, bottom], [left, bottom]])
    }

    pub(super) fn ellipse([left, top]: Xy, [right, bottom]: Xy) -> Contour {
        let [x, y] = between([left, top], [right, bottom], 0.5);
        let upper = Contour::start([left, y]).arc([left, top], [x, top]).arc([right, top], [right, y]);
        upper.arc([right, bottom], [x, bottom]).arc([left, bottom], [left, y]).closed()
    }

    pub(super) fn line(mut self, to: Xy) -> Contour {
        self.steps.push(PathStep::Line(point(to)));
        self
    }

    pub(super) fn curve(mut self, first: Xy, second: Xy, to: Xy) -> Contour {
        self.steps.push(PathStep::Curve([first, second, to].map(point)));
        self
    }

    /// A quarter ellipse whose tangents meet at `corner`.
    pub(super) fn arc(self, corner: Xy, to: Xy) -> Contour {
        let from = match self.steps.last() {
            Some(&(PathStep::Move(end) | PathStep::Line(end) | PathStep::Curve([_, _, end]))) => xy(end),
            _ => corner,
        };
        self.curve(between(from, corner, KAPPA), between(to, corner, KAPPA), to)
    }

    /// The body that this path encloses.
    pub(super) fn closed(mut self) -> Contour {
        self.steps.push(PathStep::Close);
        self.inked(Ink::Body)
    }

    pub(super) fn inked(self, ink: Ink) -> Contour {
        Contour { ink, ..self }
    }

    pub(super) fn mapped(mut self, place: impl Fn(Xy) -> Xy) -> Contour {
        self.steps.iter_mut().for_each(|step| *step = step.map(|at| point(place(xy(at)))));
        self
    }

    /// Its corners, if it is a closed path of straight lines.
    pub(super) fn corners(&self) -> Option<Vec<Xy>> {
        let (PathStep::Close, open) = self.steps.split_last()? else { return None };
        let corner = |step: &PathStep| match *step {
            PathStep::Move(to) | PathStep::Line(to) => Some(xy(to)),
            _ => None,
        };
        open.iter().map(corner).collect()
    }

    /// Straight pieces that follow it closely.
    pub(super) fn chords(&self) -> Vec<[Xy; 2]> {
        let mut points: Vec<Xy> = Vec::new();
        for step in &self.steps {
            match *step {
                PathStep::Move(to) | PathStep::Line(to) => points.push(xy(to)),
                PathStep::Close => points.push(points[0]),
                PathStep::Curve(controls) => {
                    let (a, [b, c, d]) = (points[points.len() - 1], controls.map(xy));
                    points.extend((1..=CHORDS).map(|chord| {
                        let mix = |from, to| between(from, to, f64::from(chord) / f64::from(CHORDS));
                        mix(mix(mix(a, b), mix(b, c)), mix(mix(b, c), mix(c, d)))
                    }));
                }
            }
        }
        points.windows(2).map(|pair| [pair[0], pair[1]]).collect()
    }
}

/// How many times `way` fits between `from` and the first of `chords` in that direction.
pub(super) fn first_hit(chords: &[[Xy; 2]], from: Xy, way: Xy) -> Option<f64> {
    const SLACK: f64 = 1e-9;
    let cross = |a: Xy, b: Xy| a[0] * b[1] - a[1] * b[0];
    let hit = |&[a, b]: &[Xy; 2]| {
        let (along, start) = ([b[0] - a[0], b[1] - a[1]], [a[0] - from[0], a[1] - from[1]]);
        let [distance, share] = [along, way].map(|other| cross(start, other) / cross(way, along));
        (distance >= -SLACK && (-SLACK..=1.0 + SLACK).contains(&share)).then_some(distance.max(0.0))
    };
    chords.iter().filter_map(hit).reduce(f64::min)
}

/// The polygon whose sides lie `gap` inside those of `corners`.
pub(super) fn inner_polygon(corners: &[Xy], gap: f64) -> Vec<Xy> {
    let count = corners.len();
    let side = |index: usize| [corners[index % count], corners[(index + 1) % count]];
    let turn: f64 = (0..count).map(side).map(|[a, b]| a[0] * b[1] - a[1] * b[0]).sum();
    let inward = |[a, b]: [Xy; 2]| {
        let [x, y] = [b[0] - a[0], b[1] - a[1]];
        [-y, x].map(|part| part * turn.signum() / (x * x + y * y).sqrt().max(1.0))
    };
    let moved = |index: usize| {
        let [before, after] = [index + count - 1, index].map(side).map(inward);
        let mitre = gap / (1.0 + before[0] * after[0] + before[1] * after[1]).max(0.05);
        [0, 1].map(|axis| corners[index][axis] + (before[axis] + after[axis]) * mitre)
    };
    (0..count).map(moved).collect()
}
