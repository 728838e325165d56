//! Makes a Büchi automaton smaller: drops states that lead to no cycle through a final state, and
//! merges those that act alike.

use super::Buchi;
use super::graph::{components, reversed, successors};
use crate::ids::{Id, StateId};
use crate::{Budget, Error};

impl Buchi {
    /// An automaton with the same language and no more states. It is deterministic if this one is.
    pub fn reduced(&self, budget: Budget) -> Result<Self, Error> {
        let successors = successors(&self.0);
        let (leaders, predecessors) = (components(&successors), reversed(&successors));
        let recurs = |&state: &StateId| {
            self.0.states[state].is_final
                && successors[state].iter().any(|&to| leaders[to] == leaders[state])
        };
        let mut pending: Vec<_> = successors.ids().filter(recurs).collect();
        let mut is_useful = successors.map(|_| false);
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut is_useful[state], true) {
                pending.extend(&predecessors[state]);
            }
        }
        let kept: Vec<_> = successors.ids().filter(|&state| is_useful[state]).collect();
        let trimmed =
            self.0.renumbered(kept.len(), |it| kept.binary_search(&it).ok().map(StateId::new));
        trimmed.merged(budget).map(Self)
    }
}
