//! Determinises an automaton on the fly.
//!
//! A state is a set of pairs: the state that made the push now on top of the stack, and the current
//! state. A pop joins two such sets, so runs never mix. The machine has exactly one run on each
//! word that has chains; the empty set stands for "no run".

use crate::budget::Meter;
use crate::ids::{Letter, Numbering, StateId, ids, sorted, values_of};
use crate::machine::{Machine, States};
use crate::{Automaton, Budget, Relation};

ids! {
    /// A set of pairs of states.
    SubsetId,
}

/// The state on top of the stack and the current state. The first is left out on the empty stack,
/// and for an automaton that is deterministic already.
type Pair = (Option<StateId>, StateId);

/// The deterministic, total machine of an automaton.
pub(crate) struct Subsets<'a> {
    automaton: &'a Automaton,
    sets: Numbering<SubsetId, Vec<Pair>>,
    has_choices: bool,
    /// Whether the empty set is a state.
    is_total: bool,
    meter: Meter,
}

impl<'a> Subsets<'a> {
    pub fn new(automaton: &'a Automaton, budget: Budget) -> Self {
        let (sets, has_choices) = (Numbering::default(), !automaton.is_deterministic());
        Self { automaton, sets, has_choices, is_total: true, meter: budget.meter() }
    }

    /// The same machine, which stops where the automaton has no run.
    pub fn partial(self) -> Self {
        Self { is_total: false, ..self }
    }

    fn state(&mut self, pairs: Vec<Pair>, scanned: usize) -> States<Self> {
        // Copying a pair is much cheaper than a step of a search.
        self.meter.spend((pairs.len() + scanned) / 16)?;
        let exists = self.is_total || !pairs.is_empty();
        Ok(Vec::from_iter(exists.then(|| self.sets.number(sorted(pairs)))))
    }
}

impl Machine for Subsets<'_> {
    type State = SubsetId;

    fn initial(&mut self) -> States<Self> {
        self.state(self.automaton.initial.iter().map(|&state| (None, state)).collect(), 0)
    }

    fn read(&mut self, &set: &SubsetId, relation: Relation, letter: Letter) -> States<Self> {
        let saves = self.has_choices && relation == Relation::Yields;
        let mut pairs = Vec::new();
        for &(saved, state) in &self.sets[set] {
            let saved = if saves { Some(state) } else { saved };
            pairs.extend(self.automaton.after_read(state, relation, letter).map(|to| (saved, to)));
        }
        self.state(pairs, self.sets[set].len())
    }

    fn pop(&mut self, &set: &SubsetId, &before: &SubsetId) -> States<Self> {
        let mut pairs = Vec::new();
        for &(below, saved) in &self.sets[before] {
            for state in values_of(&self.sets[set], self.has_choices.then_some(saved)) {
                pairs.extend(self.automaton.after_pop(state, saved).map(|to| (below, to)));
            }
        }
        self.state(pairs, self.sets[set].len() + self.sets[before].len())
    }

    fn is_final(&self, &set: &SubsetId) -> bool {
        self.sets[set].iter().any(|&(_, state)| self.automaton.states[state].is_final)
    }
}
