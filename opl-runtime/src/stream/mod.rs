//! Parses input as it is read, hands over the nodes that the caller chose, and forgets them.
//!
//! Input flows one way: `blocks` reads it and has workers parse ahead; `rounds` joins each block to
//! what was carried over; `sweep` finds the chosen nodes, with `outlook` to say which are sure; and
//! `carry` keeps what the next round needs.

#[cfg(feature = "parallel")]
mod ahead;
mod blocks;
mod carry;
mod choice;
mod error;
mod outlook;
mod rounds;
mod search;
mod selection;
mod sweep;

use alloc::boxed::Box;
use core::fmt;
use core::marker::PhantomData;
use core::ops::{ControlFlow, Range};
use std::io::Read;

use choice::Choice;
pub use error::StreamError;
use rounds::Rounds;
pub use selection::Selection;

use crate::error::Error;
use crate::language::Language;
use crate::parse::Options;
use crate::parser::{EntryPoint, Parser, Rule};

impl<R: EntryPoint> Parser<R> {
    /// Parses what `reader` gives, and hands over each node of the rule `T` that lies inside exactly
    /// `depth` other nodes of that rule. In JSON, the items of the top array are the `Value`s of
    /// depth 1. `T` may also be a tuple of rules; the depth then counts the nodes of them all.
    ///
    /// The input may have any length. Memory holds the largest such node and a window. `reader` is
    /// read in large blocks, on the calling thread, and needs no buffer.
    pub fn stream<'r, T>(&self, reader: impl Read + 'r, depth: u16) -> Stream<'r, T>
    where
        T: Selection<Grammar = <R as Rule>::Grammar>,
    {
        stream(R::language(), R::INDEX, self.options, Box::new(reader), (T::RULES, depth))
    }

    /// Checks all that `reader` gives, in bounded memory, and returns its length in bytes.
    ///
    /// # Errors
    ///
    /// With the error of [`Self::parse_bytes`], or that of `reader` if it comes first.
    pub fn check_stream(&self, reader: impl Read) -> Result<u64, StreamError> {
        let mut stream =
            stream::<R>(R::language(), R::INDEX, self.options, Box::new(reader), (&[], 0));
        stream.next()?;
        Ok(stream.bytes_parsed())
    }
}

/// A stream of the nodes of `rules`, for a grammar that need not be compiled.
pub fn stream<'r, T>(
    language: &'static Language,
    entry: usize,
    options: Options,
    reader: Box<dyn Read + 'r>,
    (rules, depth): (&[u16], u16),
) -> Stream<'r, T> {
    let choice = Choice::new(language.tables, rules, depth);
    Stream {
        rounds: Box::new(Rounds::new(language, entry, options, reader, choice)),
        rule: PhantomData,
    }
}

/// The chosen nodes of an input that is parsed as it is read. [`Parser::stream`] makes it.
///
/// The nodes come in the order of the text. Their spans count from the start of the input.
#[must_use = "a stream reads nothing until it is asked for a node"]
pub struct Stream<'r, T> {
    rounds: Box<Rounds<'r>>,
    rule: PhantomData<fn() -> T>,
}

impl<T: Selection> Stream<'_, T> {
    /// The next node, which lasts until the next call. `None` says that the whole input is valid,
    /// unless an error came before.
    ///
    /// # Errors
    ///
    /// Once, after the nodes before it: with the error of [`Parser::parse_bytes`], or the reader's.
    #[expect(clippy::should_implement_trait, reason = "an iterator cannot lend its items")]
    #[inline]
    pub fn next(&mut self) -> Result<Option<T::Item<'_>>, StreamError> {
        Ok(self.rounds.next()?.map(|(node, rule)| T::item(node, rule)))
    }

    /// Calls `callback` with each node, and checks the input to its end.
    ///
    /// # Errors
    ///
    /// As [`Self::next`].
    pub fn for_each(&mut self, mut callback: impl FnMut(T::Item<'_>)) -> Result<(), StreamError> {
        while let Some(node) = self.next()? {
            callback(node);
        }
        Ok(())
    }

    /// Calls `callback` with each node until it breaks. The stream can go on from there.
    ///
    /// # Errors
    ///
    /// As [`Self::next`].
    pub fn try_for_each<B>(
        &mut self,
        mut callback: impl FnMut(T::Item<'_>) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, StreamError> {
        while let Some(node) = self.next()? {
            if let stop @ ControlFlow::Break(_) = callback(node) {
                return Ok(stop);
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}

impl<T> Stream<'_, T> {
    /// How many bytes the parser has taken in. After the last node, that is the input's length.
    #[must_use]
    pub fn bytes_parsed(&self) -> u64 {
        let store = &self.rounds.store;
        store.origin.offset + store.source.bytes().len() as u64
    }

    /// As [`Error::custom`], for a `span` inside the node that was handed over last.
    #[must_use]
    pub fn error(&self, span: Range<usize>, message: impl fmt::Display) -> Error {
        let (origin, text) = (self.rounds.store.origin, self.rounds.store.source.bytes());
        origin.place(text, Error::custom(text, origin.local(span), message))
    }
}

impl<T> fmt::Debug for Stream<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("bytes_parsed", &self.bytes_parsed()).finish_non_exhaustive()
    }
}
