//! Writes a rule's body in the place of its mentions, so that the parser can put off a decision.

use proc_macro2::Ident;
use syn::ext::IdentExt;

use crate::check::mentioned_rules;
use crate::fields::Labels;
use crate::ids::{FormId, RuleId};
use crate::limits::MAX_FORM_SYMBOLS;
use crate::model::{Expr, Form, Grammar, Item, RuleKind, Symbol};

/// A rule with more variants than this is not worth writing out.
const MAX_VARIANTS: usize = 8;

/// A part of a form, with its labels by name.
type Labelled = Expr<(Item, Option<Ident>)>;

/// The declared forms that mention `rule`.
pub(super) fn users(grammar: &Grammar, rule: RuleId) -> Vec<FormId> {
    let mentions = |form: &Form| {
        let mut is_mentioned = false;
        form.body.for_each_item(&mut |item| is_mentioned |= item.symbol == Symbol::Rule(rule));
        is_mentioned && !matches!(grammar.rules[form.rule].kind, RuleKind::Start(_))
    };
    grammar.forms.entries().filter(|(_, form)| mentions(form)).map(|(id, _)| id).collect()
}

/// Whether writing `rule` in place would lose nothing but its node.
pub(super) fn can_be_written_out(grammar: &Grammar, rule: RuleId) -> bool {
    let written = &grammar.rules[rule];
    let is_plain = |&form: &FormId| {
        let form = &grammar.forms[form];
        form.precedence.is_none() && !form.is_greedy && !has_modes(form)
    };
    matches!(written.kind, RuleKind::Struct | RuleKind::Enum)
        && (1..=MAX_VARIANTS).contains(&written.forms.len())
        && written.forms.iter().all(is_plain)
        && !mentioned_rules(grammar, rule).contains(&rule)
}

fn has_modes(form: &Form) -> bool {
    let mut has_modes = false;
    form.body.for_each_item(&mut |item| has_modes |= item.mode.is_some());
    has_modes
}

/// Writes `rule` in the place of its mentions in `user`, unless the result would be no good form.
pub(super) fn write_out(grammar: &mut Grammar, rule: RuleId, user: FormId) -> Option<()> {
    let outer = &grammar.forms[user];
    if has_modes(outer) || (outer.is_bare && (outer.is_greedy || outer.precedence.is_some())) {
        return None;
    }
    let is_taken = |label: &Ident| {
        outer.fields.iter().any(|field| field.rule != Some(rule) && field.name == *label)
    };
    let body = replace(&labelled(outer), rule, &mut |mention| {
        let parts = grammar.rules[rule].forms.iter().map(|&form| labelled(&grammar.forms[form]));
        let mut parts: Vec<_> = parts.collect();
        let body = if parts.len() == 1 { parts.remove(0) } else { Expr::Choice(parts) };
        body.map(&mut |(item, label)| {
            let stem = mention.map_or_else(|| snake_case(&grammar.rules[rule].name), Ident::unraw);
            let own = |label: &Ident| quote::format_ident!("{}_{}", stem, label);
            (item.clone(), label.as_ref().map(|it| if is_taken(it) { own(it) } else { it.clone() }))
        })
    });
    let (mut labels, mut clashes, mut symbols) = (Labels::default(), Vec::new(), 0);
    let body = body.map(&mut |(item, label)| {
        symbols += 1;
        let field = label.as_ref().map(|label| labels.add(label, &item.symbol, &mut clashes));
        Item { field, ..item.clone() }
    });
    let form = &mut grammar.forms[user];
    (form.fields, form.is_bare) = (labels.into_fields(&body), false);
    form.body = body;
    (clashes.is_empty() && symbols <= MAX_FORM_SYMBOLS).then_some(())
}

/// Makes `rule` match nothing if it is no longer used, as if it were removed, and says so.
pub(super) fn remove_if_unused(grammar: &mut Grammar, rule: RuleId) -> bool {
    let is_unused = !grammar.is_entry(rule) && users(grammar, rule).is_empty();
    for form in grammar.rules[rule].forms.iter().filter(|_| is_unused) {
        let form = &mut grammar.forms[*form];
        form.body = Expr::Item(Item::plain(Symbol::Tokens(Vec::new()), form.name.span()));
        (form.fields, form.is_bare) = Default::default();
    }
    is_unused
}

fn labelled(form: &Form) -> Labelled {
    form.body.map(&mut |item| {
        let label = item.field.map(|field| &form.fields[field].name);
        (item.clone(), label.map(|name| if form.is_bare { snake_case(name) } else { name.clone() }))
    })
}

fn snake_case(name: &Ident) -> Ident {
    let mut text = String::new();
    for character in name.unraw().to_string().chars() {
        if character.is_ascii_uppercase() && !text.is_empty() {
            text.push('_');
        }
        text.push(character.to_ascii_lowercase());
    }
    let label = Ident::new(&text, name.span());
    if crate::check::is_reserved_label(&label) { quote::format_ident!("{}_", label) } else { label }
}

/// `expr` with each mention of `rule` replaced by what `body` gives for the mention's label.
fn replace(
    expr: &Labelled,
    rule: RuleId,
    body: &mut impl FnMut(Option<&Ident>) -> Labelled,
) -> Labelled {
    let mut part = |part: &Labelled| replace(part, rule, body);
    match expr {
        Expr::Item((item, label)) if item.symbol == Symbol::Rule(rule) => body(label.as_ref()),
        Expr::Item(_) => expr.clone(),
        Expr::Sequence(parts) => Expr::Sequence(parts.iter().map(part).collect()),
        Expr::Choice(parts) => Expr::Choice(parts.iter().map(part).collect()),
        Expr::Optional(inner) => Expr::Optional(Box::new(part(inner))),
        Expr::Repeat { item, separator } => Expr::Repeat {
            item: Box::new(part(item)),
            separator: separator.as_deref().map(part).map(Box::new),
        },
    }
}
