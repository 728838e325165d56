//! Sets of letters, each stored once, so that a set is an id and set algebra is a look-up.

use opl_grammar::id_set::IdSet;
use rustc_hash::FxHashMap;

use crate::ids::{Letter, Numbering, ids};

ids! {
    /// A set of letters, which may hold `#`.
    SetId,
}

impl SetId {
    pub const EMPTY: Self = Self(0);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operation {
    Meet,
    Join,
    Minus,
}

/// The sets that one construction has met.
pub(crate) struct LetterSets {
    sets: Numbering<SetId, IdSet<Letter>>,
    results: FxHashMap<(Operation, SetId, SetId), SetId>,
}

impl Default for LetterSets {
    fn default() -> Self {
        let mut sets = Self { sets: Numbering::default(), results: FxHashMap::default() };
        sets.of([]);
        sets
    }
}

impl LetterSets {
    pub fn of(&mut self, letters: impl IntoIterator<Item = Letter>) -> SetId {
        self.sets.number(letters.into_iter().collect())
    }

    pub fn contains(&self, set: SetId, letter: Letter) -> bool {
        self.sets[set].contains(letter)
    }

    pub fn letters(&self, set: SetId) -> impl Iterator<Item = Letter> {
        self.sets[set].iter()
    }

    pub fn meet(&mut self, a: SetId, b: SetId) -> SetId {
        if a == b { a } else { self.apply(Operation::Meet, a, b) }
    }

    pub fn join(&mut self, a: SetId, b: SetId) -> SetId {
        if a == SetId::EMPTY { b } else { self.apply(Operation::Join, a, b) }
    }

    pub fn minus(&mut self, a: SetId, b: SetId) -> SetId {
        match b {
            SetId::EMPTY => a,
            _ if a == b => SetId::EMPTY,
            _ => self.apply(Operation::Minus, a, b),
        }
    }

    fn apply(&mut self, operation: Operation, a: SetId, b: SetId) -> SetId {
        let sets = &mut self.sets;
        *self.results.entry((operation, a, b)).or_insert_with(|| {
            let (a, b) = (&sets[a], &sets[b]);
            let result = match operation {
                Operation::Meet => a.iter().filter(|&letter| b.contains(letter)).collect(),
                Operation::Join => a.iter().chain(b.iter()).collect(),
                Operation::Minus => a.iter().filter(|&letter| !b.contains(letter)).collect(),
            };
            sets.number(result)
        })
    }
}
