//! Iterates over a node's stored children, through any proxies.

use super::raw::RawNode;
use super::store::{Record, Run};

#[derive(Clone)]
pub(crate) struct Children<'t> {
    next: RawNode<'t>,
    /// How many children are still to come.
    left: u32,
    /// How many of those are in the worker's run that is being read.
    left_in_run: u32,
    /// The node in part 0 that follows that run.
    after_run: u32,
}

impl<'t> Children<'t> {
    #[inline]
    pub fn new(first: RawNode<'t>, count: u32) -> Self {
        Self { next: first, left: count, left_in_run: 0, after_run: 0 }
    }

    /// Leaves out the first `front` and the last `back`.
    #[inline]
    pub fn slice(mut self, front: u16, back: u16) -> Self {
        self.left = self.left.saturating_sub(back.into());
        for _ in 0..front {
            self.next();
        }
        self
    }

    #[inline]
    fn record(&self) -> Record {
        self.next.store.parts[self.next.part as usize].nodes[self.next.index as usize]
    }
}

impl<'t> Iterator for Children<'t> {
    type Item = RawNode<'t>;

    #[inline]
    fn next(&mut self) -> Option<RawNode<'t>> {
        self.left = self.left.checked_sub(1)?;
        let mut record = self.record();
        if record.kind == Record::PROXY {
            let Run { part, first, count } = self.next.store.runs[record.end as usize];
            (self.next.part, self.next.index, self.left_in_run, self.after_run) =
                (part, first, count, record.next);
            record = self.record();
        }
        let child = self.next;
        self.next.index = record.next;
        if self.left_in_run > 0 {
            self.left_in_run -= 1;
            if self.left_in_run == 0 {
                (self.next.part, self.next.index) = (0, self.after_run);
            }
        }
        Some(child)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left as usize, Some(self.left as usize))
    }
}

impl ExactSizeIterator for Children<'_> {}
