//! Comes near the optimum of a very large program in near-linear time, where the simplex method is quadratic.
//!
//! It solves patches of neighbouring variables while all others stand still, and moves clusters of tightly
//! bound variables as wholes by a smaller program of the same kind. Postcondition: every binding bound holds.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use orthopipe_schemas::Coord;
use petgraph::unionfind::UnionFind;

use super::{BINDING, Bound, Program, Solver};
use crate::support::{Lists, Sort, topological_order};

/// The number of variables in a patch, and the most in a cluster.
const PATCH: usize = 1000;
const CLUSTER: usize = 12;
/// A variable with more bounds, such as the border of a drawing, is nobody's neighbour and moves only by itself.
const HUB: usize = 64;
/// How often a variable may be pushed, on average, before the bounds are suspected of contradicting each other.
const MOST_PUSHES: usize = 100;

/// `None` if no feasible positions were found to start from.
pub(super) fn solve(program: &Program) -> Option<Vec<Coord>> {
    let (up, down) = (pushed_apart(program, 1)?, pushed_apart(program, -1)?);
    let mut positions: Vec<Coord> = up.into_iter().zip(down).map(|(up, down)| (up + down).div_euclid(2)).collect();
    let ends = program.bounds.iter().flat_map(|bound| [(bound.low as usize, bound), (bound.high as usize, bound)]);
    let pieces = Pieces { program, bounds: Lists::new(positions.len(), ends) };
    let count = positions.len();
    pieces.solve_patches(&mut positions, 0..count)?;
    pieces.move_clusters(&mut positions)?;
    pieces.solve_patches(&mut positions, (0..count).rev())?;
    Some(positions)
}

/// The nearest positions, from the starting ones in the direction of `sign`, that keep the binding bounds.
fn pushed_apart(program: &Program, sign: Coord) -> Option<Vec<Coord>> {
    let (mut positions, count) = (program.start.clone(), program.start.len());
    let binding = program.bounds.iter().filter(|bound| bound.price == BINDING);
    let pushes = binding.map(|bound| match sign {
        1 => (bound.low as usize, (bound.high as usize, bound)),
        _ => (bound.high as usize, (bound.low as usize, bound)),
    });
    let pushes = Lists::new(count, pushes);
    let mut turns: Vec<Coord> = (0..count as Coord).map(|variable| count as Coord + sign * variable).collect();
    topological_order(&pushes, |(pushed, _)| pushed)
        .into_iter()
        .zip(-(count as Coord)..)
        .for_each(|(at, turn)| turns[at] = turn);
    let mut queue: BinaryHeap<_> = (0..count).map(|variable| Reverse((turns[variable], variable))).collect();
    let mut is_queued = vec![true; count];
    for _ in 0..MOST_PUSHES * count {
        let Some(Reverse((_, pusher))) = queue.pop() else { return Some(positions) };
        is_queued[pusher] = false;
        for &(pushed, bound) in &pushes[pusher] {
            let slack = bound.slack(&positions);
            if slack < 0 {
                positions[pushed] -= sign * slack;
                let was_queued = std::mem::replace(&mut is_queued[pushed], true);
                queue.extend((!was_queued).then_some(Reverse((turns[pushed], pushed))));
            }
        }
    }
    None
}

struct Pieces<'a> {
    program: &'a Program,
    /// The bounds at each variable.
    bounds: Lists<&'a Bound>,
}

impl Pieces<'_> {
    fn is_hub(&self, variable: u32) -> bool {
        self.bounds[variable as usize].len() > HUB
    }

    fn solve_patches(&self, positions: &mut [Coord], seeds: impl Iterator<Item = usize>) -> Option<()> {
        let mut is_done: Vec<bool> = (0..positions.len() as u32).map(|variable| self.is_hub(variable)).collect();
        // The number of each variable in the patch's program, where 0 stands for all that stand still.
        let mut locals = vec![0; positions.len()];
        for seed in seeds {
            if std::mem::replace(&mut is_done[seed], true) {
                continue;
            }
            let (mut patch, mut grown) = (vec![seed], 0);
            while grown < patch.len() && patch.len() < PATCH {
                let ends = self.bounds[patch[grown]].iter().flat_map(|bound| [bound.low as usize, bound.high as usize]);
                patch.extend(ends.filter(|&end| !std::mem::replace(&mut is_done[end], true)));
                grown += 1;
            }
            let mut local = Program::new(vec![0]);
            patch.iter().for_each(|&variable| locals[variable] = local.add_variable(0));
            for &variable in &patch {
                local.pull(0, locals[variable], self.program.weights[variable]);
                for bound in &self.bounds[variable] {
                    let (low, high) = (locals[bound.low as usize], locals[bound.high as usize]);
                    if bound.low as usize == variable || low == 0 {
                        local.prefer(low, high, -bound.slack(positions), bound.price);
                    }
                }
            }
            let moves = local.optimum()?;
            patch
                .into_iter()
                .for_each(|variable| positions[variable] += moves[std::mem::take(&mut locals[variable]) as usize]);
        }
        Some(())
    }

    fn move_clusters(&self, positions: &mut [Coord]) -> Option<()> {
        let (Program { bounds, weights, .. }, all) = (self.program, positions.len());
        let inner = bounds.iter().filter(|bound| !self.is_hub(bound.low) && !self.is_hub(bound.high));
        let mut pairs: Vec<_> = inner.map(|bound| (bound.slack(positions).abs(), bound.low, bound.high)).collect();
        pairs.order();
        let (mut sets, mut sizes, mut count) = (UnionFind::new(all), vec![1; all], all);
        for (slack, low, high) in pairs {
            let size = sizes[sets.find_mut(low) as usize] + sizes[sets.find_mut(high) as usize];
            if size <= CLUSTER && (slack == 0 || 4 * count > all) && sets.union(low, high) {
                sizes[sets.find_mut(low) as usize] = size;
                count -= 1;
            }
        }
        if 4 * count > 3 * all {
            return Some(());
        }
        let (mut coarse, mut numbers) = (Program::default(), vec![None; all]);
        let cluster =
            |variable| *numbers[sets.find_mut(variable) as usize].get_or_insert_with(|| coarse.add_variable(0));
        let clusters: Vec<u32> = (0..all as u32).map(cluster).collect();
        clusters.iter().zip(weights).for_each(|(&cluster, weight)| coarse.weights[cluster as usize] += weight);
        for bound in bounds {
            coarse.prefer(
                clusters[bound.low as usize],
                clusters[bound.high as usize],
                -bound.slack(positions),
                bound.price,
            );
        }
        let moves = coarse.polish(Solver::NetworkSimplex)?;
        positions.iter_mut().zip(clusters).for_each(|(at, cluster)| *at += moves[cluster as usize] - moves[0]);
        Some(())
    }
}
