//! Makes a program smaller before a solver sees it.
//!
//! Postcondition: linked variables are one, variables that no bound names are gone, and two variables have at most
//! one binding bound in each direction.

use orthopipe_schemas::Coord;

use super::{BINDING, Bound, Program};
use crate::support::Sort;

pub(super) struct Reduced {
    pub(super) program: Program,
    /// Each original variable is one of the smaller program plus an offset, or just the offset.
    origins: Vec<(Option<u32>, Coord)>,
}

impl Reduced {
    /// `None` if the links contradict each other or a bound.
    pub(super) fn new(whole: &Program) -> Option<Reduced> {
        let mut linked = Linked((0..whole.start.len() as u32).map(|variable| (variable, 0)).collect());
        for link in &whole.links {
            let Bound { low, high, least, .. } = linked.between_roots(link);
            if low != high {
                linked.0[high as usize] = (low, least);
            } else if least != 0 {
                return None;
            }
        }

        let mut bounds: Vec<Bound> = whole.bounds.iter().map(|bound| linked.between_roots(bound)).collect();
        if bounds.iter().any(|bound| bound.low == bound.high && bound.least > 0 && bound.price == BINDING) {
            return None;
        }
        bounds.retain(|bound| bound.low != bound.high);
        bounds.sort_unstable_by_key(|bound| (bound.low, bound.high, -bound.least, -bound.price));
        bounds.dedup_by(|weaker, kept| {
            let is_parallel = (weaker.low, weaker.high) == (kept.low, kept.high);
            let is_absorbed = is_parallel && (kept.price == BINDING || kept.least == weaker.least);
            if is_absorbed {
                kept.price = kept.price.saturating_add(weaker.price);
            }
            is_absorbed
        });

        // Numbering by position keeps what a solver touches together close in memory.
        let mut is_named = vec![false; whole.start.len()];
        bounds.iter().flat_map(|bound| [bound.low, bound.high]).for_each(|root| is_named[root as usize] = true);
        let mut roots: Vec<usize> = (0..is_named.len()).filter(|&root| is_named[root]).collect();
        roots.order_by_key(|&root| whole.start[root]);
        let (mut program, mut renamed) = (Program::default(), vec![None; whole.start.len()]);
        roots.into_iter().for_each(|root| renamed[root] = Some(program.add_variable(whole.start[root])));
        for bound in &mut bounds {
            (bound.low, bound.high) = (renamed[bound.low as usize]?, renamed[bound.high as usize]?);
        }
        bounds.order_by_key(|bound| bound.low.max(bound.high));
        program.bounds = bounds;
        let origins = (whole.weights.iter().zip(0..))
            .map(|(weight, variable)| {
                let (root, offset) = linked.find(variable);
                let Some(new) = renamed[root as usize] else { return (None, whole.start[root as usize] + offset) };
                program.weights[new as usize] += weight;
                (Some(new), offset)
            })
            .collect();
        Some(Reduced { program, origins })
    }

    pub(super) fn expand(&self, solution: &[Coord]) -> Vec<Coord> {
        self.origins.iter().map(|(new, offset)| new.map_or(0, |new| solution[new as usize]) + offset).collect()
    }
}

/// A union-find forest: each variable's parent, and its distance from it.
struct Linked(Vec<(u32, Coord)>);

impl Linked {
    fn find(&mut self, mut variable: u32) -> (u32, Coord) {
        let mut total = 0;
        loop {
            let (parent, offset) = self.0[variable as usize];
            if parent == variable {
                return (variable, total);
            }
            let (grandparent, further) = self.0[parent as usize];
            self.0[variable as usize] = (grandparent, offset + further);
            (variable, total) = (grandparent, total + offset + further);
        }
    }

    fn between_roots(&mut self, bound: &Bound) -> Bound {
        let ((low, low_offset), (high, high_offset)) = (self.find(bound.low), self.find(bound.high));
        Bound { low, high, least: bound.least + low_offset - high_offset, price: bound.price }
    }
}
