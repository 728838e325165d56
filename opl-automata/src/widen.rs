//! Moves an automaton to a larger matrix, and keeps its language.
//!
//! A missing relation rejects words. Where the larger matrix fills it in, the states must do so.

use std::borrow::Cow;
use std::sync::Arc;

use crate::explore::build_with_states;
use crate::ids::{IdVec, Letter, StateId};
use crate::letter_sets::{LetterSets, SetId};
use crate::machine::{Machine, Product, States};
use crate::{Automaton, Budget, Error, Matrix, Relation};

/// Runs over a larger matrix, and accepts the words that have chains in the smaller one.
struct Within {
    /// For each letter on top, the next letters that the smaller matrix relates it to.
    related: IdVec<Letter, SetId>,
    sets: LetterSets,
}

impl Machine for Within {
    /// The letters related to the top one, and those also related to all popped since the last read.
    type State = (SetId, SetId);

    fn initial(&mut self) -> States<Self> {
        Ok(vec![(self.related[Letter::END], self.related[Letter::END])])
    }

    fn read(&mut self, &(_, allowed): &Self::State, _: Relation, letter: Letter) -> States<Self> {
        let next = (self.related[letter], self.related[letter]);
        Ok(Vec::from_iter(self.sets.contains(allowed, letter).then_some(next)))
    }

    fn pop(&mut self, &(_, allowed): &Self::State, &(top, _): &Self::State) -> States<Self> {
        Ok(vec![(top, self.sets.meet(allowed, top))])
    }

    fn is_final(&self, &(_, allowed): &Self::State) -> bool {
        self.sets.contains(allowed, Letter::END)
    }
}

impl Automaton {
    /// An automaton with the same language, over the union of its matrix and `matrix`.
    ///
    /// # Errors
    ///
    /// If the matrices conflict, or past the budget.
    pub fn over(&self, matrix: &Matrix, budget: Budget) -> Result<Self, Error> {
        Ok(self.widened(&Arc::new(self.matrix.union(matrix)?), budget)?.into_owned())
    }

    /// Both automata over one matrix, with their letters numbered alike.
    pub(crate) fn aligned<'a>(
        &'a self,
        other: &'a Self,
        budget: Budget,
    ) -> Result<[Cow<'a, Self>; 2], Error> {
        let matrix = if Arc::ptr_eq(&self.matrix, &other.matrix) {
            Arc::clone(&self.matrix)
        } else {
            Arc::new(self.matrix.union(&other.matrix)?)
        };
        Ok([self.widened(&matrix, budget)?, other.widened(&matrix, budget)?])
    }

    /// The same language over `matrix`, which includes this one's.
    pub(crate) fn widened(
        &self,
        matrix: &Arc<Matrix>,
        budget: Budget,
    ) -> Result<Cow<'_, Self>, Error> {
        if Arc::ptr_eq(&self.matrix, matrix) {
            return Ok(Cow::Borrowed(self));
        }
        Ok(Cow::Owned(self.widened_with_states(matrix, budget)?.0))
    }

    /// As [`Self::widened`], with the old state that each new one stands for.
    pub(crate) fn widened_with_states(
        &self,
        matrix: &Arc<Matrix>,
        budget: Budget,
    ) -> Result<(Self, IdVec<StateId, StateId>), Error> {
        let letters = self.matrix.table(|letter| match letter {
            Letter::END => Letter::END,
            _ => matrix.find(self.matrix.name(letter)).expect("the larger matrix has each letter"),
        });
        let mut states = self.states.clone();
        for state in states.iter_mut() {
            state.pushes.iter_mut().chain(&mut state.shifts).for_each(|it| it.0 = letters[it.0]);
        }
        let renumbered = Self::new(Arc::clone(matrix), states, self.initial.clone());
        let mut sets = LetterSets::default();
        let mut related = matrix.table(|_| SetId::EMPTY);
        let mut has_new_cells = false;
        for left in self.matrix.columns() {
            let is_new =
                |right| self.matrix.get(left, right) != matrix.get(letters[left], letters[right]);
            has_new_cells |= self.matrix.columns().any(is_new);
            let allowed = self.matrix.columns().filter(|&right| !is_new(right));
            related[letters[left]] = sets.of(allowed.map(|right| letters[right]));
        }
        if !has_new_cells {
            return Ok((renumbered, self.states.ids().collect()));
        }
        let machine = Product::both(&renumbered, Within { related, sets });
        let (automaton, origins) = build_with_states(machine, matrix, budget)?;
        Ok((automaton, origins.map(|origin| origin.0)))
    }
}
