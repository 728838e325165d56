//! Büchi automata, with their Boolean operations and the questions that those answer.

use std::sync::Arc;

use super::Lasso;
use super::complement::complement;
use super::cycles::some_word;
use super::graph::is_weak;
use super::tagged::both;
use crate::explore::{build, build_with_states};
use crate::ids::{Id, StateId};
use crate::machine::{Machine, Product};
use crate::subsets::Subsets;
use crate::{Automaton, Budget, Error, Matrix};

/// Accepts an infinite word if some run on it is in a final state infinitely often.
///
/// Each method that takes a budget fails with [`Error::OverBudget`] past it. One that takes a second
/// automaton fails with [`Error::Conflict`] if the two matrices are not compatible.
#[derive(Clone, Debug)]
pub struct Buchi(pub(super) Automaton);

impl Buchi {
    /// Reads the final states of `automaton` as a Büchi condition.
    pub fn new(automaton: Automaton) -> Self {
        Self(automaton)
    }

    /// Its states and moves.
    pub fn automaton(&self) -> &Automaton {
        &self.0
    }

    /// Its letters and their relations.
    pub fn matrix(&self) -> &Matrix {
        self.0.matrix()
    }

    /// The same language, over the union of its matrix and `matrix`.
    pub fn over(&self, matrix: &Matrix, budget: Budget) -> Result<Self, Error> {
        self.widened(&Arc::new(self.matrix().union(matrix)?), budget).map(Self)
    }

    /// Accepts what either accepts. It is deterministic if both are.
    pub fn union(&self, other: &Self, budget: Budget) -> Result<Self, Error> {
        let [first, second] = self.aligned(other, budget)?;
        if !(first.is_deterministic() && second.is_deterministic()) {
            return build(&first.beside(&second), &first.matrix, budget).map(Self);
        }
        let matrix = &first.matrix;
        let [first, second] = [&first, &second].map(|it| Subsets::new(it, budget));
        let either = Product { first, second, accepts: |first, second| first || second };
        build(either, matrix, budget).map(Self)
    }

    /// Accepts what both accept. It is deterministic if both are.
    pub fn intersection(&self, other: &Self, budget: Budget) -> Result<Self, Error> {
        let [first, second] = self.aligned(other, budget)?;
        let machine = both(&first, &second, is_weak(&first) || is_weak(&second));
        build(machine, &first.matrix, budget).map(Self)
    }

    /// Accepts the infinite words that are compatible with the matrix and that this one rejects.
    pub fn complement(&self, budget: Budget) -> Result<Self, Error> {
        let reduced = self.reduced(budget)?.0;
        build(complement(&reduced, budget), &reduced.matrix, budget).map(Self)
    }

    /// Decides emptiness: a word that it accepts, if there is any. It is short, if not shortest.
    pub fn some_word(&self, budget: Budget) -> Result<Option<Lasso>, Error> {
        some_word(&self.0, self.matrix(), budget)
    }

    /// Decides inclusion: a word that this one accepts and `other` does not, if there is any.
    ///
    /// It builds only as much of the complement of `other` as this one's words reach.
    pub fn some_word_not_in(&self, other: &Self, budget: Budget) -> Result<Option<Lasso>, Error> {
        let other = &other.reduced(budget)?;
        let [first, second] = self.aligned(other, budget)?;
        let machine = both(&first, complement(&second, budget), is_weak(&first));
        some_word(machine, &first.matrix, budget)
    }

    /// Decides equivalence: a word that only one of the two accepts, if there is any.
    pub fn some_difference(&self, other: &Self, budget: Budget) -> Result<Option<Lasso>, Error> {
        match self.some_word_not_in(other, budget)? {
            None => other.some_word_not_in(self, budget),
            word => Ok(word),
        }
    }

    /// The same language over `matrix`, which includes this one's.
    pub(super) fn widened(&self, matrix: &Arc<Matrix>, budget: Budget) -> Result<Automaton, Error> {
        let (mut wide, origins) = self.0.widened_with_states(matrix, budget)?;
        // Whether a word could end in a state has no bearing on an infinite one.
        for (state, &origin) in origins.entries() {
            wide.states[state].is_final = self.0.states[origin].is_final;
        }
        Ok(wide)
    }

    fn aligned(&self, other: &Self, budget: Budget) -> Result<[Automaton; 2], Error> {
        let matrix = Arc::new(self.matrix().union(other.matrix())?);
        Ok([self.widened(&matrix, budget)?, other.widened(&matrix, budget)?])
    }

    /// The reachable part of `machine`, which adds a tag to the states of `source`. Each state is
    /// named after the one that it stands for.
    pub(super) fn of_tagged<Tag>(
        machine: impl Machine<State = (StateId, Tag)>,
        source: &Automaton,
        budget: Budget,
    ) -> Result<Self, Error> {
        let matrix = Arc::clone(&source.matrix);
        let (mut automaton, origins) = build_with_states(machine, &matrix, budget)?;
        for (state, origin) in origins.entries() {
            let name = format!("{}_{}", source.state_name(origin.0), state.index());
            automaton.states[state].name = Some(name);
        }
        Ok(Self(automaton))
    }
}
