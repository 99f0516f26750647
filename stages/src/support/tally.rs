//! Prefix sums under updates: a Fenwick tree, for counting crossings.

/// A row of numbers, all zero at first.
pub(crate) struct Tally(Vec<i64>);

impl Tally {
    pub(crate) fn new(length: usize) -> Tally {
        Tally(vec![0; length])
    }

    pub(crate) fn add(&mut self, mut position: usize, amount: i64) {
        while let Some(sum) = self.0.get_mut(position) {
            *sum += amount;
            position |= position + 1;
        }
    }

    /// The sum of the numbers before `position`.
    pub(crate) fn before(&self, mut position: usize) -> i64 {
        let mut sum = 0;
        while position > 0 {
            sum += self.0[position - 1];
            position &= position - 1;
        }
        sum
    }
}
