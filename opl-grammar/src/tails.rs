//! Splits forms, where one goes on with a token and another begins with it.
//!
//! In `"sizeof" "(" Type ")"` beside `"sizeof" Expr`, the `(` either continues a handle or starts one,
//! and only what comes later tells which. So the rest of the first form, from the `(` on, becomes a
//! hidden rule: its *tail*. Now both readings start a handle, and one state can hold them. Views walk
//! through a tail's node as if its children were its parent's.
//!
//! A split grammar is kept only if it has no problem, so messages never speak of tails.

use std::collections::HashMap;
use std::slice::from_ref;

use crate::automaton::{Automaton, Conflict};
use crate::id_set::IdSet;
use crate::ids::{FormId, IdVec, PositionId, RuleId};
use crate::labels;
use crate::limits::{MAX_CELLS, MAX_FORMS, MAX_POSITIONS};
use crate::model::{Expr, Form, Grammar, Item, Rule, RuleKind, Symbol};
use crate::modes::Modes;
use crate::operator_form::OperatorForm;
use crate::operators::Operators;
use crate::positions::{Mark, Position, Positions};
use crate::problem::Problem;
use crate::relations::{Prepared, Relation};
use crate::variants::Variants;

/// One split can show the need for another. Real grammars take two or three rounds.
const MAX_ROUNDS: usize = 12;

/// The parser of a split grammar.
pub(crate) struct SplitParser {
    pub grammar: Grammar,
    pub prepared: Prepared,
    pub automaton: Automaton,
}

/// Tries to settle the conflicts of `grammar` by splitting forms. They are among `problems`.
/// If other faults remain, it drops from them just the conflicts that splitting would settle.
pub(crate) fn split_forms(
    grammar: &Grammar,
    prepared: &Prepared,
    with_workers: bool,
    problems: &mut Vec<Problem>,
) -> Option<SplitParser> {
    let mut cuts: IdSet<_> = wanted_cuts(prepared, problems).collect();
    if grammar.header.is_strict || cuts.is_empty() {
        return None;
    }
    let (whole, mut cells) = (Positions::new(grammar), 0);
    for _ in 0..MAX_ROUNDS {
        let Split { grammar, positions, origins } = Split::new(grammar, &whole, &cuts)?;
        let mut left = Vec::new();
        let trial = analyse(grammar, positions, with_workers, &mut left)?;
        if left.is_empty() {
            problems.retain(|it| !matches!(it, Problem::Conflict(_) | Problem::ModeClash { .. }));
            return Some(trial);
        }
        let can_help = left
            .iter()
            .all(|problem| wanted_cuts(&trial.prepared, from_ref(problem)).next().is_some());
        let wanted = wanted_cuts(&trial.prepared, &left).map(|cut| origins[cut]).collect();
        if !(can_help && cuts.union_with(&wanted)) {
            drop_settled_conflicts(prepared, &trial, &left, problems);
            break;
        }
        cells += trial.automaton.rows.len() * trial.grammar.tokens.len();
        if cells > MAX_CELLS / 8 {
            break;
        }
    }
    None
}

fn analyse(
    grammar: Grammar,
    positions: Positions,
    with_workers: bool,
    problems: &mut Vec<Problem>,
) -> Option<SplitParser> {
    let form = OperatorForm::new(&grammar, positions).ok()?;
    let operators = Operators::new(&grammar, &form, problems);
    let modes = Modes::new(&grammar, &form, problems);
    let prepared = problems.is_empty().then(|| Prepared::new(&grammar, form, operators, modes))?;
    let automaton = Automaton::new(&grammar, &prepared, with_workers, problems).ok()?;
    let variants = Variants::new(&grammar, &prepared.form, &automaton, problems);
    labels::check_ambiguity(&grammar, &prepared.form, &variants, problems);
    Some(SplitParser { grammar, prepared, automaton })
}

fn wanted_cuts(prepared: &Prepared, problems: &[Problem]) -> impl Iterator<Item = PositionId> {
    problems.iter().flat_map(|problem| match problem {
        Problem::Conflict(conflict) => cuts_for(prepared, conflict),
        _ => Vec::new(),
    })
}

/// Keeps of `problems` those that are not splitting's to settle, or whose forms have a fault `left`.
fn drop_settled_conflicts(
    whole: &Prepared,
    trial: &SplitParser,
    left: &[Problem],
    problems: &mut Vec<Problem>,
) {
    let mut faulty = IdSet::default();
    for problem in left {
        let forms = match problem {
            Problem::Conflict(it) => it.readings.map(|it| trial.prepared.form_of(it.subject())),
            Problem::AmbiguousVariants { variants, .. } => variants.map(|it| it.form),
            Problem::AmbiguousFields { form, .. } => [*form; 2],
            _ => return,
        };
        for form in forms {
            faulty.insert(trial.grammar.written_form(form));
        }
    }
    let is_settled = |problem: &Problem| {
        matches!(problem, Problem::Conflict(it) if !cuts_for(whole, it).is_empty()
            && it.readings.iter().all(|it| !faulty.contains(whole.form_of(it.subject()))))
    };
    if !problems.iter().all(is_settled) {
        problems.retain(|problem| !is_settled(problem));
    }
}

/// The positions before which to split, so that the two moves of `conflict` become one.
fn cuts_for(prepared: &Prepared, conflict: &Conflict) -> Vec<PositionId> {
    let (form, [a, b]) = (&prepared.form, conflict.readings);
    let mut cuts = match (a.relation, b.relation) {
        (Relation::Takes, _) | (_, Relation::Takes) => Vec::new(),
        // One takes the token and the other a gap. With a tail, both take a gap.
        _ if a.relation == b.relation => vec![if form.is_gap(a.next) { b.next } else { a.next }],
        _ => {
            let equal = if a.relation == Relation::Equal { a } else { b };
            let operands = form.next_operands(equal.top).map(|(operand, _)| operand);
            match conflict.class {
                Some(_) => operands.filter(|&it| form.next[it].contains(&equal.next)).collect(),
                None => vec![equal.next],
            }
        }
    };
    // Attributes speak of a whole form, and would mean something else on a part. A node that matched
    // nothing stands at the token before it, which a tail would not hold.
    cuts.retain(|&cut| {
        let (own, operators) = (prepared.form_of(cut), &prepared.operators);
        !form.operand(cut).is_some_and(|rule| form.nullable.contains(rule))
            && operators.precedence[own].is_none()
            && !operators.greedy.contains(own)
    });
    cuts
}

/// A grammar in which each edge to a cut leads to the mention of a tail.
struct Split {
    grammar: Grammar,
    positions: Positions,
    /// The position in the whole grammar that each one copies, or whose tail it mentions.
    origins: IdVec<PositionId, PositionId>,
}

impl Split {
    fn new(grammar: &Grammar, whole: &Positions, cuts: &IdSet<PositionId>) -> Option<Self> {
        let mut split = Self {
            grammar: grammar.clone(),
            positions: Positions::default(),
            origins: IdVec::default(),
        };
        let tails: HashMap<_, _> =
            cuts.iter().map(|cut| (cut, split.add_tail(&whole.all[cut]))).collect();
        let heads = whole.starts.iter().map(|&start| (start, whole.all[start].clone()));
        let rests = cuts.iter().map(|cut| {
            let start = &whole.all[whole.starts[whole.all[cut].form]];
            (cut, Position { follow: vec![cut], is_last: false, ..start.clone() })
        });
        for (form, (origin, start)) in split.grammar.forms.ids().zip(heads.chain(rests)) {
            split.copy_form(whole, &tails, origin, Position { form, ..start });
            if split.positions.all.len() > MAX_POSITIONS {
                return None;
            }
        }
        (split.grammar.forms.len() <= MAX_FORMS).then_some(split)
    }

    /// A tail's symbols are in its positions alone. Its body says only that it is never empty.
    fn add_tail(&mut self, cut: &Position) -> RuleId {
        let Grammar { rules, forms, .. } = &mut self.grammar;
        let name = forms[cut.form].name.clone();
        let kind = RuleKind::Tail(cut.form);
        let rule =
            rules.push(Rule { name, docs: Vec::new(), kind, forms: Vec::new(), value_type: None });
        let body = Expr::Item(Item {
            symbol: Symbol::Tokens(Vec::new()),
            field: None,
            mode: None,
            span: cut.span,
        });
        let form = Form {
            rule,
            body,
            is_bare: false,
            fields: IdVec::default(),
            action: None,
            ..forms[cut.form].clone()
        };
        rules[rule].forms.push(forms.push(form));
        rule
    }

    /// Copies what can be reached from `start`. A form's first symbol is never cut off.
    fn copy_form(
        &mut self,
        whole: &Positions,
        tails: &HashMap<PositionId, RuleId>,
        origin: PositionId,
        start: Position,
    ) {
        let (form, all): (FormId, _) = (start.form, &mut self.positions.all);
        let start = all.push(start);
        self.positions.starts.push(start);
        self.origins.push(origin);
        let (mut copies, mut pending) = (HashMap::new(), vec![start]);
        while let Some(from) = pending.pop() {
            for index in 0..all[from].follow.len() {
                let origin = all[from].follow[index];
                let tail = tails.get(&origin).copied().filter(|_| from != start);
                all[from].follow[index] = *copies.entry((origin, tail)).or_insert_with(|| {
                    let mut copy = Position { form, ..whole.all[origin].clone() };
                    if let Some(tail) = tail {
                        (copy.mark, copy.rule, copy.field) = (Mark::Rule(tail), Some(tail), None);
                        (copy.follow, copy.is_last) = (Vec::new(), true);
                    }
                    pending.push(all.push(copy));
                    self.origins.push(origin)
                });
            }
        }
    }
}
