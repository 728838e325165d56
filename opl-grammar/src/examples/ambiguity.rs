//! Finds a text with two trees that have one skeleton: two variants, or two ways to label children.

use std::collections::{HashSet, VecDeque};

use super::machine::MOVE_COST;
use super::queue::Queue;
use super::text::Text;
use super::{Examples, Tree};
use crate::id_set::IdSet;
use crate::ids::{FormId, PositionId, RuleId, TokenId};
use crate::positions::Mark;
use crate::variants::{Kind, Variant};

/// One text with two trees.
pub(crate) struct Ambiguity {
    pub trees: [Tree; 2],
    /// A shortest whole input that has the text.
    pub input: Option<Vec<TokenId>>,
}

/// Two walks through one form over the same text.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Walks {
    at: [PositionId; 2],
    differ: bool,
    /// The walk that has passed an empty node alone since the last text.
    ahead: Option<usize>,
}

/// The children that each walk has passed.
type Children = [Vec<(PositionId, Vec<TokenId>)>; 2];

impl Examples<'_> {
    /// A text of `kind`, as each of `variants`.
    pub fn of_variants(&self, kind: Kind, variants: [Variant; 2]) -> Option<Ambiguity> {
        let (tokens, direct) = match kind {
            Kind::Empty => (Vec::new(), &[][..]),
            Kind::Token(token) => (vec![token], &[][..]),
            Kind::Shape(shape) => {
                (self.paths.shapes[shape].clone()?.tokens, &self.automaton.shapes[shape].forms[..])
            }
        };
        let trees = variants.map(|variant| {
            let mut forms = vec![variant.form];
            if variant.is_renaming {
                forms.extend(self.renamed(variant.form, direct));
            }
            let leaves = tokens.iter().copied().map(Tree::Token).collect();
            forms.into_iter().rfold(leaves, |inner, form| vec![Tree::Node(form, inner)]).remove(0)
        });
        Some(self.in_context(variants[0].form, trees))
    }

    /// The fewest forms, each the only child of the one before, from under `outer` to one of `direct`.
    fn renamed(&self, outer: FormId, direct: &[FormId]) -> Vec<FormId> {
        let (grammar, form) = (self.search.grammar, &self.search.prepared.form);
        let (mut queue, mut seen) = (VecDeque::from([(outer, Vec::new())]), IdSet::default());
        while let Some((from, chain)) = queue.pop_front() {
            for (operand, rule) in form.next_operands(form.starts[from]) {
                if form.ends.contains(operand) && seen.insert(rule) {
                    for &inner in &grammar.rules[rule].forms {
                        let chain = [&chain[..], &[inner]].concat();
                        if direct.contains(&inner) {
                            return chain;
                        }
                        queue.push_back((inner, chain));
                    }
                }
            }
        }
        Vec::new()
    }

    fn in_context(&self, form: FormId, trees: [Tree; 2]) -> Ambiguity {
        let around =
            self.search.shortest.around(self.search.prepared.rules[form], self.search.budget);
        let input = around.map(|[before, after]| {
            let mut input = [before.tokens, trees[0].tokens(), after.tokens].concat();
            input.retain(|&token| token != TokenId::END);
            input
        });
        Ambiguity { trees, input }
    }

    /// A shortest text whose children `form` can label in two ways.
    pub fn of_fields(&self, form: FormId) -> Option<Ambiguity> {
        let positions = &self.search.prepared.form.positions;
        let start = self.search.prepared.form.starts[form];
        let first = Walks { at: [start; 2], differ: false, ahead: None };
        let mut queue = Queue::new();
        queue.push((0, first, Children::default()));
        let mut seen = HashSet::new();
        while let Some((weight, walks, children)) = queue.pop() {
            if !seen.insert(walks) {
                continue;
            }
            if walks.differ && walks.at.iter().all(|&at| positions[at].is_last) {
                let trees = children.map(|children| {
                    Tree::Node(form, children.into_iter().flat_map(|it| self.child(it)).collect())
                });
                return Some(self.in_context(form, trees));
            }
            for (next, text, movers) in self.steps(walks)? {
                let mut children = children.clone();
                for side in movers {
                    children[side].push((next.at[side], text.tokens.clone()));
                }
                queue.push((weight + text.weight + 1, next, children));
            }
        }
        None
    }

    /// Where two walks can go next, over what text, and which of them move.
    fn steps(&self, walks: Walks) -> Option<Vec<(Walks, Text, std::ops::Range<usize>)>> {
        let form = &self.search.prepared.form;
        let follow = walks.at.map(|at| &form.positions[at].follow);
        let label = |at: PositionId| (form.positions[at].field, form.positions[at].rule);
        let may_be_empty = |at| form.operand(at).is_some_and(|rule| form.nullable.contains(rule));
        let mut steps = Vec::new();
        for &left in follow[0] {
            self.search.budget.spend(MOVE_COST * follow[1].len())?;
            for &right in follow[1] {
                let differ = walks.differ || label(left) != label(right);
                let next = Walks { at: [left, right], differ, ahead: None };
                steps.extend(self.common_text(left, right).map(|text| (next, text, 0..2)));
                if walks.ahead.is_none() && may_be_empty(left) && may_be_empty(right) {
                    steps.push((next, Text::default(), 0..2));
                }
            }
        }
        for side in (0..2).filter(|&side| walks.ahead.is_none_or(|ahead| ahead == side)) {
            for &to in follow[side].iter().filter(|&&to| may_be_empty(to)) {
                let mut next = Walks { differ: true, ahead: Some(side), ..walks };
                next.at[side] = to;
                steps.push((next, Text::default(), side..side + 1));
            }
        }
        Some(steps)
    }

    /// The shortest child that can stand at both positions.
    fn common_text(&self, left: PositionId, right: PositionId) -> Option<Text> {
        let positions = &self.search.prepared.form.positions;
        match (&positions[left].mark, &positions[right].mark) {
            (Mark::Tokens(left), Mark::Tokens(right)) => {
                let common = left.iter().filter(|token| right.contains(token));
                common.map(|&token| Text::of(self.search.grammar, token)).min()
            }
            (&Mark::Rule(own), &Mark::Rule(other)) => {
                self.search.budget.spend(self.automaton.classes.len())?;
                let has_both = |rules: &IdSet<RuleId>| rules.contains(own) && rules.contains(other);
                let classes = self.automaton.classes.entries().filter(|(_, rules)| has_both(rules));
                let text =
                    classes.filter_map(|(class, _)| self.paths.classes[class].as_ref()).min();
                // A conflict can hide every text of a rule from the automaton.
                text.or(self.search.shortest.at(left).filter(|_| own == other)).cloned()
            }
            _ => None,
        }
    }

    fn child(&self, (at, tokens): (PositionId, Vec<TokenId>)) -> Option<Tree> {
        let position = &self.search.prepared.form.positions[at];
        let child = match position.rule {
            Some(rule) => Tree::Rule(rule, tokens),
            None => Tree::Token(*tokens.first()?),
        };
        Some(match position.field {
            Some(field) => Tree::Field(field, Box::new(child)),
            None => child,
        })
    }
}
