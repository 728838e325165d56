//! The limit on a construction's size, and the meter that enforces it.

use crate::Error;

/// How large a construction may grow before it gives up with [`Error::OverBudget`].
///
/// It limits the states of every automaton that is built on the way. It also limits the other
/// work, such as moves, summaries and letters of a witness, to 100 steps for each allowed state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    states: usize,
}

const STEPS_PER_STATE: usize = 100;
/// A small budget is meant to limit states, so it still allows this much other work.
const MIN_STEPS: usize = 100_000;
/// Ids have 32 bits.
const MAX_STEPS: usize = u32::MAX as usize / 2;

impl Budget {
    /// Allows this many states.
    pub const fn states(states: usize) -> Self {
        Self { states }
    }

    /// How many states it allows.
    pub const fn max_states(self) -> usize {
        self.states
    }

    pub(crate) fn check_states(self, count: usize) -> Result<(), Error> {
        if count > self.states { Err(self.passed()) } else { Ok(()) }
    }

    pub(crate) fn meter(self) -> Meter {
        let steps = self.states.saturating_mul(STEPS_PER_STATE).clamp(MIN_STEPS, MAX_STEPS);
        Meter { budget: self, steps_left: steps }
    }

    fn passed(self) -> Error {
        Error::OverBudget { states: self.states }
    }
}

impl Default for Budget {
    /// 100,000 states.
    fn default() -> Self {
        Self::states(100_000)
    }
}

/// Counts the work of one construction.
#[derive(Clone, Debug)]
pub(crate) struct Meter {
    pub budget: Budget,
    steps_left: usize,
}

impl Meter {
    pub fn spend(&mut self, steps: usize) -> Result<(), Error> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(self.budget.passed())?;
        Ok(())
    }
}
