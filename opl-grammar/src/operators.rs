//! Applies precedence attributes and `#[greedy]` to positions.
//!
//! Afterwards each attribute is known to fit its form, and each terminal knows the tokens on which
//! it is taken. An attribute on a bare variant has moved to the forms of the rule that it wraps.

use std::cmp::Ordering;

use crate::id_set::IdSet;
use crate::ids::{FormId, IdVec, PositionId, RuleId, TokenId};
use crate::model::{Fixity, Grammar, Precedence, RuleKind};
use crate::operator_form::OperatorForm;
use crate::positions::Mark;
use crate::problem::Problem;

/// What a grammar's attributes say about its forms and positions.
#[derive(Clone)]
pub struct Operators {
    /// The precedence of each form.
    pub precedence: IdVec<FormId, Option<Precedence>>,
    /// The greedy forms.
    pub greedy: IdSet<FormId>,
    /// The terminals that directly follow the left operand of a form with a precedence.
    pub leading: IdSet<PositionId>,
    /// The tokens on which each terminal is taken. A gap has those that can follow it.
    pub tokens: IdVec<PositionId, Vec<TokenId>>,
}

/// Which of two operators gets the operand between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Winner {
    Left,
    Right,
    /// `#[nonassoc]`: the input is wrong.
    Neither,
    /// The attributes do not say.
    Undecided,
}

impl Operators {
    pub(crate) fn new(grammar: &Grammar, form: &OperatorForm, problems: &mut Vec<Problem>) -> Self {
        let mut operators = Self {
            precedence: grammar.forms.map(|_| None),
            greedy: IdSet::default(),
            leading: IdSet::default(),
            tokens: IdVec::default(),
        };
        for (id, written) in grammar.forms.entries() {
            let targets = attribute_targets(grammar, id);
            if written.is_greedy {
                operators.greedy.union_with(&targets.iter().copied().collect());
            }
            let Some(precedence) = written.precedence else { continue };
            let misfit = targets
                .iter()
                .map(|&target| sides(form, target, precedence.operand))
                .find(|&sides| !fits(precedence.fixity, sides));
            if let Some((has_left_operand, has_right_operand)) = misfit {
                problems.push(Problem::MisplacedPrecedence {
                    form: id,
                    has_left_operand,
                    has_right_operand,
                });
                continue;
            }
            for target in targets {
                operators.precedence[target] = Some(precedence);
                for (operand, rule) in form.next_operands(form.starts[target]) {
                    if rule == precedence.operand {
                        operators.leading.union_with(&form.next[operand].iter().copied().collect());
                    }
                }
            }
        }
        operators.tokens =
            form.positions.ids().map(|position| operators.tokens_at(form, position)).collect();
        operators
    }

    fn tokens_at(&self, form: &OperatorForm, position: PositionId) -> Vec<TokenId> {
        let before = match &form.positions[position].mark {
            Mark::Tokens(tokens) => return tokens.clone(),
            Mark::Gap(before) => *before,
            Mark::Start | Mark::Rule(_) => return Vec::new(),
        };
        let Some(rule) = form.operand(before) else { return Vec::new() };
        // In `f - x` the "-" subtracts: an application that binds tighter does not begin `-x`.
        let mut looser = IdSet::default();
        if self.leading.contains(position) {
            let own = form.positions[position].form;
            for other in self.leading.iter() {
                let other = &form.positions[other];
                if let (Mark::Tokens(tokens), Some(Ordering::Greater)) =
                    (&other.mark, self.compare(own, other.form))
                {
                    looser.union_with(&tokens.iter().copied().collect());
                }
            }
        }
        form.first[rule].iter().filter(|&token| !looser.contains(token)).collect()
    }

    /// How the levels of two forms compare, if they are ranked in one enum.
    pub(crate) fn compare(&self, a: FormId, b: FormId) -> Option<Ordering> {
        let (a, b) = (self.precedence[a]?, self.precedence[b]?);
        (a.operand == b.operand).then(|| a.level.cmp(&b.level))
    }

    /// Who gets an operand that could end the form `left` or begin the form `right`.
    pub(crate) fn winner(&self, left: FormId, right: FormId) -> Winner {
        use Fixity::{Flat, Left, Nonassoc, Postfix, Prefix, Right};
        let fixity = |form| self.precedence[form].map(|precedence: Precedence| precedence.fixity);
        match (self.compare(left, right), fixity(left).zip(fixity(right))) {
            (Some(Ordering::Greater), _) => Winner::Left,
            (Some(Ordering::Less), _) => Winner::Right,
            (Some(Ordering::Equal), Some(fixities)) => match fixities {
                (Prefix, Postfix) | (Left | Flat, Right) | (Right, Left | Flat) => {
                    Winner::Undecided
                }
                (Prefix, Right) | (Right, Right | Postfix) => Winner::Right,
                (Prefix, _) | (_, Postfix) => Winner::Left,
                (Nonassoc, _) | (_, Nonassoc) => Winner::Neither,
                _ => Winner::Left,
            },
            _ => Winner::Undecided,
        }
    }
}

/// The forms that an attribute on `form` is about.
pub(crate) fn attribute_targets(grammar: &Grammar, form: FormId) -> Vec<FormId> {
    let written = &grammar.forms[form];
    let wrapped =
        written.fields.first().filter(|_| written.is_bare).and_then(|payload| payload.rule);
    match wrapped.map(|rule| &grammar.rules[rule]) {
        Some(rule) if matches!(rule.kind, RuleKind::Struct | RuleKind::Enum) => rule.forms.clone(),
        _ => vec![form],
    }
}

/// Whether `target` can begin, and whether it can end, with an operand of `rule` beside the rest.
pub fn sides(form: &OperatorForm, target: FormId, rule: RuleId) -> (bool, bool) {
    let start = form.starts[target];
    let has_left = form
        .next_operands(start)
        .any(|(operand, own)| own == rule && !form.next[operand].is_empty());
    let mut others =
        form.positions.entries().filter(|&(id, position)| position.form == target && id != start);
    let has_right = others.any(|(id, _)| {
        form.next_operands(id).any(|(operand, own)| own == rule && form.ends.contains(operand))
    });
    (has_left, has_right)
}

fn fits(fixity: Fixity, sides: (bool, bool)) -> bool {
    match fixity {
        Fixity::Prefix => sides == (false, true),
        Fixity::Postfix => sides == (true, false),
        Fixity::Left | Fixity::Right | Fixity::Nonassoc | Fixity::Flat => sides == (true, true),
    }
}
