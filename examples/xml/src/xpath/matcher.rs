//! XPath's comparisons, which hold if any value on the left has the relation to any on the right.
//!
//! The right side is sorted into a [`Matcher`], so that each value on the left takes one look-up.

use super::plan::{Expr, Relation};
use super::scalars::{Column, to_number};
use super::{Evaluator, Focus};
use crate::table::NodeId;

/// The right side of a comparison.
#[derive(Clone, Debug)]
pub(super) struct Matcher {
    relation: Relation,
    values: Values,
}

#[derive(Clone, Debug)]
enum Values {
    /// Those that are not NaN, sorted, and the bounds of all.
    Numbers(Vec<f64>, Bounds),
    Text(String),
    /// Nodes with different string values, sorted by their length and then by their text.
    Nodes(Vec<NodeId>),
}

/// The value of one side at one context.
pub(super) enum Side<'a> {
    Nodes(Vec<NodeId>),
    Number(f64),
    Text(std::borrow::Cow<'a, str>),
}

/// As much of a set of numbers as any relation but `=` needs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds {
    /// NaN if the set has nothing else.
    least: f64,
    most: f64,
    /// NaN is unequal to everything, and has no other relation.
    has_nan: bool,
}

impl Bounds {
    pub const EMPTY: Self = Self { least: f64::NAN, most: f64::NAN, has_nan: false };

    pub fn of(number: f64) -> Self {
        Self { least: number, most: number, has_nan: number.is_nan() }
    }

    pub fn widen(&mut self, other: &Self) {
        (self.least, self.most) = (self.least.min(other.least), self.most.max(other.most));
        self.has_nan |= other.has_nan;
    }

    /// Whether some number has the relation to one of `right`. For `=`, both must be single numbers.
    pub fn allow(self, relation: Relation, right: Self) -> bool {
        match relation {
            Relation::Equal => self.least == right.least,
            Relation::Unequal => {
                [self, right].iter().all(|it| it.has_nan || !it.least.is_nan())
                    && (self.has_nan | right.has_nan
                        || self.least != right.most
                        || self.most != right.least)
            }
            Relation::Less => self.least < right.most,
            Relation::AtMost => self.least <= right.most,
            Relation::Greater => self.most > right.least,
            Relation::AtLeast => self.most >= right.least,
        }
    }
}

pub(super) fn is_numeric(relation: Relation, sides: &[Expr; 2]) -> bool {
    relation.is_order() || sides.iter().any(|side| matches!(side, Expr::Number(_)))
}

/// Long strings mostly differ in length, which is quicker to compare.
fn order(a: &str, b: &str) -> std::cmp::Ordering {
    a.len().cmp(&b.len()).then_with(|| a.cmp(b))
}

impl Matcher {
    /// The matcher of the second of `sides`, which is known.
    pub fn of_known(evaluator: Evaluator, relation: Relation, sides: &[Expr; 2]) -> Self {
        let side = evaluator.sides(&sides[1], Focus::DOCUMENT)(0);
        Self::new(evaluator, relation, is_numeric(relation, sides), side)
    }

    pub fn new(evaluator: Evaluator, relation: Relation, is_numeric: bool, side: Side) -> Self {
        let value = |node| evaluator.table.string_value(node);
        let numbers = |mut sorted: Vec<f64>| {
            let mut bounds = Bounds::EMPTY;
            sorted.iter().for_each(|&number| bounds.widen(&Bounds::of(number)));
            sorted.retain(|number| !number.is_nan());
            sorted.sort_unstable_by(f64::total_cmp);
            Values::Numbers(sorted, bounds)
        };
        let values = match side {
            Side::Number(number) => numbers(vec![number]),
            Side::Text(text) if is_numeric => numbers(vec![to_number(&text)]),
            Side::Text(text) => Values::Text(text.into_owned()),
            Side::Nodes(nodes) if is_numeric => {
                numbers(nodes.iter().map(|&it| to_number(&value(it))).collect())
            }
            Side::Nodes(nodes) => {
                let mut valued: Vec<_> =
                    nodes.into_iter().map(|node| (value(node), node)).collect();
                valued.sort_unstable_by(|a, b| order(&a.0, &b.0));
                valued.dedup_by(|a, b| a.0 == b.0);
                Values::Nodes(valued.into_iter().map(|(_, node)| node).collect())
            }
        };
        Self { relation, values }
    }

    fn number(&self, number: f64) -> bool {
        let Values::Numbers(sorted, bounds) = &self.values else { return false };
        match self.relation {
            Relation::Equal => {
                sorted.get(sorted.partition_point(|&it| it < number)) == Some(&number)
            }
            relation => Bounds::of(number).allow(relation, *bounds),
        }
    }

    #[inline]
    fn text(&self, evaluator: Evaluator, text: &str) -> bool {
        let (is_among, count) = match &self.values {
            Values::Numbers(..) => return self.number(to_number(text)),
            Values::Text(own) => (own == text, 1),
            Values::Nodes(nodes) => {
                let found =
                    nodes.binary_search_by(|&it| order(&evaluator.table.string_value(it), text));
                (found.is_ok(), nodes.len())
            }
        };
        if self.relation == Relation::Equal { is_among } else { count > usize::from(is_among) }
    }

    #[inline]
    fn node(&self, evaluator: Evaluator, node: NodeId) -> bool {
        self.text(evaluator, &evaluator.table.string_value(node))
    }

    pub fn side(&self, evaluator: Evaluator, side: &Side) -> bool {
        match side {
            Side::Nodes(nodes) => nodes.iter().any(|&node| self.node(evaluator, node)),
            Side::Number(number) => self.number(*number),
            Side::Text(text) => self.text(evaluator, text),
        }
    }
}

impl<'a> Evaluator<'a> {
    pub fn sides(self, expr: &'a Expr, focus: Focus<'a>) -> Column<'a, Side<'a>> {
        match expr {
            Expr::Nodes(nodes) => {
                Box::new(move |at| Side::Nodes(self.nodes(nodes, focus.nodes[at])))
            }
            Expr::Number(number) => {
                let numbers = self.numbers(number, focus);
                Box::new(move |at| Side::Number(numbers(at)))
            }
            Expr::Text(text) => {
                let texts = self.texts(text, focus);
                Box::new(move |at| Side::Text(texts(at)))
            }
            Expr::Boolean(_) => unreachable!("a boolean is compared as a number"),
        }
    }

    pub fn matches(
        self,
        subject: &'a Expr,
        matcher: &'a Matcher,
        focus: Focus<'a>,
    ) -> Column<'a, bool> {
        if let Expr::Nodes(nodes) = subject {
            let firsts = self.firsts(nodes, focus, |node| matcher.node(self, node));
            return Box::new(move |at| firsts(at).is_some());
        }
        let subjects = self.sides(subject, focus);
        Box::new(move |at| matcher.side(self, &subjects(at)))
    }
}
