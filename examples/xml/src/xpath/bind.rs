//! Binds a plan to one document: name tests become tables, and each part that does not depend on
//! the context is evaluated, once. Outside all predicates the context is known too, so binding a
//! whole query evaluates it.

use super::matcher::Matcher;
use super::plan::{Boolean, Expr, Nodes, Number, Predicate, Step, Text};
use super::{Evaluator, Focus};

/// Each method returns whether the expression is known afterwards.
#[derive(Clone, Copy)]
pub(super) struct Binder<'a> {
    pub evaluator: Evaluator<'a>,
    pub is_in_predicate: bool,
}

/// Binds every item, whatever the earlier ones gave.
fn all<T>(items: &mut [T], bind: impl Fn(&mut T) -> bool) -> bool {
    items.iter_mut().map(bind).filter(|&is_known| !is_known).count() == 0
}

impl Binder<'_> {
    pub fn expr(self, expr: &mut Expr) -> bool {
        match expr {
            Expr::Nodes(nodes) => self.nodes(nodes),
            Expr::Boolean(boolean) => self.boolean(boolean),
            Expr::Number(number) => self.number(number),
            Expr::Text(text) => self.text(text),
        }
    }

    fn nodes(self, nodes: &mut Nodes) -> bool {
        let is_known = match nodes {
            Nodes::Known(_) => return true,
            Nodes::Context => !self.is_in_predicate,
            Nodes::Path(start, steps) => {
                steps.iter_mut().for_each(|step| self.step(step));
                self.nodes(start)
            }
            Nodes::Filter(start, predicates) => {
                self.predicates(predicates);
                self.nodes(start)
            }
            Nodes::Union(terms) => all(terms, |term| self.nodes(term)),
        };
        if is_known {
            *nodes = Nodes::Known(self.evaluator.nodes(nodes, 0));
        }
        is_known
    }

    fn step(self, step: &mut Step) {
        let Step::Select(selection) = step else { return };
        if let Some(test) = &mut selection.test.name {
            let passes = self.evaluator.table.names().map(|name| {
                name.uri == test.uri
                    && test.local.as_ref().is_none_or(|local| local == name.local())
            });
            test.passes = passes.collect();
        }
        self.predicates(&mut selection.predicates);
    }

    fn predicates(self, predicates: &mut [Predicate]) {
        all(predicates, |it| Self { is_in_predicate: true, ..self }.boolean(&mut it.condition));
    }

    fn boolean(self, boolean: &mut Boolean) -> bool {
        let is_known = match boolean {
            Boolean::Known(_) => return true,
            Boolean::Or(terms) | Boolean::And(terms) => all(terms, |term| self.boolean(term)),
            Boolean::Not(operand) => self.boolean(operand),
            Boolean::Exists(nodes) => self.nodes(nodes),
            Boolean::IsNonZero(number) => self.number(number),
            Boolean::IsNonEmpty(text) => self.text(text),
            Boolean::Contains(texts) | Boolean::StartsWith(texts) => {
                all(&mut texts[..], |it| self.text(it))
            }
            Boolean::Compare(relation, sides) => {
                let [left, right] = sides.each_mut().map(|side| self.expr(side));
                if left && !right {
                    sides.reverse();
                    *relation = relation.flipped();
                }
                if left || right {
                    let matcher = Matcher::of_known(self.evaluator, *relation, sides);
                    let subject = std::mem::replace(&mut sides[0], Expr::Nodes(Nodes::Context));
                    *boolean = Boolean::Matches(subject.into(), matcher);
                }
                left && right
            }
            Boolean::Matches(..) => false,
        };
        if is_known {
            let value = self.evaluator.booleans(boolean, Focus::DOCUMENT)(0);
            *boolean = Boolean::Known(value);
        }
        is_known
    }

    fn number(self, number: &mut Number) -> bool {
        let is_known = match number {
            Number::Known(_) => return true,
            Number::Position | Number::Last => !self.is_in_predicate,
            Number::Count(nodes) => self.nodes(nodes),
            Number::Arithmetic(_, operands) => all(&mut operands[..], |it| self.number(it)),
            Number::OfBoolean(boolean) => self.boolean(boolean),
            Number::OfText(text) => self.text(text),
        };
        if is_known {
            let value = self.evaluator.numbers(number, Focus::DOCUMENT)(0);
            *number = Number::Known(value);
        }
        is_known
    }

    fn text(self, text: &mut Text) -> bool {
        let is_known = match text {
            Text::Known(_) => return true,
            Text::OfFirst(_, nodes) => self.nodes(nodes),
            Text::Normalized(text) => self.text(text),
            Text::OfBoolean(boolean) => self.boolean(boolean),
            Text::OfNumber(number) => self.number(number),
        };
        if is_known {
            let value = self.evaluator.texts(text, Focus::DOCUMENT)(0).into_owned();
            *text = Text::Known(value);
        }
        is_known
    }
}
