//! Directions for the links of the largest block, from a straight-line drawing of it.
//!
//! Among the many forms with equally few bends, most turn some regions against others, which tears wide gaps
//! into a large drawing. Leaning each link towards its direction in Tutte's barycentric drawing prevents that.

use std::f64::consts::{FRAC_PI_2, TAU};

use orthopipe_schemas::{Id, IdVec};

use crate::place::planar::embed::MainBlock;
use crate::place::planar::map::{Dart, Faces};

/// The stiffness of all springs of one face together, where a link has 1.
const FACE_STIFFNESS: f64 = 3.0;
/// The same for all springs to the circle. Soft ones let the border keep its bays.
const CIRCLE_STIFFNESS: f64 = 15.0;

type Vector = [f64; 2];

/// The direction of each dart of the block in clockwise quarter turns, turned so that most are near whole ones.
pub(super) fn directions(block: &MainBlock, darts: usize) -> IdVec<Dart, Option<f64>> {
    let map = &block.map;
    let points = Springs::new(block).rest();
    let angle = |dart: Dart| {
        let (from, to) = (points[map.origin(dart).index()], points[map.head(dart).index()]);
        libm::atan2(to[1] - from[1], to[0] - from[0])
    };
    let angles: IdVec<Dart, f64> = map.darts().map(angle).collect();
    let [sine, cosine] = [libm::sin, libm::cos].map(|wave| angles.iter().map(|angle| wave(4.0 * angle)).sum::<f64>());
    let tilt = libm::atan2(sine, cosine) / 4.0;
    let mut directions = IdVec::filled(None, darts);
    for (dart, angle) in angles.entries() {
        directions[block.subgraph.whole(dart)] = Some((angle - tilt) / FRAC_PI_2);
    }
    directions
}

/// Springs along the links, from the middle of each inner face to its border, and from the outer border to a circle.
struct Springs {
    between: Vec<(u32, u32, f64)>,
    /// The stiffness of all springs at each point.
    stiffness: Vec<f64>,
    /// The force of the circle on each point while that is at the origin.
    forces: Vec<Vector>,
}

impl Springs {
    fn new(MainBlock { map, outer, .. }: &MainBlock) -> Springs {
        let faces = Faces::new(map);
        let lengths = faces.sums(map, |_| 1);
        let count = map.vertex_count() + lengths.len();
        let mut springs = Springs { between: Vec::new(), stiffness: vec![0.0; count], forces: vec![[0.0; 2]; count] };
        let middle = |dart: Dart| map.vertex_count() + faces.of[dart].index();
        for dart in map.darts() {
            let origin = map.origin(dart).0;
            if dart.is_forward() {
                springs.between.push((origin, map.head(dart).0, 1.0));
            }
            if faces.of[dart] != faces.of[*outer] {
                springs.between.push((origin, middle(dart) as u32, FACE_STIFFNESS / lengths[faces.of[dart]] as f64));
            }
        }
        for &(a, b, stiffness) in &springs.between {
            [a, b].into_iter().for_each(|end| springs.stiffness[end as usize] += stiffness);
        }
        springs.stiffness[middle(*outer)] = 1.0;
        let tether = CIRCLE_STIFFNESS / lengths[faces.of[*outer]] as f64;
        for (step, dart) in map.border(*outer).enumerate() {
            let (sine, cosine) = libm::sincos(-TAU * step as f64 / lengths[faces.of[*outer]] as f64);
            springs.stiffness[map.origin(dart).index()] += tether;
            springs.forces[map.origin(dart).index()] = [tether * cosine, tether * sine];
        }
        springs
    }

    /// The points at rest, by conjugate gradients with the stiffness as preconditioner.
    fn rest(self) -> Vec<Vector> {
        let Springs { between, stiffness, forces: mut residual } = self;
        let count = stiffness.len();
        let (mut points, mut heading, mut response) =
            (vec![[0.0; 2]; count], vec![[0.0; 2]; count], vec![[0.0; 2]; count]);
        let dot = |a: Vector, b: Vector| a[0] * b[0] + a[1] * b[1];
        let (mut first_error, mut last_error) = (None, f64::INFINITY);
        for _ in 0..20 + 5 * count.isqrt() {
            let error: f64 =
                residual.iter().zip(&stiffness).map(|(&force, stiffness)| dot(force, force) / stiffness).sum();
            if error <= 1e-10 * *first_error.get_or_insert(error) {
                break;
            }
            let memory = error / std::mem::replace(&mut last_error, error);
            for at in 0..count {
                heading[at] = [0, 1].map(|axis| residual[at][axis] / stiffness[at] + memory * heading[at][axis]);
                response[at] = heading[at].map(|part| part * stiffness[at]);
            }
            for &(a, b, stiffness) in &between {
                for axis in 0..2 {
                    response[a as usize][axis] -= stiffness * heading[b as usize][axis];
                    response[b as usize][axis] -= stiffness * heading[a as usize][axis];
                }
            }
            let step = error / heading.iter().zip(&response).map(|(&a, &b)| dot(a, b)).sum::<f64>();
            for at in 0..count {
                for axis in 0..2 {
                    points[at][axis] += step * heading[at][axis];
                    residual[at][axis] -= step * response[at][axis];
                }
            }
        }
        points
    }
}
