//! The forms that are stretched as a whole to fill their box.

use std::f64::consts::SQRT_2;

use super::Form;
use super::contour::{Contour, Ink, Xy, between, on_circle};

/// The side of the square in which these forms are drawn before they are stretched.
const SIDE: f64 = 1e7;

/// `form` in a box of `size`, its body first; `None` if it is not of this kind.
pub(super) fn contours(form: Form, size: Xy) -> Option<Vec<Contour>> {
    let percent = |points: &[Xy]| Vec::from_iter(points.iter().map(|at| at.map(|part| part * SIDE / 100.0)));
    let polygon = |corners: &[Xy]| Contour::polygon(&percent(corners));
    let line = |from: Xy, to: Xy| Contour::polyline(&percent(&[from, to]));
    let circle = || Contour::ellipse([0.0; 2], [SIDE; 2]);
    let diamond = || polygon(&[[50.0, 0.0], [100.0, 50.0], [50.0, 100.0], [0.0, 50.0]]);
    let contours = match form {
        Form::Ellipse => vec![circle()],
        Form::Dot => vec![circle().inked(Ink::Solid)],
        Form::Bullseye => vec![circle(), Contour::ellipse([SIDE * 0.22; 2], [SIDE * 0.78; 2]).inked(Ink::Solid)],
        Form::CrossedCircle => vec![circle(), line([14.6; 2], [85.4; 2]), line([14.6, 85.4], [85.4, 14.6])],
        Form::MarkedEllipse => vec![circle(), line([20.0, 10.0], [80.0, 10.0]), line([20.0, 90.0], [80.0, 90.0])],
        Form::TapeReel => vec![circle(), line([50.0, 100.0], [100.0, 100.0])],
        Form::Egg => vec![circle().mapped(|[x, y]| [x, egg_height(y)])],
        Form::Diamond => vec![diamond()],
        Form::MarkedDiamond => {
            let level = [10.0, 90.0].map(|y| line([40.0, y], [60.0, y]));
            let upright = [10.0, 90.0].map(|x| line([x, 40.0], [x, 60.0]));
            [diamond()].into_iter().chain(level).chain(upright).collect()
        }
        Form::Triangle => vec![polygon(&[[50.0, 0.0], [100.0, 100.0], [0.0, 100.0]])],
        Form::InvertedTriangle => vec![polygon(&[[0.0, 0.0], [100.0, 0.0], [50.0, 100.0]])],
        Form::Bar => vec![Contour::rectangle([0.0; 2], [SIDE; 2]).inked(Ink::Solid)],
        Form::Hourglass => vec![polygon(&[[0.0, 0.0], [100.0, 0.0], [0.0, 100.0], [100.0, 100.0]])],
        Form::Bolt => {
            vec![polygon(&[[85.0, 0.0], [58.0, 40.0], [100.0, 40.0], [15.0, 100.0], [42.0, 60.0], [0.0, 60.0]])]
        }
        Form::Star { points } => vec![filling(star(points.max(3), if points < 6 { 0.45 } else { 0.6 }))],
        Form::Bang => vec![filling(star(12, 0.76))],
        Form::Cloud => vec![filling(cloud())],
        Form::Polygon { sides, orientation, skew, distortion } => {
            let [skew, distortion] = [skew, distortion].map(|thousandths| f64::from(thousandths) / 1000.0);
            vec![filling(distorted(sides.max(3), f64::from(orientation) / 360.0, skew, distortion))]
        }
        _ => return None,
    };
    let stretched = |contour: Contour| contour.mapped(|[x, y]| [x * size[0] / SIDE, y * size[1] / SIDE]);
    Some(contours.into_iter().map(stretched).collect())
}

/// Moves the widest place of a circle down.
fn egg_height(y: f64) -> f64 {
    if y < SIDE / 2.0 { y * 1.24 } else { SIDE - (SIDE - y) * 0.76 }
}

/// The point `turns` clockwise from the top of a circle round the origin.
fn on_dial(turns: f64, radius: f64) -> Xy {
    on_circle(turns - 0.25).map(|part| part * radius * SIDE)
}

fn star(points: u8, waist: f64) -> Contour {
    let count = 2 * u32::from(points);
    let corner = |index: u32| on_dial(f64::from(index) / f64::from(count), if index % 2 == 1 { waist } else { 1.0 });
    Contour::polygon(&Vec::from_iter((0..count).map(corner)))
}

fn cloud() -> Contour {
    const DENTS: [f64; 9] = [-0.07, 0.08, 0.19, 0.31, 0.43, 0.57, 0.69, 0.81, 0.93];
    let puff = |path: Contour, ends: &[f64]| {
        let control = |share: f64| on_dial(ends[0] + (ends[1] - ends[0]) * share, 1.34);
        path.curve(control(0.15), control(0.85), on_dial(ends[1], 1.0))
    };
    DENTS.windows(2).fold(Contour::start(on_dial(DENTS[0], 1.0)), puff).closed()
}

fn distorted(sides: u8, turns: f64, skew: f64, distortion: f64) -> Contour {
    let (sector, [cosine, sine]) = (1.0 / f64::from(sides), on_circle(turns));
    let strain = distortion.abs() + skew.abs();
    let (widening, taper) = ((strain * strain + 1.0).sqrt(), distortion * SQRT_2 / on_circle(sector / 2.0)[0]);
    let corner = |index: u8| {
        let [x, up] = on_circle((f64::from(index) + 0.5) * sector - 0.25).map(|part| part / 2.0);
        let x = x * (widening + up * taper) + up * skew / 2.0;
        [x * cosine - up * sine, -(x * sine + up * cosine)].map(|part| part * SIDE)
    };
    Contour::polygon(&Vec::from_iter((0..sides).map(corner)))
}

/// `contour`, moved and stretched to touch all sides of the square.
fn filling(contour: Contour) -> Contour {
    let chords = contour.chords();
    let extreme = |pick: fn(f64, f64) -> f64| {
        [0, 1].map(|axis| chords.iter().map(|chord| chord[0][axis]).reduce(pick).unwrap_or(0.0))
    };
    let (low, high) = (extreme(f64::min), extreme(f64::max));
    contour.mapped(|at| [0, 1].map(|axis| (at[axis] - low[axis]) / (high[axis] - low[axis]).max(1.0) * SIDE))
}

/// The middle and the size of the largest rectangle with the proportions of `text` that fits inside `body`.
pub(super) fn largest_inside(body: &Contour, [w, h]: Xy, text: Xy) -> (Xy, Xy) {
    let chords = body.chords();
    // In units of the text, the rectangle is a square.
    let reach = |centre: Xy| {
        let relative = |at: Xy| [0, 1].map(|axis| (at[axis] - centre[axis]) / text[axis]);
        chords.iter().map(|chord| square_distance(chord.map(relative))).fold(f64::INFINITY, f64::min)
    };
    let middle = [w / 2.0, h / 2.0];
    let mut best = (middle, reach(middle));
    // Only a clear gain is worth leaving the middle. Curved bodies have none, being nearly symmetric.
    if body.corners().is_some() {
        let worthwhile = best.1 * 1.05;
        for centre in (6..=34).map(|step| [w / 2.0, h * f64::from(step) / 40.0]) {
            let found = reach(centre);
            if found > best.1.max(worthwhile) && encloses(&chords, centre) {
                best = (centre, found);
            }
        }
    }
    (best.0, text.map(|extent| extent * 2.0 * best.1))
}

fn encloses(chords: &[[Xy; 2]], [x, y]: Xy) -> bool {
    let passes = |&&[a, b]: &&[Xy; 2]| (a[1] > y) != (b[1] > y) && between(a, b, (y - a[1]) / (b[1] - a[1]))[0] > x;
    chords.iter().filter(passes).count() % 2 == 1
}

/// Half the side of the largest square round the origin that the chord does not enter.
fn square_distance([a, b]: [Xy; 2]) -> f64 {
    let on_diagonal = |sign: f64| (a[0] - sign * a[1]) / ((a[0] - sign * a[1]) - (b[0] - sign * b[1]));
    let shares =
        [0.0, 1.0, on_diagonal(1.0), on_diagonal(-1.0)].into_iter().filter(|share| (0.0..=1.0).contains(share));
    shares.map(|share| between(a, b, share)).map(|[x, y]| x.abs().max(y.abs())).fold(f64::INFINITY, f64::min)
}
