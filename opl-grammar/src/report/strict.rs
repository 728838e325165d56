//! The reports on a strict grammar that falls short of Floyd's condition, in his notation.

use std::cell::LazyCell;

use super::Report;
use super::conflict::deed;
use super::words::{MANUAL, Words, short_list};
use crate::automaton::{Conflict, Reading};
use crate::examples::{Example, Examples};
use crate::fixes::Fixer;
use crate::floyd::Cause;
use crate::ids::{FormId, TokenId};
use crate::positions::Mark;
use crate::problem::Problem;
use crate::relations::{Prepared, Relation};

/// One cell of the matrix that has two relations.
type Clash<'a> = (TokenId, TokenId, &'a [Cause]);

/// `"+" ⋗ "*"`
fn relation(words: Words, left: TokenId, relation: Relation, right: TokenId) -> String {
    let name = |token| {
        if token == TokenId::END { "#".to_owned() } else { words.grammar.token_name(token) }
    };
    format!("{} {} {}", name(left), relation.symbol(), name(right))
}

/// The two relations of a conflict, if the grammar is strict.
pub(super) fn relations_note(
    words: Words,
    prepared: &Prepared,
    conflict: &Conflict,
    example: Option<&Example>,
) -> Option<String> {
    let [first, second] = conflict.readings;
    if !words.grammar.header.is_strict || first.relation == second.relation {
        return None;
    }
    let left = match &prepared.form.positions[first.top].mark {
        Mark::Tokens(tokens) => {
            let shown =
                example.and_then(|it| it.prefix.iter().rfind(|token| tokens.contains(token)));
            *shown.or(tokens.first())?
        }
        Mark::Start => TokenId::END,
        Mark::Rule(_) | Mark::Gap(_) => return None,
    };
    let [first, second] =
        [first, second].map(|it| relation(words, left, it.relation, conflict.token));
    Some(format!("in Floyd's matrix, both {first} and {second}"))
}

/// The reports on what only `#[opl(strict)]` forbids.
pub(super) fn reports(
    words: Words,
    mut examples: Option<&mut Examples>,
    fixer: Fixer,
) -> Vec<Report> {
    let (checked, prepared) = (words.checked, fixer.prepared);
    let relaxed = LazyCell::new(|| {
        let mut grammar = words.grammar.clone();
        grammar.header.is_strict = false;
        let trial = checked.trial(grammar, fixer.budget);
        trial.is_some_and(|trial| trial.topics().is_subset(&checked.topics()))
    });
    let help = |otherwise: &str| match *relaxed {
        true => format!("remove #[opl(strict)], and context decides; or {otherwise}"),
        false => format!("{otherwise}; {MANUAL}"),
    };
    let in_conflict: Vec<FormId> =
        checked.topics().into_iter().flatten().map(|(_, form)| form).collect();
    let is_explained =
        |cause: &Cause| in_conflict.contains(&prepared.form_of(reading(cause).subject()));
    let (mut reports, mut clashes) = (Vec::new(), Vec::new());
    for problem in &checked.problems {
        match problem {
            &Problem::AdjacentRules { left, right } => {
                let form = words.form(prepared.form_of(right));
                let message =
                    format!("{form} has two rules side by side, which a strict grammar cannot");
                let report = Report::new(words.span(right), message);
                let before =
                    if left == right { "this repeats" } else { "this comes directly before it" };
                reports.push(
                    report.also(words.span(left), before).help(help("put a token between them")),
                );
            }
            Problem::FloydConflict { left, right, causes } if !causes.iter().all(is_explained) => {
                clashes.push((*left, *right, &causes[..]));
            }
            _ => {}
        }
    }
    while let Some(token) = commonest_token(words, &clashes) {
        let (own, rest) =
            clashes.iter().partition(|&&(left, right, _)| left == token || right == token);
        clashes = rest;
        let own: Vec<Clash> = own;
        let otherwise = format!("give each use of {} a token of its own", words.token(token));
        reports.push(
            two_relations(words, prepared, examples.as_deref_mut(), &own).help(help(&otherwise)),
        );
    }
    reports
}

/// A token with two uses clashes with many others, and is then their one cause.
fn commonest_token(words: Words, clashes: &[Clash]) -> Option<TokenId> {
    let mut counts = words.grammar.tokens.map(|_| 0);
    for &(left, right, _) in clashes {
        counts[left] += 1;
        counts[right] += usize::from(left != right);
    }
    counts.ids().filter(|&token| counts[token] > 0).max_by_key(|&token| counts[token])
}

fn reading(cause: &Cause) -> Reading {
    Reading { relation: cause.relation, top: cause.left, next: cause.right }
}

fn two_relations(
    words: Words,
    prepared: &Prepared,
    mut examples: Option<&mut Examples>,
    clashes: &[Clash],
) -> Report {
    let (left, right, causes) = clashes[0];
    let readings = [reading(&causes[0]), reading(&causes[1])];
    let relations = readings.map(|reading| relation(words, left, reading.relation, right));
    let labels = [0, 1].map(|side| {
        let deed = deed(words, prepared, readings[side]);
        (words.span(readings[side].subject()), format!("{} {deed}", relations[side]))
    });
    let inputs = [0, 1].into_iter().filter_map(|side| {
        let example = examples.as_mut()?.of_choice(right, &readings[side..=side])?;
        Some(format!("{} in {}", relations[side], words.input(&example.trees.first()?.tokens())))
    });
    let pair =
        |&(left, right, _): &Clash| format!("({}, {})", words.token(left), words.token(right));
    let others = short_list(clashes[1..].iter().map(pair).collect());
    let [first, second] = &relations;
    Report::at(format!("conflict: a strict grammar cannot have both {first} and {second}"), labels)
        .notes(inputs)
        .notes((clashes.len() > 1).then(|| format!("the same goes for {others}")))
}
