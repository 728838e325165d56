//! Monadic second-order logic on infinite words: formula to automaton and back, and model checking.
//!
//! Formulas are those of finite words, and go through the same compiler. Position 0 holds `#`, and
//! there is no `#` at the end.

mod algebra;
mod laws;
mod sentence;

use std::sync::Arc;

use super::cycles::some_word;
use super::graph::is_weak;
use super::tagged::both;
use super::{Buchi, Lasso};
use crate::explore::build;
use crate::logic::syntax::{Node, Predicate};
use crate::{Budget, Error, Formula, Matrix};
use sentence::Sentence;

/// Each of these fails with [`Error::UnknownLetter`] if the formula names a letter that the matrix
/// does not have, and with [`Error::OverBudget`] past its budget.
impl Formula {
    /// An automaton for the infinite words that are compatible with `matrix` and satisfy the formula.
    pub fn to_buchi(&self, matrix: &Matrix, budget: Budget) -> Result<Buchi, Error> {
        let machine = Sentence::new(self.way_to_hold(matrix, budget)?, matrix);
        Buchi(build(machine, &Arc::new(matrix.clone()), budget)?).reduced(budget)
    }

    /// Decides satisfiability: an infinite word over `matrix` that satisfies the formula, if any.
    pub fn infinite_model(&self, matrix: &Matrix, budget: Budget) -> Result<Option<Lasso>, Error> {
        some_word(Sentence::new(self.way_to_hold(matrix, budget)?, matrix), matrix, budget)
    }
}

impl Buchi {
    /// Model checking: a word that it accepts and that does not satisfy `formula`, if there is any.
    ///
    /// # Errors
    ///
    /// If the formula names an unknown letter, or past the budget.
    pub fn counterexample(
        &self,
        formula: &Formula,
        budget: Budget,
    ) -> Result<Option<Lasso>, Error> {
        for way in formula.ways_to_fail(self.matrix(), budget)? {
            let machine = both(&self.0, Sentence::new(way, self.matrix()), is_weak(&self.0));
            if let Some(word) = some_word(machine, self.matrix(), budget)? {
                return Ok(Some(word));
            }
        }
        Ok(None)
    }

    /// A formula that, among the infinite words that are compatible with the matrix, holds for those
    /// that it accepts.
    ///
    /// # Errors
    ///
    /// If the formula, which grows with the moves and the square of the states, passes the budget.
    pub fn to_formula(&self, budget: Budget) -> Result<Formula, Error> {
        let later = Node::And(vec![Predicate::Less.of(&["z", "y"]), self.0.is_final_between()]);
        let accepts = Node::forall(&["z"], Node::exists(&["x", "y"], later));
        // A push that is never popped begins no chain, so only the letters show the kind of move.
        self.0.has_run_where(accepts, |it| Predicate::Related(it).of(&["x", "y"]), budget)
    }
}
