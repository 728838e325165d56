//! A queue that gives its least item first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub(super) struct Queue<T>(BinaryHeap<Reverse<T>>);

impl<T: Ord> Queue<T> {
    pub fn new() -> Self {
        Self(BinaryHeap::new())
    }

    pub fn push(&mut self, item: T) {
        self.0.push(Reverse(item));
    }

    pub fn extend(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }

    pub fn pop(&mut self) -> Option<T> {
        Some(self.0.pop()?.0)
    }
}
