//! Sorts whose code all their callers share where size counts.
//!
//! The standard library's are compiled anew for each call, which would make a sixth of the WebAssembly module. They
//! are faster, so the hottest loops keep them.

use std::cmp::Ordering;

/// The most items that are sorted by insertion, without allocating.
const FEW: usize = 12;

pub(crate) trait Sort<T> {
    /// As `sort_by_key`.
    fn order_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);

    /// As `sort_unstable_by_key`.
    fn order_unstable_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);

    /// As `sort_unstable`.
    fn order(&mut self)
    where
        T: Ord + Copy;
}

impl<T> Sort<T> for [T] {
    fn order_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        if cfg!(target_family = "wasm") { sort(self.len(), &mut Keyed(self, key)) } else { self.sort_by_key(key) }
    }

    fn order_unstable_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        if cfg!(target_family = "wasm") { self.order_by_key(key) } else { self.sort_unstable_by_key(key) }
    }

    fn order(&mut self)
    where
        T: Ord + Copy,
    {
        if cfg!(target_family = "wasm") { self.order_by_key(|&item| item) } else { self.sort_unstable() }
    }
}

trait Sortable {
    fn compare(&mut self, a: usize, b: usize) -> Ordering;
    fn swap(&mut self, a: usize, b: usize);
}

struct Keyed<'a, T, F>(&'a mut [T], F);

impl<T, K: Ord, F: FnMut(&T) -> K> Sortable for Keyed<'_, T, F> {
    fn compare(&mut self, a: usize, b: usize) -> Ordering {
        self.1(&self.0[a]).cmp(&self.1(&self.0[b]))
    }

    fn swap(&mut self, a: usize, b: usize) {
        self.0.swap(a, b);
    }
}

#[inline(never)]
fn sort(count: usize, items: &mut dyn Sortable) {
    if count <= FEW {
        for mut at in 1..count {
            while at > 0 && items.compare(at - 1, at).is_gt() {
                items.swap(at - 1, at);
                at -= 1;
            }
        }
        return;
    }
    let mut sources: Vec<usize> = (0..count).collect();
    sources.sort_by(|&a, &b| items.compare(a, b));
    // Goes round each cycle of the permutation. A place that has its item is its own source.
    for start in 0..count {
        let mut at = start;
        loop {
            let source = std::mem::replace(&mut sources[at], at);
            if source == start {
                break;
            }
            items.swap(at, source);
            at = source;
        }
    }
}

#[test]
fn the_shared_sort_agrees_with_the_standard_one() {
    let mut random = fastrand::Rng::with_seed(1);
    for count in 0..100 {
        let mut items: Vec<(u8, usize)> = (0..count).map(|at| (random.u8(..9), at)).collect();
        let mut expected = items.clone();
        expected.sort_by_key(|item| item.0);
        sort(count, &mut Keyed(&mut items, |item: &(u8, usize)| item.0));
        assert_eq!(items, expected);
    }
}
