//! An untyped reference to one node.

use core::ops::Range;

use opl_tables::EMPTY_KIND;

use super::children::Children;
use super::store::{Part, Record, Store};
use crate::error::{Cause, Error};

/// The part of a node that matched nothing. Such a node is not stored; its index is its offset.
const NO_PART: u32 = u32::MAX;

/// One node of a tree.
#[derive(Clone, Copy)]
pub struct RawNode<'t> {
    pub(crate) store: &'t Store<'t>,
    /// The part, then the index in it. As one number, a view is passed in two registers.
    id: u64,
}

impl<'t> RawNode<'t> {
    #[inline(always)]
    pub(crate) fn stored(store: &'t Store<'t>, part: u32, index: u32) -> Self {
        Self { store, id: u64::from(part) << 32 | u64::from(index) }
    }

    pub(crate) fn empty(store: &'t Store<'t>, offset: u32) -> Self {
        Self::stored(store, NO_PART, offset)
    }

    #[inline(always)]
    pub(crate) fn part(self) -> u32 {
        (self.id >> 32) as u32
    }

    #[inline(always)]
    pub(crate) fn index(self) -> u32 {
        self.id as u32
    }

    /// The part that holds the node, unless it matched nothing.
    #[inline(always)]
    pub(super) fn stored_part(self) -> Option<&'t Part> {
        self.store.parts.get(self.part() as usize)
    }

    #[inline(always)]
    pub(crate) fn kind(self) -> u16 {
        self.stored_part().map_or(EMPTY_KIND, |part| part.nodes[self.index() as usize].kind)
    }

    /// The node's bytes in the input.
    #[inline(always)]
    pub fn span(self) -> Range<usize> {
        self.store.origin.global(self.local_span())
    }

    /// The node's bytes in its tree's source.
    #[inline(always)]
    pub(crate) fn local_span(self) -> Range<usize> {
        let Some(part) = self.stored_part() else {
            return self.index() as usize..self.index() as usize;
        };
        let Record { start, end, .. } = part.nodes[self.index() as usize];
        (part.base + start) as usize..(part.base + end) as usize
    }

    /// The node's bytes.
    #[inline(always)]
    pub fn bytes(self) -> &'t [u8] {
        &self.store.source.bytes()[self.local_span()]
    }

    /// The node's text; in a grammar of bytes, as far as it is UTF-8.
    #[inline(always)]
    pub fn text(self) -> &'t str {
        self.store.source.text(self.local_span())
    }

    /// An error at this node.
    #[cold]
    pub(crate) fn error(self, cause: Cause) -> Error {
        let text = self.store.source.bytes();
        let error = Error::new(text, self.local_span(), cause);
        if self.store.is_window { self.store.origin.place(text, error) } else { error }
    }

    /// The stored children, whatever rule the node is taken for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn children(self) -> Children<'t> {
        let Some(part) = self.stored_part() else {
            return Children::new(self, 0);
        };
        let index = self.index() as usize;
        let (own, before) = (&part.nodes[index], &part.nodes[index - 1]);
        let count = if own.children == Record::MANY { before.start } else { own.children.into() };
        Children::new(Self::stored(self.store, self.part(), before.next), count)
    }
}
