//! How a tree lies in memory.
//!
//! Each thread writes its nodes to an array of its own, children before their parent, and nothing is
//! copied at the join. Siblings are linked forwards, and the last links back to the first, so a
//! parent finds its first child through the node before it. Part 0 is the join's. Only it refers to
//! other parts, through *proxies*: one proxy stands for a run of siblings that a worker made.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::raw::RawNode;
use super::walker::Child;
use crate::array::Array;
use crate::language::Language;
use crate::origin::Origin;
use crate::parse::{Options, Patch};

/// One node.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Record {
    pub start: u32,
    /// In a proxy, the index of its run.
    pub end: u32,
    /// The next sibling.
    pub next: u32,
    pub kind: u16,
    /// The number of children, or [`Self::MANY`].
    pub children: u16,
}

#[cfg(test)]
static_assertions::const_assert_eq!(size_of::<Record>(), 16);

impl Record {
    /// The number of children is the `start` of the record before this one.
    pub const MANY: u16 = u16::MAX;
    /// The kind of a proxy.
    pub const PROXY: u16 = u16::MAX;

    #[inline(always)]
    pub fn leaf(kind: u16, start: u32, end: u32) -> Self {
        Self { start, end, next: 0, kind, children: 0 }
    }

    #[inline(always)]
    pub fn long_count(children: u32, first_child: u32) -> Self {
        Self { start: children, next: first_child, ..Self::default() }
    }

    pub fn proxy(start: u32, run: u32) -> Self {
        Self::leaf(Self::PROXY, start, run)
    }
}

/// One array of nodes.
#[derive(Clone, Default)]
pub(crate) struct Part {
    pub nodes: Array<Record>,
    /// The offset that its positions are relative to.
    pub base: u32,
}

impl Part {
    pub fn new(mut nodes: Array<Record>, base: u32) -> Self {
        // Shrinking is a system call, and keeps an allocator from using the array for the next parse.
        if nodes.room() > nodes.len() + 1024 {
            nodes.shrink_to_fit();
        }
        Self { nodes, base }
    }
}

/// Siblings in a worker's part.
#[derive(Clone, Copy)]
pub(crate) struct Run {
    pub part: u32,
    pub first: u32,
    pub count: u32,
}

/// A tree's input.
#[derive(Clone)]
pub enum Source<'t> {
    /// Text.
    Text(Cow<'t, str>),
    /// The input of a grammar of bytes.
    Bytes(Cow<'t, [u8]>),
}

impl Source<'_> {
    pub(crate) fn borrowed(&self) -> Source<'_> {
        match self {
            Self::Text(text) => Source::Text(Cow::Borrowed(text)),
            Self::Bytes(bytes) => Source::Bytes(Cow::Borrowed(bytes)),
        }
    }

    #[inline]
    pub(crate) fn bytes(&self) -> &[u8] {
        match self {
            Self::Text(text) => text.as_bytes(),
            Self::Bytes(bytes) => bytes,
        }
    }

    /// The text of `span`; in a grammar of bytes, as far as it is UTF-8.
    #[inline(always)]
    pub(crate) fn text(&self, span: Range<usize>) -> &str {
        match self {
            Self::Text(text) => &text[span],
            Self::Bytes(bytes) => leading_text(&bytes[span]),
        }
    }
}

#[inline(never)]
fn leading_text(bytes: &[u8]) -> &str {
    bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid())
}

/// An untyped tree.
#[derive(Clone)]
pub struct Store<'t> {
    pub(crate) language: &'static Language,
    pub(crate) entry: usize,
    pub(crate) source: Source<'t>,
    pub(crate) parts: Vec<Part>,
    pub(crate) runs: Vec<Run>,
    /// The parser's settings, which `eval` follows too.
    pub(crate) options: Options,
    /// In a recovered tree, where its tokens are not those of the input.
    pub(crate) patches: Vec<Patch>,
    /// Where `source` starts, if it is a stream's window. Such a tree has no root.
    pub(crate) origin: Origin,
    pub(crate) is_window: bool,
}

impl<'t> Store<'t> {
    /// The last node of part 0 must be the handle of the start rule of `entry`.
    pub(crate) fn new(
        language: &'static Language,
        entry: usize,
        source: Source<'t>,
        parts: Vec<Part>,
        runs: Vec<Run>,
    ) -> Self {
        Self {
            language,
            entry,
            source,
            parts,
            runs,
            options: Options::default(),
            patches: Vec::new(),
            origin: Origin::default(),
            is_window: false,
        }
    }

    /// The last node of part 0: in a whole tree, the handle of the start rule.
    pub(crate) fn newest(&self) -> RawNode<'_> {
        RawNode::stored(self, 0, self.parts[0].nodes.len() as u32 - 1)
    }

    pub(crate) fn start_rule(&self) -> u16 {
        self.language.tables.entries.get(2 * self.entry + 1) as u16
    }

    /// The node of the entry point.
    pub fn root(&self) -> Child<'_> {
        self.newest()
            .resolve(self.language.tables, self.start_rule())
            .walk()
            .next()
            .unwrap_or_else(|| super::inconsistent())
    }

    /// How many nodes no worker made, proxies included.
    pub fn nodes_made_by_join(&self) -> usize {
        self.parts[0].nodes.len()
    }

    /// Its input.
    pub fn source(&self) -> &Source<'t> {
        &self.source
    }

    /// Whether the join took any work from a worker.
    pub fn has_runs(&self) -> bool {
        !self.runs.is_empty()
    }

    /// The first node with more than `depth` stored nodes above it and at it.
    pub(crate) fn first_node_below(
        &self,
        depth: usize,
        counts_leaves: bool,
    ) -> Option<RawNode<'_>> {
        self.newest().children().first_below(depth, counts_leaves)
    }
}

impl fmt::Debug for Store<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Child { rule, node, .. } = self.root();
        super::debug_node(node, rule, f)
    }
}
