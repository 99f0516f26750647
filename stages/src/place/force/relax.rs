//! Lays out the coarsest level, then hands the positions down level by level and relaxes them.
//!
//! Precondition: the graph is connected. Forces are those of Fruchterman and Reingold for an ideal distance of
//! one: neighbours attract with the square of their distance, and all nodes repel with its inverse.

use super::coarsen::Level;
use super::repulsion::repulsion;
use super::vector::Vector;
use crate::Effort;
use crate::support::checkpoint;

/// Levels above this size start so near their rest that a third of the steps will do.
const LARGE: usize = 1000;

pub(super) fn lay_out(finest: &Level, seed: u64, effort: Effort) -> Vec<Vector> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut coarser: Vec<(Level, Vec<usize>)> = Vec::new();
    loop {
        let level = coarser.last().map_or(finest, |(level, _)| level);
        if level.neighbours.len() <= 1 {
            break;
        }
        coarser.push(level.contracted(&mut random));
    }

    let steps = match effort {
        Effort::Fast => 45,
        Effort::Normal => 90,
        Effort::Best => 450,
    };
    let mut points = vec![Vector::default()];
    while let Some((coarse, parents)) = coarser.pop() {
        let level = coarser.last().map_or(finest, |(level, _)| level);
        let growth = (parents.len() as f64 / points.len() as f64).sqrt();
        let scatter = coarse.mean_length(&points) * growth / 4.0;
        points = parents.iter().map(|&at| points[at] * growth + Vector::random(&mut random) * scatter).collect();
        relax(level, &mut points, if parents.len() > LARGE { steps / 3 } else { steps });
    }
    points
}

/// Moves the nodes along their forces, by at most a temperature that falls to nothing.
fn relax(level: &Level, points: &mut [Vector], steps: u32) {
    let hottest = level.mean_length(points).max(1.0);
    for step in 0..steps {
        checkpoint();
        let left = f64::from(steps - step) / f64::from(steps);
        let temperature = hottest * left * left;
        for (node, mut force) in repulsion(points).into_iter().enumerate() {
            for &other in &level.neighbours[node] {
                let towards = points[other] - points[node];
                force = force + towards * towards.length();
            }
            points[node] = points[node] + force * (temperature / force.length().max(temperature));
        }
    }
}
