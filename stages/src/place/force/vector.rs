//! Floating-point positions and forces.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Vector {
    pub(super) x: f64,
    pub(super) y: f64,
}

impl Vector {
    /// A point of the unit square around the origin.
    pub(super) fn random(random: &mut fastrand::Rng) -> Vector {
        Vector { x: random.f64() - 0.5, y: random.f64() - 0.5 }
    }

    /// The width and height of the smallest rectangle around `points`.
    pub(super) fn extent(points: impl Iterator<Item = Vector>) -> Vector {
        let (mut low, mut high) = (Vector { x: f64::MAX, y: f64::MAX }, Vector { x: f64::MIN, y: f64::MIN });
        for point in points {
            low = Vector { x: low.x.min(point.x), y: low.y.min(point.y) };
            high = Vector { x: high.x.max(point.x), y: high.y.max(point.y) };
        }
        high - low
    }

    pub(super) fn squared_length(self) -> f64 {
        self.x * self.x + self.y * self.y
    }

    pub(super) fn length(self) -> f64 {
        self.squared_length().sqrt()
    }

    /// The same direction at length one; zero stays zero.
    pub(super) fn unit(self) -> Vector {
        self * (1.0 / self.length().max(f64::EPSILON))
    }

    /// Turned by the angle of the unit vector `by`.
    pub(super) fn turned(self, by: Vector) -> Vector {
        Vector { x: self.x * by.x - self.y * by.y, y: self.x * by.y + self.y * by.x }
    }
}

impl Add for Vector {
    type Output = Vector;
    fn add(self, other: Vector) -> Vector {
        Vector { x: self.x + other.x, y: self.y + other.y }
    }
}

impl Sub for Vector {
    type Output = Vector;
    fn sub(self, other: Vector) -> Vector {
        Vector { x: self.x - other.x, y: self.y - other.y }
    }
}

impl Mul<f64> for Vector {
    type Output = Vector;
    fn mul(self, factor: f64) -> Vector {
        Vector { x: self.x * factor, y: self.y * factor }
    }
}
