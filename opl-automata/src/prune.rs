//! Drops the pushes that no run can pop, and the starts that cannot end well, before a search.
//!
//! The search meets each state once for each target of a push that leads to it, which is too often
//! in a large automaton. This pass ignores letters and costs, so it can follow 64 targets at a time.
//! The language stays the same.

use std::borrow::Cow;
use std::collections::VecDeque;

use opl_grammar::id_set::IdSet;

use crate::budget::Meter;
use crate::ids::{IdVec, StateId};
use crate::{Automaton, Budget, Error};

/// How many words of a set, or look-ups in one, cost as much as one step of a search.
const WORDS_PER_STEP: usize = 32;

struct Flow<'a> {
    automaton: &'a Automaton,
    /// For each state, the states that lead to it and leave the stack as high as it was.
    sources: IdVec<StateId, IdSet<StateId>>,
    /// For each state, where a push from it and its pop can lead.
    returns: IdVec<StateId, Vec<StateId>>,
    /// For each state, its pops that are not yet known to happen.
    idle_pops: IdVec<StateId, Vec<(StateId, StateId)>>,
    pending: VecDeque<StateId>,
    is_pending: IdVec<StateId, bool>,
}

impl Automaton {
    /// The same language with fewer moves, or the automaton itself if that is too dear to find.
    pub(crate) fn pruned(&self, budget: Budget) -> Cow<'_, Self> {
        let Ok(flow) = Flow::of(self, &mut budget.meter()) else { return Cow::Borrowed(self) };
        let mut pruned = self.clone();
        let mut starts = IdSet::default();
        for end in self.states.ids().filter(|&state| self.states[state].is_final) {
            starts.union_with(&flow.sources[end]);
        }
        pruned.initial.retain(|&start| starts.contains(start));
        for state in self.states.ids().filter(|&state| flow.returns[state].is_empty()) {
            pruned.states[state].pushes.clear();
        }
        Cow::Owned(pruned)
    }
}

impl<'a> Flow<'a> {
    fn of(automaton: &'a Automaton, meter: &mut Meter) -> Result<Self, Error> {
        let states = &automaton.states;
        let words = states.len().div_ceil(64);
        meter.spend(states.len().saturating_mul(words))?;
        let mut flow = Self {
            automaton,
            sources: states.ids().map(|own| IdSet::from_iter([own])).collect(),
            returns: states.map(|_| Vec::new()),
            idle_pops: states.map(|state| state.pops.clone()),
            pending: states.ids().collect(),
            is_pending: states.map(|_| true),
        };
        while let Some(state) = flow.pending.pop_front() {
            flow.is_pending[state] = false;
            let targets = states[state].shifts.len() + flow.returns[state].len();
            let pushes = flow.idle_pops[state].iter().map(|pop| states[pop.0].pushes.len());
            meter.spend(pushes.map(|count| 1 + count / WORDS_PER_STEP).sum())?;
            meter.spend(targets * (1 + words / WORDS_PER_STEP))?;
            flow.pass_on(state);
            flow.try_pops(state);
        }
        Ok(flow)
    }

    fn pass_on(&mut self, from: StateId) {
        let sources = self.sources[from].clone();
        let shifts = self.automaton.states[from].shifts.iter().map(|shift| shift.1);
        for to in shifts.chain(self.returns[from].clone()) {
            if self.sources[to].union_with(&sources) {
                self.visit_again(to);
            }
        }
    }

    fn try_pops(&mut self, from: StateId) {
        for (saved, to) in std::mem::take(&mut self.idle_pops[from]) {
            let pushes = &self.automaton.states[saved].pushes;
            if pushes.iter().any(|push| self.sources[from].contains(push.1)) {
                self.returns[saved].push(to);
                self.visit_again(saved);
            } else {
                self.idle_pops[from].push((saved, to));
            }
        }
    }

    fn visit_again(&mut self, state: StateId) {
        if !std::mem::replace(&mut self.is_pending[state], true) {
            self.pending.push_back(state);
        }
    }
}
