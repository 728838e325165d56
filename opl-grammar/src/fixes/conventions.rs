//! What most languages make of an operator, as a first guess at its precedence.

use crate::model::Fixity;

/// The usual operators, loosest first.
const TIERS: [(Fixity, &[&str]); 13] = [
    (Fixity::Right, &["=", ":=", "<-", "+=", "-=", "*=", "/="]),
    (Fixity::Right, &["?", "->", "=>"]),
    (Fixity::Left, &["||", "or"]),
    (Fixity::Left, &["&&", "and"]),
    (Fixity::Prefix, &["not"]),
    (Fixity::Left, &["==", "!=", "<>", "~=", "<", ">", "<=", ">="]),
    (Fixity::Left, &["|"]),
    (Fixity::Left, &["&"]),
    (Fixity::Left, &["<<", ">>"]),
    (Fixity::Left, &["+", "-"]),
    (Fixity::Left, &["*", "/", "//", "%", "div", "mod"]),
    (Fixity::Prefix, &[]),
    (Fixity::Right, &["^", "**"]),
];

/// A form such as `"if" a "then" b`, which reaches as far right as it can.
pub(super) const OPEN_ENDED: usize = 0;
/// Tier `n` is `TIERS[n - 1]`.
pub(super) const COMPARISON: usize = 6;
/// A sign.
pub(super) const PREFIX: usize = 12;
/// Two operands side by side.
pub(super) const APPLICATION: usize = TIERS.len() + 1;
/// A call, an index or a mark after its operand.
pub(super) const POSTFIX: usize = APPLICATION + 1;

/// The usual tier and fixity of the operator `text`.
pub(super) fn usual(text: &str, is_prefix: bool) -> Option<(usize, Fixity)> {
    let text = text.to_lowercase();
    let is_it = |(fixity, texts): &(Fixity, &[&str])| {
        (*fixity == Fixity::Prefix) == is_prefix && texts.contains(&text.as_str())
    };
    TIERS.iter().position(is_it).map(|index| (index + 1, TIERS[index].0))
}
