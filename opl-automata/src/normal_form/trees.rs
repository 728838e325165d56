//! The hedge automaton of the trees that an automaton accepts.
//!
//! A subtree's class is all that it can do to the automaton: from which states, under which top
//! letters, to which states, and before which next letters. Reading `#` after a subtree accepts it.

use crate::explore::{Node, OverMatrix};
use crate::hedge::{Column, Rules};
use crate::ids::{Id, IdVec, Letter, StateId, sorted, values_of};
use crate::{Automaton, Budget, Error, Relation};

pub(super) struct Trees<'a> {
    automaton: &'a Automaton,
    leaders: IdVec<Letter, Letter>,
    /// Where a subtree can begin.
    beginnings: Vec<Node>,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Effect {
    /// Where the subtree begins, and the state after it. Ascending.
    runs: Vec<(Node, StateId)>,
    /// The letters before which it ends.
    ahead: Vec<Letter>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Prefix {
    Empty,
    Operand(Effect),
    Handle {
        /// Where it begins, the state that pushed it, and the current state.
        runs: Vec<(Node, StateId, StateId)>,
        top: Letter,
        /// If it ends with a subtree, the letters before which that ends.
        ahead: Option<Vec<Letter>>,
    },
    Accepted,
    Dead,
}

fn handle(runs: Vec<(Node, StateId, StateId)>, top: Letter, ahead: Option<Vec<Letter>>) -> Prefix {
    if runs.is_empty() { Prefix::Dead } else { Prefix::Handle { runs: sorted(runs), top, ahead } }
}

impl<'a> Trees<'a> {
    pub fn new(automaton: &'a Automaton, budget: Budget) -> Result<Self, Error> {
        let search = OverMatrix::new(automaton, &automaton.matrix, budget).search()?.finish()?;
        let entered = search
            .facts
            .iter()
            .filter(|it| !matches!(it.origin, crate::summaries::Origin::Return(..)));
        let nodes = entered.map(|fact| search.nodes[fact.node]);
        let beginnings = sorted(nodes.map(|(state, top)| (search.system.states[state], top)));
        Ok(Self { automaton, leaders: automaton.matrix.row_leaders(), beginnings })
    }

    /// Pushes `letter` after each of `runs`.
    fn begin(&self, runs: impl Iterator<Item = (Node, StateId)>, letter: Letter) -> Prefix {
        let Self { automaton, .. } = self;
        if letter == Letter::END {
            let accepts = |((from, top), to): (Node, StateId)| {
                top == Letter::END
                    && automaton.initial.contains(&from)
                    && automaton.states[to].is_final
            };
            return if { runs }.any(accepts) { Prefix::Accepted } else { Prefix::Dead };
        }
        let runs = runs
            .filter(|((_, top), _)| automaton.matrix.get(*top, letter) == Some(Relation::Yields));
        let pushed = runs.flat_map(|(from, saved)| {
            automaton.after_read(saved, Relation::Yields, letter).map(move |to| (from, saved, to))
        });
        handle(pushed.collect(), self.leaders[letter], None)
    }
}

impl Rules for Trees<'_> {
    type State = Prefix;
    type Class = Effect;

    fn start(&self) -> Prefix {
        Prefix::Empty
    }

    fn columns(&self) -> usize {
        self.leaders.len()
    }

    fn on_letter(&self, prefix: &Prefix, column: Column) -> Prefix {
        let (letter, automaton) = (Letter::new(column.index()), self.automaton);
        match prefix {
            Prefix::Empty => self.begin(self.beginnings.iter().map(|&node| (node, node.0)), letter),
            Prefix::Operand(effect) if effect.ahead.contains(&letter) => {
                self.begin(effect.runs.iter().copied(), letter)
            }
            Prefix::Handle { runs, top, ahead }
                if automaton.matrix.get(*top, letter) == Some(Relation::Equal)
                    && ahead.as_ref().is_none_or(|ahead| ahead.contains(&letter)) =>
            {
                let shifted = runs.iter().flat_map(|&(from, saved, state)| {
                    automaton
                        .after_read(state, Relation::Equal, letter)
                        .map(move |to| (from, saved, to))
                });
                handle(shifted.collect(), self.leaders[letter], None)
            }
            _ => Prefix::Dead,
        }
    }

    fn on_subtree(&self, prefix: &Prefix, effect: &Effect) -> Prefix {
        match prefix {
            Prefix::Empty if !effect.runs.is_empty() => Prefix::Operand(effect.clone()),
            Prefix::Handle { runs, top, ahead: None } => {
                let extended = runs.iter().flat_map(|&(from, saved, state)| {
                    values_of(&effect.runs, (state, *top)).map(move |to| (from, saved, to))
                });
                handle(extended.collect(), *top, Some(effect.ahead.clone()))
            }
            _ => Prefix::Dead,
        }
    }

    fn class(&self, prefix: &Prefix) -> Effect {
        let (Prefix::Handle { runs, top, ahead }, matrix) = (prefix, &self.automaton.matrix) else {
            return Effect::default();
        };
        let popped = runs.iter().flat_map(|&(from, saved, state)| {
            self.automaton.after_pop(state, saved).map(move |to| (from, to))
        });
        let ends = matrix.columns().filter(|&next| {
            matrix.get(*top, next) == Some(Relation::Takes)
                && ahead.as_ref().is_none_or(|ahead| ahead.contains(&next))
        });
        Effect { runs: sorted(popped), ahead: ends.collect() }
    }

    fn is_final(&self, prefix: &Prefix) -> bool {
        *prefix == Prefix::Accepted
    }

    fn effort(&self, prefix: &Prefix) -> usize {
        match prefix {
            Prefix::Handle { runs, .. } => 1 + runs.len() / 4,
            _ => 1,
        }
    }
}
