//! Comparisons of which both sides depend on the context.
//!
//! Each value becomes a number, and a string one that only it has. For `=`, the numbers that a path
//! reaches are looked up by [`Row`]; any other relation needs only their [`Bounds`].

use std::borrow::Cow;
use std::collections::BTreeMap;

use foldhash::HashMap;

use super::equality::{Key, Row};
use super::matcher::{Bounds, is_numeric};
use super::plan::{Expr, Nodes, Relation};
use super::scalars::{Column, paired, stored, to_number};
use super::{Evaluator, Focus};
use crate::table::NodeId;

/// A longer string is compared by its length first, which mostly saves reading it.
const MAX_HASHED_BYTES: usize = 256;

/// Turns the string values of one comparison into numbers.
#[derive(Default)]
struct Coder<'a> {
    is_numeric: bool,
    short: HashMap<Cow<'a, str>, f64>,
    long: BTreeMap<(usize, Cow<'a, str>), f64>,
}

impl<'a> Coder<'a> {
    fn add(&mut self, text: Cow<'a, str>) -> f64 {
        let next = (self.short.len() + self.long.len()) as f64;
        match text.len() {
            _ if self.is_numeric => to_number(&text),
            ..=MAX_HASHED_BYTES => *self.short.entry(text).or_insert(next),
            length => *self.long.entry((length, text)).or_insert(next),
        }
    }

    /// A string that was not added is NaN, and so differs from all that were.
    fn find(&self, text: Cow<'a, str>) -> f64 {
        let found = match text.len() {
            _ if self.is_numeric => return to_number(&text),
            ..=MAX_HASHED_BYTES => self.short.get(&text),
            length => self.long.get(&(length, text)),
        };
        found.copied().unwrap_or(f64::NAN)
    }
}

/// Adding zero takes the sign from a negative zero.
fn key(number: f64) -> Option<Key> {
    (!number.is_nan()).then(|| (number + 0.0).to_bits())
}

impl<'a> Evaluator<'a> {
    pub fn compare(
        self,
        relation: Relation,
        sides: &'a [Expr; 2],
        focus: Focus<'a>,
    ) -> Column<'a, bool> {
        if sides.iter().any(|side| matches!(side, Expr::Nodes(nodes) if !nodes.has_branches())) {
            return self.compare_singly(relation, sides, focus);
        }
        let mut coder = Coder { is_numeric: is_numeric(relation, sides), ..Coder::default() };
        match sides {
            [Expr::Nodes(left), Expr::Nodes(right)] if relation == Relation::Equal => {
                let [left, right] = [left, right].map(|it| self.rows(it, focus, &mut coder));
                let mut found = vec![false; focus.nodes.len()];
                for left in &left {
                    right.iter().for_each(|right| left.meet(right, &mut found));
                }
                stored(found)
            }
            [Expr::Nodes(left), Expr::Nodes(right)] => {
                let bounds = [left, right].map(|it| stored(self.bounds(it, focus, &mut coder)));
                paired(bounds, move |left, right| left.allow(relation, right))
            }
            [Expr::Nodes(nodes), single] => self.with_single(nodes, relation, single, focus, coder),
            [single, Expr::Nodes(nodes)] => {
                self.with_single(nodes, relation.flipped(), single, focus, coder)
            }
            [Expr::Text(left), Expr::Text(right)] if !coder.is_numeric => {
                let texts = [left, right].map(|it| self.texts(it, focus));
                paired(texts, move |left, right| (left == right) == (relation == Relation::Equal))
            }
            _ => {
                let coder = || Coder { is_numeric: true, ..Coder::default() };
                let numbers = sides.each_ref().map(|side| self.coded(side, focus, coder()));
                paired(numbers, move |left, right| {
                    Bounds::of(left).allow(relation, Bounds::of(right))
                })
            }
        }
    }

    fn with_single(
        self,
        nodes: &Nodes,
        relation: Relation,
        single: &'a Expr,
        focus: Focus<'a>,
        mut coder: Coder<'a>,
    ) -> Column<'a, bool> {
        if relation == Relation::Equal {
            let (rows, single) =
                (self.rows(nodes, focus, &mut coder), self.coded(single, focus, coder));
            return Box::new(move |at| {
                key(single(at)).is_some_and(|key| rows.iter().any(|row| row.reaches(at, key)))
            });
        }
        let (bounds, single) =
            (self.bounds(nodes, focus, &mut coder), self.coded(single, focus, coder));
        Box::new(move |at| bounds[at].allow(relation, Bounds::of(single(at))))
    }

    fn coded(self, single: &'a Expr, focus: Focus<'a>, coder: Coder<'a>) -> Column<'a, f64> {
        match single {
            Expr::Number(number) => self.numbers(number, focus),
            Expr::Text(text) => {
                let texts = self.texts(text, focus);
                Box::new(move |at| coder.find(texts(at)))
            }
            Expr::Nodes(_) | Expr::Boolean(_) => unreachable!("a boolean is compared as a number"),
        }
    }

    fn rows(self, nodes: &Nodes, focus: Focus, coder: &mut Coder<'a>) -> Vec<Row> {
        let mut key = |&node: &NodeId| key(coder.add(self.table.string_value(node)));
        let branches = self.reach(nodes, focus.nodes);
        branches.iter().map(|branch| self.row(branch, focus.nodes.len(), &mut key)).collect()
    }

    fn bounds(self, nodes: &Nodes, focus: Focus, coder: &mut Coder<'a>) -> Vec<Bounds> {
        let of_node = |node| Bounds::of(coder.add(self.table.string_value(node)));
        let branches = self.reach(nodes, focus.nodes);
        self.summarise(&branches, focus.nodes.len(), Bounds::EMPTY, of_node, Bounds::widen)
    }
}
