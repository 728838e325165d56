//! Fills the table in a second pass over the tree. The first pass counted the nodes of each run, so
//! every thread writes straight to their final places.

use std::sync::OnceLock;
use std::sync::atomic::Ordering;

use super::{COOKED, Cooked, Kind, NAME_SHIFT, NodeId, Record, Table, word};
use crate::entities::Allowance;
use crate::fault::offset_in;
use crate::lexical::push_with_line_feeds;
use crate::names::{Name, NamespaceId, NumberCache, Numbering};
use crate::walk::{Pass, Remark, Route, Sink};
use crate::workers::Workers;

/// The table of the well-formed document `text`, whose spine and runs have `counts` nodes.
pub(crate) fn build<'t>(
    text: &'t str,
    route: Route,
    counts: &[usize],
    workers: Workers,
) -> Table<'t> {
    let length = 1 + counts.iter().sum::<usize>();
    let records: Vec<Record> = bytemuck::zeroed_vec(length);
    records[0][2].store(length as u32, Ordering::Relaxed);
    let (names, pass) = (Numbering::new(&[""]), Pass::new(route, Allowance::new(usize::MAX, 0)));
    let shared = Shared { text, records: &records, names: &names, counts };
    let Ok(walked) = pass.walk(workers, Builder::new(shared, 0, 1, 0)) else {
        unreachable!("the first pass has checked the document")
    };
    let (cooked, remarks): (_, Vec<_>) =
        walked.sinks.into_iter().map(|builder| (builder.cooked, builder.remarks)).unzip();
    let mut remarks: Vec<_> = remarks.into_iter().flatten().collect();
    remarks.sort_unstable();
    remarks.dedup();
    let (names, uris) = (names.into_list(), pass.uris.into_list());
    Table { text, records, cooked, names, uris, remarks, joined_text: OnceLock::new() }
}

#[derive(Clone, Copy)]
struct Shared<'t> {
    text: &'t str,
    records: &'t [Record],
    names: &'t Numbering,
    counts: &'t [usize],
}

struct Builder<'t> {
    shared: Shared<'t>,
    names: NumberCache<'t>,
    /// 0 for the spine, and from 1 for the runs.
    number: u32,
    forks: u32,
    next: NodeId,
    parent: NodeId,
    /// The last node's kind and value, while more text may join it.
    open_text: Option<(Kind, Value)>,
    cooked: Cooked,
    remarks: Vec<(NodeId, Remark)>,
    /// A stretch of the document that is known to hold no CR.
    free_of_returns: std::ops::Range<usize>,
}

#[derive(Clone, Copy)]
enum Value {
    Span(usize, usize),
    /// The newest of the cooked values.
    Cooked,
}

impl<'t> Builder<'t> {
    fn new(shared: Shared<'t>, number: u32, next: NodeId, parent: NodeId) -> Self {
        Self {
            shared,
            names: NumberCache::new(shared.names),
            number,
            forks: 0,
            next,
            parent,
            open_text: None,
            cooked: Cooked::default(),
            remarks: Vec::new(),
            free_of_returns: 0..0,
        }
    }

    #[inline(always)]
    fn push(&mut self, head: u32, first: u32, second: u32) {
        let record = &self.shared.records[self.next as usize];
        for (word, value) in record.iter().zip([head, self.parent, first, second]) {
            word.store(value, Ordering::Relaxed);
        }
        self.next += 1;
        self.open_text = None;
    }

    #[inline(always)]
    fn push_leaf(&mut self, kind: Kind, name: u32, value: Value) {
        let head = kind as u32 | name << NAME_SHIFT;
        match value {
            Value::Span(start, end) => self.push(head, start as u32, end as u32),
            Value::Cooked => {
                self.push(head | COOKED, self.number, self.cooked.starts.len() as u32 - 1)
            }
        }
    }

    #[inline(always)]
    fn value(&mut self, piece: &str) -> Value {
        match offset_in(self.shared.text, piece) {
            Some(start) if self.has_no_return(start, start + piece.len()) => {
                Value::Span(start, start + piece.len())
            }
            _ => self.cooked_value(piece),
        }
    }

    #[inline(never)]
    fn cooked_value(&mut self, piece: &str) -> Value {
        self.cooked.starts.push(self.cooked.text.len());
        self.cook(piece);
        Value::Cooked
    }

    /// Looks some way ahead, so that most pieces need no search of their own.
    #[inline(always)]
    fn has_no_return(&mut self, start: usize, end: usize) -> bool {
        if start < self.free_of_returns.start || end > self.free_of_returns.end {
            self.look_for_return(start, end + 2048);
        }
        end <= self.free_of_returns.end
    }

    #[cold]
    fn look_for_return(&mut self, start: usize, end: usize) {
        let bytes = self.shared.text.as_bytes();
        let ahead = &bytes[start..bytes.len().min(end)];
        self.free_of_returns = start..start + memchr::memchr(b'\r', ahead).unwrap_or(ahead.len());
    }

    /// A CR that is not in the document's own text was written as a reference, and stays.
    fn cook(&mut self, piece: &str) {
        match offset_in(self.shared.text, piece) {
            Some(_) => push_with_line_feeds(&mut self.cooked.text, piece),
            None => self.cooked.text.push_str(piece),
        }
    }

    /// The value of the open text node with `piece` added.
    #[inline(never)]
    fn join(&mut self, value: Value, piece: &str) -> Value {
        if let Value::Span(start, end) = value {
            let is_next = offset_in(self.shared.text, piece) == Some(end);
            if is_next && self.has_no_return(end, end + piece.len()) {
                return Value::Span(start, end + piece.len());
            }
            self.cooked.starts.push(self.cooked.text.len());
            self.cooked.text.push_str(&self.shared.text[start..end]);
        }
        self.cook(piece);
        Value::Cooked
    }
}

impl<'t> Sink<'t> for Builder<'t> {
    #[inline(always)]
    fn open(&mut self, name: Name<'t>, place: &str) {
        let head = Kind::Element as u32 | self.names.number(name) << NAME_SHIFT;
        self.push(head, 0, offset_in(self.shared.text, place).unwrap_or(0) as u32);
        self.parent = self.next - 1;
    }

    #[inline(always)]
    fn attribute(&mut self, name: Name<'t>, value: &str, declares_namespace: bool) {
        let kind = if declares_namespace { Kind::Declaration } else { Kind::Attribute };
        let (name, value) = (self.names.number(name), self.value(value));
        self.push_leaf(kind, name, value);
    }

    #[inline(always)]
    fn close(&mut self) {
        self.shared.records[self.parent as usize][2].store(self.next, Ordering::Relaxed);
        self.parent = word(self.shared.records, self.parent, 1);
        self.open_text = None;
    }

    #[inline(always)]
    fn text(&mut self, piece: &str, is_section: bool) {
        let (kind, value) = match self.open_text {
            None => (Kind::Text, self.value(piece)),
            Some((kind, value)) => {
                self.next -= 1;
                (kind, self.join(value, piece))
            }
        };
        let kind = if is_section { Kind::Section } else { kind };
        self.push_leaf(kind, 0, value);
        self.open_text = Some((kind, value));
    }

    fn comment(&mut self, body: &str) {
        let value = self.value(body);
        self.push_leaf(Kind::Comment, 0, value);
    }

    fn instruction(&mut self, target: &'t str, data: &str) {
        let (name, value) = (self.names.number((target, NamespaceId::NONE)), self.value(data));
        self.push_leaf(Kind::Instruction, name, value);
    }

    fn remark(&mut self, remark: Remark) {
        let own = Some((self.parent, remark));
        self.remarks.extend(own.filter(|own| self.remarks.last() != Some(own)));
    }

    fn fork(&mut self) -> Self {
        self.forks += 1;
        let run = Self::new(self.shared, self.forks, self.next, self.parent);
        self.next += self.shared.counts[self.forks as usize] as u32;
        self.open_text = None;
        run
    }
}
