//! Checks a resolved grammar's rules, before any automaton is built.
//!
//! If it finds nothing, every rule is used and derives some text, every name can be a Rust name,
//! and the grammar is within the limits on its size.

use std::collections::HashMap;

use proc_macro2::Ident;
use syn::ext::IdentExt;

use crate::damage::Damage;
use crate::id_set::IdSet;
use crate::ids::{FormId, Id, RuleId, TokenId};
use crate::limits::{MAX_FORM_SYMBOLS, MAX_FORMS, MAX_MODES, MAX_TOKENS};
use crate::model::{Expr, Form, Grammar, Item, Rule, RuleKind, Symbol};
use crate::problem::{Limit, Problem};

/// The checks that hold even if some text could not be read.
pub(crate) fn check_declarations(grammar: &Grammar, problems: &mut Vec<Problem>) {
    check_sizes(grammar, problems);
    check_names(grammar, problems);
}

/// The checks of how the rules connect.
pub(crate) fn check_rules(grammar: &Grammar, damage: &Damage, problems: &mut Vec<Problem>) {
    if !problems.iter().any(|problem| matches!(problem, Problem::NoEntryPoint { .. })) {
        check_used(grammar, damage, problems);
    }
    check_productive(grammar, problems);
}

fn is_declared(grammar: &Grammar, damage: &Damage, rule: RuleId) -> bool {
    matches!(grammar.rules[rule].kind, RuleKind::Struct | RuleKind::Enum)
        && !damage.stubs.contains(rule)
}

/// The rule that was most likely meant to be `pub`: the first that no other mentions, or the first.
pub(crate) fn likely_entry(grammar: &Grammar, damage: &Damage) -> Option<RuleId> {
    let mut declared = grammar.rules.ids().filter(|&rule| is_declared(grammar, damage, rule));
    let others =
        |rule| mentioned_rules(grammar, rule).into_iter().filter(move |&other| other != rule);
    let mentioned: IdSet<_> = declared.clone().flat_map(others).collect();
    declared.clone().find(|&rule| !mentioned.contains(rule)).or(declared.next())
}

fn check_sizes(grammar: &Grammar, problems: &mut Vec<Problem>) {
    let mut refuse = |limit, form| problems.push(Problem::TooLarge { limit, form });
    if grammar.tokens.len() > MAX_TOKENS {
        let has_last = |form: &Form| {
            let mut is_found = false;
            form.body.for_each_item(&mut |item| {
                is_found |= matches!(&item.symbol, Symbol::Tokens(it) if it.contains(&TokenId::new(MAX_TOKENS)));
            });
            is_found
        };
        refuse(Limit::Tokens, grammar.forms.iter().position(has_last).map(FormId::new));
    }
    if grammar.modes.len() > MAX_MODES {
        refuse(Limit::Modes, None);
    }
    if grammar.forms.len() > MAX_FORMS {
        refuse(Limit::Forms, Some(FormId::new(MAX_FORMS)));
    }
    for (id, form) in grammar.forms.entries() {
        let mut symbols = 0;
        form.body.for_each_item(&mut |_| symbols += 1);
        if symbols > MAX_FORM_SYMBOLS {
            refuse(Limit::FormSymbols, Some(id));
        }
    }
}

/// Whether a label cannot name a method or a field, not even as a raw identifier.
pub fn is_reserved_label(label: &Ident) -> bool {
    ["self", "Self", "super", "crate", "_"].iter().any(|word| label == word)
}

/// The rule or token that has the name of the type that `kind()` returns for the enum `rule`.
pub fn rule_named_as_kind(grammar: &Grammar, rule: RuleId) -> Option<RuleId> {
    let kind_name = format!("{}Kind", grammar.rule_name(rule));
    let raw_name = format!("r#{kind_name}");
    let is_it = |other: &Rule| other.name == kind_name || other.name == raw_name;
    grammar.rules.iter().position(is_it).map(RuleId::new)
}

fn check_names(grammar: &Grammar, problems: &mut Vec<Problem>) {
    let ids: HashMap<_, _> =
        grammar.rules.ids().rev().map(|id| (grammar.rule_name(id), id)).collect();
    for (owner, _) in grammar.rules.entries().filter(|(_, rule)| rule.kind == RuleKind::Enum) {
        let rule = ids.get(&format!("{}Kind", grammar.rule_name(owner)));
        problems.extend(rule.map(|&rule| Problem::NamedAsKind { rule, owner }));
    }
    for form in grammar.forms.iter() {
        let has_parser =
            || grammar.rules[form.rule].kind == RuleKind::Struct && grammar.is_entry(form.rule);
        for field in form.fields.iter() {
            if is_reserved_label(&field.name) || (field.name.unraw() == "parser" && has_parser()) {
                problems.push(Problem::ReservedLabel { label: field.name.clone() });
            }
        }
    }
}

pub(crate) fn mentioned_rules(grammar: &Grammar, rule: RuleId) -> Vec<RuleId> {
    let mut mentioned = Vec::new();
    for &form in &grammar.rules[rule].forms {
        grammar.forms[form].body.for_each_item(&mut |item| {
            if let Symbol::Rule(other) = item.symbol {
                mentioned.push(other);
            }
        });
    }
    mentioned
}

/// Adds `root` and the rules that it leads to, going only through rules not yet in `reached`.
fn reach(grammar: &Grammar, root: RuleId, reached: &mut IdSet<RuleId>) {
    let mut pending = vec![root];
    while let Some(rule) = pending.pop() {
        if reached.insert(rule) {
            pending.extend(mentioned_rules(grammar, rule));
        }
    }
}

/// The rules of `faulty` that the others lead to no further cause from: one for each group.
fn causes(
    grammar: &Grammar,
    faulty: impl Iterator<Item = RuleId>,
    sound: &IdSet<RuleId>,
    is_cause_upstream: bool,
) -> Vec<RuleId> {
    let mut causes: Vec<(RuleId, IdSet<RuleId>)> = Vec::new();
    for rule in faulty {
        if is_cause_upstream && causes.iter().any(|(_, below)| below.contains(rule)) {
            continue;
        }
        let mut reached = sound.clone();
        reach(grammar, rule, &mut reached);
        let is_above = |(cause, _): &(RuleId, IdSet<RuleId>)| reached.contains(*cause);
        let is_below = |(_, below): &(RuleId, IdSet<RuleId>)| below.contains(rule);
        let explains =
            |cause: &_| if is_cause_upstream { is_below(cause) } else { is_above(cause) };
        if !causes.iter().any(explains) {
            causes.retain(|cause| !(is_above(cause) || is_below(cause)));
            causes.push((rule, reached));
        }
    }
    causes.into_iter().map(|(rule, _)| rule).collect()
}

/// A named token may go unused: that reserves its text, or makes it an error.
fn check_used(grammar: &Grammar, damage: &Damage, problems: &mut Vec<Problem>) {
    let mut used = IdSet::default();
    grammar.starts.iter().chain(&damage.meant).for_each(|&root| reach(grammar, root, &mut used));
    let unused = grammar
        .rules
        .ids()
        .filter(|&rule| is_declared(grammar, damage, rule) && !used.contains(rule));
    problems.extend(
        causes(grammar, unused, &used, true).into_iter().map(|rule| Problem::UnusedRule { rule }),
    );
}

fn check_productive(grammar: &Grammar, problems: &mut Vec<Problem>) {
    let productive = rules_that_derive(grammar, true);
    let barren = grammar.rules.ids().filter(|&rule| !productive.contains(rule));
    problems.extend(
        causes(grammar, barren, &productive, false)
            .into_iter()
            .map(|rule| Problem::DerivesNothing { rule }),
    );
}

/// The rules that derive some text or, without `may_use_tokens`, the empty text.
pub(crate) fn rules_that_derive(grammar: &Grammar, may_use_tokens: bool) -> IdSet<RuleId> {
    let mut users = grammar.rules.map(|_| Vec::new());
    for rule in grammar.rules.ids() {
        mentioned_rules(grammar, rule).into_iter().for_each(|used| users[used].push(rule));
    }
    let mut found = IdSet::default();
    let mut pending: Vec<_> = grammar.rules.ids().collect();
    while let Some(rule) = pending.pop() {
        let is_derived = |item: &Item| match item.symbol {
            Symbol::Rule(rule) => found.contains(rule),
            Symbol::Tokens(_) => may_use_tokens,
        };
        let forms = &grammar.rules[rule].forms;
        if !found.contains(rule)
            && forms.iter().any(|&form| derives(&grammar.forms[form].body, &is_derived))
        {
            found.insert(rule);
            pending.extend(&users[rule]);
        }
    }
    found
}

fn derives(expr: &Expr<Item>, is_derived: &impl Fn(&Item) -> bool) -> bool {
    match expr {
        Expr::Item(item) => is_derived(item),
        Expr::Sequence(parts) => parts.iter().all(|part| derives(part, is_derived)),
        Expr::Choice(parts) => parts.iter().any(|part| derives(part, is_derived)),
        Expr::Optional(_) => true,
        Expr::Repeat { item, .. } => derives(item, is_derived),
    }
}
