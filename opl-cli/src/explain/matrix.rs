//! The precedence matrix by tokens, with the cause of each relation and the cells in conflict.

use std::collections::BTreeSet;

use opl_grammar::Checked;
use opl_grammar::floyd::{Cause, FloydMatrix};
use opl_grammar::ids::TokenId;
use opl_grammar::model::Grammar;
use opl_grammar::positions::Mark;
use opl_grammar::problem::Problem;
use opl_grammar::relations::Prepared;

use crate::names::{dotted, terminal};

pub(super) struct Matrix<'a> {
    grammar: &'a Grammar,
    prepared: &'a Prepared,
    floyd: FloydMatrix,
    conflicts: BTreeSet<(TokenId, TokenId)>,
    /// The tokens that have any relation, with `#` last.
    pub tokens: Vec<TokenId>,
}

impl<'a> Matrix<'a> {
    pub fn new(checked: &'a Checked, prepared: &'a Prepared) -> Self {
        let floyd = FloydMatrix::new(&checked.grammar, prepared);
        let mut conflicts = BTreeSet::new();
        for problem in &checked.problems {
            match problem {
                Problem::FloydConflict { left, right, .. } => _ = conflicts.insert((*left, *right)),
                Problem::Conflict(conflict) => {
                    let [lefts, other_lefts] = conflict.readings.map(|it| tops(prepared, it.top));
                    let [rights, other_rights] =
                        conflict.readings.map(|it| &prepared.operators.tokens[it.next]);
                    let rights = rights.iter().filter(|it| other_rights.contains(it));
                    for &right in rights.chain([&conflict.token]) {
                        let lefts = lefts.iter().filter(|it| other_lefts.contains(it));
                        conflicts.extend(lefts.map(|&left| (left, right)));
                    }
                }
                _ => {}
            }
        }
        let used: BTreeSet<_> =
            floyd.cells.keys().flat_map(|&(left, right)| [left, right]).collect();
        let mut tokens = Vec::from_iter(used);
        tokens.sort_by_key(|&token| token == TokenId::END);
        Self { grammar: &checked.grammar, prepared, floyd, conflicts, tokens }
    }

    /// How many cells have several relations.
    pub fn shared_cells(&self) -> usize {
        self.floyd.cells.values().filter(|causes| causes.len() > 1).count()
    }

    pub fn is_conflict(&self, left: TokenId, right: TokenId) -> bool {
        self.conflicts.contains(&(left, right))
    }

    /// The symbols of a cell's relations.
    pub fn symbols(&self, left: TokenId, right: TokenId) -> String {
        let relations = BTreeSet::from_iter(self.floyd.relations(left, right));
        relations.into_iter().map(|relation| relation.symbol()).collect()
    }

    /// For each of a cell's relations, the two places in the grammar that cause it.
    pub fn causes(&self, left: TokenId, right: TokenId) -> Vec<String> {
        let [left_name, right_name] = [left, right].map(|token| terminal(self.grammar, token));
        let describe = |cause: &Cause| {
            let [from, to] =
                [cause.left, cause.right].map(|at| dotted(self.grammar, self.prepared, at));
            format!(
                "{left_name} {} {right_name}\n  from {from}\n  to   {to}",
                cause.relation.symbol()
            )
        };
        self.floyd.cells.get(&(left, right)).into_iter().flatten().map(describe).collect()
    }
}

/// The rows that a top terminal's position belongs to.
fn tops(prepared: &Prepared, position: opl_grammar::ids::PositionId) -> &[TokenId] {
    match &prepared.form.positions[position].mark {
        Mark::Tokens(tokens) => tokens,
        Mark::Start => &[TokenId::END],
        Mark::Rule(_) | Mark::Gap(_) => &[],
    }
}
