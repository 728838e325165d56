//! Decides how a view finds each field among a node's children.
//!
//! The tree leaves out punctuation. This pass stores just the tokens without which a form's children
//! could be labelled in two ways, and reports the forms for which even all tokens do not tell.

mod graph;
mod plans;

use opl_tables::Plan;

pub use graph::{Edge, Graph};

use crate::budget::Budget;
use crate::id_set::IdSet;
use crate::ids::{FieldId, FormId, IdVec, PositionId, RuleId, TokenId};
use crate::limits::MAX_LABELLING_WORK;
use crate::model::Grammar;
use crate::operator_form::OperatorForm;
use crate::positions::{Mark, Position};
use crate::problem::{Limit, Problem};
use crate::variants::Variants;

/// How the children of each form are stored and labelled.
#[derive(Clone)]
pub struct Labels {
    /// The tokens that are children of their node, wherever they occur.
    pub stored: IdSet<TokenId>,
    /// Each form's graph of stored positions.
    pub graphs: IdVec<FormId, Graph>,
    /// How to find each field of each form.
    pub plans: IdVec<FormId, IdVec<FieldId, Plan>>,
}

/// What it takes to tell whether one child could stand at either of two positions.
#[derive(Clone, Copy)]
struct Matching<'a> {
    form: &'a OperatorForm,
    stored: &'a IdSet<TokenId>,
    overlaps: &'a IdVec<RuleId, IdSet<RuleId>>,
}

impl Matching<'_> {
    fn overlap(self, a: PositionId, b: PositionId) -> bool {
        match (&self.form.positions[a].mark, &self.form.positions[b].mark) {
            (Mark::Rule(a), Mark::Rule(b)) => self.overlaps[*a].contains(*b),
            (Mark::Tokens(a), Mark::Tokens(b)) => {
                a.iter().any(|token| self.stored.contains(*token) && b.contains(token))
            }
            _ => false,
        }
    }
}

pub(crate) fn check_ambiguity(
    grammar: &Grammar,
    form: &OperatorForm,
    variants: &Variants,
    problems: &mut Vec<Problem>,
) {
    let matching = Matching {
        form,
        stored: &grammar.tokens.ids().collect(),
        overlaps: &variants.exact_overlaps,
    };
    let budget = Budget::new(MAX_LABELLING_WORK);
    for id in grammar.forms.ids() {
        let graph = Graph::new(matching, id);
        let unclear = graph.iter().filter(|graph| !graph.is_deterministic);
        let edges: usize = unclear.flat_map(|graph| &graph.edges).map(Vec::len).sum();
        if budget.spend(edges.saturating_mul(edges)).is_none() {
            return problems.push(Problem::TooLarge { limit: Limit::Labelling, form: Some(id) });
        }
        if let Err(positions) = graph.and_then(|graph| graph.check(matching)) {
            problems.push(Problem::AmbiguousFields { form: id, positions });
        }
    }
}

impl Labels {
    /// The grammar must have passed [`check_ambiguity`].
    pub(crate) fn new(grammar: &Grammar, form: &OperatorForm, variants: &Variants) -> Self {
        let mut stored = needed_tokens(form);
        let overlaps = &variants.overlaps;
        let is_clear = |stored: &IdSet<TokenId>, id| {
            let matching = Matching { form, stored, overlaps };
            Graph::new(matching, id).and_then(|graph| graph.check(matching)).is_ok()
        };
        let mut tokens_by_form = grammar.forms.map(|_| IdSet::default());
        let mut mentions = grammar.tokens.map(|_| 0);
        for position in form.positions.iter() {
            if let Mark::Tokens(tokens) = &position.mark {
                for &token in tokens.iter().filter(|&&token| token != TokenId::END) {
                    tokens_by_form[position.form].insert(token);
                    mentions[token] += 1;
                }
            }
        }
        // A token that one form stores is stored in all, which can only make those clearer.
        for (id, tokens) in tokens_by_form.entries() {
            if is_clear(&stored, id) {
                continue;
            }
            let mut added: Vec<_> =
                tokens.iter().filter(|&token| !stored.contains(token)).collect();
            // A token that the grammar mentions often is likely to be common in the input.
            opl_tables::sort_by_key(&mut added, |&token| mentions[token]);
            let with = |added: &[TokenId]| stored.iter().chain(added.iter().copied()).collect();
            for index in (0..added.len().min(16)).rev() {
                let token = added.remove(index);
                if !is_clear(&with(&added), id) {
                    added.push(token);
                }
            }
            stored = with(&added);
        }
        let matching = Matching { form, stored: &stored, overlaps };
        let graphs: IdVec<_, _> =
            grammar.forms.ids().map(|id| Graph::new(matching, id).unwrap_or_default()).collect();
        let is_tail = |position: &&Position| position.rule.is_some_and(|it| grammar.is_tail(it));
        let split: IdSet<_> = form.positions.iter().filter(is_tail).map(|it| it.form).collect();
        let mut first_vertex = 0;
        let plans = graphs
            .entries()
            .map(|(id, graph)| {
                let fields = &grammar.forms[id].fields;
                // Only a walk goes on into a tail.
                let plans = if split.contains(id) {
                    fields.ids().map(plans::walk).collect()
                } else {
                    plans::plans(matching, graph, fields, first_vertex)
                };
                first_vertex += graph.vertices.len();
                plans
            })
            .collect();
        Self { stored, graphs, plans }
    }
}

/// The tokens that are nodes to the user, and those at whose end an empty node may stand.
fn needed_tokens(form: &OperatorForm) -> IdSet<TokenId> {
    let mut stored = IdSet::default();
    for position in form.positions.iter() {
        let may_be_empty = |&next: &PositionId| {
            form.operand(next).is_some_and(|rule| form.nullable.contains(rule))
        };
        if let Mark::Tokens(tokens) = &position.mark
            && (position.field.is_some()
                || position.rule.is_some()
                || position.follow.iter().any(may_be_empty))
        {
            stored.union_with(&tokens.iter().copied().collect());
        }
    }
    stored
}
