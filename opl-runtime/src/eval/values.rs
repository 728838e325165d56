//! The stack of values whose parents have not yet run. It owns them, so a panic drops each once.

use alloc::vec::Vec;

use super::Operand;
use crate::tree::{Resolved, inconsistent};

/// The values that actions have made, in the order of the text.
pub struct Values<A>(pub(super) Vec<A>);

impl<A> Default for Values<A> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<A> Values<A> {
    /// Adds the value of a node.
    #[inline(always)]
    pub fn push(&mut self, value: A) {
        self.0.push(value);
    }

    /// Takes the newest value.
    #[inline(always)]
    pub fn pop(&mut self) -> A {
        self.0.pop().unwrap_or_else(|| inconsistent())
    }

    /// Takes the newest `count` values, in order.
    #[inline]
    pub fn pop_list<T>(&mut self, count: usize, unwrap: impl FnMut(A) -> T) -> Vec<T> {
        /// From this length on, a list that is the whole stack takes over its memory.
        const LONG: usize = 1024;

        if count >= LONG && count == self.0.len() {
            let mut list: Vec<_> = core::mem::take(&mut self.0).into_iter().map(unwrap).collect();
            list.shrink_to_fit();
            return list;
        }
        let mut list = Vec::with_capacity(count);
        list.extend(self.0.drain(self.0.len() - count..).map(unwrap));
        list
    }

    /// Puts the values of the operands of `node` in the order of their fields.
    pub(super) fn sort_by_field(&mut self, node: Resolved, operands: &[Operand]) {
        let fields = node.walk().map(|child| child.field);
        let fields: Vec<_> =
            fields.filter(|&field| operands.iter().any(|it| it.field == field)).collect();
        if !fields.is_sorted() {
            let values = self.0.drain(self.0.len() - fields.len()..);
            let mut labelled: Vec<_> = fields.into_iter().zip(values).collect();
            labelled.sort_by_key(|&(field, _)| field);
            self.0.extend(labelled.into_iter().map(|(_, value)| value));
        }
    }
}
