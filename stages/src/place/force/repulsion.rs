//! The force with which all nodes push each node away: exact for few nodes, else by Barnes and Hut's tree.

use rayon::prelude::*;

use super::vector::Vector;

/// Up to this many nodes, all pairs cost less than the tree.
const FEW: usize = 200;
/// The most nodes in a cell that is not split.
const LEAF: usize = 8;
/// Keeps the force between coincident nodes finite.
const SOFTENING: f64 = 1e-9;

pub(super) fn repulsion(points: &[Vector]) -> Vec<Vector> {
    if points.len() <= FEW {
        return between_all_pairs(points);
    }
    let tree = Tree::new(points);
    let in_tree_order: Vec<Vector> =
        tree.bodies.par_iter().with_min_len(512).map(|&(point, _)| tree.force_at(point)).collect();
    let mut forces = vec![Vector::default(); points.len()];
    tree.bodies.iter().zip(in_tree_order).for_each(|(&(_, node), force)| forces[node] = force);
    forces
}

fn push(away: Vector) -> Vector {
    away * (1.0 / (away.squared_length() + SOFTENING))
}

fn between_all_pairs(points: &[Vector]) -> Vec<Vector> {
    let mut forces: Vec<Vector> = Vec::with_capacity(points.len());
    for &point in points {
        let mut own = Vector::default();
        for (force, &other) in forces.iter_mut().zip(points) {
            let part = push(point - other);
            (own, *force) = (own + part, *force - part);
        }
        forces.push(own);
    }
    forces
}

/// A k-d tree, split at medians so that its depth is logarithmic wherever the nodes lie.
struct Tree {
    bodies: Vec<(Vector, usize)>,
    /// In preorder.
    cells: Vec<Quadrant>,
}

struct Quadrant {
    bodies: std::ops::Range<usize>,
    centre: Vector,
    /// From this squared distance on, the cell acts as one body.
    far: f64,
    /// The first cell that is not inside this one.
    after: usize,
}

impl Tree {
    fn new(points: &[Vector]) -> Tree {
        let mut tree = Tree { bodies: points.iter().copied().zip(0..).collect(), cells: Vec::new() };
        tree.add_cell(0..points.len());
        tree
    }

    fn add_cell(&mut self, range: std::ops::Range<usize>) {
        let bodies = &mut self.bodies[range.clone()];
        let (at, extent) = (self.cells.len(), Vector::extent(bodies.iter().map(|body| body.0)));
        let sum = bodies.iter().fold(Vector::default(), |sum, body| sum + body.0);
        let centre = sum * (1.0 / bodies.len() as f64);
        self.cells.push(Quadrant { bodies: range.clone(), centre, far: extent.squared_length(), after: 0 });
        if bodies.len() > LEAF {
            let key = |point: Vector| if extent.x > extent.y { point.x } else { point.y };
            let half = bodies.len() / 2;
            bodies.select_nth_unstable_by(half, |a, b| key(a.0).total_cmp(&key(b.0)));
            self.add_cell(range.start..range.start + half);
            self.add_cell(range.start + half..range.end);
        }
        self.cells[at].after = self.cells.len();
    }

    fn force_at(&self, point: Vector) -> Vector {
        let (mut force, mut at) = (Vector::default(), 0);
        while let Some(cell) = self.cells.get(at) {
            at += 1;
            if (point - cell.centre).squared_length() > cell.far {
                force = force + push(point - cell.centre) * cell.bodies.len() as f64;
                at = cell.after;
            } else if cell.after == at {
                force = self.bodies[cell.bodies.clone()].iter().fold(force, |sum, body| sum + push(point - body.0));
            }
        }
        force
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_nodes_repel_with_the_inverse_of_their_distance() {
        let forces = repulsion(&[Vector { x: 0.0, y: 0.0 }, Vector { x: 3.0, y: 4.0 }]);
        assert!((forces[1] - Vector { x: 0.12, y: 0.16 }).length() < 1e-6);
        assert_eq!(forces[0], forces[1] * -1.0);
    }

    #[test]
    fn the_tree_is_near_the_exact_forces() {
        let mut random = fastrand::Rng::with_seed(1);
        let points: Vec<Vector> = (0..3 * FEW).map(|_| Vector::random(&mut random) * 30.0).collect();
        let exact = between_all_pairs(&points);
        let error: f64 = repulsion(&points).iter().zip(&exact).map(|(&near, &exact)| (near - exact).length()).sum();
        assert!(error < 0.03 * exact.iter().map(|force| force.length()).sum::<f64>());
    }
}
