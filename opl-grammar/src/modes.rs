//! Finds the lexer mode at each position.
//!
//! A rule is read in the mode of the places that mention it, and an `@mode` lasts to the end of its
//! sequence. Afterwards each position has one mode to be read in and one for what follows, and the
//! two differ only at a token. So the parser's state tells the lexer's mode, and no stack is needed.

use crate::id_set::IdSet;
use crate::ids::{IdVec, ModeId, PositionId, RuleId, TokenId};
use crate::model::{Grammar, RuleKind};
use crate::operator_form::OperatorForm;
use crate::positions::Mark;
use crate::problem::Problem;

/// The lexer modes of a grammar's positions.
#[derive(Clone)]
pub struct Modes {
    /// The mode in which each position is read.
    pub at: IdVec<PositionId, ModeId>,
    /// The mode of the token after each position.
    pub after: IdVec<PositionId, ModeId>,
    /// The tokens that the lexer knows in each mode. An unused token belongs to `main`.
    pub tokens: IdVec<ModeId, IdSet<TokenId>>,
}

impl Modes {
    pub(crate) fn new(grammar: &Grammar, form: &OperatorForm, problems: &mut Vec<Problem>) -> Self {
        let inherited = inherited_modes(grammar, form, problems);
        let own = form
            .positions
            .map(|position| inherited[grammar.forms[position.form].rule].unwrap_or(ModeId::MAIN));
        let at: IdVec<_, _> = form
            .positions
            .entries()
            .map(|(id, position)| position.written_mode.unwrap_or(own[id]))
            .collect();
        let mut after = at.clone();
        for (id, position) in form.positions.entries() {
            let is_token = position.rule.map_or(matches!(position.mark, Mark::Tokens(_)), |rule| {
                is_one_token(grammar, rule)
            });
            let followers = position.follow.iter().map(|&next| at[next]);
            let mut modes = (!is_token)
                .then_some(at[id])
                .into_iter()
                .chain(followers)
                .chain(position.is_last.then_some(own[id]));
            after[id] = modes.next().unwrap_or(at[id]);
            if let Some(other) = modes.find(|&mode| mode != after[id]) {
                problems.push(Problem::UnclearMode {
                    position: id,
                    is_token,
                    modes: [after[id], other],
                });
            }
        }
        Self { tokens: tokens_by_mode(grammar, form, &at), at, after }
    }
}

/// Such a rule may be mentioned in any number of modes, and the mode may change after it.
fn is_one_token(grammar: &Grammar, rule: RuleId) -> bool {
    matches!(grammar.rules[rule].kind, RuleKind::Token(_)) || grammar.is_terminal(rule)
}

fn inherited_modes(
    grammar: &Grammar,
    form: &OperatorForm,
    problems: &mut Vec<Problem>,
) -> IdVec<RuleId, Option<ModeId>> {
    let mut mentions = grammar.rules.map(|_| Vec::new());
    for (id, position) in form.positions.entries() {
        if let Some(rule) = position.rule.filter(|&rule| !is_one_token(grammar, rule)) {
            mentions[grammar.forms[position.form].rule].push((id, rule));
        }
    }
    let mut first_mentions: IdVec<RuleId, Option<(PositionId, ModeId)>> =
        grammar.rules.map(|_| None);
    let mut reported = IdSet::default();
    let mut start_modes = Vec::new();
    let (mut starts, mut pending) = (grammar.starts.iter(), Vec::new());
    while let Some((user, user_mode)) = pending.pop().or_else(|| {
        // An entry point begins in the mode in which those before it mention it.
        let start = *starts.next()?;
        let mention = mentions[start].first().and_then(|&(_, entry)| first_mentions[entry]);
        start_modes.push((start, mention.map_or(ModeId::MAIN, |(_, mode)| mode)));
        start_modes.last().copied()
    }) {
        for &(position, rule) in &mentions[user] {
            let mode = form.positions[position].written_mode.unwrap_or(user_mode);
            match first_mentions[rule] {
                None => {
                    first_mentions[rule] = Some((position, mode));
                    pending.push((rule, mode));
                }
                Some(first) if first.1 != mode && reported.insert(rule) => {
                    problems.push(Problem::RuleInTwoModes {
                        rule,
                        mentions: [first, (position, mode)],
                    });
                }
                Some(_) => {}
            }
        }
    }
    let mut modes = first_mentions.map(|first| first.map(|(_, mode)| mode));
    start_modes.into_iter().for_each(|(start, mode)| modes[start] = Some(mode));
    modes
}

fn tokens_by_mode(
    grammar: &Grammar,
    form: &OperatorForm,
    at: &IdVec<PositionId, ModeId>,
) -> IdVec<ModeId, IdSet<TokenId>> {
    let mut tokens = grammar.modes.map(|_| IdSet::default());
    for (id, position) in form.positions.entries() {
        match &position.mark {
            // A rule of one token is read in the modes of its mentions, which count for it.
            _ if is_one_token(grammar, grammar.forms[position.form].rule) => {}
            Mark::Tokens(own) => {
                tokens[at[id]].union_with(&own.iter().copied().collect());
            }
            Mark::Rule(rule) if is_one_token(grammar, *rule) => {
                tokens[at[id]].union_with(&form.first[*rule]);
            }
            _ => {}
        }
    }
    for token in grammar.tokens.ids() {
        if !tokens.iter().any(|known| known.contains(token)) {
            tokens[ModeId::MAIN].insert(token);
        }
    }
    tokens
}
