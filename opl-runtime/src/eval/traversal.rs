//! Visits the nodes whose actions run: in the order of the text, each after its operands, and with
//! its path on the heap.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::marker::PhantomData;

use super::{Actions, Operand};
use crate::tree::{FieldNodes, RawNode, Resolved, Walker};

/// The next node to evaluate.
#[derive(Clone, Copy)]
pub(super) struct Step<'t> {
    pub node: Resolved<'t>,
    /// Whether it stands for its whole subtree. If not, its operands were earlier steps.
    #[cfg_attr(not(feature = "parallel"), expect(dead_code, reason = "only threads share work"))]
    pub is_whole: bool,
}

pub(super) struct Traversal<'t, A> {
    path: Vec<Visit<'t>>,
    actions: PhantomData<fn() -> A>,
}

/// A node whose operands are being visited.
struct Visit<'t> {
    node: Resolved<'t>,
    /// The operands that are not begun.
    operands: &'static [Operand],
    cursor: Cursor<'t>,
}

enum Cursor<'t> {
    BetweenFields,
    InList(FieldNodes<'t>, u16),
    /// In a form whose operands are mixed; it serves for them all.
    Walking(Box<Walker<'t>>),
}

impl<'t> Visit<'t> {
    /// The next node of an operand, with its rule.
    #[inline(always)]
    fn next(&mut self) -> Option<(RawNode<'t>, u16)> {
        loop {
            match &mut self.cursor {
                Cursor::BetweenFields => {}
                Cursor::InList(nodes, rule) => match nodes.next() {
                    Some(node) => return Some((node, *rule)),
                    None => self.cursor = Cursor::BetweenFields,
                },
                Cursor::Walking(walker) => return next_operand(walker, self.operands),
            }
            let &Operand { rule, plan, is_list, .. } = self.operands.split_off_first()?;
            if is_list {
                self.cursor = Cursor::InList(FieldNodes::new(self.node, plan), rule);
            } else if let Some(node) = self.node.first(plan) {
                return Some((node, rule));
            }
        }
    }
}

#[inline(never)]
fn next_operand<'t>(walker: &mut Walker<'t>, operands: &[Operand]) -> Option<(RawNode<'t>, u16)> {
    let child = walker.find(|child| operands.iter().any(|operand| operand.field == child.field))?;
    Some((child.node, child.rule))
}

impl<'t, A: Actions<'t>> Traversal<'t, A> {
    pub fn new() -> Self {
        Self { path: Vec::new(), actions: PhantomData }
    }

    /// The first step under `node`. It does not enter a node that `is_small`.
    #[inline(always)]
    pub fn descend(
        &mut self,
        mut node: Resolved<'t>,
        is_small: impl Fn(RawNode) -> bool,
    ) -> Step<'t> {
        loop {
            let operands = A::OPERANDS[usize::from(node.form())];
            if operands.fields.is_empty() || is_small(node.node) {
                return Step { node, is_whole: true };
            }
            let cursor = if operands.are_mixed {
                Cursor::Walking(Box::new(node.walk()))
            } else {
                Cursor::BetweenFields
            };
            let mut visit = Visit { node, operands: operands.fields, cursor };
            let Some((child, rule)) = visit.next() else { return Step { node, is_whole: true } };
            self.path.push(visit);
            node = child.resolve(A::tables(), rule);
        }
    }

    /// The step after the last one, unless that was the root's.
    #[inline(always)]
    pub fn next(&mut self, is_small: impl Fn(RawNode) -> bool) -> Option<Step<'t>> {
        match self.path.last_mut()?.next() {
            Some((child, rule)) => Some(self.descend(child.resolve(A::tables(), rule), is_small)),
            None => self.path.pop().map(|visit| Step { node: visit.node, is_whole: false }),
        }
    }
}
