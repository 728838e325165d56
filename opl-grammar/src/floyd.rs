//! Floyd's own precedence matrix, with one row for each token, and the check of `#[opl(strict)]`.

use std::collections::BTreeMap;

use crate::ids::{PositionId, TokenId};
use crate::model::Grammar;
use crate::positions::Mark;
use crate::problem::Problem;
use crate::relations::{Prepared, Relation, Situation};

/// One relation between two tokens, and a place in the grammar that causes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cause {
    /// The relation.
    pub relation: Relation,
    /// The left token's position.
    pub left: PositionId,
    /// The right token's position.
    pub right: PositionId,
}

/// The relations between pairs of tokens. [`TokenId::END`] is `#`, at either end of the input.
///
/// It is Floyd's matrix if the grammar has no gaps; named tokens leave none in a strict grammar
/// unless two rules are adjacent.
#[derive(Clone, Debug, Default)]
pub struct FloydMatrix {
    /// The cells that hold any relation, each with one cause for each of its relations.
    pub cells: BTreeMap<(TokenId, TokenId), Vec<Cause>>,
}

impl FloydMatrix {
    /// The matrix of a grammar, without the instances that its attributes remove.
    pub fn new(grammar: &Grammar, prepared: &Prepared) -> Self {
        let mut matrix = Self::default();
        for (top, position) in prepared.form.positions.entries() {
            let rule = prepared.rules[position.form];
            let tokens = match &position.mark {
                Mark::Tokens(tokens) if !grammar.is_terminal(rule) => &tokens[..],
                Mark::Start if grammar.starts.contains(&rule) => &[TokenId::END],
                _ => continue,
            };
            let no_operand = Situation { top, continuing: Vec::new(), beginning: Vec::new() };
            for situation in [no_operand, prepared.widest_situation(top)] {
                let relations = prepared.relations(situation);
                for instance in &relations.instances {
                    matrix.add(
                        tokens,
                        instance.token,
                        Cause { relation: instance.relation, left: top, right: instance.to },
                    );
                }
                for right in prepared.takers(&relations, &prepared.form.after[rule]) {
                    for &token in prepared.operators.tokens[right]
                        .iter()
                        .filter(|&&token| relations.takes.contains(token))
                    {
                        matrix.add(
                            tokens,
                            token,
                            Cause { relation: Relation::Takes, left: top, right },
                        );
                    }
                }
            }
        }
        matrix
    }

    fn add(&mut self, lefts: &[TokenId], right: TokenId, cause: Cause) {
        for &left in lefts {
            let causes = self.cells.entry((left, right)).or_default();
            if causes.iter().all(|known| known.relation != cause.relation) {
                causes.push(cause);
            }
        }
    }

    /// The relations between two tokens.
    pub fn relations(&self, left: TokenId, right: TokenId) -> Vec<Relation> {
        let causes = self.cells.get(&(left, right)).into_iter().flatten();
        causes.map(|cause| cause.relation).collect()
    }
}

/// Reports each way in which a grammar falls short of Floyd's condition.
pub(crate) fn check_strict(grammar: &Grammar, prepared: &Prepared, problems: &mut Vec<Problem>) {
    let form = &prepared.form;
    let gaps: Vec<_> = form.positions.ids().filter(|&position| form.is_gap(position)).collect();
    for &gap in &gaps {
        let left = form.positions.ids().find(|&left| form.next[left].contains(&gap));
        problems.extend(left.map(|left| Problem::AdjacentRules { left, right: form.next[gap][0] }));
    }
    if gaps.is_empty() {
        for ((left, right), causes) in FloydMatrix::new(grammar, prepared).cells {
            if causes.len() > 1 {
                problems.push(Problem::FloydConflict { left, right, causes });
            }
        }
    }
}
