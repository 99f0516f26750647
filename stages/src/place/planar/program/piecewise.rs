//! Improves a solution of a large program in near-linear time, where the simplex method would be quadratic.
//!
//! It solves patches of neighbouring variables while all others stand still, and moves clusters of tightly
//! bound variables as wholes by a smaller program of the same kind. The last two variables bound all others.

use petgraph::unionfind::UnionFind;

use super::{HARD, Program, Term};

/// The most variables of a program that is solved exactly.
const MOST_EXACT: usize = 6000;
/// The number of variables in a patch, and the most in a cluster.
const PATCH: usize = 1000;
const CLUSTER: usize = 12;

impl Program {
    pub(super) fn is_small(&self) -> bool {
        self.weights.len() <= MOST_EXACT
    }

    pub(super) fn solve_piecewise(&self, known: Option<&[i64]>) -> Vec<i64> {
        let terms = self.terms_by_variable();
        let mut values = match known {
            Some(known) => known.iter().copied().chain([0, known.iter().copied().max().unwrap_or(0)]).collect(),
            None => self.narrowest(&terms),
        };
        self.improve(&terms, &mut values);
        values
    }

    fn terms_by_variable(&self) -> Vec<Vec<u32>> {
        let mut lists = vec![Vec::new(); self.weights.len()];
        for (index, term) in (0..).zip(&self.terms) {
            [term.low, term.high].into_iter().for_each(|variable| lists[variable as usize].push(index));
        }
        lists
    }

    /// The mean of the least and the greatest of the narrowest solutions.
    fn narrowest(&self, terms: &[Vec<u32>]) -> Vec<i64> {
        let count = terms.len();
        let upwards = |variable: u32| {
            let all = terms[variable as usize].iter().map(|&index| self.terms[index as usize]);
            all.filter(move |term| term.penalty == HARD && term.low == variable)
        };
        let mut waiting = vec![0u32; count];
        (0..count as u32).flat_map(upwards).for_each(|term| waiting[term.high as usize] += 1);
        let (mut order, mut least) = (vec![count as u32 - 2], vec![0; count]);
        for done in 0..count {
            for Term { low, high, gap, .. } in upwards(order[done]) {
                least[high as usize] = least[high as usize].max(least[low as usize] + gap);
                waiting[high as usize] -= 1;
                order.extend((waiting[high as usize] == 0).then_some(high));
            }
        }
        let mut greatest = vec![least[count - 1]; count];
        for Term { low, high, gap, .. } in order.into_iter().rev().flat_map(upwards) {
            greatest[low as usize] = greatest[low as usize].min(greatest[high as usize] - gap);
        }
        least.into_iter().zip(greatest).map(|(least, greatest)| (least + greatest).div_euclid(2)).collect()
    }

    fn improve(&self, terms: &[Vec<u32>], values: &mut [i64]) {
        let free = values.len() as u32 - 2;
        self.solve_patches(terms, values, 0..free);
        self.move_clusters(values);
        self.solve_patches(terms, values, (0..free).rev());
    }

    fn slack(term: Term, values: &[i64]) -> i64 {
        values[term.high as usize] - values[term.low as usize] - term.gap
    }

    fn solve_patches(&self, terms: &[Vec<u32>], values: &mut [i64], seeds: impl Iterator<Item = u32>) {
        let free = values.len() - 2;
        let mut is_done = vec![false; free];
        // The number of each variable in the patch's program, where 0 stands for all that stand still.
        let mut locals = vec![0; values.len()];
        for seed in seeds {
            if std::mem::replace(&mut is_done[seed as usize], true) {
                continue;
            }
            let (mut patch, mut grown) = (vec![seed], 0);
            while grown < patch.len() && patch.len() < PATCH {
                for &index in &terms[patch[grown] as usize] {
                    let term = self.terms[index as usize];
                    let is_new =
                        |&end: &u32| is_done.get_mut(end as usize).is_some_and(|it| !std::mem::replace(it, true));
                    patch.extend([term.low, term.high].into_iter().filter(is_new));
                }
                grown += 1;
            }
            let mut program = Program::new(1);
            patch.iter().for_each(|&variable| locals[variable as usize] = program.add_variable());
            for &variable in &patch {
                program.pull(0, locals[variable as usize], self.weights[variable as usize]);
                for term in terms[variable as usize].iter().map(|&index| self.terms[index as usize]) {
                    let (low, high) = (locals[term.low as usize], locals[term.high as usize]);
                    if term.low == variable || low == 0 {
                        program.prefer(low, high, -Program::slack(term, values), term.penalty);
                    }
                }
            }
            let moves = program.solve();
            for &variable in &patch {
                values[variable as usize] += moves[std::mem::take(&mut locals[variable as usize]) as usize] - moves[0];
            }
        }
    }

    fn move_clusters(&self, values: &mut [i64]) {
        let free = values.len() as u32 - 2;
        let inner = self.terms.iter().filter(|term| term.low.max(term.high) < free);
        let mut pairs: Vec<_> = inner.map(|&term| (Program::slack(term, values).abs(), term.low, term.high)).collect();
        pairs.sort_unstable();
        let (mut sets, mut sizes, mut count) = (UnionFind::new(values.len()), vec![1; values.len()], values.len());
        for (slack, low, high) in pairs {
            let size = sizes[sets.find_mut(low) as usize] + sizes[sets.find_mut(high) as usize];
            if size <= CLUSTER && (slack == 0 || 4 * count > values.len()) && sets.union(low, high) {
                sizes[sets.find_mut(low) as usize] = size;
                count -= 1;
            }
        }
        if 4 * count > 3 * values.len() {
            return;
        }
        let (mut coarse, mut numbers) = (Program::new(0), vec![None; values.len()]);
        let cluster =
            |variable| *numbers[sets.find_mut(variable) as usize].get_or_insert_with(|| coarse.add_variable());
        let clusters: Vec<u32> = (0..free + 2).map(cluster).collect();
        clusters.iter().zip(&self.weights).for_each(|(&cluster, weight)| coarse.weights[cluster as usize] += weight);
        for &term in &self.terms {
            let (low, high) = (clusters[term.low as usize], clusters[term.high as usize]);
            coarse.prefer(low, high, -Program::slack(term, values), term.penalty);
        }
        coarse.drop_repeats();
        let mut moves = vec![0; count];
        if coarse.is_small() {
            moves = coarse.solve();
        } else {
            coarse.improve(&coarse.terms_by_variable(), &mut moves);
        }
        values.iter_mut().zip(clusters).for_each(|(value, cluster)| *value += moves[cluster as usize] - moves[0]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_come_close_to_the_optimum() {
        // A grid in which each variable lies beyond some of the three nearest in the column before.
        let (side, mut random) = (90u32, fastrand::Rng::with_seed(1));
        let mut program = Program::new((side * side) as usize);
        let mut pairs = Vec::new();
        for high in side + 1..side * side {
            for low in (high - side - 1..=high - side + 1).filter(|low| (low % side).abs_diff(high % side) < 2) {
                if low == high - side || random.bool() {
                    pairs.push((low as usize, high as usize, random.i64(1..100)));
                }
            }
        }
        for &(low, high, gap) in &pairs {
            program.require(low as u32, high as u32, gap);
            program.pull(low as u32, high as u32, 1);
        }
        assert!(!program.is_small());
        let length = |values: &[i64]| pairs.iter().map(|&(low, high, _)| values[high] - values[low]).sum::<i64>();
        let (exact, found) = (program.solve(), program.solve_narrowly(1, None));
        assert!(pairs.iter().all(|&(low, high, gap)| found[high] - found[low] >= gap));
        assert!(length(&found) * 100 <= length(&exact) * 103, "{} against {}", length(&found), length(&exact));
    }
}
