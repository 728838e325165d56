//! Notes which parts of a grammar are not as their author meant, so that one mistake gives one error.

use crate::Checked;
use crate::id_set::IdSet;
use crate::ids::{FormId, PositionId, RuleId};
use crate::lexer::Lexeme;
use crate::operators::attribute_targets;
use crate::problem::Problem;

/// What earlier problems have left doubtful. All is empty in a grammar with no problem.
#[derive(Clone, Default)]
pub struct Damage {
    /// The rules that stand in for an unknown name or an unreadable declaration. Each acts as a
    /// token that never comes.
    pub stubs: IdSet<RuleId>,
    /// Whether some text was passed over, so that nothing is known about how the rules connect.
    pub(crate) is_garbled: bool,
    /// The forms that lack an attribute which they were meant to have.
    pub(crate) forms: IdSet<FormId>,
    /// The rules that have lost a second declaration or variant of the same name.
    pub(crate) halved: IdSet<RuleId>,
    /// The rules that a misspelt name or a dropped declaration was meant to use.
    pub(crate) meant: Vec<RuleId>,
}

impl Checked {
    /// Drops each problem that may only follow from another.
    pub(crate) fn drop_follow_ons(&mut self) {
        let Self { grammar, problems, damage, prepared, .. } = self;
        for problem in problems.iter() {
            if let Problem::MisplacedPrecedence { form, .. } = problem {
                damage.forms.insert(*form);
            }
        }
        let doubtful: IdSet<_> =
            damage.forms.iter().flat_map(|form| attribute_targets(grammar, form)).collect();
        let is_doubtful =
            |at: PositionId| prepared.as_ref().is_some_and(|it| doubtful.contains(it.form_of(at)));
        let has_stub = |form| {
            let mut has_stub = false;
            for target in attribute_targets(grammar, form) {
                grammar.forms[target].body.for_each_item(&mut |item| {
                    has_stub |= item.symbol.rule().is_some_and(|rule| damage.stubs.contains(rule));
                });
                has_stub |= damage.stubs.contains(grammar.forms[target].rule);
            }
            has_stub
        };
        let is_incomplete = damage.is_garbled || !damage.halved.is_empty();
        problems.retain(|problem| match problem {
            Problem::Conflict(conflict) => {
                !conflict.readings.iter().any(|it| is_doubtful(it.subject()))
            }
            Problem::FloydConflict { causes, .. } => {
                !causes.iter().any(|cause| is_doubtful(cause.left) || is_doubtful(cause.right))
            }
            Problem::AmbiguousVariants { variants, .. } => {
                !variants.iter().any(|variant| doubtful.contains(variant.form))
            }
            Problem::MisplacedPrecedence { form, .. } => !has_stub(*form),
            Problem::MissingAction { form } => !(grammar.forms[*form].is_bare && has_stub(*form)),
            &Problem::NeverWins { lexeme: Lexeme::Skip(index), .. } => {
                !grammar.skips[index].modes.is_empty()
            }
            Problem::NamedAsKind { rule, owner } => {
                !damage.stubs.contains(*rule) && !damage.stubs.contains(*owner)
            }
            Problem::DerivesNothing { rule } => !damage.halved.contains(*rule),
            Problem::UnknownMode { .. } | Problem::UnknownSoftKeyword { .. } => !is_incomplete,
            Problem::NoEntryPoint { .. } => !is_incomplete,
            _ => true,
        });
    }
}
