//! Büchi automata that count a final state only on the empty stack.

use super::tagged::{Arrival, tagged};
use super::{Buchi, Lasso};
use crate::{Automaton, Budget, Error};

/// Accepts an infinite word if some run on it is infinitely often in a final state with nothing on
/// the stack.
///
/// The class is closed under union and intersection. It is not closed under complement or
/// concatenation, so those need [`Self::to_buchi`] first:
///
/// ```compile_fail,E0599
/// fn negate(automaton: opl_automata::omega::EmptyStackBuchi) {
///     automaton.complement(opl_automata::Budget::default());
/// }
/// ```
///
/// Its methods fail as those of [`Buchi`] do.
#[derive(Clone, Debug)]
pub struct EmptyStackBuchi(Automaton);

impl EmptyStackBuchi {
    /// Reads the final states of `automaton` as a Büchi condition on the empty stack.
    pub fn new(automaton: Automaton) -> Self {
        Self(automaton)
    }

    /// Its states and moves.
    pub fn automaton(&self) -> &Automaton {
        &self.0
    }

    /// A Büchi automaton with the same language. It is deterministic if this one is, and its final
    /// states occur only on the empty stack.
    pub fn to_buchi(&self, budget: Budget) -> Result<Buchi, Error> {
        let is_empty = |_: &_, arrival, _: &_| match arrival {
            Arrival::Start => [true],
            Arrival::Push(_) | Arrival::Shift(_) => [false],
            Arrival::Pop { saved, .. } => [saved],
        };
        let machine = tagged(&self.0, is_empty, |is_empty, is_final| is_empty && is_final);
        Buchi::of_tagged(machine, &self.0, budget)
    }

    /// Whether it accepts `word`.
    pub fn accepts(&self, word: &Lasso, budget: Budget) -> Result<bool, Error> {
        self.to_buchi(budget)?.accepts(word, budget)
    }

    /// Accepts what either accepts. It is deterministic if both are.
    pub fn union(&self, other: &Self, budget: Budget) -> Result<Self, Error> {
        Ok(Self(self.to_buchi(budget)?.union(&other.to_buchi(budget)?, budget)?.0))
    }

    /// Accepts what both accept. It is deterministic if both are.
    pub fn intersection(&self, other: &Self, budget: Budget) -> Result<Self, Error> {
        // A state of the product is final only if its second half is, and so on the empty stack.
        Ok(Self(self.to_buchi(budget)?.intersection(&other.to_buchi(budget)?, budget)?.0))
    }
}
