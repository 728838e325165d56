//! A count of the steps that a search may still take.
//!
//! It counts steps and not time, so that a grammar gets the same messages on every machine.

use std::cell::Cell;

/// The steps that are left.
pub(crate) struct Budget(Cell<usize>);

impl Budget {
    pub fn new(steps: usize) -> Self {
        Self(Cell::new(steps))
    }

    /// Takes `steps`, or else all that is left and returns `None`.
    pub fn spend(&self, steps: usize) -> Option<()> {
        let left = self.0.get().checked_sub(steps);
        self.0.set(left.unwrap_or(0));
        left.map(drop)
    }

    pub fn left(&self) -> usize {
        self.0.get()
    }
}
