//! A language of finite words, followed by one of infinite words.

use std::sync::Arc;

use super::Buchi;
use crate::sequence::sequence_with_states;
use crate::{Automaton, Budget, Error, Relation};

impl Automaton {
    /// Accepts a word of this one followed by an infinite word of `rest`. As for
    /// [`Self::concatenation`], the result's matrix is total, with ⋗ in each cell that was empty.
    ///
    /// # Errors
    ///
    /// If the matrices conflict, or past the budget.
    pub fn followed_by(&self, rest: &Buchi, budget: Budget) -> Result<Buchi, Error> {
        let matrix = Arc::new(self.matrix.union(rest.matrix())?.completed(Relation::Takes));
        let (first, rest) = (self.widened(&matrix, budget)?, rest.widened(&matrix, budget)?);
        // With no final state, the second factor never ends.
        let mut endless = rest.clone();
        endless.states.iter_mut().for_each(|state| state.is_final = false);
        let (mut whole, origins) = sequence_with_states(&[&first, &endless], false, budget)?;
        for (state, &origin) in origins.entries() {
            whole.states[state].is_final =
                matches!(origin, Some((1, own)) if rest.states[own].is_final);
        }
        Ok(Buchi(whole))
    }
}
