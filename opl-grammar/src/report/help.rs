//! Puts a fix into words, exactly enough to follow to the letter.

use syn::ext::IdentExt;

use super::words::{Words, list};
use crate::automaton::{Conflict, Reading};
use crate::fixes::{Edit, Fix};
use crate::id_set::IdSet;
use crate::operators::Winner;
use crate::positions::Mark;
use crate::relations::{Prepared, Relation};

pub(super) fn for_fix(words: Words, prepared: &Prepared, conflict: &Conflict, fix: &Fix) -> String {
    match fix.edits[0] {
        Edit::Rank(..) => {
            format!("to {}, {}", aim(words, prepared, conflict, fix), ranks(words, fix))
        }
        Edit::Greedy(form) => format!(
            "to go on at {} whenever the parser can, add #[greedy] to {}",
            words.token(conflict.token),
            words.form(form)
        ),
        Edit::WriteOut(..) | Edit::Remove(_) => rewrites(words, fix),
    }
}

/// What the new attributes make of the two operators in the example.
fn aim(words: Words, prepared: &Prepared, conflict: &Conflict, fix: &Fix) -> String {
    let [left, right] = conflict.readings.map(|reading| prepared.form_of(reading.subject()));
    let name = |reading: Reading| match &prepared.form.positions[reading.subject()].mark {
        Mark::Tokens(tokens) if tokens.len() == 1 => words.token(tokens[0]),
        _ => words.form(prepared.form_of(reading.subject())),
    };
    let [first, second] = conflict.readings.map(name);
    let operators = fix.fixed.prepared.as_ref().map(|fixed| &fixed.operators);
    let operators = operators.filter(|_| conflict.readings[0].relation == Relation::Takes);
    let is_tie = operators.and_then(|it| it.compare(left, right)).is_some_and(|it| it.is_eq());
    match operators.map(|operators| operators.winner(left, right)) {
        Some(Winner::Left) if is_tie => "group from the left".to_owned(),
        Some(Winner::Right) if is_tie => "group from the right".to_owned(),
        Some(Winner::Left) => format!("make {first} bind tighter"),
        Some(Winner::Right) => format!("make {second} bind tighter"),
        _ => "rank the operators".to_owned(),
    }
}

fn ranks(words: Words, fix: &Fix) -> String {
    let (mut added, mut changed) = (Vec::new(), Vec::new());
    for &edit in &fix.edits {
        let Edit::Rank(form, fixity, level) = edit else { continue };
        let (form, attribute) =
            (&words.grammar.forms[form], format!("#[{}({level})]", fixity.name()));
        let name = form.name.unraw();
        match form.precedence {
            None => added.push(format!("{attribute} to `{name}`")),
            Some(_) => changed.push(format!("`{name}` to {attribute}")),
        }
    }
    let steps =
        [("add", added), ("change", changed)].into_iter().filter(|(_, all)| !all.is_empty());
    steps.map(|(verb, all)| format!("{verb} {}", list(all))).collect::<Vec<_>>().join("; then ")
}

fn rewrites(words: Words, fix: &Fix) -> String {
    let (mut rules, mut forms, mut removed) =
        (IdSet::default(), IdSet::default(), IdSet::default());
    for &edit in &fix.edits {
        match edit {
            Edit::WriteOut(rule, form) => _ = (rules.insert(rule), forms.insert(form)),
            Edit::Remove(rule) => _ = removed.insert(rule),
            Edit::Rank(..) | Edit::Greedy(_) => {}
        }
    }
    let names = |rules: &IdSet<_>| list(rules.iter().map(|rule| words.rule(rule)).collect());
    let mut help =
        format!("so that the parser can decide later, write {} in place:", names(&rules));
    for form in forms.iter().filter(|&form| !removed.contains(words.grammar.forms[form].rule)) {
        help += &format!("\nlet {} be `{}`", words.form(form), fix.fixed.grammar.body_text(form));
    }
    if !removed.is_empty() {
        help += &format!("\nand remove {}", names(&removed));
    }
    help
}
