//! One parse from start to end: cut, parse each chunk, join, and explain a failure.

mod chunks;
pub(crate) mod driver;
pub(crate) mod failure;
mod incremental;
pub(crate) mod join;
pub(crate) mod machine;
mod misfits;
mod opener;
pub(crate) mod piece;
mod recover;
mod replay;
#[cfg(feature = "parallel")]
mod shares;
mod stages;
#[cfg(feature = "parallel")]
mod threads;
mod trace;
#[allow(unsafe_code, reason = "joins shares that were each checked, with `parallel` only")]
pub(crate) mod utf8;
pub(crate) mod worker;

use alloc::borrow::Cow;
use alloc::vec::Vec;

pub use incremental::Incremental;
pub use machine::{Machine, rarely};
pub use recover::recover;
pub(crate) use replay::{Patch, for_each_lexeme};
pub use stages::parse_in_stages;
#[cfg(feature = "parallel")]
pub(crate) use threads::{lock, thread_count};
pub use trace::{Step, trace};

use crate::error::{Cause, Error};
use crate::language::Language;
use crate::lexer::{NoLexeme, Window};
use crate::parser::MAX_INPUT_LEN;
use crate::position::char_at;
use crate::tree::{Part, Source, Store};
use chunks::{Cuts, Harvest};
use driver::Halt;
use join::Join;

/// The settings of one parse.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// The number of threads; 0 is all.
    pub threads: usize,
    /// The size of a chunk, if the caller chose one.
    pub chunk_size: Option<usize>,
    /// How deep nodes may nest.
    pub max_depth: Option<usize>,
}

/// Parses `text` as the entry point with the index `entry`.
pub fn parse<'t>(
    language: &'static Language,
    entry: usize,
    text: &'t str,
    options: &Options,
) -> Result<Store<'t>, Error> {
    check_length(text.as_bytes())?;
    Job { language, entry, input: Window::whole(text.as_bytes()), options }
        .parse(Source::Text(Cow::Borrowed(text)))
}

/// As [`parse`], but checks that `bytes` are UTF-8 unless the grammar reads bytes.
pub fn parse_bytes<'t>(
    language: &'static Language,
    entry: usize,
    bytes: &'t [u8],
    options: &Options,
) -> Result<Store<'t>, Error> {
    check_length(bytes)?;
    let job = Job { language, entry, input: Window::whole(bytes), options };
    if language.tables.sizes.reads_bytes {
        return job.parse(Source::Bytes(Cow::Borrowed(bytes)));
    }
    match utf8::check(bytes, options) {
        Ok(text) => job.parse(Source::Text(Cow::Borrowed(text))),
        Err(valid) => {
            // A syntax error that comes earlier is the first thing wrong.
            let job = Job { input: job.input.up_to(valid.len()), ..job };
            Err(match job.run() {
                (_, _, Halt::NoLexeme(NoLexeme::Incomplete)) => Error::new(
                    bytes,
                    char_at(bytes, valid.len()),
                    Cause::InvalidUtf8 { byte: bytes[valid.len()] },
                ),
                (join, harvest, halt) => job.explain(join, &harvest, halt),
            })
        }
    }
}

fn check_length(input: &[u8]) -> Result<(), Error> {
    if input.len() as u64 > MAX_INPUT_LEN {
        Err(Error::new(&[], 0..0, Cause::TooLong { length: input.len() }))
    } else {
        Ok(())
    }
}

#[derive(Clone, Copy)]
struct Job<'t, 'o> {
    language: &'static Language,
    entry: usize,
    input: Window<'t>,
    options: &'o Options,
}

impl<'t> Job<'t, '_> {
    fn max_depth(&self) -> usize {
        self.options.max_depth.unwrap_or(usize::MAX)
    }

    fn start(&self) -> Join<'t> {
        Join::new(self.language, self.entry, self.input, self.max_depth())
    }

    fn parse(&self, source: Source<'t>) -> Result<Store<'t>, Error> {
        let (join, harvest, halt) = self.run();
        if !matches!(halt, Halt::Accepted) {
            return Err(self.explain(join, &harvest, halt));
        }
        self.finish(join, harvest.parts, source)
    }

    /// The tree of a join that has accepted, and of the workers' `parts`.
    fn finish(
        &self,
        join: Join,
        mut parts: Vec<Part>,
        source: Source<'t>,
    ) -> Result<Store<'t>, Error> {
        parts.insert(0, Part::new(join.driver.machine.nodes, 0));
        let mut store = Store::new(self.language, self.entry, source, parts, join.runs);
        store.options = *self.options;
        match self.options.max_depth {
            Some(max_depth) => self.check_depth(&store, max_depth).map(|()| store),
            None => Ok(store),
        }
    }

    fn run(&self) -> (Join<'t>, Harvest, Halt) {
        let mut join = self.start();
        let (harvest, mut halt) = self.share_out(&mut join);
        if matches!(halt, Halt::Limit) {
            halt = join.advance(&harvest.chunks, usize::MAX);
        }
        (join, harvest, halt)
    }

    fn share_out(&self, join: &mut Join) -> (Harvest, Halt) {
        let end = self.input.bytes.len();
        let Some(size) = self.options.chunk_size.filter(|&size| size < end) else {
            #[cfg(feature = "parallel")]
            if self.options.chunk_size.is_none()
                && end >= threads::MIN_SHARED_BYTES
                && let threads @ 2.. = threads::thread_count(self.options.threads)
            {
                return threads::parse_in_shares(join, threads);
            }
            return (Harvest::default(), Halt::Limit);
        };
        // The join itself parses the first chunk.
        let cuts = Cuts { start: size, end, size };
        #[cfg(feature = "parallel")]
        if let threads @ 2.. = threads::thread_count(self.options.threads) {
            return threads::parse_at_cuts(join, cuts, threads);
        }
        (chunks::parse_in_turn(self.language, self.input, cuts), join.driver.advance(size))
    }

    fn explain(&self, join: Join, harvest: &Harvest, mut halt: Halt) -> Error {
        let (mut at, mut chunks) = (join.driver.machine.at, &harvest.chunks[..]);
        if self.options.max_depth.is_some() && !join.runs.is_empty() {
            // A piece that was taken whole may have been too deep inside.
            let mut alone = self.start();
            halt = alone.advance(&[], usize::MAX);
            (at, chunks) = (alone.driver.machine.at, &[]);
        }
        drop(join);
        let mut before = self.start();
        if matches!(halt, Halt::Blocked(..) | Halt::NoLexeme(_)) {
            before.advance(chunks, at);
        }
        failure::explain(halt, &before.driver, self.max_depth())
    }

    /// The parser's stack bounds only the nesting that is open at once, which a left chain is not.
    fn check_depth(&self, store: &Store, max_depth: usize) -> Result<(), Error> {
        if store.first_node_below(max_depth, true).is_none() {
            return Ok(());
        }
        if store.has_runs() {
            let mut alone = self.start();
            if let halt @ Halt::TooDeep(_) = alone.advance(&[], usize::MAX) {
                return Err(failure::explain(halt, &alone.driver, max_depth));
            }
        }
        store.first_node_below(max_depth, false).map_or(Ok(()), |node| {
            Err(Error::new(self.input.bytes, node.span(), Cause::TooDeep { max_depth }))
        })
    }
}
