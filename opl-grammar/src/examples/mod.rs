//! Finds short inputs that show a conflict or an ambiguity.
//!
//! Every tree that comes out was made by moves that the grammar and its attributes allow. A search
//! that runs out of budget gives no example, and the message goes without.

mod ambiguity;
mod machine;
mod paths;
mod queue;
mod search;
mod shortest;
mod text;
mod tree;

use std::collections::HashSet;

pub(crate) use ambiguity::Ambiguity;
pub(crate) use tree::Tree;

use crate::Checked;
use crate::automaton::{Automaton, Reading};
use crate::budget::Budget;
use crate::ids::TokenId;
use crate::relations::Prepared;
use machine::Run;
use paths::Paths;
use search::{Search, combinations};

/// How many ways to read a prefix are followed.
const MAX_RUNS: usize = 16;
/// How many inputs are tried one by one, and how many moves each may take.
const MAX_TRIED: usize = 5_000;
const MAX_TRIED_MOVES: usize = 40;

/// An input that reaches a choice, and how it can end after each move.
pub(crate) struct Example {
    /// The tokens before the choice.
    pub prefix: Vec<TokenId>,
    /// The token at the choice.
    pub token: TokenId,
    /// A whole input for each reading, as its tree, or none if one of them cannot end.
    pub trees: Vec<Tree>,
    /// Whether those are one input.
    pub is_ambiguous: bool,
    /// Whether it was found only with the grammar's attributes set aside.
    pub ignores_attributes: bool,
}

/// The searches for one grammar.
pub(crate) struct Examples<'a> {
    automaton: &'a Automaton,
    paths: Paths<'a>,
    search: Search<'a>,
}

impl<'a> Examples<'a> {
    /// `prepared` is that of `checked`, perhaps with fewer attributes.
    pub fn new(checked: &'a Checked, prepared: &'a Prepared, budget: &'a Budget) -> Option<Self> {
        let automaton = checked.automaton.as_ref()?;
        Some(Self {
            automaton,
            paths: Paths::new(&checked.grammar, prepared, automaton, budget)?,
            search: Search::new(&checked.grammar, prepared, budget)?,
        })
    }

    /// A shortest input that has `readings`. A gap is taken on many tokens, of which `token` is one.
    pub fn of_conflict(&mut self, token: TokenId, readings: &[Reading]) -> Option<Example> {
        let form = &self.search.prepared.form;
        let gaps = readings.iter().filter(|reading| form.is_gap(reading.next));
        let texts = gaps.filter_map(|reading| self.search.shortest.at(form.next[reading.next][0]));
        let mut tokens: Vec<_> = texts.map(|text| text.tokens[0]).chain([token]).collect();
        tokens.dedup();
        let examples = tokens.into_iter().filter_map(|token| self.of_choice(token, readings));
        let best = examples.min_by_key(|example| {
            let length = example.trees.first().map_or(usize::MAX, |tree| tree.tokens().len());
            (!example.is_ambiguous, length)
        });
        // Paths take one text for each class, but attributes can give it another meaning in its place.
        best.or_else(|| {
            let prefix = self.try_each_input(token, readings)?;
            self.after(prefix, token, readings)
        })
    }

    /// A shortest input after which each of `readings` can go on with `token`. One that has a tree
    /// for each comes first, even if it is a little longer.
    pub fn of_choice(&mut self, token: TokenId, readings: &[Reading]) -> Option<Example> {
        let (machine, budget) = (&mut self.search.machine, self.search.budget);
        let mut first = None;
        for prefix in self.paths.prefixes(machine, token, readings, budget)? {
            match self.after(prefix.tokens, token, readings) {
                Some(example) if example.is_ambiguous => return Some(example),
                example => first = first.or(example),
            }
        }
        first
    }

    /// The example that starts with `prefix`, if that leads to the choice.
    fn after(
        &mut self,
        prefix: Vec<TokenId>,
        token: TokenId,
        readings: &[Reading],
    ) -> Option<Example> {
        let forks = self.forks(&prefix, token, readings).filter(|forks| !forks.is_empty())?;
        let together = self.complete(forks.iter().cloned().flat_map(combinations).collect());
        let is_ambiguous = together.is_some() && readings.len() > 1;
        let trees = together.or_else(|| {
            forks.into_iter().find_map(|fork| {
                let alone = |runs| Some(self.complete(combinations(vec![runs]))?.remove(0));
                fork.into_iter().map(alone).collect()
            })
        });
        let trees = trees.unwrap_or_default();
        Some(Example { prefix, token, trees, is_ambiguous, ignores_attributes: false })
    }

    /// The first input that leads to the choice, in the order of length.
    fn try_each_input(&mut self, token: TokenId, readings: &[Reading]) -> Option<Vec<TokenId>> {
        let (machine, mut runs) = (&mut self.search.machine, Vec::new());
        for &entry in &self.automaton.entries {
            runs.push(machine.start(self.automaton.states[entry].positions[0]));
        }
        let mut seen = HashSet::new();
        for index in 0..MAX_TRIED {
            let (run, mut is_met) = (runs.get(index)?.clone(), false);
            if !seen.insert(run.stack.clone()) {
                continue;
            }
            machine.feed(run.clone(), token, &mut |machine, _, moves| {
                is_met |= readings.iter().all(|&reading| machine.find(moves, reading).is_some());
            })?;
            if is_met {
                return Some(run.tokens());
            }
            if runs.len() < MAX_TRIED && run.moves.len() < MAX_TRIED_MOVES {
                for &next in machine.choices(&run)?.keys() {
                    runs.append(&mut machine.feed(run.clone(), next, &mut |_, _, _| {})?);
                }
            }
        }
        None
    }

    fn complete(&mut self, starts: Vec<Vec<Run>>) -> Option<Vec<Tree>> {
        let runs = self.search.complete(starts)?;
        runs.iter()
            .map(|run| tree::of_run(self.search.prepared, &self.search.machine, run))
            .collect()
    }

    /// For each way to meet the choice after `prefix`, and for each reading, the runs that take
    /// `token` by that reading.
    fn forks(
        &mut self,
        prefix: &[TokenId],
        token: TokenId,
        readings: &[Reading],
    ) -> Option<Vec<Vec<Vec<Run>>>> {
        let machine = &mut self.search.machine;
        let mut choices = Vec::new();
        for &entry in &self.automaton.entries {
            let mut runs = vec![machine.start(self.automaton.states[entry].positions[0])];
            for &token in prefix {
                let fed = runs.into_iter().map(|run| machine.feed(run, token, &mut |_, _, _| {}));
                runs = fed.collect::<Option<Vec<_>>>()?.concat();
                runs.truncate(MAX_RUNS);
            }
            for run in runs {
                machine.feed(run, token, &mut |machine, run, moves| {
                    let found = readings.iter().map(|&reading| machine.find(moves, reading));
                    choices.extend(found.collect::<Option<Vec<_>>>().map(|it| (run.clone(), it)));
                })?;
            }
        }
        let fork = |(run, moves): (Run, Vec<_>)| {
            moves.into_iter().map(|first| machine.feed_by(&run, first, token)).collect()
        };
        choices.into_iter().take(MAX_RUNS).map(fork).collect()
    }
}
