//! The complement of a Büchi automaton, as a machine, by the cheapest construction that applies.
//!
//! | The automaton is | Construction | The complement is |
//! | --- | --- | --- |
//! | deterministic and weak | swap final and other states | deterministic and weak |
//! | deterministic | guess the last final state | weak |
//! | weak | [`breakpoints`] | deterministic |
//! | neither | [`slices`] | neither |

mod breakpoints;
mod paths;
mod slices;

use super::graph::is_weak;
use super::tagged::{Arrival, tagged};
use crate::ids::{Letter, Numbering, StateId};
use crate::machine::{Everything, Machine, Product, States};
use crate::subsets::Subsets;
use crate::{Automaton, Budget, Relation};

/// Accepts the infinite words that have chains and that `automaton` rejects.
pub(super) fn complement(automaton: &Automaton, budget: Budget) -> Complement<'_> {
    let total = Subsets::new(automaton, budget);
    match (automaton.is_deterministic(), is_weak(automaton)) {
        (true, true) => Complement::of(Product::first_only(Everything, total)),
        (true, false) => {
            let is_past_last = |total: &Subsets, arrival: Arrival<bool>, state: &_| {
                let stays = (arrival.previous() != Some(true)).then_some(false);
                stays.into_iter().chain((!total.is_final(state)).then_some(true))
            };
            Complement::of(tagged(total, is_past_last, |is_past_last, _| is_past_last))
        }
        (false, true) => Complement::of(breakpoints::Breakpoints::new(automaton, budget)),
        (false, false) => Complement::of(slices::Slices::new(automaton, budget)),
    }
}

/// Any of the four machines.
pub(super) struct Complement<'a>(Box<dyn Machine<State = StateId> + 'a>);

impl<'a> Complement<'a> {
    fn of(machine: impl Machine + 'a) -> Self {
        Self(Box::new(Numbered { machine, states: Numbering::default() }))
    }
}

impl Machine for Complement<'_> {
    type State = StateId;

    fn initial(&mut self) -> States<Self> {
        self.0.initial()
    }

    fn read(&mut self, state: &StateId, relation: Relation, letter: Letter) -> States<Self> {
        self.0.read(state, relation, letter)
    }

    fn pop(&mut self, state: &StateId, saved: &StateId) -> States<Self> {
        self.0.pop(state, saved)
    }

    fn is_final(&self, state: &StateId) -> bool {
        self.0.is_final(state)
    }
}

/// Stores each state once, so that a product copies only its number.
struct Numbered<M: Machine> {
    machine: M,
    states: Numbering<StateId, M::State>,
}

impl<M: Machine> Numbered<M> {
    fn number(&mut self, states: Vec<M::State>) -> Vec<StateId> {
        states.into_iter().map(|state| self.states.number(state)).collect()
    }
}

impl<M: Machine> Machine for Numbered<M> {
    type State = StateId;

    fn initial(&mut self) -> States<Self> {
        self.machine.initial().map(|states| self.number(states))
    }

    fn read(&mut self, &state: &StateId, relation: Relation, letter: Letter) -> States<Self> {
        self.machine.read(&self.states[state], relation, letter).map(|states| self.number(states))
    }

    fn pop(&mut self, &state: &StateId, &saved: &StateId) -> States<Self> {
        self.machine.pop(&self.states[state], &self.states[saved]).map(|states| self.number(states))
    }

    fn is_final(&self, &state: &StateId) -> bool {
        self.machine.is_final(&self.states[state])
    }
}
