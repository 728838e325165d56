//! Rewrites a grammar so that its texts stay the same but its handles are drawn differently.
//!
//! Whether a name counts as a terminal or as a rule changes the precedence relations. So two
//! grammars that clash as they are written may well fit one matrix in another view.

use opl_grammar::ids::{RuleId, TokenId};
use opl_grammar::limits::MAX_FORM_SYMBOLS;
use opl_grammar::model::{Expr, Grammar, Item, RuleKind, Symbol};
use opl_grammar::positions::Mark;

use crate::ids::{IdVec, sorted};

/// One way to see a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum View {
    /// As its own parser sees it.
    Written,
    /// As `#[opl(strict)]` does: named tokens and enums of literals are terminals.
    Strict,
    /// Named tokens are terminals, and enums of literals are rules unless they stand beside one.
    Textbook,
    /// Named tokens are rules.
    TokensAsRules,
    /// Every rule that matches one token is a terminal.
    OneTokenRules,
    /// As well, every rule that need not be one is written out where it is used.
    Inlined,
}

impl View {
    pub const ALL: [Self; 6] = [
        Self::Written,
        Self::Strict,
        Self::Textbook,
        Self::TokensAsRules,
        Self::OneTokenRules,
        Self::Inlined,
    ];

    /// The grammar in this view, with only its first entry point, if the view applies.
    pub fn of(self, written: &Grammar) -> Option<Grammar> {
        let mut terminals = one_token_rules(written);
        let beside_rules = if self == Self::Textbook { beside_rules(written)? } else { Vec::new() };
        for (id, rule) in written.rules.entries() {
            let is_token = matches!(rule.kind, RuleKind::Token(_));
            let is_terminal = match self {
                Self::Written => written.is_terminal(id),
                Self::Strict => is_token || written.is_terminal(id),
                Self::Textbook => is_token || beside_rules.contains(&id),
                Self::TokensAsRules => !is_token && written.is_terminal(id),
                Self::OneTokenRules | Self::Inlined => true,
            };
            terminals[id] = terminals[id].take().filter(|_| is_terminal);
        }
        let mut grammar = written.clone();
        grammar.starts.truncate(1);
        grammar.header.is_strict = false;
        for form in grammar.forms.iter_mut() {
            if matches!(written.rules[form.rule].kind, RuleKind::Start(_)) {
                continue;
            }
            let body = form.body.map(&mut |item| match rule_of(item).map(|it| &terminals[it]) {
                Some(Some(tokens)) => Item { symbol: Symbol::Tokens(tokens.clone()), ..*item },
                _ => item.clone(),
            });
            // In a sequence, a lone literal no longer makes its enum act as one token.
            form.body = Expr::Sequence(vec![body]);
        }
        blank_unused_rules(&mut grammar, written);
        if self == Self::Inlined {
            // What a greedy form grabs, and which mode a rule is read in, depend on the rules.
            if grammar.modes.len() > 1 || grammar.forms.iter().any(|form| form.is_greedy) {
                return None;
            }
            for kind in [RuleKind::Struct, RuleKind::Enum] {
                let rules = written.rules.ids().rev().filter(|&it| written.rules[it].kind == kind);
                rules.for_each(|rule| inline(&mut grammar, rule));
            }
        }
        Some(grammar)
    }
}

fn rule_of(item: &Item) -> Option<RuleId> {
    match item.symbol {
        Symbol::Rule(rule) => Some(rule),
        Symbol::Tokens(_) => None,
    }
}

/// A rule that only another entry point uses would add relations that no text needs.
fn blank_unused_rules(grammar: &mut Grammar, written: &Grammar) {
    let (mut is_used, mut pending) = (written.rules.map(|_| false), vec![written.starts[0]]);
    while let Some(rule) = pending.pop() {
        if !std::mem::replace(&mut is_used[rule], true) {
            for &form in &written.rules[rule].forms {
                written.forms[form].body.for_each_item(&mut |item| pending.extend(rule_of(item)));
            }
        }
    }
    for form in grammar.forms.iter_mut().filter(|form| !is_used[form.rule]) {
        if matches!(written.rules[form.rule].kind, RuleKind::Struct | RuleKind::Enum) {
            (form.body, form.precedence) = (Expr::Sequence(Vec::new()), None);
        }
    }
}

/// The tokens of each rule whose every text is one token.
fn one_token_rules(grammar: &Grammar) -> IdVec<RuleId, Option<Vec<TokenId>>> {
    type Known = IdVec<RuleId, Option<Vec<TokenId>>>;
    fn tokens<'a>(
        choices: impl IntoIterator<Item = &'a Expr<Item>>,
        known: &Known,
    ) -> Option<Vec<TokenId>> {
        let mut all = Vec::new();
        for choice in choices {
            all.extend(match choice {
                Expr::Item(Item { symbol: Symbol::Tokens(own), mode: None, .. }) => own.clone(),
                Expr::Item(Item { symbol: Symbol::Rule(rule), mode: None, .. }) => {
                    known[*rule].clone()?
                }
                Expr::Choice(parts) => tokens(parts, known)?,
                Expr::Sequence(parts) if parts.len() == 1 => tokens(parts, known)?,
                _ => return None,
            });
        }
        Some(sorted(all))
    }
    let mut known: Known = grammar.rules.map(|_| None);
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for id in grammar.rules.ids().rev() {
            if known[id].is_none() {
                let bodies = grammar.rules[id].forms.iter().map(|&form| &grammar.forms[form].body);
                known[id] = tokens(bodies, &known);
                has_grown |= known[id].is_some();
            }
        }
    }
    known
}

/// The enums of literals that would stand beside a rule, were they rules themselves.
fn beside_rules(written: &Grammar) -> Option<Vec<RuleId>> {
    let (prepared, _) = opl_grammar::sequential_parser(written)?;
    let form = &prepared.form;
    let rule_at = |position| {
        let rule = match form.positions[position].mark {
            Mark::Gap(before) => form.positions[before].rule,
            _ => form.positions[position].rule,
        };
        rule.filter(|&rule| !matches!(written.rules[rule].kind, RuleKind::Token(_)))
    };
    let pairs = form.positions.ids().flat_map(|left| {
        let left_rule = rule_at(left).filter(|_| !form.is_gap(left));
        form.next[left].iter().filter_map(move |&right| Some([left_rule?, rule_at(right)?]))
    });
    Some(sorted(pairs.flatten().filter(|&rule| written.is_terminal(rule))))
}

/// Writes `rule` out in the forms that use it, unless it uses itself, is the entry point, takes
/// part in operator precedence, or would make a form too long.
fn inline(grammar: &mut Grammar, rule: RuleId) {
    let count = |body: &Expr<Item>| {
        let (mut all, mut mentions) = (0, 0);
        body.for_each_item(&mut |item| {
            all += 1;
            mentions += usize::from(rule_of(item) == Some(rule));
        });
        (all, mentions)
    };
    let own = grammar.rules[rule].forms.clone();
    let body = Expr::Choice(own.iter().map(|&form| grammar.forms[form].body.clone()).collect());
    let (size, own_mentions) = count(&body);
    let forbids = |form: &opl_grammar::model::Form| {
        let (all, mentions) = count(&form.body);
        let is_involved = mentions > 0 || form.rule == rule;
        (is_involved && form.precedence.is_some())
            || (mentions > 0 && form.rule == grammar.starts[0])
            || all + mentions * size > MAX_FORM_SYMBOLS
    };
    if own_mentions > 0 || grammar.forms.iter().any(forbids) {
        return;
    }
    for form in grammar.forms.iter_mut() {
        if form.rule == rule {
            form.body = Expr::Sequence(Vec::new());
        } else {
            substitute(&mut form.body, rule, &body);
        }
    }
}

fn substitute(expr: &mut Expr<Item>, rule: RuleId, body: &Expr<Item>) {
    match expr {
        Expr::Item(item) if rule_of(item) == Some(rule) => *expr = body.clone(),
        Expr::Item(_) => {}
        Expr::Sequence(parts) | Expr::Choice(parts) => {
            parts.iter_mut().for_each(|part| substitute(part, rule, body));
        }
        Expr::Optional(inner) => substitute(inner, rule, body),
        Expr::Repeat { item, separator } => {
            [item].into_iter().chain(separator).for_each(|part| substitute(part, rule, body));
        }
    }
}
