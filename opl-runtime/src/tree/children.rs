//! Iterates over a node's stored children, through any proxies.
//!
//! All of it is inlined by force: out of line, views travel through memory, and a walk takes longer
//! than the parse. Debug builds call the longer functions, to save build time and stack.

use super::raw::RawNode;
use super::store::{Record, Run, Store};
use crate::parse::rarely;

#[derive(Clone)]
pub(crate) struct Children<'t> {
    store: &'t Store<'t>,
    /// The part that the next child is in, and its nodes.
    part: u32,
    nodes: &'t [Record],
    next: u32,
    /// How many children are still to come.
    left: u32,
    /// What `left` will be at the end of the worker's run that is being read; 0 outside a run.
    left_after_run: u32,
    /// The node in part 0 that follows that run.
    after_run: u32,
}

impl<'t> Children<'t> {
    #[inline(always)]
    pub fn new(first: RawNode<'t>, count: u32) -> Self {
        let nodes = first.stored_part().map_or(&[][..], |part| &part.nodes);
        Self {
            store: first.store,
            part: first.part(),
            nodes,
            next: first.index(),
            left: count,
            left_after_run: 0,
            after_run: 0,
        }
    }

    /// Leaves out the first `front` and the last `back`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn slice(mut self, front: u16, back: u16) -> Self {
        self.left = self.left.saturating_sub(back.into());
        for _ in 0..front {
            self.next();
        }
        self
    }

    /// The first child of [`Self::slice`]. It follows the links itself unless it meets a proxy.
    #[inline(always)]
    pub fn first_of_slice(self, front: u16, back: u16) -> Option<RawNode<'t>> {
        if self.left <= u32::from(front) + u32::from(back) {
            return None;
        }
        let mut index = self.next;
        for passed in 0..front + 1 {
            let record = &self.nodes[index as usize];
            if record.kind == Record::PROXY {
                let from = RawNode::stored(self.store, self.part, index);
                return Some(nth_through_proxies(from, front - passed));
            }
            if passed < front {
                index = record.next;
            }
        }
        Some(RawNode::stored(self.store, self.part, index))
    }

    /// The first node with more than `depth` stored nodes at it and above it, up to one of these.
    pub fn first_below(self, depth: usize, counts_leaves: bool) -> Option<RawNode<'t>> {
        let mut path = alloc::vec![self];
        while let Some(siblings) = path.last_mut() {
            let Some(node) = siblings.next() else {
                path.pop();
                continue;
            };
            let children = node.children();
            if path.len() > depth && (counts_leaves || children.len() > 0) {
                return Some(node);
            }
            path.extend((children.len() > 0).then_some(children));
        }
        None
    }

    #[inline(always)]
    fn go_to(&mut self, part: u32, index: u32) {
        (self.part, self.nodes, self.next) = (part, &self.store.parts[part as usize].nodes, index);
    }
}

#[cold]
#[inline(never)]
fn nth_through_proxies(first: RawNode, n: u16) -> RawNode {
    Children::new(first, u32::from(n) + 1).last().unwrap_or_else(|| super::inconsistent())
}

impl<'t> Iterator for Children<'t> {
    type Item = RawNode<'t>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<RawNode<'t>> {
        if self.left == self.left_after_run {
            if self.left == 0 {
                return None;
            }
            rarely();
            self.left_after_run = 0;
            self.go_to(0, self.after_run);
        }
        let mut record = &self.nodes[self.next as usize];
        if record.kind == Record::PROXY {
            rarely();
            let Run { part, first, count } = self.store.runs[record.end as usize];
            (self.left_after_run, self.after_run) = (self.left.saturating_sub(count), record.next);
            self.go_to(part, first);
            record = &self.nodes[first as usize];
        }
        self.left -= 1;
        Some(RawNode::stored(
            self.store,
            self.part,
            core::mem::replace(&mut self.next, record.next),
        ))
    }

    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left as usize, Some(self.left as usize))
    }
}

impl ExactSizeIterator for Children<'_> {}
