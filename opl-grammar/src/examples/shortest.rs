//! Finds the shortest texts of a grammar: of each rule, of the rest of a form, and around a rule.

use std::collections::HashMap;

use super::queue::Queue;
use super::text::{Text, store};
use crate::budget::Budget;
use crate::ids::{IdVec, PositionId, RuleId};
use crate::model::Grammar;
use crate::positions::Mark;
use crate::relations::Prepared;

/// The steps that one look at an edge takes.
const EDGE_COST: usize = 4;

/// The shortest texts. One that is too long to show is `None`.
pub(super) struct Shortest<'a> {
    grammar: &'a Grammar,
    prepared: &'a Prepared,
    /// For each rule, its text that is not empty.
    rules: IdVec<RuleId, Option<Text>>,
    /// For each terminal, its text.
    terminals: IdVec<PositionId, Option<Text>>,
    /// For each position, the text from after it to the end of its form.
    rests: IdVec<PositionId, Option<Text>>,
    /// For each rule, the rules that it can begin, each with how many tokens are then left.
    begun: IdVec<RuleId, Vec<(RuleId, usize)>>,
}

impl<'a> Shortest<'a> {
    pub fn new(grammar: &'a Grammar, prepared: &'a Prepared, budget: &Budget) -> Option<Self> {
        let form = &prepared.form;
        let terminals = form.positions.map(|position| match &position.mark {
            Mark::Tokens(tokens) => tokens.iter().map(|&token| Text::of(grammar, token)).min(),
            Mark::Gap(_) => Some(Text::default()),
            Mark::Start | Mark::Rule(_) => None,
        });
        let mut shortest = Self {
            grammar,
            prepared,
            rules: grammar.rules.map(|_| None),
            terminals,
            rests: form
                .positions
                .ids()
                .map(|id| form.ends.contains(id).then(Text::default))
                .collect(),
            begun: grammar.rules.map(|_| Vec::new()),
        };
        while shortest.shorten(budget)? {}
        for (id, &start) in form.starts.entries() {
            for (operand, rule) in form.next_operands(start) {
                let rest = shortest.rest(operand);
                shortest.begun[rule].extend(rest.map(|rest| (prepared.rules[id], rest)));
            }
        }
        Some(shortest)
    }

    /// One pass over all edges. Says whether any text became shorter.
    fn shorten(&mut self, budget: &Budget) -> Option<bool> {
        let (form, mut has_changed) = (&self.prepared.form, false);
        for from in form.positions.ids().rev() {
            budget.spend(EDGE_COST * (1 + form.next[from].len()))?;
            for &to in &form.next[from] {
                if let (Some(first), Some(rest)) = (self.at(to), &self.rests[to]) {
                    let better = Text::join_if_better(&[first, rest], self.rests[from].as_ref());
                    has_changed |= store(&mut self.rests[from], better);
                }
            }
            if let (Mark::Start, Some(whole)) = (&form.positions[from].mark, &self.rests[from]) {
                let text = &mut self.rules[self.prepared.rules[self.prepared.form_of(from)]];
                let better = Text::join_if_better(&[whole], text.as_ref());
                has_changed |= store(text, better);
            }
        }
        Some(has_changed)
    }

    /// The text of what stands at `position`.
    pub fn at(&self, position: PositionId) -> Option<&Text> {
        match self.prepared.form.operand(position) {
            Some(rule) => self.rules[rule].as_ref(),
            None => self.terminals[position].as_ref(),
        }
    }

    /// How many tokens it takes to end the form after `position`.
    pub fn rest(&self, position: PositionId) -> Option<usize> {
        self.rests[position].as_ref().map(|text| text.tokens.len())
    }

    /// How many tokens it takes to grow a subtree of `rule` into each rule that it can begin.
    pub fn growth(&self, rule: RuleId) -> HashMap<RuleId, usize> {
        let mut lengths = HashMap::new();
        let mut queue = Queue::new();
        queue.push((0, rule));
        while let Some((length, rule)) = queue.pop() {
            lengths.entry(rule).or_insert_with(|| {
                queue.extend(self.begun[rule].iter().map(|&(outer, rest)| (length + rest, outer)));
                length
            });
        }
        lengths
    }

    /// What stands before and after `rule` in a shortest input that has it.
    pub fn around(&self, rule: RuleId, budget: &Budget) -> Option<[Text; 2]> {
        let form = &self.prepared.form;
        let starts =
            |rule: RuleId| self.grammar.rules[rule].forms.iter().map(|&id| form.starts[id]);
        let entries = self.grammar.starts.iter().flat_map(|&start| starts(start));
        let mut queue = Queue::new();
        queue.extend(entries.map(|start| (0, start, Text::default(), Text::default())));
        let mut is_reached = form.positions.map(|_| false);
        while let Some((weight, from, before, after)) = queue.pop() {
            if std::mem::replace(&mut is_reached[from], true) {
                continue;
            }
            if self.prepared.rules[self.prepared.form_of(from)] == rule {
                return Some([before, after]);
            }
            for &to in &form.next[from] {
                budget.spend(16 * EDGE_COST)?;
                if let Some(text) = self.at(to)
                    && let Some(before) = Text::join(&[&before, text])
                {
                    queue.push((weight + text.weight, to, before, after.clone()));
                }
                if let (Some(inner), Some(rest)) = (form.positions[to].rule, &self.rests[to])
                    && let Some(after) = Text::join(&[rest, &after])
                {
                    let weight = weight + rest.weight;
                    queue.extend(
                        starts(inner).map(|at| (weight, at, before.clone(), after.clone())),
                    );
                }
            }
        }
        None
    }
}
