//! Finds the state in which a worker starts afresh at each token: all that could be there.
//!
//! Often the worker has a *clue*: the class of an operand that ends just before the token. Lua's `do`
//! may continue a `while` after an expression, but after a statement it can only begin another.

use std::collections::HashMap;

use super::builder::Builder;
use super::{Restart, Restarts};
use crate::id_set::{IdSet, propagate};
use crate::ids::{Id, IdVec, ModeId, PositionId, RuleId, TokenId};
use crate::positions::Mark;

/// Each clue costs a row of the table for each mode. Past this many, a clue is just "some operand".
const MAX_CLUES: usize = 24;

/// The positions that matter when a worker meets one token in one mode.
#[derive(Default)]
struct Places {
    /// Its positions at the start of a form.
    first: Vec<PositionId>,
    /// Its positions directly after a terminal.
    after_terminal: Vec<PositionId>,
    /// Its positions directly after a rule, each with that rule.
    after_operand: Vec<(RuleId, PositionId)>,
    /// The terminals, gaps apart, after which it can begin an operand.
    openers: Vec<PositionId>,
    /// The gaps after which it can begin an operand, each with the rule before it.
    gaps: Vec<(RuleId, PositionId)>,
}

impl Builder<'_> {
    /// The restarts for the classes that are known so far.
    pub(super) fn restarts(&mut self) -> Restarts {
        let enders = self.enders();
        let mut clues = vec![None, Some(self.grammar.rules.ids().collect())];
        let mut numbers = HashMap::new();
        let class_clues = self.automaton.classes.map(|class| {
            let mut rules = IdSet::default();
            for rule in class.iter() {
                rules.union_with(&enders[rule]);
            }
            *numbers.entry(rules).or_insert_with_key(|rules| {
                if clues.len() == MAX_CLUES {
                    return 1;
                }
                clues.push(Some(rules.clone()));
                clues.len() - 1
            })
        });
        let places: IdVec<ModeId, _> =
            self.grammar.modes.ids().map(|mode| self.places(mode)).collect();
        let mut by_token = |places: &IdVec<TokenId, Places>, clue: Option<&IdSet<RuleId>>| {
            places.entries().map(|(token, places)| self.restart(token, places, clue)).collect()
        };
        let by_clue =
            clues.iter().map(|clue| places.map(|places| by_token(places, clue.as_ref()))).collect();
        Restarts { class_clues, by_clue }
    }

    /// For each rule, the rules that can end where it ends and that something can directly follow.
    fn enders(&self) -> IdVec<RuleId, IdSet<RuleId>> {
        let form = &self.prepared.form;
        let mut enders = self.grammar.rules.map(|_| IdSet::default());
        let mut flows = vec![Vec::new(); enders.len()];
        for operand in form.positions.ids() {
            let Some(rule) = form.operand(operand) else { continue };
            if !form.next[operand].is_empty() {
                enders[rule].insert(rule);
            }
            if form.ends.contains(operand) {
                flows[self.prepared.rules[self.prepared.form_of(operand)].index()]
                    .push(rule.index());
            }
        }
        propagate(&mut enders, &flows);
        enders
    }

    fn places(&self, mode: ModeId) -> IdVec<TokenId, Places> {
        let (prepared, form) = (self.prepared, &self.prepared.form);
        let mut places = self.grammar.tokens.map(|_| Places::default());
        for (from, position) in
            form.positions.entries().filter(|&(from, _)| prepared.modes.after[from].contains(mode))
        {
            let is_form_start = position.mark == Mark::Start
                && !self.grammar.starts.contains(&prepared.rules[position.form]);
            for &to in &form.next[from] {
                for &token in &prepared.operators.tokens[to] {
                    let places = &mut places[token];
                    match position.mark {
                        Mark::Rule(rule) if form.is_gap(to) => places.gaps.push((rule, to)),
                        Mark::Rule(rule) => places.after_operand.push((rule, to)),
                        _ if is_form_start => places.first.push(to),
                        _ => places.after_terminal.push(to),
                    }
                }
                if let Some(rule) =
                    form.operand(to).filter(|_| !is_form_start && !form.is_gap(from))
                {
                    form.first[rule].iter().for_each(|token| places[token].openers.push(from));
                }
            }
        }
        places
    }

    /// `clue` has the rules that may end before the token, if some operand is known to.
    fn restart(
        &mut self,
        token: TokenId,
        places: &Places,
        clue: Option<&IdSet<RuleId>>,
    ) -> Option<Restart> {
        // Only its context tells whether a soft keyword is one.
        if token == TokenId::END || self.grammar.tokens[token].soft_name.is_some() {
            return None;
        }
        let possible = |places: &[(RuleId, PositionId)]| -> Vec<_> {
            places
                .iter()
                .filter(|(rule, _)| clue.is_none_or(|clue| clue.contains(*rule)))
                .map(|&(_, position)| position)
                .collect()
        };
        let Places { first, after_terminal, openers, .. } = places;
        let (after_operand, gaps) = (&possible(&places.after_operand), &possible(&places.gaps));
        let (restart, parts): (fn(_) -> _, &[&[PositionId]]) = match clue {
            Some(_) if after_operand.is_empty() => (Restart::Before, &[gaps]),
            Some(_) if gaps.is_empty() => (Restart::After, &[after_operand]),
            Some(_) => (Restart::After, &[after_operand, first]),
            None if after_operand.is_empty() && after_terminal.is_empty() => {
                (Restart::Before, &[openers, gaps])
            }
            None => (Restart::After, &[after_operand, after_terminal, first]),
        };
        let mut positions = parts.concat();
        if positions.is_empty() {
            return None;
        }
        opl_tables::sort_and_dedup(&mut positions);
        self.state(positions).map(restart)
    }
}
