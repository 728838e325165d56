//! Muller automata, their conversions to and from Büchi automata, and their Boolean operations.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::graph::{components, successors};
use super::tagged::{Arrival, tagged};
use super::{Buchi, Lasso};
use crate::explore::build_with_states;
use crate::ids::{Id, IdVec, Letter, StateId, sorted};
use crate::machine::{Machine, Product, States};
use crate::{Automaton, Budget, Error, Relation};

/// Accepts an infinite word if, in some run on it, the set of the states that occur infinitely often
/// is in its table.
///
/// Its methods fail as those of [`Buchi`] do. Each set in a table that they build counts as a state.
#[derive(Clone, Debug)]
pub struct Muller {
    /// It has no final state.
    pub(super) automaton: Automaton,
    /// It ascends, as does each set.
    pub(super) table: Vec<Vec<StateId>>,
}

impl Muller {
    /// Gives `automaton` a table of sets of its states' names, in place of its final states.
    ///
    /// # Errors
    ///
    /// If it has no state with one of the names.
    pub fn new(automaton: Automaton, table: &[&[&str]]) -> Result<Self, Error> {
        let states: BTreeMap<_, _> =
            automaton.states.ids().map(|state| (automaton.state_name(state), state)).collect();
        let find = |&name: &&str| {
            let unknown = || Error::unsupported(format!("there is no state {name:?}"));
            states.get(name).copied().ok_or_else(unknown)
        };
        let table = table.iter().map(|set| set.iter().map(find).collect());
        Ok(Self::with_table(automaton, table.collect::<Result<_, _>>()?))
    }

    pub(super) fn with_table(mut automaton: Automaton, table: Vec<Vec<StateId>>) -> Self {
        automaton.states.iter_mut().for_each(|state| state.is_final = false);
        Self { automaton, table: sorted(table.into_iter().map(sorted)) }
    }

    /// Its states and moves.
    pub fn automaton(&self) -> &Automaton {
        &self.automaton
    }

    /// A Büchi automaton with the same language.
    ///
    /// It guesses a set of the table and a time from which the run stays in it, and then awaits the
    /// set's states in turn. So its size is polynomial.
    pub fn to_buchi(&self, budget: Budget) -> Result<Buchi, Error> {
        let mut sets_from = self.automaton.states.map(|_| Vec::new());
        for (index, set) in self.table.iter().enumerate() {
            set.first().into_iter().for_each(|&first| sets_from[first].push(index));
        }
        // The tag is the set that was guessed, and how many of its states are still to come.
        let next = |_: &_, arrival: Arrival<Option<(usize, usize)>>, &state: &StateId| {
            let Some((index, missing)) = arrival.previous().flatten() else {
                let guesses = sets_from[state].iter().map(|&index| Some((index, 0)));
                return guesses.chain([None]).collect();
            };
            let set = &self.table[index];
            let missing = if missing == 0 { set.len() } else { missing };
            let missing = missing - usize::from(set[missing - 1] == state);
            Vec::from_iter(set.binary_search(&state).map(|_| Some((index, missing))))
        };
        let machine = tagged(&self.automaton, next, |tag, _| matches!(tag, Some((_, 0))));
        Buchi::of_tagged(machine, &self.automaton, budget)
    }

    /// Whether it accepts `word`.
    pub fn accepts(&self, word: &Lasso, budget: Budget) -> Result<bool, Error> {
        self.to_buchi(budget)?.accepts(word, budget)
    }

    /// Accepts what either accepts. It is deterministic if both are.
    pub fn union(&self, other: &Self, budget: Budget) -> Result<Self, Error> {
        self.combined(other, |first, second| first || second, budget)
    }

    /// Accepts what both accept. It is deterministic if both are.
    pub fn intersection(&self, other: &Self, budget: Budget) -> Result<Self, Error> {
        self.combined(other, |first, second| first && second, budget)
    }

    /// Accepts the infinite words that are compatible with the matrix and that this one rejects.
    /// It is deterministic if this one is.
    pub fn complement(&self, budget: Budget) -> Result<Self, Error> {
        if self.automaton.is_deterministic() {
            return self.combined(self, |first, _| !first, budget);
        }
        self.to_buchi(budget)?.complement(budget)?.reduced(budget)?.to_muller(budget)
    }

    fn combined(
        &self,
        other: &Self,
        accepts: fn(bool, bool) -> bool,
        budget: Budget,
    ) -> Result<Self, Error> {
        let matrix = self.automaton.matrix.union(&other.automaton.matrix)?.into();
        let (first, first_origins) = self.automaton.widened_with_states(&matrix, budget)?;
        let (second, second_origins) = other.automaton.widened_with_states(&matrix, budget)?;
        let machine = Product::both(Total(&first), Total(&second));
        let (product, pairs) = build_with_states(machine, &matrix, budget)?;
        let firsts = pairs.map(|pair| pair.0.map(|state| first_origins[state]));
        let seconds = pairs.map(|pair| pair.1.map(|state| second_origins[state]));
        let is_accepting =
            |set: &[StateId]| accepts(self.has(set, &firsts), other.has(set, &seconds));
        let table = loops(&product, is_accepting, budget)?;
        Ok(Self::with_table(product, table))
    }

    /// Whether the table has the states that those of `set` stand for.
    fn has(&self, set: &[StateId], origins: &IdVec<StateId, Option<StateId>>) -> bool {
        let set: Option<Vec<_>> = set.iter().map(|&state| origins[state]).collect();
        set.is_some_and(|set| self.table.binary_search(&sorted(set)).is_ok())
    }
}

impl Buchi {
    /// A Muller automaton with the same states, moves and language. Its table can be exponential.
    pub fn to_muller(&self, budget: Budget) -> Result<Muller, Error> {
        let has_final = |set: &[StateId]| set.iter().any(|&state| self.0.states[state].is_final);
        Ok(Muller::with_table(self.0.clone(), loops(&self.0, has_final, budget)?))
    }
}

/// Goes on in the state `None` where the automaton has no move.
struct Total<'a>(&'a Automaton);

fn or_none(states: impl Iterator<Item = StateId>) -> Vec<Option<StateId>> {
    let states: Vec<_> = states.map(Some).collect();
    if states.is_empty() { vec![None] } else { states }
}

impl Machine for Total<'_> {
    type State = Option<StateId>;

    fn initial(&mut self) -> States<Self> {
        Ok(or_none(self.0.initial.iter().copied()))
    }

    fn read(&mut self, state: &Self::State, relation: Relation, letter: Letter) -> States<Self> {
        Ok(or_none(state.iter().flat_map(|&state| self.0.after_read(state, relation, letter))))
    }

    fn pop(&mut self, state: &Self::State, saved: &Self::State) -> States<Self> {
        Ok(or_none(state.zip(*saved).into_iter().flat_map(|it| self.0.after_pop(it.0, it.1))))
    }

    fn is_final(&self, _: &Self::State) -> bool {
        false
    }
}

/// The wanted ones among the strongly connected sets of states. Only such a set can be that of the
/// states that a run is in infinitely often.
fn loops(
    automaton: &Automaton,
    is_wanted: impl Fn(&[StateId]) -> bool,
    budget: Budget,
) -> Result<Vec<Vec<StateId>>, Error> {
    let (successors, mut meter) = (successors(automaton), budget.meter());
    let mut found = BTreeSet::new();
    // Each is a set whose components are loops, once the state at the index is left out.
    let mut pending = vec![(successors.ids().collect::<Rc<[_]>>(), usize::MAX)];
    while let Some((whole, left_out)) = pending.pop() {
        let kept = whole.iter().enumerate().filter(|it| it.0 != left_out);
        let set: Vec<StateId> = kept.map(|it| *it.1).collect();
        meter.spend(set.iter().map(|&state| 1 + successors[state].len() / 4).sum())?;
        let inside = |to| set.binary_search(to).ok().map(StateId::new);
        let edges: IdVec<StateId, Vec<_>> =
            set.iter().map(|&from| successors[from].iter().filter_map(inside).collect()).collect();
        let leaders = components(&edges);
        let mut members = BTreeMap::<_, Vec<_>>::new();
        for (index, &leader) in leaders.entries() {
            if edges[index].iter().any(|&to| leaders[to] == leader) {
                members.entry(leader).or_default().push(set[index.index()]);
            }
        }
        for component in members.into_values().map(Rc::<[_]>::from) {
            if found.insert(component.clone()) {
                pending.extend((0..component.len()).map(|index| (component.clone(), index)));
            }
        }
        budget.check_states(found.len())?;
    }
    Ok(found.iter().filter(|set| is_wanted(set)).map(|set| set.to_vec()).collect())
}
