//! Runs a machine over a matrix: out come its reachable part, or a shortest word that it accepts.
//!
//! Reachable means by a real run. A pop is tried only with a state that can be on the stack then,
//! and only if some next letter calls for it.

use std::sync::Arc;

use crate::automaton::State;
use crate::ids::{Id, IdVec, Letter, Numbering, StateId};
use crate::machine::Machine;
use crate::summaries::{Outlook, Step, Summaries, System};
use crate::{Automaton, Budget, Error, Matrix, Relation, Word};

/// A machine and a matrix as one system. A node is a state, and the letter on top of the stack or
/// the first letter with the same row.
pub(crate) struct OverMatrix<'a, M: Machine> {
    pub machine: M,
    pub states: Numbering<StateId, M::State>,
    pub costs: IdVec<Letter, u64>,
    matrix: &'a Matrix,
    leaders: IdVec<Letter, Letter>,
    budget: Budget,
}

pub(crate) type Node = (StateId, Letter);

impl<'a, M: Machine> OverMatrix<'a, M> {
    /// Each letter costs 1.
    pub fn new(machine: M, matrix: &'a Matrix, budget: Budget) -> Self {
        let (costs, leaders) = (matrix.table(|_| 1), matrix.row_leaders());
        Self { machine, states: Numbering::default(), costs, matrix, leaders, budget }
    }

    /// A search that has settled nothing yet.
    pub fn search(self) -> Result<Summaries<Self>, Error> {
        let budget = self.budget;
        Summaries::new(self, budget)
    }

    /// A cheapest word that the machine accepts.
    pub fn cheapest_word(self) -> Result<Option<Vec<Letter>>, Error> {
        let mut search = self.search()?;
        search.next_accepting()?.map(|fact| search.word_to(fact)).transpose()
    }

    fn nodes(&mut self, states: Vec<M::State>, top: Letter) -> Result<Vec<Node>, Error> {
        let nodes = states.into_iter().map(|state| (self.states.number(state), top)).collect();
        self.budget.check_states(self.states.len())?;
        Ok(nodes)
    }
}

impl<M: Machine> System for OverMatrix<'_, M> {
    type Node = Node;

    fn costs(&self) -> IdVec<Letter, u64> {
        self.costs.clone()
    }

    fn initial(&mut self) -> Result<Vec<Node>, Error> {
        let states = self.machine.initial()?;
        self.nodes(states, Letter::END)
    }

    fn outlook(&mut self, &(state, top): &Node) -> Result<Outlook<Node>, Error> {
        let (mut steps, mut pops_on) = (Vec::new(), Vec::new());
        for letter in self.matrix.columns() {
            match self.matrix.get(top, letter) {
                Some(Relation::Takes) => pops_on.push(letter),
                Some(relation) if letter != Letter::END => {
                    let states = self.machine.read(&self.states[state], relation, letter)?;
                    let nodes = self.nodes(states, self.leaders[letter])?.into_iter();
                    steps.extend(nodes.map(|to| Step { letter, relation, reads: true, to }));
                }
                _ => {}
            }
        }
        let accepts = top == Letter::END && self.machine.is_final(&self.states[state]);
        Ok(Outlook { steps, pops_on, accepts })
    }

    fn pop(&mut self, &(state, _): &Node, &(saved, top): &Node) -> Result<Vec<Node>, Error> {
        let states = self.machine.pop(&self.states[state], &self.states[saved])?;
        self.nodes(states, top)
    }
}

/// A shortest word that `machine` accepts.
pub(crate) fn shortest_word(
    machine: impl Machine,
    matrix: &Matrix,
    budget: Budget,
) -> Result<Option<Word>, Error> {
    let letters = OverMatrix::new(machine, matrix, budget).cheapest_word()?;
    Ok(letters.map(|letters| matrix.spell(&letters)))
}

/// The reachable part of `machine`.
pub(crate) fn build(
    machine: impl Machine,
    matrix: &Arc<Matrix>,
    budget: Budget,
) -> Result<Automaton, Error> {
    Ok(build_with_states(machine, matrix, budget)?.0)
}

/// The reachable part of `machine`, and the machine's state for each of the automaton's.
pub(crate) fn build_with_states<M: Machine>(
    machine: M,
    matrix: &Arc<Matrix>,
    budget: Budget,
) -> Result<(Automaton, IdVec<StateId, M::State>), Error> {
    let mut search = OverMatrix::new(machine, matrix, budget).search()?.finish()?;
    let mut reached = Numbering::<StateId, StateId>::default();
    let mut nexts = rustc_hash::FxHashMap::default();
    for (id, fact) in search.facts.entries() {
        reached.number(search.nodes[fact.node].0);
        let (_, ahead) = nexts.entry(fact.node).or_insert((id, fact.ahead));
        *ahead = search.sets.join(*ahead, fact.ahead);
    }
    let origins: IdVec<StateId, _> =
        reached.entries().map(|(_, &state)| search.system.states[state].clone()).collect();
    let mut states = origins.map(|origin| State {
        is_final: search.system.machine.is_final(origin),
        ..State::default()
    });
    let mut state_of = |node| reached.number(search.nodes[node].0);
    for (node, (fact, ahead)) in nexts {
        for step in search.steps(fact).iter().filter(|it| search.sets.contains(ahead, it.letter)) {
            states[state_of(node)].reads_mut(step.relation).push((step.letter, state_of(step.to)));
        }
    }
    for (&(node, saved), targets) in &search.pops {
        for &to in targets.iter() {
            states[state_of(node)].pops.push((state_of(saved), state_of(to)));
        }
    }
    let initial = search.system.initial()?.into_iter().map(|(state, _)| reached.number(state));
    let automaton = Automaton::new(Arc::clone(matrix), states, initial.collect());
    debug_assert!(automaton.initial.iter().all(|state| state.index() < origins.len()));
    Ok((automaton, origins))
}
