//! Keeps the tree of a text that is being edited.
//!
//! Each chunk has its own part of the tree, with positions relative to its start, and a few steps
//! that stand for all it does to the join. An edit drops the chunks whose bytes it touches. The join
//! then starts over: it repeats the steps of each chunk that still fits its state, and parses the
//! text between them. Chunks beyond an error are kept for when it is mended.

mod chunk;
mod height;
mod trial;

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

use super::driver::Halt;
use super::join::Join;
use super::worker::OVERHANG;
use super::{Job, Options, failure};
use crate::document::EditError;
use crate::error::Error;
use crate::input::Input;
use crate::language::Language;
use crate::lexer::{Lexeme, NoLexeme, Window, is_char_boundary};
use crate::tree::{Part, Source, Store};
use chunk::Chunk;
use height::height;
use trial::Trial;

/// An edit parses one chunk and joins all, so the best size goes with the root of the text's length.
/// Joining a chunk costs about as much as parsing this many bytes.
const JOIN_COST: usize = 25;
const MIN_CHUNK_SIZE: usize = 1 << 10;
/// A token that is refused may open a gap and a handle first.
const DEPTH_SLACK: usize = 2;

/// What is kept beside a document's tree.
#[derive(Clone)]
pub struct Incremental {
    entry: usize,
    options: Options,
    /// In the order of the text. Their nodes are the tree's parts from 1 on.
    chunks: Vec<Chunk>,
    outcome: Result<(), Error>,
    parsed: usize,
}

impl Incremental {
    /// Parses `source`. The tree has a root only while [`Self::outcome`] is no error.
    pub fn new(
        language: &'static Language,
        entry: usize,
        source: Source<'static>,
        options: Options,
    ) -> (Self, Store<'static>) {
        let parts = alloc::vec![Part::default()];
        let mut store = Store::new(language, entry, source, parts, Vec::new());
        store.options = options;
        let mut this = Self { entry, options, chunks: Vec::new(), outcome: Ok(()), parsed: 0 };
        this.outcome = this.update(&mut store, 0..0, 0);
        (this, store)
    }

    /// The error of a fresh parse, if it has one.
    pub fn outcome(&self) -> Result<(), Error> {
        self.outcome.clone()
    }

    /// How many bytes the chunks hold that the last edit parsed.
    pub fn parsed_bytes(&self) -> usize {
        self.parsed
    }

    /// Puts `new` in place of `range` in the source of `store`, which [`Self::new`] made.
    pub fn edit<I: Input + ?Sized>(
        &mut self,
        store: &mut Store,
        range: Range<usize>,
        new: &I,
    ) -> Result<(), EditError> {
        let bytes = store.source.bytes();
        if range.start > range.end || range.end > bytes.len() {
            return Err(EditError::OutOfBounds { range, len: bytes.len() });
        }
        let mut ends = [range.start, range.end].into_iter();
        if let Source::Text(_) = store.source
            && let Some(offset) = ends.find(|&end| !is_char_boundary(bytes, end))
        {
            return Err(EditError::InsideCharacter { offset });
        }
        new.splice_into(&mut store.source, range.clone());
        self.outcome = self.update(store, range, new.as_ref().len());
        Ok(())
    }

    /// Makes `store` the tree of its source, in which `new_len` bytes now stand in place of `old`.
    fn update(
        &mut self,
        store: &mut Store,
        old: Range<usize>,
        new_len: usize,
    ) -> Result<(), Error> {
        let Store { language, source, parts, runs, .. } = store;
        let mut spare: VecDeque<_> = self.chunks.drain(..).zip(parts.drain(1..)).collect();
        spare.retain_mut(|(chunk, _)| chunk.survives(&old, new_len));
        super::check_length(source.bytes())?;

        let input = Window::whole(source.bytes());
        let job = Job { language, entry: self.entry, input, options: &self.options };
        let mut join = Join::new(language, self.entry, input, usize::MAX);
        // The arrays of the last join are as large as this one needs.
        let own_nodes = &mut join.driver.machine.nodes;
        parts[0].nodes.truncate(0);
        parts[0].nodes.extend_from_slice(own_nodes);
        core::mem::swap(own_nodes, &mut parts[0].nodes);
        runs.clear();
        core::mem::swap(&mut join.runs, runs);

        let chunks = &mut self.chunks;
        let mut pass = Pass { job, join, spare, chunks, parts, parsed: 0, max_stack: 0 };
        let outcome = pass.run();
        let outcome =
            if pass.may_be_too_deep() { job.parse(source.borrowed()).map(drop) } else { outcome };
        let Pass { join, spare, parsed, .. } = pass;
        for (chunk, part) in spare {
            self.chunks.push(chunk);
            parts.push(part);
        }
        (parts[0].nodes, *runs, self.parsed) = (join.driver.machine.nodes, join.runs, parsed);
        outcome
    }
}

/// One join of a document.
struct Pass<'p, 't> {
    job: Job<'t, 'p>,
    join: Join<'t>,
    /// The chunks that the join has not come to.
    spare: VecDeque<(Chunk, Part)>,
    /// Those that it has taken.
    chunks: &'p mut Vec<Chunk>,
    parts: &'p mut Vec<Part>,
    parsed: usize,
    /// A bound on the depth of its stack so far, if there is a depth limit.
    max_stack: usize,
}

impl Pass<'_, '_> {
    fn run(&mut self) -> Result<(), Error> {
        while !self.chunks.last().is_some_and(|chunk| chunk.exit.is_accepted) {
            let join = &self.join.driver.machine;
            while self.spare.front().is_some_and(|(chunk, _)| chunk.start < join.at) {
                self.spare.pop_front();
            }
            let is_first = self.job.input.input_start == Some(join.at);
            let fits = self.spare.front().is_some_and(|(chunk, _)| chunk.fits(join, is_first));
            let (chunk, part) = match fits.then(|| self.spare.pop_front()).flatten() {
                Some(kept) => kept,
                None => self.parse_chunk()?,
            };
            self.replay(&chunk);
            self.parts.push(Part { base: chunk.start as u32, ..part });
            self.chunks.push(chunk);
        }
        Ok(())
    }

    fn replay(&mut self, chunk: &Chunk) {
        let Join { driver, runs } = &mut self.join;
        self.max_stack = self.max_stack.max(driver.machine.stack.len() + chunk.height);
        chunk.replay(driver.tables(), &mut driver.machine, runs, self.parts.len() as u32);
    }

    fn chunk_size(&self) -> usize {
        let best = || (JOIN_COST.saturating_mul(self.job.input.bytes.len())).isqrt();
        self.job.options.chunk_size.unwrap_or_else(|| best().max(MIN_CHUNK_SIZE))
    }

    /// Parses up to the start of a spare chunk, if one is about a chunk away.
    fn try_next_chunk(&self) -> Trial<'_> {
        let (at, size) = (self.join.driver.machine.at, self.chunk_size());
        let mut lens = self.spare.iter().map(|(chunk, _)| chunk.start - at);
        let near = lens.find(|&len| len > size / 2).filter(|&len| len / 3 <= size / 2);
        self.try_chunk(near.unwrap_or(size), OVERHANG)
    }

    fn try_chunk(&self, len: usize, overhang: usize) -> Trial<'_> {
        Trial::run(self.job.language, self.job.input, &self.join.driver.machine, len, overhang)
    }

    fn keep(&self, trial: Trial) -> (Chunk, Part) {
        let (mut chunk, nodes) = trial.into_chunk(&self.join.driver.machine);
        if self.job.options.max_depth.is_some() {
            chunk.height = height(&nodes, |_| (1, 0)) + chunk.steps.len();
        }
        (chunk, Part::new(nodes, 0))
    }

    fn parse_chunk(&mut self) -> Result<(Chunk, Part), Error> {
        let trial = self.try_next_chunk();
        let (halt, len) = (trial.halt, trial.at());
        if matches!(halt, Halt::Limit | Halt::Accepted) {
            let kept = self.keep(trial);
            self.parsed += len;
            return Ok(kept);
        }
        drop(trial);
        // An error is explained by a parser that has not looked at the bad token.
        let (before, _) = self.keep(self.try_chunk(len, usize::MAX));
        self.parsed += len;
        self.replay(&before);
        Err(failure::explain(moved(halt, before.start), &self.join.driver, usize::MAX))
    }

    fn may_be_too_deep(&self) -> bool {
        self.job.options.max_depth.is_some_and(|max_depth| {
            let run = |index: u32| {
                let run = self.join.runs[index as usize];
                // The chunk that an error cut short is not kept.
                let chunk = self.chunks.get(run.part as usize - 1);
                (run.count, chunk.map_or(0, |chunk| chunk.height))
            };
            height(&self.join.driver.machine.nodes, run).max(self.max_stack) + DEPTH_SLACK
                > max_depth
        })
    }
}

/// `halt` with its offsets moved on by `distance`.
fn moved(halt: Halt, distance: usize) -> Halt {
    match halt {
        Halt::Blocked(token, cell) => {
            let (start, end) = (token.start + distance, token.end + distance);
            Halt::Blocked(Lexeme { start, end, ..token }, cell)
        }
        Halt::NoLexeme(NoLexeme::Mismatch { stuck }) => {
            Halt::NoLexeme(NoLexeme::Mismatch { stuck: stuck + distance })
        }
        halt => halt,
    }
}
