//! XPath's comparisons, which hold if any value on the left has the relation to any on the right.
//!
//! The right side is sorted into a [`Matcher`], so that each value on the left takes one look-up.

use std::cell::RefCell;

use foldhash::HashMap;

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
    /// Sorted, and without NaN, which is unequal to everything and has no other relation.
    Numbers {
        sorted: Vec<f64>,
        has_nan: bool,
    },
    Text(String),
    /// Nodes with different string values, sorted by their length and then by their text.
    Nodes(Vec<NodeId>),
}

/// The value of one side at one context.
enum Side<'a> {
    Nodes(Vec<NodeId>),
    Number(f64),
    Text(std::borrow::Cow<'a, str>),
}

fn is_numeric(relation: Relation, sides: [&Expr; 2]) -> bool {
    relation.is_order() || sides.iter().any(|side| matches!(side, Expr::Number(_)))
}

/// Long strings mostly differ in length, which is quicker to compare.
fn order(a: &str, b: &str) -> std::cmp::Ordering {
    a.len().cmp(&b.len()).then_with(|| a.cmp(b))
}

impl Matcher {
    /// The matcher of `right`, which is known, for a comparison with `left`.
    pub fn of_known(evaluator: Evaluator, relation: Relation, left: &Expr, right: &Expr) -> Self {
        let side = evaluator.sides(right, Focus::DOCUMENT)(0);
        Self::new(evaluator, relation, is_numeric(relation, [left, right]), side)
    }

    fn new(evaluator: Evaluator, relation: Relation, is_numeric: bool, side: Side) -> Self {
        let value = |node| evaluator.table.string_value(node);
        let numbers = |mut sorted: Vec<f64>| {
            let count = sorted.len();
            sorted.retain(|number| !number.is_nan());
            sorted.sort_unstable_by(f64::total_cmp);
            Values::Numbers { has_nan: sorted.len() < count, sorted }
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
        let Values::Numbers { sorted, has_nan } = &self.values else { return false };
        let is_beyond = *has_nan && self.relation == Relation::Unequal;
        let (Some(&least), Some(&most)) = (sorted.first(), sorted.last()) else { return is_beyond };
        match self.relation {
            Relation::Equal => {
                sorted.get(sorted.partition_point(|&it| it < number)) == Some(&number)
            }
            Relation::Unequal => is_beyond || number != least || number != most,
            Relation::Less => number < most,
            Relation::AtMost => number <= most,
            Relation::Greater => number > least,
            Relation::AtLeast => number >= least,
        }
    }

    fn text(&self, evaluator: Evaluator, text: &str) -> bool {
        let (is_among, count) = match &self.values {
            Values::Numbers { .. } => return self.number(to_number(text)),
            Values::Text(own) => (own == text, 1),
            Values::Nodes(nodes) => {
                let found =
                    nodes.binary_search_by(|&it| order(&evaluator.table.string_value(it), text));
                (found.is_ok(), nodes.len())
            }
        };
        if self.relation == Relation::Equal { is_among } else { count > usize::from(is_among) }
    }

    fn node(&self, evaluator: Evaluator, node: NodeId) -> bool {
        self.text(evaluator, &evaluator.table.string_value(node))
    }

    fn side(&self, evaluator: Evaluator, side: &Side) -> bool {
        match side {
            Side::Nodes(nodes) => nodes.iter().any(|&node| self.node(evaluator, node)),
            Side::Number(number) => self.number(*number),
            Side::Text(text) => self.text(evaluator, text),
        }
    }
}

impl<'a> Evaluator<'a> {
    fn sides(self, expr: &'a Expr, focus: Focus<'a>) -> Column<'a, Side<'a>> {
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
            let firsts = self.firsts(nodes, focus, &|node| matcher.node(self, node));
            return Box::new(move |at| firsts(at).is_some());
        }
        let subjects = self.sides(subject, focus);
        Box::new(move |at| matcher.side(self, &subjects(at)))
    }

    /// A comparison of which both sides depend on the context.
    pub fn compare(
        self,
        relation: Relation,
        sides: &'a [Expr; 2],
        focus: Focus<'a>,
    ) -> Column<'a, bool> {
        let levels_up =
            |side: &Expr| if let Expr::Nodes(nodes) = side { nodes.levels_up() } else { 0 };
        let (relation, left, right) = match sides {
            [left, right] if levels_up(left) > levels_up(right) => {
                (relation.flipped(), right, left)
            }
            [left, right] => (relation, left, right),
        };
        let (levels, left_levels) = (levels_up(right), levels_up(left));
        let is_numeric = is_numeric(relation, [left, right]);
        let (left, right) = (self.sides(left, focus), self.sides(right, focus));
        let matcher = move |at| Matcher::new(self, relation, is_numeric, right(at));
        if levels == 0 {
            return Box::new(move |at| matcher(at).side(self, &left(at)));
        }
        // Siblings share a side that starts with `..`, and the answer too if both sides do.
        let memory = RefCell::new((HashMap::default(), HashMap::default()));
        Box::new(move |at| {
            let (matchers, answers) = &mut *memory.borrow_mut();
            let ancestor = |levels| self.ancestor(focus.nodes[at], levels);
            let mut answer = || {
                matchers
                    .entry(ancestor(levels))
                    .or_insert_with(|| matcher(at))
                    .side(self, &left(at))
            };
            if left_levels == 0 {
                answer()
            } else {
                *answers.entry(ancestor(left_levels)).or_insert_with(answer)
            }
        })
    }
}
