//! Writes matrices and automata in the text format.

use std::collections::BTreeMap;
use std::fmt;

use super::names::spell;
use super::read::KEYWORDS;
use super::version::VERSION;
use crate::ids::{Letter, StateId};
use crate::run::move_name;
use crate::{Automaton, Matrix, Relation};

/// Names, each after a space.
pub(crate) fn list<Name: AsRef<str>>(names: impl IntoIterator<Item = Name>) -> String {
    names.into_iter().map(|name| format!(" {}", spell(name.as_ref(), KEYWORDS))).collect()
}

impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "version {VERSION};\nletters{};", list(self.letters()))?;
        let [firsts, lasts] = self.borders();
        if firsts.len() < self.letters().count() {
            writeln!(f, "# <{};", list(firsts))?;
        }
        if lasts.len() < self.letters().count() {
            writeln!(f, "{} > #;", list(lasts).trim_start())?;
        }
        let names = |letters: &[Letter]| list(letters.iter().map(|&letter| self.name(letter)));
        for (relation, sign) in
            [(Relation::Yields, '<'), (Relation::Equal, '='), (Relation::Takes, '>')]
        {
            let mut lefts_by_rights: BTreeMap<Vec<Letter>, Vec<Letter>> = BTreeMap::new();
            for left in self.alphabet() {
                let rights = self.alphabet().filter(|&it| self.get(left, it) == Some(relation));
                lefts_by_rights.entry(rights.collect()).or_default().push(left);
            }
            for (rights, lefts) in lefts_by_rights.iter().filter(|(rights, _)| !rights.is_empty()) {
                writeln!(f, "{} {sign}{};", names(lefts).trim_start(), names(rights))?;
            }
        }
        Ok(())
    }
}

/// All moves of one kind between two states.
pub(crate) struct Arrow {
    pub from: StateId,
    pub relation: Relation,
    /// The letters, or for pops the saved states.
    pub labels: Vec<String>,
    pub to: StateId,
}

impl Automaton {
    pub(crate) fn arrows(&self) -> impl Iterator<Item = Arrow> {
        self.states.entries().flat_map(|(from, state)| {
            let mut labels: BTreeMap<_, Vec<String>> = BTreeMap::new();
            for relation in [Relation::Yields, Relation::Equal] {
                for &(letter, to) in state.reads(relation) {
                    labels.entry((relation, to)).or_default().push(self.matrix.name(letter).into());
                }
            }
            for &(saved, to) in &state.pops {
                labels.entry((Relation::Takes, to)).or_default().push(self.state_name(saved));
            }
            labels.into_iter().map(move |((relation, to), labels)| Arrow {
                from,
                relation,
                labels,
                to,
            })
        })
    }

    /// The states' names, each after a space.
    pub(crate) fn state_list(&self, states: impl IntoIterator<Item = StateId>) -> String {
        list(states.into_iter().map(|state| self.state_name(state)))
    }
}

impl fmt::Display for Automaton {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}states{};", self.matrix, self.state_list(self.states.ids()))?;
        writeln!(f, "initial{};", self.state_list(self.initial.iter().copied()))?;
        let finals = self.states.ids().filter(|&state| self.states[state].is_final);
        writeln!(f, "final{};", self.state_list(finals))?;
        for Arrow { from, relation, labels, to } in self.arrows() {
            let (from, to) = (self.state_list([from]), self.state_list([to]));
            writeln!(f, "{}{from}{} ->{to};", move_name(relation), list(labels))?;
        }
        Ok(())
    }
}
