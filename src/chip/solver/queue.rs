//! The open list of a best-first search.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Nodes by their numbers, the cheapest first.
#[derive(Default)]
pub(super) struct Queue(BinaryHeap<Reverse<u64>>);

impl Queue {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// `cost` is not negative, so its bits sort as it does.
    pub fn push(&mut self, cost: f64, node: usize) {
        let bits = u64::from((cost as f32).to_bits());
        self.0.push(Reverse(bits << 32 | node as u64));
    }

    pub fn pop(&mut self) -> Option<usize> {
        self.0.pop().map(|Reverse(entry)| entry as u32 as usize)
    }

    /// Empties the queue.
    pub fn take(&mut self) -> Vec<usize> {
        self.0
            .drain()
            .map(|Reverse(entry)| entry as u32 as usize)
            .collect()
    }
}
