//! Many short lists in one allocation.

use std::ops::{Index, IndexMut};

/// A list for each key from zero up.
#[derive(Clone, Debug)]
pub(crate) struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Lists<T> {
        Lists { starts: vec![0], items: Vec::new() }
    }
}

impl<T: Copy> Lists<T> {
    /// Items of one key keep their order.
    pub(crate) fn new(keys: usize, entries: impl Iterator<Item = (usize, T)> + Clone) -> Lists<T> {
        let mut starts = vec![0; keys + 2];
        entries.clone().for_each(|(key, _)| starts[key + 2] += 1);
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let mut items: Vec<T> = entries.clone().map(|(_, item)| item).collect();
        for (key, item) in entries {
            items[starts[key + 1] as usize] = item;
            starts[key + 1] += 1;
        }
        starts.pop();
        Lists { starts, items }
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[T]> {
        (0..self.len()).map(|key| &self[key])
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];
    #[inline(always)]
    fn index(&self, key: usize) -> &[T] {
        &self.items[self.starts[key] as usize..self.starts[key + 1] as usize]
    }
}

impl<T> IndexMut<usize> for Lists<T> {
    fn index_mut(&mut self, key: usize) -> &mut [T] {
        &mut self.items[self.starts[key] as usize..self.starts[key + 1] as usize]
    }
}

/// The keys in an order in which each comes before its `successors`. Those on or behind a cycle are left out.
pub(crate) fn topological_order<T: Copy>(successors: &Lists<T>, key_of: impl Fn(T) -> usize) -> Vec<usize> {
    let mut waiting = vec![0u32; successors.len()];
    successors.items.iter().for_each(|&item| waiting[key_of(item)] += 1);
    let mut order: Vec<usize> = (0..successors.len()).filter(|&key| waiting[key] == 0).collect();
    let mut done = 0;
    while let Some(&key) = order.get(done) {
        for next in successors[key].iter().map(|&item| key_of(item)) {
            waiting[next] -= 1;
            order.extend((waiting[next] == 0).then_some(next));
        }
        done += 1;
    }
    order
}
