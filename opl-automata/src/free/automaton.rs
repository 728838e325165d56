//! The deterministic automaton of a free grammar.
//!
//! A state is the part of a handle that has been read, as a node of the trie of all handles, and
//! the nonterminal that follows it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::grammar::{FreeGrammar, ProfileId};
use crate::explore::build;
use crate::ids::{Letter, Numbering, ids};
use crate::machine::{Machine, States};
use crate::{Automaton, Budget, Error, Relation};

ids! {
    /// The start of a handle, up to a letter.
    PrefixId,
}

type Place = (Option<PrefixId>, Option<ProfileId>);

struct Parser<'a> {
    grammar: &'a FreeGrammar,
    prefixes: Numbering<PrefixId, (Place, Letter)>,
    ends: FxHashMap<Place, ProfileId>,
}

impl Machine for Parser<'_> {
    type State = Place;

    fn initial(&mut self) -> States<Self> {
        Ok(vec![(None, None)])
    }

    fn read(&mut self, place: &Place, relation: Relation, letter: Letter) -> States<Self> {
        let from = (place.0.filter(|_| relation == Relation::Equal), place.1);
        Ok(Vec::from_iter(self.prefixes.find(&(from, letter)).map(|to| (Some(to), None))))
    }

    fn pop(&mut self, place: &Place, saved: &Place) -> States<Self> {
        Ok(Vec::from_iter(self.ends.get(place).map(|&profile| (saved.0, Some(profile)))))
    }

    fn is_final(&self, (prefix, operand): &Place) -> bool {
        prefix.is_none() && self.grammar.axioms.contains(operand)
    }
}

impl FreeGrammar {
    /// A deterministic automaton with the same language, over the same matrix.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn to_automaton(&self, budget: Budget) -> Result<Automaton, Error> {
        let (mut prefixes, mut ends) = (Numbering::default(), FxHashMap::default());
        for (handle, &profile) in &self.rules {
            let prefix = handle.steps.iter().fold(None, |prefix, &(operand, letter)| {
                Some(prefixes.number(((prefix, operand), letter)))
            });
            ends.insert((prefix, handle.last), profile);
        }
        build(Parser { grammar: self, prefixes, ends }, &Arc::new(self.matrix.clone()), budget)
    }
}
