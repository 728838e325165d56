//! The reports on names, rules, attributes and sizes, which need no example.

use super::Report;
use super::words::Words;
use crate::actions;
use crate::ids::{FormId, RuleId};
use crate::limits::{
    MAX_EDGES, MAX_FORM_EDGES, MAX_FORM_SYMBOLS, MAX_FORMS, MAX_MODES, MAX_POSITIONS, MAX_STATES,
    MAX_TOKENS,
};
use crate::model::Symbol;
use crate::problem::{Limit, Problem};

pub(super) fn report(words: Words, problem: &Problem) -> Option<Report> {
    let grammar = words.grammar;
    let at_rule = |rule: RuleId, what: &str| {
        Report::new(grammar.rules[rule].name.span(), format!("{} {what}", words.rule(rule)))
    };
    Some(match problem {
        Problem::Malformed(error) => Report::new(error.span(), error.to_string()),
        Problem::Duplicate { name, first } => {
            Report::new(name.span(), format!("`{name}` is declared twice"))
                .also(*first, format!("the other `{name}`"))
                .help("rename or remove one of them")
        }
        Problem::UnknownName { name, nearest } => {
            Report::new(name.span(), format!("there is no rule or token `{name}`"))
                .suggest(nearest.map(|rule| grammar.rule_name(rule)))
        }
        Problem::FieldOfTwoTypes { label, first } => {
            Report::new(label.span(), format!("`{label}` labels nodes of two types"))
                .also(*first, format!("the first `{label}`"))
                .help("use two labels, or an enum with a variant for each type")
        }
        Problem::ReservedLabel { label } => {
            Report::new(label.span(), format!("`{label}` cannot name a field here"))
                .help(format!("rename it, say to `{label}_field`"))
        }
        Problem::NamedAsKind { rule, owner } => {
            let owner = grammar.rule_name(*owner);
            at_rule(*rule, &format!("is the name of the type that `{owner}::kind` returns"))
                .help("rename one of the two rules")
        }
        Problem::MissingAction { form } => actions::missing_action(grammar, *form),
        Problem::ActionWithoutType { form } => actions::action_without_type(grammar, *form),
        Problem::ContextWithoutActions => actions::context_without_actions(grammar),
        Problem::NoEntryPoint { likely } => Report::new(
            grammar.header.name.span(),
            "the grammar has no entry point",
        )
        .help(match likely {
            Some(rule) => format!(
                "put `pub` before the rule that matches a whole input, such as {}",
                words.rule(*rule)
            ),
            None => "add a `pub struct` or a `pub enum` that matches a whole input".to_owned(),
        }),
        Problem::UnusedRule { rule } => at_rule(*rule, "is never used")
            .help("use it, remove it, or make it an entry point with `pub`"),
        Problem::DerivesNothing { rule } => {
            derives_nothing(words, *rule, at_rule(*rule, "derives nothing: no text matches it"))
        }
        &Problem::MisplacedPrecedence { form, has_left_operand, has_right_operand } => {
            misplaced_precedence(words, form, (has_left_operand, has_right_operand))?
        }
        &Problem::TooLarge { limit, form } => too_large(words, limit, form),
        _ => return None,
    })
}

fn derives_nothing(words: Words, rule: RuleId, report: Report) -> Report {
    let grammar = words.grammar;
    let Some(&form) = grammar.rules[rule].forms.first() else {
        return report.help("give it a variant");
    };
    let productive = crate::check::rules_that_derive(grammar, true);
    let mut culprit = None;
    grammar.forms[form].body.for_each_item(&mut |item| match item.symbol {
        Symbol::Rule(other) if !productive.contains(other) => {
            culprit = culprit.or(Some((item.span, other)));
        }
        _ => {}
    });
    let report = report.help("give it a way to end: a variant that does not lead back, or a `?`");
    match culprit {
        Some((span, other)) if other == rule => report.also(span, "it needs itself here"),
        Some((span, other)) => {
            report.also(span, format!("it needs {}, which never ends either", words.rule(other)))
        }
        None => report,
    }
}

fn misplaced_precedence(words: Words, form: FormId, sides: (bool, bool)) -> Option<Report> {
    let precedence = words.grammar.forms[form].precedence?;
    let (rule, level) = (words.rule(precedence.operand), precedence.level);
    let (place, help) = match sides {
        (true, true) => (
            "both ends",
            format!("use #[left({level})], #[right({level})] or #[nonassoc({level})]"),
        ),
        (true, false) => ("its start only", format!("use #[postfix({level})]")),
        (false, true) => ("its end only", format!("use #[prefix({level})]")),
        (false, false) => {
            ("neither end", "it needs no precedence: remove the attribute".to_owned())
        }
    };
    let message = format!("{} cannot take `#[{}]`", words.form(form), precedence.fixity.name());
    let label = format!("it has an operand {rule} at {place}");
    Some(Report::at(message, [(precedence.span, label)]).help(help))
}

fn too_large(words: Words, limit: Limit, form: Option<FormId>) -> Report {
    let (excess, help) = match limit {
        Limit::Tokens => (
            format!("more than {MAX_TOKENS} tokens"),
            "let one named token match many of the literals",
        ),
        Limit::Modes => (format!("more than {MAX_MODES} modes"), "let rules share modes"),
        Limit::Forms => (
            format!("more than {MAX_FORMS} structs and variants"),
            "split it into several grammars",
        ),
        Limit::FormSymbols => (
            format!("more than {MAX_FORM_SYMBOLS} symbols in one struct or variant"),
            "make rules of its parts",
        ),
        Limit::Positions => (
            format!("more than {MAX_POSITIONS} positions"),
            "make one rule of each part that recurs",
        ),
        Limit::Edges => (
            format!(
                "more pairs of symbols that can follow each other than {MAX_FORM_EDGES} in one \
                 struct or variant, or {MAX_EDGES} in all"
            ),
            "make an enum of a long choice, or write a repetition for a long run of options",
        ),
        Limit::Labelling => (
            "too many ways to match its children to its parts".to_owned(),
            "make rules of its parts, or write a repetition for a long run of options",
        ),
        Limit::Automaton => (
            format!("an automaton of more than {MAX_STATES} states, or one as costly to build"),
            "the parser needs a state for each set of places that it could be at; let forms that \
             begin alike part early, or accept more and check the rest on the tree",
        ),
    };
    let (span, subject) = match form {
        Some(form) => (
            words.grammar.forms[form].name.span(),
            format!("{} makes the grammar", words.form(form)),
        ),
        None => (words.grammar.header.name.span(), "the grammar is".to_owned()),
    };
    Report::new(span, format!("{subject} too large: it needs {excess}")).help(help)
}
