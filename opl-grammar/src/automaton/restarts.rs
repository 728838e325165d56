//! Finds the state in which a worker starts afresh at each token: all that could be there.

use super::Restart;
use super::builder::Builder;
use crate::ids::{IdVec, ModeId, PositionId, TokenId};
use crate::positions::Mark;

/// The positions that matter when a worker meets one token in one mode.
#[derive(Default)]
struct Places {
    /// Its positions at the start of a form.
    first: Vec<PositionId>,
    /// Its positions directly after a terminal.
    after_terminal: Vec<PositionId>,
    /// Its positions directly after a rule.
    after_operand: Vec<PositionId>,
    /// The terminals, gaps apart, after which it can begin an operand.
    openers: Vec<PositionId>,
    /// The gaps after which it can begin an operand.
    gaps: Vec<PositionId>,
}

impl Builder<'_> {
    pub(super) fn restarts(&mut self) -> IdVec<ModeId, [IdVec<TokenId, Option<Restart>>; 2]> {
        let modes = self.grammar.modes.ids();
        modes
            .map(|mode| {
                let places = self.places(mode);
                [false, true].map(|is_after_operand| {
                    places
                        .entries()
                        .map(|(token, places)| self.restart(token, places, is_after_operand))
                        .collect()
                })
            })
            .collect()
    }

    fn places(&self, mode: ModeId) -> IdVec<TokenId, Places> {
        let (prepared, form) = (self.prepared, &self.prepared.form);
        let mut places = self.grammar.tokens.map(|_| Places::default());
        for (from, position) in
            form.positions.entries().filter(|&(from, _)| prepared.modes.after[from] == mode)
        {
            let is_form_start = position.mark == Mark::Start
                && !self.grammar.starts.contains(&prepared.rules[position.form]);
            for &to in &form.next[from] {
                for &token in &prepared.operators.tokens[to] {
                    let places = &mut places[token];
                    match position.mark {
                        _ if form.is_gap(to) => &mut places.gaps,
                        _ if is_form_start => &mut places.first,
                        Mark::Rule(_) => &mut places.after_operand,
                        _ => &mut places.after_terminal,
                    }
                    .push(to);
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

    fn restart(
        &mut self,
        token: TokenId,
        places: &Places,
        is_after_operand: bool,
    ) -> Option<Restart> {
        // Only its context tells whether a soft keyword is one.
        if token == TokenId::END || self.grammar.tokens[token].soft_name.is_some() {
            return None;
        }
        let Places { first, after_terminal, after_operand, openers, gaps } = places;
        let (restart, parts): (fn(_) -> _, &[&[PositionId]]) = match is_after_operand {
            true if after_operand.is_empty() => (Restart::Before, &[gaps]),
            true if gaps.is_empty() => (Restart::After, &[after_operand]),
            true => (Restart::After, &[after_operand, first]),
            false if after_operand.is_empty() && after_terminal.is_empty() => {
                (Restart::Before, &[openers, gaps])
            }
            false => (Restart::After, &[after_operand, after_terminal, first]),
        };
        let mut positions = parts.concat();
        positions.sort_unstable();
        positions.dedup();
        self.state(positions).map(restart)
    }
}
