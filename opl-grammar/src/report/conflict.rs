//! The report on one cause of conflicts.

use super::words::{MANUAL, Words, short_list};
use super::{Report, help, strict};
use crate::automaton::{Conflict, Reading};
use crate::examples::Example;
use crate::fixes::Fix;
use crate::id_set::IdSet;
use crate::model::Fixity;
use crate::relations::{Prepared, Relation};

/// One cause, with all that was found out about it.
pub(super) struct Cause<'a> {
    pub prepared: &'a Prepared,
    /// The conflict that shows it.
    pub conflict: &'a Conflict,
    /// All its conflicts.
    pub others: Vec<&'a Conflict>,
    pub example: Option<Example>,
    pub fix: Option<&'a Fix>,
    /// Whether the search for a fix ended within its budget.
    pub has_tried_all: bool,
}

/// The readings of `conflict`, without one in which `#[nonassoc]` refuses the token.
pub(super) fn possible_readings<'a>(prepared: &Prepared, conflict: &'a Conflict) -> &'a [Reading] {
    let Reading { relation, top, next } = conflict.readings[1];
    let own = prepared.form_of(top);
    let is_refusal = (relation, top) == (Relation::Yields, next)
        && conflict.class.is_some()
        && prepared.operators.precedence[own].is_some_and(|it| it.fixity != Fixity::Postfix);
    &conflict.readings[..if is_refusal { 1 } else { 2 }]
}

/// What a reading does: ``ends `Expr::Sum` ``. A form that has its first child is said to go on.
pub(super) fn deed(words: Words, prepared: &Prepared, reading: Reading) -> String {
    let own = prepared.form_of(reading.subject());
    let is_first = prepared.form.next[prepared.form.starts[own]].contains(&reading.next);
    let after_gap = prepared.form.is_gap(reading.next).then(|| prepared.form.next[reading.next][0]);
    let (form, operand) = (words.form(own), after_gap.and_then(|at| prepared.form.operand(at)));
    match (reading.relation, operand) {
        (Relation::Takes, _) => format!("ends {form}"),
        (_, Some(rule)) => format!("continues {form} with {}", words.rule(rule)),
        (Relation::Yields, None) if is_first => format!("starts {form}"),
        (_, None) => format!("continues {form}"),
    }
}

impl Cause<'_> {
    pub fn report(&self, words: Words) -> Report {
        let Self { prepared, conflict, .. } = *self;
        let mut deeds = conflict.readings.map(|reading| deed(words, prepared, reading));
        if possible_readings(prepared, conflict).len() == 1 {
            deeds[1] = format!("refuses {} by `#[nonassoc]`", words.token(conflict.token));
        }
        let (message, labels, notes) = match &self.example {
            Some(example) if example.is_ambiguous => self.two_trees(words, example),
            _ => self.two_moves(words, deeds),
        };
        let [first, second] = labels;
        let [here, there] = conflict.readings.map(|reading| words.span(reading.subject()));
        Report::at(message, [(here, first), (there, second)])
            .notes(notes)
            .notes(self.attributes_note())
            .notes(strict::relations_note(words, prepared, conflict, self.example.as_ref()))
            .notes(self.others_note(words))
            .help(match self.fix {
                Some(fix) => help::for_fix(words, prepared, conflict, fix),
                None => self.why_not(words),
            })
    }

    fn two_moves(&self, words: Words, deeds: [String; 2]) -> (String, [String; 2], Vec<String>) {
        let token = words.token(self.conflict.token);
        let labels = [format!("one reading {}", deeds[0]), format!("the other {}", deeds[1])];
        let Some(example) = &self.example else {
            return (
                format!("conflict: the parser has two moves before {token}"),
                labels,
                Vec::new(),
            );
        };
        let prefix = words.input(&example.prefix);
        let inputs = ["the first reading is right in ", "the second reading is right in"];
        let notes = inputs
            .iter()
            .zip(&example.trees)
            .map(|(lead, tree)| format!("{lead} {}", words.input(&tree.tokens())));
        let message =
            format!("conflict: after {prefix}, the parser cannot decide what to do at {token}");
        (message, labels, notes.collect())
    }

    fn attributes_note(&self) -> Option<String> {
        let note = "this input gets here only without the grammar's attributes; none was found that \
                    does with them, but the analysis cannot rule one out";
        self.example.as_ref()?.ignores_attributes.then(|| note.to_owned())
    }

    fn others_note(&self, words: Words) -> Option<String> {
        let forms =
            |it: &Conflict| it.readings.map(|reading| self.prepared.form_of(reading.subject()));
        let all = self.others.iter().flat_map(|other| forms(other));
        let others: IdSet<_> = all.filter(|form| !forms(self.conflict).contains(form)).collect();
        let names = short_list(others.iter().map(|form| words.form(form)).collect());
        (!others.is_empty()).then(|| format!("the same goes for {names}"))
    }

    fn why_not(&self, words: Words) -> String {
        let token = words.token(self.conflict.token);
        let reason = match &self.example {
            _ if !self.has_tried_all => "the grammar is too large to try every fix".to_owned(),
            Some(example) if example.is_ambiguous => {
                "the rules allow both trees, and no attribute picks one, so the parser cannot \
                 decide; change the rules until one is left"
                    .to_owned()
            }
            _ => format!(
                "the parser must choose when it sees {token}, and looks no further; let one rule \
                 match what both readings share, and let them part at the token that differs"
            ),
        };
        format!("{reason}; {MANUAL}")
    }

    fn two_trees(&self, words: Words, example: &Example) -> (String, [String; 2], Vec<String>) {
        let trees = [&example.trees[0], &example.trees[1]];
        let subjects =
            words.groupings(trees).unwrap_or(["one tree", "the other"].map(String::from));
        let labels = [0, 1].map(|side| {
            let (reading, subject) = (self.conflict.readings[side], &subjects[side]);
            let form = words.form(self.prepared.form_of(reading.subject()));
            match reading.relation {
                Relation::Takes => format!("{subject} ends {form} first"),
                Relation::Equal => format!("{subject} continues {form}"),
                Relation::Yields => format!("{subject} starts {form} first"),
            }
        });
        let input = words.input(&trees[0].tokens());
        (
            format!("conflict: {input} can be read in two ways"),
            labels,
            words.both_trees(trees).into(),
        )
    }
}
