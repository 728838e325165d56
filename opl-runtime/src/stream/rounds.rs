//! One round of a stream: forget what is settled, take in new blocks, run the join over them, and
//! sweep. The round's tree then lives until its chosen nodes have been handed over.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::vec::Vec;
use std::io::Read;

use super::blocks::{After, Block, Blocks};
use super::carry::Carry;
use super::choice::Choice;
use super::error::StreamError;
use super::outlook::Outlooks;
use super::search::Found;
use super::sweep::Sweep;
use crate::array::Array;
use crate::error::{Cause, Error, invalid_utf8};
use crate::language::Language;
use crate::lexer::{NoLexeme, Window};
use crate::origin::{EXCERPT_BYTES, cut_before};
use crate::parse::driver::{Driver, Halt};
use crate::parse::join::{ChunkPieces, Join};
use crate::parse::machine::{Frame, Machine};
use crate::parse::{Options, failure};
use crate::parser::MAX_INPUT_LEN;
use crate::tree::{Children, Part, RawNode, Source, Store};

/// A round costs as much as what was carried into it. So that the time stays linear, each new byte
/// pays for this many carried ones: more if the source pauses, since someone may wait for a node.
const CREDIT_PER_BYTE: usize = 2;
const CREDIT_PER_BYTE_AT_PAUSE: usize = 32;
const MAX_CREDIT: usize = 16 << 20;
/// A round takes in this many times what was carried into it, up to a limit.
const WINDOW_PER_KEPT_BYTE: usize = 12;
const MAX_WINDOW: usize = 8 << 20;

pub(super) struct Rounds<'r> {
    blocks: Blocks<'r>,
    #[cfg(feature = "parallel")]
    ahead: Option<super::ahead::Ahead>,
    /// The text that is kept, and the nodes of the last round.
    pub store: Store<'static>,
    carry: Carry,
    outlooks: Outlooks,
    /// Every chosen node that starts before this offset has been found.
    settled: usize,
    credit: usize,
    found: Vec<Found>,
    handed_over: usize,
    /// How the stream ends after `found`, once that is known.
    outcome: Option<Result<(), StreamError>>,
}

/// Why a round takes in no more blocks.
enum Boundary {
    After(After),
    /// These bytes come next, and are not UTF-8.
    BadBytes(Vec<u8>),
    TooLarge,
}

impl<'r> Rounds<'r> {
    pub fn new(
        language: &'static Language,
        entry: usize,
        options: Options,
        reader: Box<dyn Read + 'r>,
        choice: Choice,
    ) -> Self {
        let source = match language.tables.sizes.reads_bytes {
            true => Source::Bytes(Cow::default()),
            false => Source::Text(Cow::default()),
        };
        let parts = alloc::vec![Part::default()];
        let mut store = Store::new(language, entry, source, parts, Vec::new());
        (store.options, store.is_window) = (options, true);
        let max_depth = options.max_depth.unwrap_or(usize::MAX);
        Self {
            blocks: Blocks::new(reader, &options),
            // The join cannot see how deep a worker's piece is.
            #[cfg(feature = "parallel")]
            ahead: Some(crate::parse::thread_count(options.threads))
                .filter(|&threads| threads > 1 && options.max_depth.is_none())
                .map(|threads| super::ahead::Ahead::new(language, threads)),
            store,
            carry: Carry {
                machine: Join::new(language, entry, Window::whole(&[]), max_depth).driver.machine,
            },
            outlooks: Outlooks::new(choice),
            settled: 0,
            credit: MAX_CREDIT,
            found: Vec::new(),
            handed_over: 0,
            outcome: None,
        }
    }

    #[inline]
    pub fn next(&mut self) -> Result<Option<(RawNode<'_>, u16)>, StreamError> {
        while self.handed_over == self.found.len() {
            match &mut self.outcome {
                Some(outcome) => return core::mem::replace(outcome, Ok(())).map(|()| None),
                None => self.round(),
            }
        }
        let found = self.found[self.handed_over];
        self.handed_over += 1;
        Ok(Some((self.node(found), found.rule)))
    }

    #[inline]
    fn node(&self, Found { part, index, .. }: Found) -> RawNode<'_> {
        RawNode::stored(&self.store, part, index)
    }

    fn round(&mut self) {
        self.forget();
        let (mut chunks, mut runs) = (Vec::new(), Vec::new());
        let mut machine = self.carry.resume(core::mem::take(&mut self.store.parts[0].nodes));
        let old_length = self.store.source.bytes().len();
        let (halt, boundary) = loop {
            let old_chunks = chunks.len();
            let boundary = self.take_in_blocks(machine.at, &mut chunks);
            let window = window(&self.store, &boundary);
            if let Some(start) = window.input_start.filter(|&start| machine.at < start) {
                for machine in [&mut machine, &mut self.carry.machine] {
                    (machine.at, machine.top.start) = (start, start as u32);
                }
            }
            let mut join =
                Join { driver: Driver::new(self.store.language, window, machine, true), runs };
            let halt = join.advance(&chunks[old_chunks..], usize::MAX);
            (machine, runs) = (join.driver.machine, join.runs);
            if !matches!(halt, Halt::NoLexeme(NoLexeme::Incomplete))
                || self.is_sweep_due(old_length, &boundary)
            {
                break (halt, boundary);
            }
        };
        let (window, text) = (window(&self.store, &boundary), self.store.source.bytes());
        let is_final = window.is_final;
        let origin = self.store.origin;
        let error = match (halt, &boundary) {
            (Halt::NoLexeme(NoLexeme::Incomplete), Boundary::BadBytes(bytes)) => {
                let text = [text, bytes].concat();
                Some(origin.place(&text, invalid_utf8(&text, text.len() - bytes.len())))
            }
            (Halt::NoLexeme(NoLexeme::Incomplete), Boundary::TooLarge) => {
                Some(origin.place(
                    text,
                    Error::new(text, self.settled..self.settled, Cause::TooLongToStream),
                ))
            }
            (Halt::Accepted | Halt::NoLexeme(NoLexeme::Incomplete), _) => None,
            _ => {
                // The pops that the bad token called for would hide what else could have come.
                let driver =
                    Driver::new(self.store.language, window, self.carry.resume(Array::new()), true);
                let mut before = Join { driver, runs: Vec::new() };
                before.advance(&chunks, machine.at);
                let error = self.explain(halt, &before.driver);
                (machine, runs) = (before.driver.machine, before.runs);
                Some(origin.place(text, error))
            }
        };
        (self.store.parts[0].nodes, self.store.runs) = (core::mem::take(&mut machine.nodes), runs);
        let sweep = Sweep::new(&self.store, &mut self.outlooks, self.settled, &mut self.found);
        if matches!(halt, Halt::Accepted) {
            sweep.finish();
        } else {
            self.carry.reset(&machine);
            self.settled = self.settled.max(sweep.run(&machine, &mut self.carry));
        }
        self.outcome = match (self.cut_at_deep_node().or(error), boundary) {
            (Some(error), _) => Some(Err(error.into())),
            (None, Boundary::After(After::Failure(cause))) => Some(Err(cause.into())),
            (None, _) => is_final.then_some(Ok(())),
        };
    }

    fn explain(&self, halt: Halt, before: &Driver) -> Error {
        let Machine { stack, top, .. } = &before.machine;
        // A handle whose first bytes are gone has no opener to show.
        let without_lost_start = |&frame: &Frame| match frame.start {
            0 if self.store.origin.offset > 0 => Frame { start: before.machine.at as u32, ..frame },
            _ => frame,
        };
        let (stack, top) =
            (stack.iter().map(without_lost_start).collect(), without_lost_start(top));
        let machine = Machine { nodes: Array::new(), stack, top, ..before.machine };
        let before = Driver::new(before.language, before.lexer.window, machine, true);
        failure::explain(halt, &before, self.store.options.max_depth.unwrap_or(usize::MAX))
    }

    /// Drops the last round's tree, and the text that is settled.
    fn forget(&mut self) {
        self.found.clear();
        self.handed_over = 0;
        self.blocks.spare_nodes.extend(self.store.parts.drain(1..).map(|part| part.nodes));
        let Store { source, origin, options, .. } = &mut self.store;
        let text = source.bytes();
        // An error shows the text before it. Any byte of that keeps `settled` above all that is cut.
        let context = options.chunk_size.map_or(EXCERPT_BYTES, |size| size.min(EXCERPT_BYTES));
        let cut = cut_before(text, self.settled, context);
        *origin = origin.after(&text[..cut], matches!(source, Source::Text(_)));
        match source {
            Source::Text(text) => drop(text.to_mut().drain(..cut)),
            Source::Bytes(bytes) => drop(bytes.to_mut().drain(..cut)),
        }
        self.carry.move_back(cut as u32);
        self.settled -= cut;
    }

    /// A sweep copies what is kept, so while input flows it waits for much more than that.
    fn is_sweep_due(&mut self, old_length: usize, boundary: &Boundary) -> bool {
        let is_wanted_soon = match boundary {
            Boundary::After(After::More) => self.store.options.chunk_size.is_some(),
            Boundary::After(After::Pause) => true,
            _ => return true,
        };
        let cost = old_length - self.settled + self.carry.size();
        let enough =
            cost.saturating_mul(WINDOW_PER_KEPT_BYTE).min(MAX_WINDOW).max(cost / CREDIT_PER_BYTE);
        self.store.source.bytes().len() - old_length >= enough || (is_wanted_soon && self.pay(cost))
    }

    fn pay(&mut self, cost: usize) -> bool {
        self.credit.checked_sub(cost).map(|left| self.credit = left).is_some()
    }

    /// Takes in enough to be worth reading the unfinished token at `at` again.
    fn take_in_blocks(&mut self, at: usize, chunks: &mut Vec<ChunkPieces>) -> Boundary {
        let old_length = self.store.source.bytes().len();
        let cost = old_length - at;
        loop {
            let (mut block, base) = (self.next_block(), self.store.source.bytes().len());
            if base as u64 + block.bytes().len() as u64 > MAX_INPUT_LEN {
                return Boundary::TooLarge;
            }
            if let Err(bad_bytes) = append(&mut self.store.source, block.bytes()) {
                return Boundary::BadBytes(bad_bytes);
            }
            // A worker does not know where `\A` matches, which may be after a byte-order mark.
            if let Some((nodes, pieces)) = block.work.take()
                && self.store.origin.offset + base as u64 > 3
            {
                let (part, base) = (self.store.parts.len() as u32, base as u32);
                chunks.push(ChunkPieces { part, base, pieces });
                self.store.parts.push(Part { nodes, base });
            }
            let length = block.bytes().len();
            let after = self.blocks.recycle(block);
            let rate = match after {
                After::More => CREDIT_PER_BYTE,
                After::Pause => CREDIT_PER_BYTE_AT_PAUSE,
                After::End | After::Failure(_) => return Boundary::After(after),
            };
            self.credit = self.credit.saturating_add(rate * length).min(MAX_CREDIT);
            if base + length - old_length >= cost / CREDIT_PER_BYTE || self.pay(cost) {
                return Boundary::After(after);
            }
        }
    }

    fn next_block(&mut self) -> Block {
        #[cfg(feature = "parallel")]
        let block = self.ahead.as_mut().map(|ahead| ahead.next(&mut self.blocks));
        #[cfg(not(feature = "parallel"))]
        let block = None;
        let mut block = block.unwrap_or_else(|| self.blocks.read());
        // As in a whole parse, a chunk size that the caller chose gives every chunk to a worker.
        let Options { chunk_size, max_depth, .. } = self.store.options;
        if block.work.is_none() && chunk_size.is_some() && max_depth.is_none() {
            block.parse_as_worker(self.store.language);
        }
        block
    }

    /// The parser's stack does not show how deep a left chain is, so each found node is measured.
    fn cut_at_deep_node(&mut self) -> Option<Error> {
        let max_depth = self.store.options.max_depth?;
        let (index, error) = self.found.iter().enumerate().find_map(|(index, &found)| {
            let deep = Children::new(self.node(found), 1).first_below(max_depth, false)?;
            Some((index, deep.error(Cause::TooDeep { max_depth })))
        })?;
        self.found.truncate(index);
        Some(error)
    }
}

fn window<'t>(store: &'t Store, boundary: &Boundary) -> Window<'t> {
    let whole = Window::whole(store.source.bytes());
    let input_start = whole.input_start.filter(|_| store.origin.offset == 0);
    Window { input_start, is_final: matches!(boundary, Boundary::After(After::End)), ..whole }
}

/// Appends `bytes` or, to text, as many of them as are UTF-8; the next few are then the error.
fn append(source: &mut Source, bytes: &[u8]) -> Result<(), Vec<u8>> {
    match source {
        Source::Bytes(own) => own.to_mut().extend_from_slice(bytes),
        Source::Text(own) => {
            let checked =
                crate::parse::utf8::check(bytes, &Options { threads: 1, ..Options::default() });
            own.to_mut().push_str(checked.unwrap_or_else(|valid| valid));
            checked.map_err(|valid| {
                bytes[valid.len()..].iter().take(EXCERPT_BYTES).copied().collect::<Vec<_>>()
            })?;
        }
    }
    Ok(())
}
