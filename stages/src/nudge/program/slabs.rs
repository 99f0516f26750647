//! Improves a very large program slab by slab, since the time for an exact solution grows much faster than its size.
//!
//! Precondition: the variables are numbered in the order of their starting positions.
//! Postcondition: every binding bound holds. Each slab was optimal while all before it and all behind it were two rigid
//! blocks; the whole need not be.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use orthopipe_schemas::Coord;
use rayon::prelude::*;

use super::reduce::Reduced;
use super::{BINDING, Bound, Program, network};

/// How often a variable may be pushed, on average, before the bounds are suspected of contradicting each other.
const MOST_PUSHES: usize = 100;

/// Slabs hold `size` variables and overlap by half. `None` if no feasible positions were found to start from.
pub(super) fn solve(program: &Program, size: usize) -> Option<Vec<Coord>> {
    let mut positions = pushed_apart(program)?;
    let count = positions.len();
    let slabs: Vec<_> = (0..count).step_by(size / 2).map(|first| first..count.min(first + size)).collect();
    // Each slab of the first half is solved beside one of the second, unless the two would overlap.
    let (early, late) = slabs.split_at(if slabs.len() > 2 { slabs.len().div_ceil(2) } else { slabs.len() });
    for (at, slab) in early.iter().enumerate() {
        let pair: Vec<&Range<usize>> = [slab].into_iter().chain(late.get(at)).collect();
        let shifts: Vec<_> = pair.par_iter().map(|slab| best_shifts(program, &positions, slab, &pair)).collect();
        for (slab, shifts) in pair.into_iter().zip(shifts) {
            let shifts = shifts?;
            positions.iter_mut().enumerate().for_each(|(variable, at)| *at += shifts[local(slab, variable)]);
        }
    }
    Some(positions)
}

/// The least positions, from the starting ones upwards, that keep the binding bounds.
fn pushed_apart(program: &Program) -> Option<Vec<Coord>> {
    let mut bounds: Vec<&Bound> = program.bounds.iter().filter(|bound| bound.price == BINDING).collect();
    bounds.sort_by_key(|bound| bound.low);
    let mut positions = program.start.clone();
    let mut queue: BinaryHeap<_> = (0..positions.len() as u32).map(Reverse).collect();
    let mut is_queued = vec![true; positions.len()];
    for _ in 0..MOST_PUSHES * positions.len() {
        let Some(Reverse(low)) = queue.pop() else { return Some(positions) };
        is_queued[low as usize] = false;
        let first = bounds.partition_point(|bound| bound.low < low);
        for bound in bounds[first..].iter().take_while(|bound| bound.low == low) {
            let (high, slack) = (bound.high as usize, bound.slack(&positions));
            if slack < 0 {
                positions[high] -= slack;
                queue.extend((!std::mem::replace(&mut is_queued[high], true)).then_some(Reverse(bound.high)));
            }
        }
    }
    None
}

/// The shift that moves `variable`: that of the block before `slab`, its own, or that of the block behind.
fn local(slab: &Range<usize>, variable: usize) -> usize {
    (variable + 1).clamp(slab.start, slab.end + 1) - slab.start
}

/// The shifts for `slab`. A bound that reaches across several of the slabs in `together` gives each a share of its slack.
fn best_shifts(
    program: &Program,
    positions: &[Coord],
    slab: &Range<usize>,
    together: &[&Range<usize>],
) -> Option<Vec<Coord>> {
    let mut part = Program::new(vec![0; slab.len() + 2]);
    program.weights.iter().enumerate().for_each(|(variable, weight)| part.weights[local(slab, variable)] += weight);
    for bound in &program.bounds {
        let ends = |slab| [bound.low, bound.high].map(|variable| local(slab, variable as usize) as u32);
        let [low, high] = ends(slab);
        if low != high {
            let sharers = together.iter().map(|slab| ends(slab)).filter(|[low, high]| low != high).count() as Coord;
            part.prefer(low, high, -(bound.slack(positions) / sharers), bound.price);
        }
    }
    let reduced = Reduced::new(&part)?;
    Some(reduced.expand(&network::solve(&reduced.program)?))
}
