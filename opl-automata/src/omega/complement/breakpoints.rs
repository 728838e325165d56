//! The deterministic complement of a weak automaton: Miyano and Hayashi's breakpoints, with a stack.
//!
//! A weak automaton accepts if some run ends up staying in final states. The runs that have done so
//! since the last breakpoint are marked. When none is left there is a new breakpoint, and the word
//! is rejected if that happens again and again.

use super::paths::{Follower, Paths};
use crate::ids::Letter;
use crate::machine::{Machine, States};
use crate::{Automaton, Budget, Relation};

pub(super) struct Breakpoints<'a>(Follower<'a>);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Runs {
    paths: Paths,
    /// Whether there has been a breakpoint since just before the push. Older marks are then void.
    has_restarted: bool,
}

impl Runs {
    fn is_breakpoint(&self) -> bool {
        !self.paths.iter().any(|&(_, (_, is_marked))| is_marked)
    }

    fn new(paths: Paths, has_restarted: bool) -> Vec<Self> {
        let has_restarted = has_restarted || paths.iter().all(|&(_, (_, is_marked))| !is_marked);
        vec![Self { paths, has_restarted }]
    }
}

impl<'a> Breakpoints<'a> {
    pub fn new(automaton: &'a Automaton, budget: Budget) -> Self {
        Self(Follower::new(automaton, budget))
    }
}

impl Machine for Breakpoints<'_> {
    type State = Runs;

    fn initial(&mut self) -> States<Self> {
        let initial = self.0.automaton.initial.iter();
        Ok(Runs::new(initial.map(|&state| (None, (state, false))).collect(), false))
    }

    fn read(&mut self, runs: &Runs, relation: Relation, letter: Letter) -> States<Self> {
        let restarts = runs.is_breakpoint();
        let mark = |is_marked, is_final| (is_marked || restarts) && is_final;
        let paths = self.0.read(&runs.paths, relation, letter, mark)?;
        Ok(Runs::new(paths, restarts || runs.has_restarted && relation == Relation::Equal))
    }

    fn pop(&mut self, runs: &Runs, before: &Runs) -> States<Self> {
        let restarts = runs.is_breakpoint();
        let mark = |outer, inner, is_final| {
            (outer || runs.has_restarted) && (inner || restarts) && is_final
        };
        let paths = self.0.pop(&runs.paths, &before.paths, mark)?;
        Ok(Runs::new(paths, runs.has_restarted || before.has_restarted))
    }

    fn is_final(&self, runs: &Runs) -> bool {
        runs.is_breakpoint()
    }
}
