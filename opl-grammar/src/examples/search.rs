//! Finds a shortest text that completes one run of the forking parser, or two runs at once.
//!
//! It is an A* search. Whether two runs share a completion is undecidable, so it gives up in time.

use std::collections::{HashMap, HashSet};

use super::machine::{MOVE_COST, Machine, Run};
use super::queue::Queue;
use super::shortest::Shortest;
use super::text::Text;
use crate::budget::Budget;
use crate::ids::{RuleId, StateId};
use crate::limits::MAX_EXAMPLE_TOKENS;
use crate::model::Grammar;
use crate::relations::Prepared;

/// How many steps a search may take beyond those of its shortest conceivable completion.
const MAX_DETOURS: usize = 24;

pub(super) struct Search<'a> {
    pub grammar: &'a Grammar,
    pub prepared: &'a Prepared,
    pub budget: &'a Budget,
    pub machine: Machine<'a>,
    pub shortest: Shortest<'a>,
    growths: HashMap<RuleId, HashMap<RuleId, usize>>,
    distances: HashMap<Vec<StateId>, Option<usize>>,
}

/// Every way to take one item from each of `choices`.
pub(super) fn combinations(choices: Vec<Vec<Run>>) -> Vec<Vec<Run>> {
    choices.into_iter().fold(vec![Vec::new()], |chosen, runs| {
        let with_each = |before: Vec<Run>| {
            runs.iter().map(move |run| [&before[..], std::slice::from_ref(run)].concat())
        };
        chosen.into_iter().flat_map(with_each).collect()
    })
}

impl<'a> Search<'a> {
    pub fn new(grammar: &'a Grammar, prepared: &'a Prepared, budget: &'a Budget) -> Option<Self> {
        Some(Self {
            grammar,
            prepared,
            budget,
            machine: Machine::new(prepared, budget),
            shortest: Shortest::new(grammar, prepared, budget)?,
            growths: HashMap::new(),
            distances: HashMap::new(),
        })
    }

    /// One of `starts`, with all its runs taken to the end of one input.
    pub fn complete(&mut self, starts: Vec<Vec<Run>>) -> Option<Vec<Run>> {
        let mut steps_left = None;
        let (mut queue, mut seen) = (Queue::new(), HashSet::new());
        let mut waiting = Vec::new();
        let mut offers: Vec<_> = starts.into_iter().map(|runs| (0, 0, runs)).collect();
        loop {
            for (length, weight, runs) in offers.drain(..) {
                self.budget.spend(2 * MOVE_COST)?;
                let distances: Option<Vec<_>> = runs.iter().map(|run| self.distance(run)).collect();
                let stacks: Vec<_> = runs.iter().map(|run| run.stack.clone()).collect();
                if let Some(distance) = distances.and_then(|all| all.into_iter().max())
                    && length + distance <= MAX_EXAMPLE_TOKENS
                    && seen.insert(stacks)
                {
                    queue.push((length + distance, distance, weight, waiting.len()));
                    waiting.push(runs);
                }
            }
            let (total, distance, weight, index) = queue.pop()?;
            let runs: Vec<Run> = std::mem::take(&mut waiting[index]);
            if runs[0].is_complete() {
                return Some(runs);
            }
            steps_left = Some(steps_left.unwrap_or(total + MAX_DETOURS).checked_sub(1)?);
            for &token in self.machine.choices(&runs[0])?.keys() {
                let fed =
                    runs.iter().map(|run| self.machine.feed(run.clone(), token, &mut |_, _, _| {}));
                let (length, weight) =
                    (total - distance + 1, weight + Text::of(self.grammar, token).weight);
                let combined = combinations(fed.collect::<Option<_>>()?);
                offers.extend(combined.into_iter().map(|runs| (length, weight, runs)));
            }
        }
    }

    /// How many more tokens `run` needs if attributes forbid nothing, or `None` if none will do.
    fn distance(&mut self, run: &Run) -> Option<usize> {
        if let Some(&distance) = self.distances.get(&run.stack) {
            return distance;
        }
        let (prepared, shortest) = (self.prepared, &self.shortest);
        // What the handle above can become, each with the tokens that it takes.
        let mut above: Option<Vec<(RuleId, usize)>> = None;
        for &state in run.stack.iter().rev() {
            let mut own = Vec::new();
            for &top in &self.machine.states.values[state] {
                self.budget.spend(MOVE_COST * above.as_ref().map_or(1, Vec::len))?;
                let mut lengths = Vec::from_iter(shortest.rest(top).filter(|_| above.is_none()));
                for &(inner, length) in above.iter().flatten() {
                    let growth =
                        self.growths.entry(inner).or_insert_with(|| shortest.growth(inner));
                    lengths.extend(prepared.form.next_operands(top).filter_map(
                        |(operand, rule)| {
                            Some(length + growth.get(&rule)? + shortest.rest(operand)?)
                        },
                    ));
                }
                let rule = prepared.rules[prepared.form_of(top)];
                own.extend(lengths.into_iter().min().map(|length| (rule, length)));
            }
            above = Some(own);
        }
        let distance = above?.into_iter().map(|(_, length)| length).min();
        self.distances.insert(run.stack.clone(), distance);
        distance
    }
}
