//! Builds an automaton from named states and moves.

use std::sync::Arc;

use crate::automaton::State;
use crate::ids::{Id, IdVec, Numbering, StateId};
use crate::{Automaton, Error, Matrix, Relation};

/// Collects the states and moves of an [`Automaton`]. A state exists once it is named.
///
/// ```
/// use opl_automata::Builder;
///
/// let balanced = Builder::new("a < a; a = b; b > a b;".parse()?)
///     .initial("q")
///     .accepting("q")
///     .push("q", "a", "open")
///     .push("open", "a", "open")
///     .shift("open", "b", "closed")
///     .pop("closed", "open", "open")
///     .pop("closed", "q", "q")
///     .build()?;
/// assert!(balanced.accepts(&"a a b b".parse()?));
/// assert!(!balanced.accepts(&"a a b".parse()?));
/// # Ok::<(), opl_automata::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Builder {
    matrix: Arc<Matrix>,
    names: Numbering<StateId, String>,
    states: IdVec<StateId, State>,
    initial: Vec<StateId>,
    error: Option<Error>,
}

impl Builder {
    /// An automaton over `matrix`, with no state yet.
    pub fn new(matrix: Matrix) -> Self {
        let (names, states, initial) = Default::default();
        Self { matrix: Arc::new(matrix), names, states, initial, error: None }
    }

    /// Makes `state` an initial state.
    pub fn initial(&mut self, state: &str) -> &mut Self {
        let state = self.state(state);
        self.initial.push(state);
        self
    }

    /// Makes `state` a final state.
    pub fn accepting(&mut self, state: &str) -> &mut Self {
        let state = self.state(state);
        self.states[state].is_final = true;
        self
    }

    /// Adds a push move.
    pub fn push(&mut self, from: &str, letter: &str, to: &str) -> &mut Self {
        self.read(from, Relation::Yields, letter, to)
    }

    /// Adds a shift move.
    pub fn shift(&mut self, from: &str, letter: &str, to: &str) -> &mut Self {
        self.read(from, Relation::Equal, letter, to)
    }

    /// Adds a pop move, for when the top of the stack was pushed in the state `saved`.
    pub fn pop(&mut self, from: &str, saved: &str, to: &str) -> &mut Self {
        let (from, saved, to) = (self.state(from), self.state(saved), self.state(to));
        self.states[from].pops.push((saved, to));
        self
    }

    /// The automaton.
    ///
    /// # Errors
    ///
    /// [`Error::UnknownLetter`] if a move reads a letter that the matrix does not have.
    pub fn build(&self) -> Result<Automaton, Error> {
        self.error.clone().map_or(Ok(()), Err)?;
        Ok(Automaton::new(Arc::clone(&self.matrix), self.states.clone(), self.initial.clone()))
    }

    pub(crate) fn read(
        &mut self,
        from: &str,
        relation: Relation,
        letter: &str,
        to: &str,
    ) -> &mut Self {
        let (from, to) = (self.state(from), self.state(to));
        match self.matrix.letter(letter) {
            Ok(letter) => self.states[from].reads_mut(relation).push((letter, to)),
            Err(error) => self.error = self.error.take().or(Some(error)),
        }
        self
    }

    pub(crate) fn state(&mut self, name: &str) -> StateId {
        let state = self.names.number(name.to_owned());
        if state.index() == self.states.len() {
            self.states.push(State { name: Some(name.to_owned()), ..State::default() });
        }
        state
    }
}
