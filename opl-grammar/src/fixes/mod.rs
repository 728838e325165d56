//! Proposes fixes for a conflict, and keeps only one that works.
//!
//! Each is tried by analysing the edited grammar. What that leaves is where the search for the next
//! cause starts, so the fixes of all messages work together.

mod conventions;
mod inline;
mod ranking;

use std::collections::HashSet;

use crate::Checked;
use crate::automaton::Conflict;
use crate::budget::Budget;
use crate::id_set::IdSet;
use crate::ids::{FormId, RuleId};
use crate::model::{Fixity, Grammar, Precedence, RuleKind};
use crate::problem::Problem;
use crate::relations::{Prepared, Relation};

/// How many rules one fix may write in place.
const MAX_WRITTEN_OUT: usize = 3;
/// How many forms one such rule may change.
const MAX_USERS: usize = 4;

/// One change to a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Edit {
    /// Gives a variant this precedence attribute, in the place of any other.
    Rank(FormId, Fixity, u32),
    /// Adds `#[greedy]`.
    Greedy(FormId),
    /// Writes a rule's body in the place of its mentions in a form.
    WriteOut(RuleId, FormId),
    /// Removes a rule that is no longer used.
    Remove(RuleId),
}

impl Edit {
    /// The form that it changes.
    pub fn form(&self) -> Option<FormId> {
        match *self {
            Self::Rank(form, ..) | Self::Greedy(form) | Self::WriteOut(_, form) => Some(form),
            Self::Remove(_) => None,
        }
    }
}

/// Edits that remove a conflict, and the grammar that they give.
pub(crate) struct Fix {
    pub edits: Vec<Edit>,
    pub fixed: Checked,
}

/// What a conflict is about, in terms that no edit changes.
pub(crate) type Topic = [(Relation, FormId); 2];

pub(crate) fn topic(prepared: &Prepared, conflict: &Conflict) -> Topic {
    let mut topic = conflict.readings.map(|it| (it.relation, prepared.form_of(it.subject())));
    opl_tables::sort(&mut topic);
    topic
}

impl Checked {
    /// The conflicts among the problems.
    pub fn conflicts(&self) -> impl Iterator<Item = &Conflict> {
        self.problems.iter().filter_map(|problem| match problem {
            Problem::Conflict(conflict) => Some(conflict),
            _ => None,
        })
    }

    pub(crate) fn topics(&self) -> HashSet<Topic> {
        let of = |conflict| Some(topic(self.prepared.as_ref()?, conflict));
        self.conflicts().filter_map(of).collect()
    }

    /// The parser of an edited grammar, unless the edit broke it or the budget is spent.
    pub(crate) fn trial(&self, grammar: Grammar, budget: &Budget) -> Option<Self> {
        // An edit seldom changes the cost much, so a trial that cannot be paid for is not begun.
        budget.spend(self.work())?;
        let mut trial = Self::unchecked(grammar, self.damage.clone());
        let outcome = trial.check_parser(false);
        trial.drop_follow_ons();
        let _ = budget.spend(trial.work().saturating_sub(self.work()));
        let is_new_fault = |problem: &Problem| match problem {
            Problem::MisplacedPrecedence { form, .. } => !self.damage.forms.contains(*form),
            Problem::ModeClash { .. } | Problem::TooLarge { .. } => true,
            _ => false,
        };
        (outcome.is_ok() && trial.automaton.is_some() && !trial.problems.iter().any(is_new_fault))
            .then_some(trial)
    }

    /// About how many steps it took to analyse the parser.
    pub(crate) fn work(&self) -> usize {
        let edges = self.prepared.iter().flat_map(|it| it.form.next.iter()).map(Vec::len);
        let (tokens, rules) = (self.grammar.tokens.len(), self.grammar.rules.len());
        let automaton = self.automaton.as_ref().map_or(crate::limits::MAX_WORK, |it| {
            it.work + 4 * it.rows.len() * tokens + rules * (tokens + it.shapes.len())
        });
        automaton + edges.map(|count| 200 + 20 * count).sum::<usize>()
    }
}

/// The search for fixes in one grammar.
#[derive(Clone, Copy)]
pub(crate) struct Fixer<'a> {
    pub checked: &'a Checked,
    pub prepared: &'a Prepared,
    pub budget: &'a Budget,
}

impl Fixer<'_> {
    /// Precedence attributes for a whole enum, which remove `conflict`.
    pub fn rank(self, conflict: &Conflict) -> Option<Fix> {
        let grammar = &self.checked.grammar;
        let conflicts: Vec<_> = self.checked.conflicts().collect();
        let [left, right] = conflict.readings.map(|it| self.prepared.form_of(it.subject()));
        self.budget.spend(grammar.forms.len() + conflicts.len())?;
        let shared = ranking::enums_of(grammar, right);
        let mut enums =
            ranking::enums_of(grammar, left).into_iter().filter(|it| shared.contains(it));
        enums.find_map(|rule| {
            self.budget
                .spend(grammar.rules[rule].forms.len() * self.prepared.form.positions.len())?;
            self.try_attributes(conflict, ranking::rank(grammar, self.prepared, rule, &conflicts))
        })
    }

    /// `#[greedy]` on one form, which removes `conflict`. The form that goes on is tried first.
    pub fn make_greedy(self, conflict: &Conflict) -> Option<Fix> {
        let [first, second] = conflict.readings;
        let places = match first.relation {
            Relation::Takes => [second.next, second.top, first.top],
            _ if first.relation == Relation::Yields => [first.next, second.next, first.top],
            _ => [second.next, first.next, first.top],
        };
        let mut tried = IdSet::default();
        let forms = places.map(|at| self.prepared.form_of(at)).into_iter();
        let mut forms = forms.filter(|&form| self.can_make_greedy(form) && tried.insert(form));
        forms.find_map(|form| self.try_attributes(conflict, vec![Edit::Greedy(form)]))
    }

    pub fn can_make_greedy(self, form: FormId) -> bool {
        let grammar = &self.checked.grammar;
        let form = &grammar.forms[form];
        matches!(grammar.rules[form.rule].kind, RuleKind::Struct | RuleKind::Enum)
            && !form.is_greedy
    }

    /// Attributes only take moves away, so a conflict that is new after them was hidden before.
    pub fn try_attributes(self, conflict: &Conflict, edits: Vec<Edit>) -> Option<Fix> {
        edits.first()?;
        let mut grammar = self.checked.grammar.clone();
        for &edit in &edits {
            let form = &mut grammar.forms[edit.form()?];
            if let Edit::Rank(_, fixity, level) = edit {
                let (operand, span) = (form.rule, form.name.span());
                form.precedence = Some(Precedence { fixity, level, operand, span });
            } else {
                form.is_greedy = true;
            }
        }
        let fixed = self.checked.trial(grammar, self.budget)?;
        (!fixed.topics().contains(&topic(self.prepared, conflict))).then_some(Fix { edits, fixed })
    }

    /// Rules to write in place, which remove `conflict` and bring no other fault.
    pub fn write_out(self, conflict: &Conflict) -> Option<Fix> {
        let own = topic(self.prepared, conflict);
        let mut others = self.checked.topics();
        others.remove(&own);
        // The best fix also removes the conflicts that the same form has on the same token.
        let mut unrelated = others.clone();
        for other in self.checked.conflicts().filter(|other| other.token == conflict.token) {
            let other = topic(self.prepared, other);
            if other.iter().any(|side| own.contains(side)) {
                unrelated.remove(&other);
            }
        }
        let mut goals = vec![unrelated, others];
        goals.dedup();
        goals.iter().find_map(|allowed| {
            (1..=MAX_WRITTEN_OUT).find_map(|depth| self.write_out_exactly(conflict, allowed, depth))
        })
    }

    fn write_out_exactly(
        self,
        conflict: &Conflict,
        allowed: &HashSet<Topic>,
        depth: usize,
    ) -> Option<Fix> {
        self.ways_to_write_out(conflict).into_iter().find_map(|(rule, users)| {
            self.budget.spend(self.prepared.form.positions.len() * 20)?;
            let mut grammar = self.checked.grammar.clone();
            let mut edits = Vec::new();
            for user in users {
                inline::write_out(&mut grammar, rule, user)?;
                edits.push(Edit::WriteOut(rule, user));
            }
            edits
                .extend(inline::remove_if_unused(&mut grammar, rule).then_some(Edit::Remove(rule)));
            let fixed = self.checked.trial(grammar, self.budget)?;
            let prepared = fixed.prepared.as_ref()?;
            let Some(left) = fixed.conflicts().find(|it| !allowed.contains(&topic(prepared, it)))
            else {
                let faults = |it: &Checked| it.problems.len() - it.conflicts().count();
                return (faults(&fixed) <= faults(self.checked)).then_some(Fix { edits, fixed });
            };
            let fixer = Fixer { checked: &fixed, prepared, budget: self.budget };
            let more = (depth > 1).then(|| fixer.write_out_exactly(left, allowed, depth - 1))??;
            Some(Fix { edits: [edits, more.edits].concat(), fixed: more.fixed })
        })
    }

    /// The rules whose start or end forces the decision, each with the forms to write it in.
    fn ways_to_write_out(self, conflict: &Conflict) -> Vec<(RuleId, Vec<FormId>)> {
        let (grammar, prepared) = (&self.checked.grammar, self.prepared);
        let places = conflict.readings.iter().flat_map(|reading| [reading.top, reading.next]);
        let near: Vec<_> = places.map(|at| prepared.form_of(at)).collect();
        let mut rules = Vec::new();
        for reading in conflict.readings {
            let own = prepared.rules[prepared.form_of(reading.subject())];
            rules.extend((reading.relation != Relation::Equal).then_some(own));
            let is_gap = prepared.form.is_gap(reading.next);
            let after_gap = is_gap.then(|| prepared.form.next[reading.next][0]);
            rules.extend(after_gap.and_then(|operand| prepared.form.operand(operand)));
        }
        let mut ways = Vec::new();
        for rule in rules.into_iter().filter(|&rule| inline::can_be_written_out(grammar, rule)) {
            let all = inline::users(grammar, rule);
            let nearby = all.iter().copied().filter(|user| near.contains(user)).collect();
            for way in [(rule, nearby), (rule, all)] {
                if (1..=MAX_USERS).contains(&way.1.len()) && !ways.contains(&way) {
                    ways.push(way);
                }
            }
        }
        ways
    }
}
