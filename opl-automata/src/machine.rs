//! An automaton that is given by its rules, so that only the states that are reached ever exist.
//!
//! Machines nest: a difference is the product of one machine and the complement of another.
//! [`explore`](crate::explore) turns any of them into an automaton or a shortest word.

use std::hash::Hash;

use crate::ids::{Letter, StateId};
use crate::{Automaton, Error, Relation};

/// The moves of an automaton over a matrix that the caller knows.
pub(crate) trait Machine {
    type State: Clone + Eq + Hash;

    fn initial(&mut self) -> States<Self>;
    /// The states after a push (for ⋖) or a shift (for ≐) of `letter`.
    fn read(&mut self, state: &Self::State, relation: Relation, letter: Letter) -> States<Self>;
    fn pop(&mut self, state: &Self::State, saved: &Self::State) -> States<Self>;
    fn is_final(&self, state: &Self::State) -> bool;
}

pub(crate) type States<M> = Result<Vec<<M as Machine>::State>, Error>;

impl Machine for &Automaton {
    type State = StateId;

    fn initial(&mut self) -> States<Self> {
        Ok(self.initial.clone())
    }

    fn read(&mut self, &state: &StateId, relation: Relation, letter: Letter) -> States<Self> {
        Ok(self.after_read(state, relation, letter).collect())
    }

    fn pop(&mut self, &state: &StateId, &saved: &StateId) -> States<Self> {
        Ok(self.after_pop(state, saved).collect())
    }

    fn is_final(&self, &state: &StateId) -> bool {
        self.states[state].is_final
    }
}

/// Runs two machines in step.
pub(crate) struct Product<A, B> {
    pub first: A,
    pub second: B,
    /// Whether a pair is final, from whether each of its states is.
    pub accepts: fn(bool, bool) -> bool,
}

impl<A, B> Product<A, B> {
    /// Accepts what both accept.
    pub fn both(first: A, second: B) -> Self {
        Self { first, second, accepts: |first, second| first && second }
    }

    /// Accepts what only the first accepts, if the second has exactly one run on each word.
    pub fn first_only(first: A, second: B) -> Self {
        Self { first, second, accepts: |first, second| first && !second }
    }
}

fn pairs<A: Clone, B: Clone>(
    first: Vec<A>,
    second: impl FnOnce() -> Result<Vec<B>, Error>,
) -> Result<Vec<(A, B)>, Error> {
    let second = if first.is_empty() { Vec::new() } else { second()? };
    Ok(first.iter().flat_map(|a| second.iter().map(|b| (a.clone(), b.clone()))).collect())
}

impl<A: Machine, B: Machine> Machine for Product<A, B> {
    type State = (A::State, B::State);

    fn initial(&mut self) -> States<Self> {
        pairs(self.first.initial()?, || self.second.initial())
    }

    fn read(&mut self, (a, b): &Self::State, relation: Relation, letter: Letter) -> States<Self> {
        pairs(self.first.read(a, relation, letter)?, || self.second.read(b, relation, letter))
    }

    fn pop(&mut self, (a, b): &Self::State, saved: &Self::State) -> States<Self> {
        pairs(self.first.pop(a, &saved.0)?, || self.second.pop(b, &saved.1))
    }

    fn is_final(&self, (a, b): &Self::State) -> bool {
        (self.accepts)(self.first.is_final(a), self.second.is_final(b))
    }
}

/// Accepts every word that has chains.
pub(crate) struct Everything;

impl Machine for Everything {
    type State = ();

    fn initial(&mut self) -> States<Self> {
        Ok(vec![()])
    }

    fn read(&mut self, (): &(), _: Relation, _: Letter) -> States<Self> {
        Ok(vec![()])
    }

    fn pop(&mut self, (): &(), (): &()) -> States<Self> {
        Ok(vec![()])
    }

    fn is_final(&self, (): &()) -> bool {
        true
    }
}
