//! The names by which `parse` and `explain` speak of terminals, forms and positions.

use std::collections::BTreeSet;

use opl_grammar::ids::{FormId, PositionId, TokenId};
use opl_grammar::model::{Grammar, RuleKind};
use opl_grammar::positions::Mark;
use opl_grammar::relations::Prepared;

/// The terminal between two adjacent rules.
pub const GAP: &str = "gap";

/// A token as the grammar writes it, or Floyd's `#` for either end of the input.
pub fn terminal(grammar: &Grammar, token: TokenId) -> String {
    if token == TokenId::END { "#".to_owned() } else { grammar.token_name(token) }
}

/// Each of `tokens` once, with spaces between.
pub fn terminals(grammar: &Grammar, tokens: impl IntoIterator<Item = TokenId>) -> String {
    let tokens: BTreeSet<_> = tokens.into_iter().collect();
    tokens.into_iter().map(|token| terminal(grammar, token)).collect::<Vec<_>>().join(" ")
}

/// Each of `forms` once: `Value::Array | Value::Tuple`.
pub fn forms(grammar: &Grammar, forms: impl IntoIterator<Item = FormId>) -> String {
    let forms: BTreeSet<_> = forms.into_iter().map(|form| grammar.written_form(form)).collect();
    forms.into_iter().map(|form| grammar.form_name(form)).collect::<Vec<_>>().join(" | ")
}

/// A form with a dot where the parser is: `Member = key:Str ":" • value:Value`.
pub fn dotted(grammar: &Grammar, prepared: &Prepared, at: PositionId) -> String {
    let position = &prepared.form.positions[at];
    let form = grammar.written_form(position.form);
    let name = grammar.form_name(form);
    match (grammar.rules[prepared.rules[position.form]].kind, &position.mark) {
        (RuleKind::Start(_), Mark::Start) => format!("# • {name} #"),
        (RuleKind::Start(_), _) => format!("# {name} # •"),
        (RuleKind::Token(_), _) => format!("{name} •"),
        (_, mark) => {
            let body = grammar.decorated_body_text(form, &|item, text| match mark {
                _ if item.span.byte_range() != position.span.byte_range() => text,
                Mark::Gap(_) => format!("• {text}"),
                _ => format!("{text} •"),
            });
            format!("{name} = {body}")
        }
    }
}
