//! Finds the lexer mode after each position.
//!
//! A rule begins in the mode of the places that mention it, and an `@mode` lasts to the end of its
//! sequence. Afterwards one mode follows each position at which the parser can wait for a token. So
//! the parser's state tells the lexer's mode, and no stack of modes is needed.
//!
//! The parser does not wait after a form's last token: it ends the form at once, and the form around
//! that tells the mode. So such a form may stand in several modes, and a mode may end with it.

use std::collections::VecDeque;

use crate::automaton::{Action, Automaton};
use crate::id_set::{IdSet, propagate};
use crate::ids::{Id, IdVec, ModeId, PositionId, RuleId, TokenId};
use crate::model::{Grammar, RuleKind};
use crate::operator_form::OperatorForm;
use crate::positions::Mark;
use crate::problem::Problem;

/// The lexer modes of a grammar's positions.
#[derive(Clone)]
pub struct Modes {
    /// The modes in which the token after each position may be read.
    pub after: IdVec<PositionId, IdSet<ModeId>>,
    /// The tokens that the lexer knows in each mode. An unused token belongs to `main`.
    pub tokens: IdVec<ModeId, IdSet<TokenId>>,
}

impl Modes {
    pub(crate) fn new(grammar: &Grammar, form: &OperatorForm, problems: &mut Vec<Problem>) -> Self {
        let flow = Flow::new(grammar, form);
        let after = flow.modes_after();
        let mut later = IdSet::default();
        for (id, _) in form.positions.entries().filter(|(_, it)| it.mark != Mark::Start) {
            form.next[id].iter().for_each(|&next| _ = later.insert(next));
        }
        let is_faulty = |&id: &PositionId| match form.positions[id].mark {
            // The token before the rule was read before this `@mode` could be seen.
            Mark::Start => !grammar.is_tail(flow.rule_of(id)) && flow.changes_at(id).is_some(),
            Mark::Tokens(_) if form.next[id].is_empty() => false,
            Mark::Rule(_) if form.next[id].is_empty() && !later.contains(id) => false,
            _ => two_of(&after[id]).is_some(),
        };
        flow.blame(form.positions.ids().filter(is_faulty), problems);
        Self { tokens: flow.tokens_by_mode(), after }
    }

    /// A form whose first token is also its last does wait if it has a child: an operand before that
    /// token, or the token itself if it is `stored`. Reports those that then have no one mode.
    pub(crate) fn check_late_ends(
        &self,
        grammar: &Grammar,
        form: &OperatorForm,
        automaton: &Automaton,
        stored: &IdSet<TokenId>,
        problems: &mut Vec<Problem>,
    ) {
        let (mut rows, mut waiting) = (IdSet::default(), IdSet::default());
        let exact_rows =
            automaton.states.iter().take(automaton.exact_states).flat_map(|it| it.rows());
        for row in
            exact_rows.filter(|&(_, row)| rows.insert(row)).map(|(_, row)| &automaton.rows[row])
        {
            for &(token, action) in &row.actions {
                match action {
                    Action::Push(to) if row.has_operand || stored.contains(token) => {
                        _ = waiting.insert(to)
                    }
                    _ => {}
                }
            }
        }
        let mut faulty = Vec::new();
        for positions in waiting.iter().map(|state| &automaton.states[state].positions) {
            let mut places =
                positions.iter().flat_map(|&it| self.after[it].iter().map(move |mode| (it, mode)));
            let Some(first) = places.next() else { continue };
            match places.find(|other| other.1 != first.1) {
                Some(other) if other.0 == first.0 => faulty.push(first.0),
                Some(other) => problems.push(Problem::ModeClash { places: [first, other] }),
                None => {}
            }
        }
        Flow::new(grammar, form).blame(faulty.into_iter(), problems);
    }
}

fn two_of(modes: &IdSet<ModeId>) -> Option<[ModeId; 2]> {
    let mut modes = modes.iter();
    Some([modes.next()?, modes.next()?])
}

/// How modes pass from the mentions of a rule into it.
struct Flow<'a> {
    grammar: &'a Grammar,
    form: &'a OperatorForm,
    /// The modes in which each rule begins, each with the first mention that gives it.
    entries: IdVec<RuleId, Vec<(PositionId, ModeId)>>,
}

impl<'a> Flow<'a> {
    fn new(grammar: &'a Grammar, form: &'a OperatorForm) -> Self {
        let mut flow = Self { grammar, form, entries: grammar.rules.map(|_| Vec::new()) };
        let mut mentions = grammar.rules.map(|_| Vec::new());
        for (id, position) in form.positions.entries() {
            mentions[flow.rule_of(id)].extend(position.rule.map(|rule| (id, rule)));
        }
        for &start in &grammar.starts {
            // An entry point begins in the mode in which those before it mention it.
            let known = mentions[start].iter().flat_map(|&(_, entry)| &flow.entries[entry]);
            let mode = known.map(|&(_, mode)| mode).min().unwrap_or(ModeId::MAIN);
            let mut pending = vec![(start, form.starts[grammar.rules[start].forms[0]], mode)];
            while let Some((rule, mention, mode)) = pending.pop() {
                if flow.entries[rule].iter().all(|&(_, known)| known != mode) {
                    flow.entries[rule].push((mention, mode));
                    pending.extend(mentions[rule].iter().rev().map(|&(mention, inner)| {
                        // A tail goes on with its head's own symbols, which have their own modes.
                        let written = form.positions[mention].written_mode;
                        (
                            inner,
                            mention,
                            written.filter(|_| !grammar.is_tail(inner)).unwrap_or(mode),
                        )
                    }));
                }
            }
        }
        flow
    }

    fn rule_of(&self, position: PositionId) -> RuleId {
        self.grammar.forms[self.form.positions[position].form].rule
    }

    fn modes_of(&self, rule: RuleId) -> IdSet<ModeId> {
        let unused = self.entries[rule].is_empty().then_some(ModeId::MAIN);
        self.entries[rule].iter().map(|&(_, mode)| mode).chain(unused).collect()
    }

    /// The modes in which `position` is read.
    fn at(&self, position: PositionId) -> IdSet<ModeId> {
        match self.form.positions[position].written_mode {
            Some(mode) => IdSet::from_iter([mode]),
            None => self.modes_of(self.rule_of(position)),
        }
    }

    /// The modes of what follows `position` in its own form.
    fn followers(&self, position: PositionId) -> IdSet<ModeId> {
        let mut modes = IdSet::default();
        self.form.next[position].iter().for_each(|&next| _ = modes.union_with(&self.at(next)));
        modes
    }

    fn modes_after(&self) -> IdVec<PositionId, IdSet<ModeId>> {
        let (form, count) = (self.form, self.form.positions.len());
        if self.grammar.modes.len() == 1 {
            return form.positions.map(|_| IdSet::from_iter([ModeId::MAIN]));
        }
        // After the positions' sets come those of the rules: the modes that follow their mentions.
        let mut sets: Vec<_> = form.positions.ids().map(|id| self.followers(id)).collect();
        sets.resize(count + self.grammar.rules.len(), IdSet::default());
        let mut flows = vec![Vec::new(); sets.len()];
        for id in form.positions.ids() {
            flows[id.index()].extend(form.operand(id).map(|rule| count + rule.index()));
            if form.ends.contains(id) {
                flows[count + self.rule_of(id).index()].push(id.index());
            }
        }
        propagate(&mut sets, &flows);
        let sets = form.positions.ids().zip(sets);
        sets.map(|(id, modes)| if modes.is_empty() { self.at(id) } else { modes }).collect()
    }

    fn tokens_by_mode(&self) -> IdVec<ModeId, IdSet<TokenId>> {
        let mut known = self.grammar.modes.map(|_| IdSet::default());
        for (id, position) in self.form.positions.entries() {
            if let Mark::Tokens(tokens) = &position.mark {
                for mode in self.at(id).iter() {
                    tokens.iter().for_each(|&token| _ = known[mode].insert(token));
                }
            }
        }
        known
    }

    fn is_token(&self, position: PositionId) -> bool {
        let is_named = |rule| matches!(self.grammar.rules[rule].kind, RuleKind::Token(_));
        let mark = &self.form.positions[position].mark;
        matches!(mark, Mark::Tokens(_)) || self.form.operand(position).is_some_and(is_named)
    }

    /// Two modes that meet at `position`, judged by its form alone, and not after a token.
    fn changes_at(&self, position: PositionId) -> Option<[ModeId; 2]> {
        let mut modes = self.followers(position);
        if self.form.positions[position].mark == Mark::Start {
            let own = self.at(position);
            let is_written = |&&next: &&PositionId| self.at(next) != own;
            let first = self.form.next[position].iter().find(is_written)?;
            modes = self.at(*first);
        }
        if !self.is_token(position) {
            modes.union_with(&self.at(position));
        }
        if self.form.ends.contains(position) {
            modes.union_with(&self.modes_of(self.rule_of(position)));
        }
        two_of(&modes)
    }

    /// Reports the causes of the positions that have no one mode: for each, the nearest place at
    /// which modes meet, among itself and the mentions that can end with it.
    fn blame(&self, faulty: impl Iterator<Item = PositionId>, problems: &mut Vec<Problem>) {
        let mut pending: VecDeque<_> = faulty.collect();
        let (mut seen, mut left, mut shared) =
            (IdSet::default(), IdSet::default(), IdSet::default());
        while let Some(position) = pending.pop_front() {
            let mut rule = self.rule_of(position);
            if !seen.insert(position) {
                continue;
            }
            let Some(modes) = self.changes_at(position) else {
                if left.insert(rule) {
                    let mentions = self.form.positions.ids();
                    pending.extend(mentions.filter(|&it| self.form.operand(it) == Some(rule)));
                }
                continue;
            };
            // If one mention gives both modes, the rule that has it is the one in two modes.
            while let [(first, _), (second, _), ..] = self.entries[rule][..]
                && first == second
            {
                rule = self.rule_of(first);
            }
            match self.entries[rule][..] {
                [first, second, ..] if shared.insert(rule) => {
                    problems.push(Problem::RuleInTwoModes { rule, mentions: [first, second] });
                }
                [_, _, ..] => {}
                _ => {
                    let is_token = self.is_token(position);
                    problems.push(Problem::UnclearMode { position, is_token, modes });
                }
            }
        }
    }
}
