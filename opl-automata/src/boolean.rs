//! The Boolean operations on automata, and the questions that they answer.
//!
//! Two automata need not share a matrix: each keeps its language over the union of the two.

use std::sync::Arc;

use crate::automaton::State;
use crate::explore::{build, shortest_word};
use crate::ids::{Id, StateId};
use crate::machine::{Everything, Product};
use crate::subsets::Subsets;
use crate::{Automaton, Budget, Error, Matrix, Word};

/// Each of these fails with [`Error::OverBudget`] past its budget. One that takes a second
/// automaton fails with [`Error::Conflict`] if the two matrices are not compatible.
impl Automaton {
    /// Accepts every word that has chains in `matrix`.
    pub fn universal(matrix: Matrix) -> Self {
        let only = StateId::new(0);
        let reads: Vec<_> = matrix.alphabet().map(|letter| (letter, only)).collect();
        let (pushes, shifts, pops) = (reads.clone(), reads, vec![(only, only)]);
        let state = State { name: None, is_final: true, pushes, shifts, pops };
        Self::new(Arc::new(matrix), [state].into_iter().collect(), vec![only])
    }

    /// A deterministic automaton with the same language.
    pub fn determinize(&self, budget: Budget) -> Result<Self, Error> {
        build(Subsets::new(self, budget).partial(), &self.matrix, budget)
    }

    /// Accepts the words that have chains in the matrix and that this automaton rejects.
    pub fn complement(&self, budget: Budget) -> Result<Self, Error> {
        build(Product::first_only(Everything, Subsets::new(self, budget)), &self.matrix, budget)
    }

    /// Accepts what either accepts.
    pub fn union(&self, other: &Self, budget: Budget) -> Result<Self, Error> {
        let [first, second] = self.aligned(other, budget)?;
        build(&first.beside(&second), &first.matrix, budget)
    }

    /// Accepts what both accept.
    pub fn intersection(&self, other: &Self, budget: Budget) -> Result<Self, Error> {
        let [first, second] = self.aligned(other, budget)?;
        build(Product::both(&*first, &*second), &first.matrix, budget)
    }

    /// Accepts what this one accepts and `other` does not.
    pub fn difference(&self, other: &Self, budget: Budget) -> Result<Self, Error> {
        let [first, second] = self.aligned(other, budget)?;
        build(Product::first_only(&*first, Subsets::new(&second, budget)), &first.matrix, budget)
    }

    /// Decides emptiness: a shortest word that it accepts, if there is any.
    pub fn shortest_word(&self, budget: Budget) -> Result<Option<Word>, Error> {
        shortest_word(&*self.pruned(budget), &self.matrix, budget)
    }

    /// Decides inclusion: a shortest word that this one accepts and `other` does not, if any.
    pub fn shortest_not_in(&self, other: &Self, budget: Budget) -> Result<Option<Word>, Error> {
        let [first, second] = self.aligned(other, budget)?;
        let machine = Product::first_only(&*first, Subsets::new(&second, budget));
        shortest_word(machine, &first.matrix, budget)
    }

    /// Decides equivalence: a shortest word that only one of the two accepts, if there is any.
    pub fn shortest_difference(&self, other: &Self, budget: Budget) -> Result<Option<Word>, Error> {
        let [first, second] = self.aligned(other, budget)?;
        let words =
            [first.shortest_not_in(&second, budget)?, second.shortest_not_in(&first, budget)?];
        Ok(words.into_iter().flatten().min_by_key(Word::len))
    }

    /// The states of both, `other`'s after this one's. The two must be aligned.
    pub(crate) fn beside(&self, other: &Self) -> Self {
        let moved = |state: StateId| StateId::new(state.index() + self.states.len());
        let reads = |moves: &[(_, StateId)]| moves.iter().map(|it| (it.0, moved(it.1))).collect();
        let own = self.states.iter().map(|state| State { name: None, ..state.clone() });
        let others = other.states.iter().map(|state| State {
            name: None,
            is_final: state.is_final,
            pushes: reads(&state.pushes),
            shifts: reads(&state.shifts),
            pops: state.pops.iter().map(|&(saved, to)| (moved(saved), moved(to))).collect(),
        });
        let initial = self.initial.iter().copied().chain(other.initial.iter().map(|&it| moved(it)));
        Self::new(Arc::clone(&self.matrix), own.chain(others).collect(), initial.collect())
    }
}
