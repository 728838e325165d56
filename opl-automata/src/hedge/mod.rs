//! A deterministic automaton that reads a word's tree from the leaves up.
//!
//! It reads each handle from the one start state: a letter at a time, and a whole subtree at a
//! time, of which it sees only a *class*. The top handle is `#`, the word's tree, and `#`. Unlike a
//! pushdown automaton it is determinised by plain subsets, and has one smallest form. Formulas and
//! the Fischer normal form are both built on it.

mod minimize;

use std::hash::Hash;

use crate::Error;
use crate::budget::Meter;
use crate::ids::{Id, IdVec, Numbering, StateId, ids};

ids! {
    /// A set of letters that the automaton does not tell apart.
    Column,
    /// What the automaton sees of a subtree.
    Class,
}

#[derive(Clone, Debug)]
pub(crate) struct Hedge {
    /// The first is the start.
    pub rows: IdVec<StateId, Row>,
}

/// One state.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub is_final: bool,
    /// The class of a subtree whose handle ends in this state.
    pub class: Class,
    pub on_letter: IdVec<Column, StateId>,
    pub on_subtree: IdVec<Class, StateId>,
}

/// A hedge automaton that is given by its rules.
pub(crate) trait Rules {
    type State: Clone + Eq + Hash;
    type Class: Eq + Hash;

    fn start(&self) -> Self::State;
    fn columns(&self) -> usize;
    fn on_letter(&self, state: &Self::State, column: Column) -> Self::State;
    fn on_subtree(&self, state: &Self::State, class: &Self::Class) -> Self::State;
    fn class(&self, state: &Self::State) -> Self::Class;
    fn is_final(&self, state: &Self::State) -> bool;

    /// The steps that one move from `state` counts for.
    fn effort(&self, _state: &Self::State) -> usize {
        1
    }
}

impl Hedge {
    pub fn start() -> StateId {
        StateId::new(0)
    }

    /// The states that `rules` can reach.
    pub fn explore<R: Rules>(rules: &R, meter: &mut Meter) -> Result<Self, Error> {
        let mut states = Numbering::<StateId, R::State>::default();
        let mut classes = Numbering::<Class, R::Class>::default();
        let mut rows = IdVec::<StateId, Row>::default();
        states.number(rules.start());
        while rows.len() < states.len() {
            while rows.len() < states.len() {
                let state = states[StateId::new(rows.len())].clone();
                meter.budget.check_states(states.len())?;
                meter.spend(rules.effort(&state).saturating_mul(rules.columns()))?;
                let columns = (0..rules.columns()).map(Column::new);
                rows.push(Row {
                    is_final: rules.is_final(&state),
                    class: classes.number(rules.class(&state)),
                    on_letter: columns
                        .map(|it| states.number(rules.on_letter(&state, it)))
                        .collect(),
                    on_subtree: IdVec::default(),
                });
            }
            for id in rows.ids() {
                let (state, known) = (states[id].clone(), rows[id].on_subtree.len());
                meter.budget.check_states(states.len())?;
                meter.spend(rules.effort(&state).saturating_mul(classes.len() - known))?;
                for class in (known..classes.len()).map(Class::new) {
                    rows[id]
                        .on_subtree
                        .push(states.number(rules.on_subtree(&state, &classes[class])));
                }
            }
        }
        Ok(Self { rows })
    }
}
