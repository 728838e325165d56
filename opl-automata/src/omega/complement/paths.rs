//! Follows all runs of an automaton at once, with one mark on each.

use crate::budget::Meter;
use crate::ids::{Letter, StateId, values_of};
use crate::{Automaton, Budget, Error, Relation};

/// For the runs so far: the state on top of the stack, then the current state and whether any run
/// with these two states is marked. It ascends.
pub(super) type Paths = Vec<(Option<StateId>, (StateId, bool))>;

/// How many paths cost as much as one step of a search.
const PATHS_PER_STEP: usize = 8;

pub(super) struct Follower<'a> {
    pub automaton: &'a Automaton,
    meter: Meter,
}

impl<'a> Follower<'a> {
    pub fn new(automaton: &'a Automaton, budget: Budget) -> Self {
        Self { automaton, meter: budget.meter() }
    }

    /// `mark` sees a path's mark, and whether its new state is final.
    pub fn read(
        &mut self,
        paths: &Paths,
        relation: Relation,
        letter: Letter,
        mark: impl Fn(bool, bool) -> bool,
    ) -> Result<Paths, Error> {
        let mut next = Vec::new();
        for &(saved, (state, is_marked)) in paths {
            let saved = if relation == Relation::Yields { Some(state) } else { saved };
            for to in self.automaton.after_read(state, relation, letter) {
                next.push((saved, (to, mark(is_marked, self.automaton.states[to].is_final))));
            }
        }
        self.merged(next, paths.len())
    }

    /// `mark` sees the marks before the push and since, and whether the new state is final.
    pub fn pop(
        &mut self,
        paths: &Paths,
        before: &Paths,
        mark: impl Fn(bool, bool, bool) -> bool,
    ) -> Result<Paths, Error> {
        let (mut next, mut scanned) = (Vec::new(), before.len());
        for &(below, (saved, outer)) in before {
            for (state, inner) in values_of(paths, Some(saved)) {
                scanned += 1;
                for to in self.automaton.after_pop(state, saved) {
                    next.push((
                        below,
                        (to, mark(outer, inner, self.automaton.states[to].is_final)),
                    ));
                }
            }
        }
        self.merged(next, scanned)
    }

    fn merged(&mut self, mut paths: Paths, scanned: usize) -> Result<Paths, Error> {
        self.meter.spend(1 + (paths.len() + scanned) / PATHS_PER_STEP)?;
        paths.sort_unstable_by_key(|&(saved, (state, is_marked))| (saved, state, !is_marked));
        paths.dedup_by_key(|&mut (saved, (state, _))| (saved, state));
        Ok(paths)
    }
}
