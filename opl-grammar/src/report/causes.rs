//! Sorts conflicts by cause, and reports each cause once.
//!
//! A cause is what one fix removes. After each fix the search goes on in the fixed grammar, where
//! the faults that are left are the other causes, and those that this one had hidden.

use std::borrow::Cow;

use super::words::Words;
use super::{Report, ambiguity, conflict, strict};
use crate::Checked;
use crate::automaton::Conflict;
use crate::budget::Budget;
use crate::examples::{Example, Examples};
use crate::fixes::{Edit, Fix, Fixer, Topic, topic};
use crate::id_set::IdSet;
use crate::ids::TokenId;
use crate::limits::{MAX_EXAMPLE_WORK, MAX_FIX_WORK};
use crate::relations::{Prepared, Relation};

/// How many causes with no fix are reported.
const MAX_UNFIXED: usize = 50;

struct Causes {
    example_budget: Budget,
    fix_budget: Budget,
    /// The conflicts that were reported with no fix.
    unfixed: Vec<(Topic, TokenId)>,
    reports: Vec<Report>,
}

/// The reports on conflicts, ambiguity and Floyd's condition.
pub(super) fn reports(checked: &Checked) -> Vec<Report> {
    let mut causes = Causes {
        example_budget: Budget::new(MAX_EXAMPLE_WORK),
        fix_budget: Budget::new(MAX_FIX_WORK),
        unfixed: Vec::new(),
        reports: Vec::new(),
    };
    let mut stage = Cow::Borrowed(checked);
    while let Some(fixed) = causes.report_until_a_fix(&stage, checked) {
        stage = Cow::Owned(fixed);
    }
    causes.reports
}

impl Causes {
    /// Gives the grammar after the first fix that works, or else reports all that is left.
    fn report_until_a_fix(&mut self, checked: &Checked, written: &Checked) -> Option<Checked> {
        let prepared = checked.prepared.as_ref().filter(|_| !checked.problems.is_empty())?;
        let words = Words::new(checked);
        let fixer = Fixer { checked, prepared, budget: &self.fix_budget };
        let mut examples = Examples::new(checked, prepared, &self.example_budget);
        let mut conflicts: Vec<_> = checked.conflicts().collect();
        opl_tables::sort_by_key(&mut conflicts, |conflict| clarity(prepared, conflict));
        if let Some(examples) = &mut examples
            && let Some(fixed) =
                report_greedy_together(fixer, examples, &conflicts, &mut self.reports)
        {
            return Some(fixed);
        }
        for &conflict in &conflicts {
            let own = (topic(prepared, conflict), conflict.token);
            if self.unfixed.len() == MAX_UNFIXED
                || self.unfixed.iter().any(|known| are_related(prepared, *known, own))
            {
                continue;
            }
            let readings = conflict::possible_readings(prepared, conflict);
            let example = examples.as_mut().and_then(|it| it.of_conflict(conflict.token, readings));
            let example = example.or_else(|| self.barred_example(checked, written, conflict));
            let fix = find_fix(fixer, conflict, example.as_ref());
            let left = fix.as_ref().map(|fix| fix.fixed.topics());
            let is_same_cause = |other: &&Conflict| {
                let other = (topic(prepared, other), other.token);
                left.as_ref()
                    .map_or_else(|| are_related(prepared, own, other), |it| !it.contains(&other.0))
            };
            let token = example.as_ref().map_or(conflict.token, |example| example.token);
            let cause = conflict::Cause {
                prepared,
                conflict: &Conflict { token, ..conflict.clone() },
                others: conflicts.iter().copied().filter(is_same_cause).collect(),
                example,
                fix: fix.as_ref(),
                has_tried_all: self.fix_budget.left() > 0,
            };
            self.reports.push(cause.report(words));
            match fix {
                Some(fix) => return Some(fix.fixed),
                None => self.unfixed.push(own),
            }
        }
        let in_conflict =
            self.unfixed.iter().flat_map(|(topic, _)| topic).map(|&(_, form)| form).collect();
        self.reports.extend(ambiguity::reports(words, examples.as_ref(), &in_conflict));
        self.reports.extend(strict::reports(words, examples.as_mut(), fixer));
        None
    }

    /// An example for a conflict whose way is barred by an earlier fix, or else by the author's attributes.
    fn barred_example(
        &self,
        checked: &Checked,
        written: &Checked,
        conflict: &Conflict,
    ) -> Option<Example> {
        self.example_budget.spend(checked.prepared.as_ref()?.form.positions.len() * 20)?;
        let mut prepared = checked.prepared.clone()?;
        let readings = conflict::possible_readings(&prepared, conflict);
        let search = |prepared: &Prepared| {
            Examples::new(checked, prepared, &self.example_budget)?
                .of_conflict(conflict.token, readings)
        };
        let own = &written.prepared.as_ref()?.operators;
        prepared.operators.greedy = own.greedy.clone();
        prepared.operators.precedence = own.precedence.clone();
        search(&prepared).or_else(|| {
            prepared.operators.greedy = IdSet::default();
            prepared.operators.precedence.fill(None);
            Some(Example { ignores_attributes: true, ..search(&prepared)? })
        })
    }
}

/// Where many forms could end or go on, one trial of `#[greedy]` on them all stands for a trial of each.
fn report_greedy_together(
    fixer: Fixer,
    examples: &mut Examples,
    conflicts: &[&Conflict],
    reports: &mut Vec<Report>,
) -> Option<Checked> {
    let Fixer { checked, prepared, budget } = fixer;
    let form = |conflict: &Conflict| prepared.form_of(conflict.readings[1].next);
    let (mut forms, mut chosen) = (IdSet::default(), conflicts.to_vec());
    chosen.retain(|it| {
        it.readings.map(|reading| reading.relation) == [Relation::Takes, Relation::Equal]
            && fixer.can_make_greedy(form(it))
            && forms.insert(form(it))
    });
    if chosen.len() < 2 || chosen.len() * checked.work() < budget.left() / 4 {
        return None;
    }
    let (mut causes, mut edits) = (Vec::new(), Vec::new());
    for conflict in chosen {
        let example = examples.of_conflict(conflict.token, &conflict.readings);
        if let Some(example @ Example { is_ambiguous: true, .. }) = example {
            edits.push(Edit::Greedy(form(conflict)));
            causes.push((conflict, example));
        }
    }
    let mut fix = fixer.try_attributes(causes.first()?.0, edits)?;
    let left = fix.fixed.topics();
    if causes.iter().any(|(conflict, _)| left.contains(&topic(prepared, conflict))) {
        return None;
    }
    for (conflict, example) in causes {
        fix.edits = vec![Edit::Greedy(form(conflict))];
        let cause = conflict::Cause {
            prepared,
            conflict: &Conflict { token: example.token, ..conflict.clone() },
            others: Vec::new(),
            example: Some(example),
            fix: Some(&fix),
            has_tried_all: true,
        };
        reports.push(cause.report(Words::new(checked)));
    }
    Some(fix.fixed)
}

/// The conflict that shows a cause best comes first: one between two operators, in declared order.
fn clarity(prepared: &Prepared, conflict: &Conflict) -> impl Ord + use<> {
    let [first, second] = conflict.readings.map(|reading| prepared.form_of(reading.subject()));
    let relations = conflict.readings.map(|reading| reading.relation);
    (
        relations != [Relation::Takes, Relation::Yields],
        first == second,
        first > second,
        first,
        second,
    )
}

/// With no fix to tell, conflicts have one cause if they share both rules, or a rule and the token.
fn are_related(prepared: &Prepared, a: (Topic, TokenId), b: (Topic, TokenId)) -> bool {
    let [own, other] = [a.0, b.0].map(|topic| topic.map(|(_, form)| prepared.rules[form]));
    own == other || (a.1 == b.1 && own.iter().any(|rule| other.contains(rule)))
}

/// `#[greedy]` would refuse a valid input where there is only one tree, so it is no fix there.
fn find_fix(fixer: Fixer, conflict: &Conflict, example: Option<&Example>) -> Option<Fix> {
    let starts_something = conflict.readings.iter().any(|it| it.relation == Relation::Yields);
    let ranked = starts_something.then(|| fixer.rank(conflict)).flatten();
    ranked.or_else(|| match example {
        Some(example) if example.is_ambiguous => fixer.make_greedy(conflict),
        Some(_) => fixer.write_out(conflict),
        None => fixer.write_out(conflict).or_else(|| fixer.make_greedy(conflict)),
    })
}
