//! Evaluates booleans, numbers and strings for many context nodes at once.
//!
//! The paths inside an expression are summarised for all of them first. What is left is a function
//! from a context's index to its value, so no column of strings is ever stored.

use std::borrow::Cow;

use super::plan::{Boolean, Nodes, Number, Operation, Property, Text};
use super::reach::NO_NODE;
use super::{Evaluator, Focus};
use crate::lexical::{collapse, is_blank};
use crate::table::NodeId;

/// A value for each index of a [`Focus`].
pub(super) type Column<'a, T> = Box<dyn Fn(usize) -> T + 'a>;

fn mapped<'a, T: 'a, U>(column: Column<'a, T>, convert: impl Fn(T) -> U + 'a) -> Column<'a, U> {
    Box::new(move |at| convert(column(at)))
}

pub(super) fn stored<'a, T: Copy + 'a>(values: Vec<T>) -> Column<'a, T> {
    Box::new(move |at| values[at])
}

pub(super) fn paired<'a, T: 'a, U>(
    [a, b]: [Column<'a, T>; 2],
    combine: impl Fn(T, T) -> U + 'a,
) -> Column<'a, U> {
    Box::new(move |at| combine(a(at), b(at)))
}

/// XPath's `number()`: digits with a sign and a point, and no exponent.
pub(super) fn to_number(text: &str) -> f64 {
    let text = text.trim_matches(is_blank);
    let digits = text.strip_prefix('-').unwrap_or(text);
    let is_plain = digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    is_plain.then(|| text.parse().ok()).flatten().unwrap_or(f64::NAN)
}

/// XPath's `string()` of a number.
pub(super) fn number_text(number: f64) -> String {
    match number {
        f64::INFINITY => "Infinity".to_owned(),
        f64::NEG_INFINITY => "-Infinity".to_owned(),
        // Adding zero takes the sign from a negative zero.
        _ => (number + 0.0).to_string(),
    }
}

/// Whether branches save work. A known set is the same for every context without them.
fn is_shared(nodes: &Nodes) -> bool {
    !matches!(nodes, Nodes::Known(_)) && nodes.has_branches()
}

impl<'a> Evaluator<'a> {
    /// The first node of `nodes` that is wanted.
    pub fn firsts(
        self,
        nodes: &Nodes,
        focus: Focus,
        is_wanted: impl Fn(NodeId) -> bool,
    ) -> Column<'a, Option<NodeId>> {
        let firsts = if is_shared(nodes) {
            let branches = self.reach(nodes, focus.nodes).into_iter();
            let branches: Vec<_> = branches.map(|branch| branch.keeping(&is_wanted)).collect();
            self.summarise(&branches, focus.nodes.len(), NO_NODE, |it| it, |a, b| *a = *b.min(a))
        } else {
            let first = |all: Vec<_>| all.into_iter().find(|&it| is_wanted(it)).unwrap_or(NO_NODE);
            self.summarise_singly(nodes, focus.nodes, first)
        };
        Box::new(move |at| Some(firsts[at]).filter(|&first| first != NO_NODE))
    }

    pub fn booleans(self, boolean: &'a Boolean, focus: Focus<'a>) -> Column<'a, bool> {
        let texts = |pair: &'a [Text; 2]| pair.each_ref().map(|text| self.texts(text, focus));
        match boolean {
            &Boolean::Known(value) => Box::new(move |_| value),
            Boolean::Or(terms) => self.settled_by(true, terms, focus),
            Boolean::And(terms) => self.settled_by(false, terms, focus),
            Boolean::Not(operand) => mapped(self.booleans(operand, focus), |value| !value),
            Boolean::Exists(nodes) => {
                mapped(self.firsts(nodes, focus, |_| true), |it| it.is_some())
            }
            Boolean::IsNonZero(number) => {
                mapped(self.numbers(number, focus), |it| it != 0.0 && !it.is_nan())
            }
            Boolean::IsNonEmpty(text) => mapped(self.texts(text, focus), |text| !text.is_empty()),
            Boolean::Contains(pair) => paired(texts(pair), |text, part| text.contains(&*part)),
            Boolean::StartsWith(pair) => paired(texts(pair), |text, part| text.starts_with(&*part)),
            Boolean::Compare(relation, sides) => self.compare(*relation, sides, focus),
            Boolean::Matches(subject, matcher) => self.matches(subject, matcher, focus),
        }
    }

    /// `decisive` wherever one of `terms` is, and its opposite elsewhere.
    fn settled_by(
        self,
        decisive: bool,
        terms: &'a [Boolean],
        focus: Focus<'a>,
    ) -> Column<'a, bool> {
        let mut values = vec![!decisive; focus.nodes.len()];
        for term in terms {
            let term = self.booleans(term, focus);
            let unsettled = values.iter_mut().enumerate().filter(|(_, value)| **value != decisive);
            unsettled.for_each(|(at, value)| *value = term(at));
        }
        stored(values)
    }

    pub fn numbers(self, number: &'a Number, focus: Focus<'a>) -> Column<'a, f64> {
        match number {
            &Number::Known(value) => Box::new(move |_| value),
            Number::Position => Box::new(move |at| focus.places[at].0.into()),
            Number::Last => Box::new(move |at| focus.places[at].1.into()),
            Number::Count(nodes) => {
                let branches = is_shared(nodes).then(|| self.reach(nodes, focus.nodes));
                let counts = branches.and_then(|it| self.count(&it, focus.nodes.len()));
                let singly = || self.summarise_singly(nodes, focus.nodes, |all| all.len() as u32);
                let counts = counts.unwrap_or_else(singly);
                Box::new(move |at| counts[at].into())
            }
            Number::Arithmetic(operation, operands) => {
                let operands = operands.each_ref().map(|operand| self.numbers(operand, focus));
                paired(operands, move |a, b| match operation {
                    Operation::Add => a + b,
                    Operation::Subtract => a - b,
                    Operation::Multiply => a * b,
                    Operation::Divide => a / b,
                    Operation::Remainder => a % b,
                })
            }
            Number::OfBoolean(boolean) => mapped(self.booleans(boolean, focus), f64::from),
            Number::OfText(text) => mapped(self.texts(text, focus), |text| to_number(&text)),
        }
    }

    pub fn texts(self, text: &'a Text, focus: Focus<'a>) -> Column<'a, Cow<'a, str>> {
        match text {
            Text::Known(text) => Box::new(move |_| text.into()),
            Text::OfFirst(property, nodes) => {
                mapped(self.firsts(nodes, focus, |_| true), move |first| {
                    first.map_or(Cow::Borrowed(""), |node| match property {
                        Property::Value => self.table.string_value(node),
                        Property::Name => self.table.name(node).written.into(),
                        Property::LocalName => self.table.name(node).local().into(),
                    })
                })
            }
            Text::Normalized(text) => {
                mapped(self.texts(text, focus), |it| collapse(&it, is_blank).into())
            }
            Text::OfBoolean(boolean) => {
                mapped(self.booleans(boolean, focus), |it| if it { "true" } else { "false" }.into())
            }
            Text::OfNumber(number) => {
                mapped(self.numbers(number, focus), |it| number_text(it).into())
            }
        }
    }
}
