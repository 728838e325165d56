//! The tree of an example: built from a run's moves, and named from the root down.

use super::machine::{Machine, Move, Run};
use crate::ids::{FieldId, FormId, PositionId, RuleId, TokenId};
use crate::positions::Mark;
use crate::relations::{Prepared, Relation};

/// One way to read some tokens.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Tree {
    Token(TokenId),
    /// A node of this form, with its children.
    Node(FormId, Vec<Tree>),
    /// A child under one of its parent's labels.
    Field(FieldId, Box<Tree>),
    /// A child whose own structure does not matter.
    Rule(RuleId, Vec<TokenId>),
}

impl Tree {
    pub fn tokens(&self) -> Vec<TokenId> {
        match self {
            Self::Token(token) => vec![*token],
            Self::Node(_, children) => children.iter().flat_map(Self::tokens).collect(),
            Self::Field(_, child) => child.tokens(),
            Self::Rule(_, tokens) => tokens.clone(),
        }
    }
}

/// A subtree that may still be any of several forms.
enum Handle {
    Token(TokenId),
    Node(Vec<FormId>, Vec<Handle>),
}

/// The tree of a complete run.
pub(super) fn of_run(prepared: &Prepared, machine: &Machine, run: &Run) -> Option<Tree> {
    let (mut open, mut operand) = (vec![Vec::new()], None);
    for &step in &run.moves {
        if let Move::Take(Relation::Yields, ..) = step {
            open.push(Vec::new());
        }
        open.last_mut()?.extend(operand.take());
        match step {
            Move::Take(_, token, _) => open.last_mut()?.extend(token.map(Handle::Token)),
            Move::Pop(shape, _) => {
                operand = Some(Handle::Node(machine.shapes.values[shape].clone(), open.pop()?));
            }
        }
    }
    let start = prepared.form_of(machine.states.values[*run.stack.first()?][0]);
    let mut root = name_children(prepared, start, open.first()?)?;
    (root.len() == 2).then(|| root.remove(0))
}

/// The form by which `handle` can stand at `position`, or `Some(None)` for a token that can.
fn fit(prepared: &Prepared, handle: &Handle, position: PositionId) -> Option<Option<FormId>> {
    match (handle, &prepared.form.positions[position].mark) {
        (Handle::Token(token), Mark::Tokens(tokens)) => tokens.contains(token).then_some(None),
        (Handle::Node(forms, _), &Mark::Rule(rule)) => {
            let is_rule =
                |&form: &FormId| prepared.form.renamings[prepared.rules[form]].contains(rule);
            forms.iter().copied().find(is_rule).map(Some)
        }
        _ => None,
    }
}

/// Finds a path through `form` for `children`, and names each child by its place on that path.
fn name_children(prepared: &Prepared, form: FormId, children: &[Handle]) -> Option<Vec<Tree>> {
    let operator_form = &prepared.form;
    let mut paths = vec![(operator_form.starts[form], Vec::new())];
    for child in children {
        let mut longer = Vec::new();
        for (from, forms) in &paths {
            for &next in &operator_form.next[*from] {
                let to =
                    if operator_form.is_gap(next) { operator_form.next[next][0] } else { next };
                if let Some(form) = fit(prepared, child, to)
                    && longer.iter().all(|&(known, _)| known != to)
                {
                    longer.push((to, [&forms[..], &[form]].concat()));
                }
            }
        }
        paths = longer;
    }
    let (_, forms) = paths.into_iter().find(|&(last, _)| operator_form.ends.contains(last))?;
    let name = |(child, form): (&Handle, Option<FormId>)| match child {
        Handle::Token(token) => Some(Tree::Token(*token)),
        Handle::Node(_, inner) => Some(Tree::Node(form?, name_children(prepared, form?, inner)?)),
    };
    children.iter().zip(forms).map(name).collect()
}
