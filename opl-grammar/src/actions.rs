//! Checks that types and actions go together, and says what to do where they do not.
//!
//! If it finds nothing, each form of a rule with a type has an action, or is a bare variant whose
//! rule has a type too.

use proc_macro2::Span;
use syn::spanned::Spanned;

use crate::ids::{FormId, RuleId};
use crate::model::{Grammar, RuleKind};
use crate::problem::Problem;
use crate::report::Report;

pub(crate) fn check(grammar: &Grammar, problems: &mut Vec<Problem>) {
    let has_type = |rule: RuleId| grammar.rules[rule].value_type.is_some();
    let has_action = |form: FormId| grammar.forms[form].action.is_some();
    for (id, rule) in grammar.rules.entries() {
        let mut forms = rule.forms.iter().copied();
        if has_type(id) {
            // A wrapped rule that has actions and lacks only its type is reported itself.
            let has_value =
                |rule| has_type(rule) || grammar.rules[rule].forms.iter().any(|&it| has_action(it));
            let lacking = forms.filter(|&form| {
                !has_action(form) && !wrapped_rule(grammar, form).is_some_and(has_value)
            });
            problems.extend(lacking.map(|form| Problem::MissingAction { form }));
        } else if let Some(form) = forms.find(|&form| has_action(form)) {
            problems.push(Problem::ActionWithoutType { form });
        }
    }
    if grammar.header.context.is_some()
        && !grammar.rules.ids().any(has_type)
        && !grammar.forms.ids().any(has_action)
    {
        problems.push(Problem::ContextWithoutActions);
    }
}

fn wrapped_rule(grammar: &Grammar, form: FormId) -> Option<RuleId> {
    let form = &grammar.forms[form];
    form.fields.iter().next().filter(|_| form.is_bare)?.rule
}

fn with_help(span: Span, message: String, help: String) -> Report {
    let mut report = Report::new(span, message);
    report.help = Some(help);
    report
}

pub(crate) fn missing_action(grammar: &Grammar, id: FormId) -> Report {
    let form = &grammar.forms[id];
    let (name, rule) = (&form.name, grammar.rule_name(form.rule));
    let message = match grammar.rules[form.rule].kind {
        RuleKind::Enum => {
            format!("`{}` needs an action, since `{rule}` has a type", grammar.form_name(id))
        }
        _ => format!("`{rule}` needs an action, since it has a type"),
    };
    let labelled = format!("`{name} = inner:{name} => {{ … }}`");
    let help = match wrapped_rule(grammar, id).map(|wrapped| grammar.rules[wrapped].kind) {
        None => "add `=> { … }` after its symbols".to_owned(),
        Some(RuleKind::Token(_)) => format!("a token has no value to pass on, so write {labelled}"),
        Some(_) => {
            format!("give `{name}` a type, so that its value is passed on, or write {labelled}")
        }
    };
    with_help(name.span(), message, help)
}

pub(crate) fn action_without_type(grammar: &Grammar, id: FormId) -> Report {
    let rule = &grammar.rules[grammar.forms[id].rule];
    let (name, keyword) = (&rule.name, if rule.kind == RuleKind::Enum { "enum" } else { "struct" });
    with_help(
        name.span(),
        format!("`{name}` has an action but no type"),
        format!("say what its actions return: `{keyword} {name} -> Type`"),
    )
}

pub(crate) fn context_without_actions(grammar: &Grammar) -> Report {
    with_help(
        grammar.header.context.span(),
        "the grammar has a context but no action to lend it to".to_owned(),
        "give a rule a type and an action: `struct Name -> Type = … => { … };`".to_owned(),
    )
}
