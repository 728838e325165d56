//! The nondeterministic operator-precedence automaton, as lists of moves.

use std::sync::Arc;

use crate::ids::{Id, IdVec, Letter, StateId, values_of};
use crate::{Matrix, Relation};

/// A nondeterministic operator-precedence automaton.
///
/// The relation between the letter on top of the stack and the next letter picks the kind of move.
/// On ⋖ it *pushes* the next letter with the current state. On ≐ it *shifts*: the next letter
/// replaces the top one. On ⋗ it *pops*, and reads the state that was pushed. It accepts a word if
/// it can end in a final state, with the word read and the stack empty.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub(crate) matrix: Arc<Matrix>,
    pub(crate) states: IdVec<StateId, State>,
    /// Ascending.
    pub(crate) initial: Vec<StateId>,
}

/// A state with the moves from it. Each list ascends, and holds no move twice.
#[derive(Clone, Debug, Default)]
pub(crate) struct State {
    /// Either every state of an automaton has a name of its own, or none has a name.
    pub name: Option<String>,
    pub is_final: bool,
    pub pushes: Vec<(Letter, StateId)>,
    pub shifts: Vec<(Letter, StateId)>,
    /// The state on the stack, and the next state.
    pub pops: Vec<(StateId, StateId)>,
}

impl State {
    /// The pushes for ⋖, and otherwise the shifts.
    pub fn reads(&self, relation: Relation) -> &[(Letter, StateId)] {
        if relation == Relation::Yields { &self.pushes } else { &self.shifts }
    }

    pub fn reads_mut(&mut self, relation: Relation) -> &mut Vec<(Letter, StateId)> {
        if relation == Relation::Yields { &mut self.pushes } else { &mut self.shifts }
    }
}

impl Automaton {
    /// Takes the states' moves in any order.
    pub(crate) fn new(
        matrix: Arc<Matrix>,
        mut states: IdVec<StateId, State>,
        mut initial: Vec<StateId>,
    ) -> Self {
        fn tidy<T: Ord>(list: &mut Vec<T>) {
            list.sort_unstable();
            list.dedup();
        }
        for state in states.iter_mut() {
            tidy(&mut state.pushes);
            tidy(&mut state.shifts);
            tidy(&mut state.pops);
        }
        tidy(&mut initial);
        Self { matrix, states, initial }
    }

    /// Its letters and their relations.
    pub fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// How many states it has.
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// How many push, shift and pop moves it has.
    pub(crate) fn move_count(&self) -> usize {
        self.states.iter().map(|it| it.pushes.len() + it.shifts.len() + it.pops.len()).sum()
    }

    /// Whether it has at most one run on each word, by having no choice of initial state or move.
    pub fn is_deterministic(&self) -> bool {
        fn has_no_choice<K: Eq>(moves: &[(K, StateId)]) -> bool {
            moves.windows(2).all(|pair| pair[0].0 != pair[1].0)
        }
        self.initial.len() <= 1
            && self.states.iter().all(|it| {
                has_no_choice(&it.pushes) && has_no_choice(&it.shifts) && has_no_choice(&it.pops)
            })
    }

    pub(crate) fn state_name(&self, state: StateId) -> String {
        self.states[state].name.clone().unwrap_or_else(|| format!("q{}", state.index()))
    }

    /// The states after a push (for ⋖) or a shift of `letter`.
    pub(crate) fn after_read(
        &self,
        state: StateId,
        relation: Relation,
        letter: Letter,
    ) -> impl Iterator<Item = StateId> + Clone {
        values_of(self.states[state].reads(relation), letter)
    }

    /// The states after a pop that finds `saved` on the stack.
    pub(crate) fn after_pop(
        &self,
        state: StateId,
        saved: StateId,
    ) -> impl Iterator<Item = StateId> + Clone {
        values_of(&self.states[state].pops, saved)
    }
}
