//! Puts a grammar in operator form.
//!
//! Afterwards no rule is empty and no two rules are adjacent: edges pass over the rules that can be
//! empty, and a gap terminal stands between any two rules.

use crate::check::rules_that_derive;
use crate::id_set::{IdSet, propagate};
use crate::ids::{FormId, Id, IdVec, PositionId, RuleId, TokenId};
use crate::limits::{MAX_EDGES, MAX_FORM_EDGES, MAX_POSITIONS};
use crate::model::Grammar;
use crate::positions::{Mark, Position, Positions};
use crate::problem::{Limit, Problem};

/// A grammar in operator form.
#[derive(Clone)]
pub struct OperatorForm {
    /// The positions as written, then the gaps.
    pub positions: IdVec<PositionId, Position>,
    /// Each form's [`Mark::Start`].
    pub starts: IdVec<FormId, PositionId>,
    /// The positions that may come next. Only terminals follow a rule.
    pub next: IdVec<PositionId, Vec<PositionId>>,
    /// The positions at which a form may end.
    pub ends: IdSet<PositionId>,
    /// The rules that can match nothing.
    pub nullable: IdSet<RuleId>,
    /// The tokens with which each rule can begin.
    pub first: IdVec<RuleId, IdSet<TokenId>>,
    /// The forms that can begin where each rule begins.
    pub reach: IdVec<RuleId, IdSet<FormId>>,
    /// The terminals that can come directly after each rule.
    pub after: IdVec<RuleId, IdSet<PositionId>>,
    /// The rules that a subtree of each rule also is, through forms that only rename it.
    pub renamings: IdVec<RuleId, IdSet<RuleId>>,
}

impl OperatorForm {
    pub(crate) fn new(
        grammar: &Grammar,
        Positions { all, starts }: Positions,
    ) -> Result<Self, Problem> {
        let mut form = Self {
            positions: all,
            starts,
            next: IdVec::default(),
            ends: IdSet::default(),
            nullable: rules_that_derive(grammar, false),
            first: grammar.rules.map(|_| IdSet::default()),
            reach: grammar.rules.map(|rule| rule.forms.iter().copied().collect()),
            after: grammar.rules.map(|_| IdSet::default()),
            renamings: grammar.rules.ids().map(|rule| IdSet::from_iter([rule])).collect(),
        };
        form.check_size()?;
        form.pass_over_empty_rules();
        form.insert_gaps();
        form.check_size()?;
        form.close_beginnings(grammar);
        form.close_endings(grammar);
        Ok(form)
    }

    /// The rule whose subtree stands at `position`, unless that is a terminal.
    pub fn operand(&self, position: PositionId) -> Option<RuleId> {
        match self.positions[position].mark {
            Mark::Rule(rule) => Some(rule),
            _ => None,
        }
    }

    /// The rule positions that may come after `position`, each with its rule.
    pub fn next_operands(
        &self,
        position: PositionId,
    ) -> impl Iterator<Item = (PositionId, RuleId)> {
        self.next[position].iter().filter_map(|&next| Some((next, self.operand(next)?)))
    }

    /// Whether `position` is a gap.
    pub fn is_gap(&self, position: PositionId) -> bool {
        matches!(self.positions[position].mark, Mark::Gap(_))
    }

    /// The forms that can begin directly after the terminal at `position`.
    pub fn reach_after(&self, position: PositionId) -> IdSet<FormId> {
        let mut forms = IdSet::default();
        for (_, rule) in self.next_operands(position) {
            forms.union_with(&self.reach[rule]);
        }
        forms
    }

    fn check_size(&self) -> Result<(), Problem> {
        let (mut by_form, mut total) = (self.starts.map(|_| 0), 0);
        for (id, position) in self.positions.entries() {
            let edges = self.next.get(id.index()).unwrap_or(&position.follow).len();
            by_form[position.form] += edges;
            total += edges;
            let limit = match id.index() {
                MAX_POSITIONS => Limit::Positions,
                _ if by_form[position.form] > MAX_FORM_EDGES || total > MAX_EDGES => Limit::Edges,
                _ => continue,
            };
            return Err(Problem::TooLarge { limit, form: Some(position.form) });
        }
        Ok(())
    }

    fn pass_over_empty_rules(&mut self) {
        for (id, position) in self.positions.entries() {
            let (mut next, mut can_end) = (IdSet::default(), position.is_last);
            let mut pending = position.follow.clone();
            while let Some(other) = pending.pop() {
                if next.insert(other)
                    && self.operand(other).is_some_and(|rule| self.nullable.contains(rule))
                {
                    can_end |= self.positions[other].is_last;
                    pending.extend(
                        self.positions[other].follow.iter().filter(|&&it| !next.contains(it)),
                    );
                }
            }
            self.next.push(next.iter().collect());
            if can_end && position.mark != Mark::Start {
                self.ends.insert(id);
            }
        }
    }

    fn insert_gaps(&mut self) {
        let mut gaps = self.positions.map(|_| None);
        for from in self.positions.ids() {
            if self.operand(from).is_none() {
                continue;
            }
            for index in 0..self.next[from].len() {
                let to = self.next[from][index];
                if self.operand(to).is_some() {
                    self.next[from][index] = *gaps[to].get_or_insert_with(|| {
                        self.next.push(vec![to]);
                        let mark = Mark::Gap(to);
                        let gap = Position {
                            mark,
                            rule: None,
                            field: None,
                            follow: Vec::new(),
                            is_last: false,
                            ..self.positions[to]
                        };
                        self.positions.push(gap)
                    });
                }
            }
        }
    }

    fn close_beginnings(&mut self, grammar: &Grammar) {
        let mut begins = vec![Vec::new(); grammar.rules.len()];
        let mut renames = begins.clone();
        for (id, form) in grammar.forms.entries() {
            for &first in &self.next[self.starts[id]] {
                match &self.positions[first].mark {
                    Mark::Tokens(tokens) => {
                        self.first[form.rule].union_with(&tokens.iter().copied().collect());
                    }
                    Mark::Rule(rule) => {
                        begins[rule.index()].push(form.rule.index());
                        if self.ends.contains(first) {
                            renames[form.rule.index()].push(rule.index());
                        }
                    }
                    Mark::Start | Mark::Gap(_) => {}
                }
            }
        }
        propagate(&mut self.first, &begins);
        propagate(&mut self.reach, &begins);
        propagate(&mut self.renamings, &renames);
    }

    fn close_endings(&mut self, grammar: &Grammar) {
        let mut ends_with = vec![Vec::new(); grammar.rules.len()];
        for (id, position) in self.positions.entries() {
            if let Mark::Rule(rule) = position.mark {
                self.after[rule].union_with(&self.next[id].iter().copied().collect());
                if self.ends.contains(id) {
                    ends_with[grammar.forms[position.form].rule.index()].push(rule.index());
                }
            }
        }
        propagate(&mut self.after, &ends_with);
    }
}
