//! Proposes precedence attributes for all the operators of one enum that are in conflicts.
//!
//! The attributes that are there keep their order, and their levels too wherever there is room.

use super::Edit;
use super::conventions::{APPLICATION, COMPARISON, OPEN_ENDED, POSTFIX, PREFIX, usual};
use crate::automaton::Conflict;
use crate::id_set::IdSet;
use crate::ids::{FormId, RuleId};
use crate::model::{Expr, Fixity, Grammar, RuleKind, Symbol, TokenKind};
use crate::operators::{attribute_targets, sides};
use crate::relations::Prepared;

/// A variant that has its own enum at one end or at both.
struct Operator {
    variant: FormId,
    fixity: Fixity,
    /// Its usual tier and, for one that has no usual place, its order within that.
    rank: (usize, usize),
    /// The level that it keeps, if it can.
    level: Option<u32>,
}

/// The edits that rank the operators of `rule` which take part in `conflicts`.
pub(super) fn rank(
    grammar: &Grammar,
    prepared: &Prepared,
    rule: RuleId,
    conflicts: &[&Conflict],
) -> Vec<Edit> {
    let readings = conflicts.iter().flat_map(|conflict| conflict.readings);
    let involved: IdSet<_> =
        readings.flat_map(|it| [it.top, it.next]).map(|at| prepared.form_of(at)).collect();
    let mut operators: Vec<Operator> = Vec::new();
    for &variant in &grammar.rules[rule].forms {
        let targets = attribute_targets(grammar, variant);
        let written = grammar.forms[variant].precedence;
        if written.is_none() && !targets.iter().any(|&target| involved.contains(target)) {
            continue;
        }
        let Some(mut operator) = guess(grammar, prepared, variant, &targets, &operators) else {
            continue;
        };
        if let Some(written) = written {
            let clashes = |other: &Operator| {
                other.level == Some(written.level) && !can_share(other.fixity, written.fixity)
            };
            operator.fixity = written.fixity;
            operator.level = (!operators.iter().any(clashes)).then_some(written.level);
        }
        operators.push(operator);
    }
    let mut edits = number(grammar, &order(operators));
    opl_tables::sort_by_key(&mut edits, Edit::form);
    edits
}

/// The enums in which a variant is `form`, or wraps it.
pub(super) fn enums_of(grammar: &Grammar, form: FormId) -> Vec<RuleId> {
    let own = grammar.forms[form].rule;
    let wrappers = grammar
        .forms
        .iter()
        .filter(|it| it.is_bare && it.fields.iter().any(|payload| payload.rule == Some(own)));
    let rules = [own].into_iter().chain(wrappers.map(|wrapper| wrapper.rule));
    rules.filter(|&rule| grammar.rules[rule].kind == RuleKind::Enum).collect()
}

/// Whether one level tells which of two such operators gets an operand.
fn can_share(a: Fixity, b: Fixity) -> bool {
    use Fixity::{Flat, Left, Postfix, Prefix, Right};
    [(a, b), (b, a)].iter().all(|pair| !matches!(pair, (Prefix, Postfix) | (Left | Flat, Right)))
}

fn guess(
    grammar: &Grammar,
    prepared: &Prepared,
    variant: FormId,
    targets: &[FormId],
    earlier: &[Operator],
) -> Option<Operator> {
    let (&target, rule) = (targets.first()?, grammar.forms[variant].rule);
    let ends = sides(&prepared.form, target, rule);
    if targets.iter().any(|&other| sides(&prepared.form, other, rule) != ends) {
        return None;
    }
    let body = &grammar.forms[target].body;
    let (mut symbols, mut literal) = (0, None);
    body.for_each_item(&mut |item| {
        symbols += 1;
        literal = literal.or_else(|| first_literal(grammar, &item.symbol));
    });
    let has_literal = |text| {
        grammar
            .tokens
            .iter()
            .any(|token| matches!(&token.kind, TokenKind::Literal(it) if it == text))
    };
    // Where nothing else compares for equality, "=" does.
    let literal = literal.map(|text| if text == "=" && !has_literal("==") { "==" } else { text });
    let known = literal.and_then(|text| usual(text, !ends.0));
    let (rank, fixity) = match (ends, known) {
        ((false, false), _) => return None,
        ((true, false), _) => ((POSTFIX, 0), Fixity::Postfix),
        ((false, true), _) if symbols > 2 => ((OPEN_ENDED, 0), Fixity::Prefix),
        (_, Some((tier, fixity))) => ((tier, 0), fixity),
        ((false, true), None) => ((PREFIX, 0), Fixity::Prefix),
        ((true, true), None) if symbols <= 2 && literal.is_none() => {
            ((APPLICATION, 0), Fixity::Left)
        }
        ((true, true), None) => {
            let is_infix = |it: &&Operator| it.rank.0 < PREFIX && it.fixity != Fixity::Prefix;
            let tier = earlier.iter().rfind(is_infix).map_or(OPEN_ENDED, |before| before.rank.0);
            // A form such as `a between b and c` must outrank the operator whose token it shares.
            let tier = if symbols > 3 { tier.max(COMPARISON) } else { tier };
            ((tier, earlier.len() + 1), Fixity::Left)
        }
    };
    let fixity = if matches!(body, Expr::Repeat { .. }) { Fixity::Flat } else { fixity };
    Some(Operator { variant, fixity, rank, level: None })
}

fn first_literal<'a>(grammar: &'a Grammar, symbol: &Symbol) -> Option<&'a str> {
    let tokens = match symbol {
        Symbol::Tokens(tokens) => tokens,
        Symbol::Rule(rule) if grammar.is_terminal(*rule) => {
            grammar.single_terminal(grammar.rules[*rule].forms[0])?
        }
        Symbol::Rule(_) => return None,
    };
    match &grammar.tokens[*tokens.first()?].kind {
        TokenKind::Literal(text) => Some(text),
        _ => None,
    }
}

/// The operators level by level, loosest first.
fn order(mut operators: Vec<Operator>) -> Vec<Vec<Operator>> {
    opl_tables::sort_by_key(&mut operators, |it| (it.level.is_none(), it.level, it.rank));
    let mut levels: Vec<Vec<Operator>> = Vec::new();
    for operator in operators {
        let is_home = |level: &Vec<Operator>| match operator.level {
            Some(_) => level[0].level == operator.level,
            None => {
                level.iter().any(|other| other.rank == operator.rank)
                    && level.iter().all(|other| can_share(other.fixity, operator.fixity))
            }
        };
        if let Some(home) = levels.iter().position(is_home) {
            levels[home].push(operator);
            continue;
        }
        let is_tighter =
            |level: &Vec<Operator>| operator.level.is_none() && level[0].rank > operator.rank;
        levels.insert(levels.iter().position(is_tighter).unwrap_or(levels.len()), vec![operator]);
    }
    levels
}

fn number(grammar: &Grammar, levels: &[Vec<Operator>]) -> Vec<Edit> {
    let first_kept = levels.iter().enumerate().find_map(|(index, it)| Some((index, it[0].level?)));
    let mut next = u32::from(first_kept.is_none_or(|(index, level)| level as usize > index));
    let mut edits = Vec::new();
    for operators in levels {
        let level = operators[0].level.unwrap_or(0).max(next);
        next = level.saturating_add(1);
        for &Operator { variant, fixity, .. } in operators {
            if grammar.forms[variant].precedence.is_none_or(|written| written.level != level) {
                edits.push(Edit::Rank(variant, fixity, level));
            }
        }
    }
    edits
}
