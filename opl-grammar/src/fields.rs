//! Turns the labels of one form into its fields, each with a type and a count.

use proc_macro2::Ident;
use syn::ext::IdentExt;

use crate::ids::{FieldId, IdVec};
use crate::model::{Count, Expr, Field, Item, Symbol};
use crate::problem::Problem;

/// The labels met so far in one form.
#[derive(Default)]
pub(crate) struct Labels(IdVec<FieldId, Field>);

impl Labels {
    /// The field that `label` names. A label may recur, always on the same type of node.
    pub fn add(&mut self, label: &Ident, symbol: &Symbol, problems: &mut Vec<Problem>) -> FieldId {
        let rule = match symbol {
            Symbol::Rule(rule) => Some(*rule),
            Symbol::Tokens(_) => None,
        };
        let known = self.0.entries().find(|(_, field)| field.name.unraw() == label.unraw());
        let Some((id, field)) = known else {
            return self.0.push(Field { name: label.clone(), rule, count: Count::One });
        };
        if field.rule != rule {
            problems
                .push(Problem::FieldOfTwoTypes { label: label.clone(), first: field.name.span() });
        }
        id
    }

    pub fn into_fields(mut self, body: &Expr<Item>) -> IdVec<FieldId, Field> {
        for field in self.0.ids() {
            self.0[field].count = match occurrences(body, field) {
                (_, 2..) => Count::Many,
                (0, _) => Count::Optional,
                _ => Count::One,
            };
        }
        self.0
    }
}

/// The fewest and the most times that `field` occurs in a match; any repetition counts as twice.
fn occurrences(expr: &Expr<Item>, field: FieldId) -> (usize, usize) {
    match expr {
        Expr::Item(item) if item.field == Some(field) => (1, 1),
        Expr::Item(_) => (0, 0),
        Expr::Sequence(parts) => parts
            .iter()
            .map(|part| occurrences(part, field))
            .fold((0, 0), |sum, part| (sum.0 + part.0, sum.1 + part.1)),
        Expr::Choice(parts) => parts
            .iter()
            .map(|part| occurrences(part, field))
            .fold((usize::MAX, 0), |all, part| (all.0.min(part.0), all.1.max(part.1))),
        Expr::Optional(inner) => (0, occurrences(inner, field).1),
        Expr::Repeat { item, separator } => {
            let (fewest, most) = occurrences(item, field);
            let between = separator.as_ref().map_or(0, |separator| occurrences(separator, field).1);
            (fewest, if most + between > 0 { 2 } else { 0 })
        }
    }
}
