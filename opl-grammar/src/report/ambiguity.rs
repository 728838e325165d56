//! The reports on texts that have one skeleton but two trees.

use super::Report;
use super::words::{MANUAL, Words};
use crate::examples::{Ambiguity, Examples};
use crate::id_set::IdSet;
use crate::ids::{FormId, PositionId};
use crate::problem::Problem;
use crate::variants::{Kind, Variant};

/// One report for each cause, leaving out the forms whose conflicts have been reported.
pub(super) fn reports(
    words: Words,
    examples: Option<&Examples>,
    in_conflict: &IdSet<FormId>,
) -> Vec<Report> {
    let (mut reports, mut explained, mut kinds) = (Vec::new(), in_conflict.clone(), Vec::new());
    for problem in &words.checked.problems {
        match *problem {
            Problem::AmbiguousVariants { kind, variants } => {
                let own = (kind, words.grammar.forms[variants[0].form].rule);
                if kinds.contains(&own) || variants.iter().any(|it| explained.contains(it.form)) {
                    continue;
                }
                kinds.push(own);
                // A form that wraps a rule clashes once for each kind of node that the rule has.
                let wrapper = variants.iter().rfind(|variant| variant.is_renaming);
                explained.union_with(&wrapper.into_iter().map(|variant| variant.form).collect());
                reports.push(two_variants(words, examples, kind, variants));
            }
            Problem::AmbiguousFields { form, positions } if explained.insert(form) => {
                reports.push(two_labellings(words, examples, form, positions));
            }
            _ => {}
        }
    }
    reports
}

fn two_variants(
    words: Words,
    examples: Option<&Examples>,
    kind: Kind,
    mut variants: [Variant; 2],
) -> Report {
    opl_tables::sort_by_key(&mut variants, |variant| variant.form);
    let example = examples.and_then(|examples| examples.of_variants(kind, variants));
    let [first, second] = variants.map(|variant| words.form(variant.form));
    let [here, there] = variants.map(|variant| words.grammar.forms[variant.form].name.span());
    let text = example.as_ref().map(|example| words.input(&example.trees[0].tokens()));
    let report = if variants[0].form == variants[1].form {
        let text = text.unwrap_or_else(|| "the same text".to_owned());
        Report::new(here, format!("ambiguity: {first} matches {text} in two ways"))
            .help(format!("take out the way that only wraps another rule; {MANUAL}"))
    } else {
        let text =
            text.map_or_else(|| "match the same text".to_owned(), |it| format!("both match {it}"));
        let labels =
            [(here, format!("one reading is {first}")), (there, format!("the other is {second}"))];
        Report::at(format!("ambiguity: {first} and {second} {text}"), labels).help(format!(
            "nothing in the input tells which variant it is: remove one, or let only one match \
             that text; {MANUAL}"
        ))
    };
    report.notes(example.iter().flat_map(|example| notes(words, example)))
}

fn two_labellings(
    words: Words,
    examples: Option<&Examples>,
    form: FormId,
    positions: [PositionId; 2],
) -> Report {
    let example = examples.and_then(|examples| examples.of_fields(form));
    let text = example.as_ref().map(|example| words.input(&example.trees[0].tokens()));
    let text = text.unwrap_or_else(|| "the same text".to_owned());
    let message = format!("ambiguity: {} matches {text} in two ways", words.form(form));
    let [here, there] = positions.map(|position| words.span(position));
    let report = if positions[0] == positions[1] {
        Report::at(message, [(here, "the readings differ in how often this matches".to_owned())]).help(
            format!("it can match nothing, so take the `?` or `*` off it, or make it match something; {MANUAL}"),
        )
    } else {
        let labels = [(here, "one reading has a child here"), (there, "the other has it here")];
        Report::at(message, labels.map(|(span, label)| (span, label.to_owned()))).help(format!(
            "nothing in the input tells which part a child belongs to: put a token between the \
             two, or make them one part; {MANUAL}"
        ))
    };
    report.notes(example.iter().flat_map(|example| notes(words, example)))
}

fn notes(words: Words, example: &Ambiguity) -> Vec<String> {
    let input = example.input.as_ref().filter(|input| **input != example.trees[0].tokens());
    let input = input.map(|input| format!("a shortest input with it is {}", words.input(input)));
    words.both_trees(example.trees.each_ref()).into_iter().chain(input).collect()
}
