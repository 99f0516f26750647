//! The priority queue of the search.

use std::collections::BinaryHeap;

use super::costs::Cost;

/// Numbers by rising priority; among equals the greatest is first, since it is the newest and so nearest to the goal.
#[derive(Default)]
pub(super) struct Queue {
    heap: BinaryHeap<u64>,
    /// The best entry pushed since the last pop. It is often the next one, and then never enters the heap.
    fresh: Option<u64>,
}

impl Queue {
    pub(super) fn clear(&mut self) {
        self.heap.clear();
        self.fresh = None;
    }

    pub(super) fn push(&mut self, priority: Cost, number: u32) {
        // The bits of a positive float sort as it does, and leave half a word for the number.
        let entry = u64::from(!(priority.max(0) as f32).to_bits()) << 32 | u64::from(number);
        if let Some(other) = self.fresh {
            self.heap.push(other.min(entry));
        }
        self.fresh = self.fresh.max(Some(entry));
    }

    pub(super) fn pop(&mut self) -> Option<u32> {
        let Some(fresh) = self.fresh.take() else { return self.heap.pop().map(|entry| entry as u32) };
        let better = self.heap.peek_mut().filter(|top| **top > fresh);
        Some(better.map_or(fresh, |mut top| std::mem::replace(&mut *top, fresh)) as u32)
    }

    /// Gives every waiting number a new priority.
    pub(super) fn reorder(&mut self, priority: impl Fn(u32) -> Cost) {
        for entry in std::mem::take(&mut self.heap).into_iter().chain(self.fresh.take()) {
            self.push(priority(entry as u32), entry as u32);
        }
    }
}
