//! The parser that a grammar's `parser()` returns.

use alloc::borrow::ToOwned;
use core::fmt;
use core::marker::PhantomData;

use crate::document::Document;
use crate::error::Error;
use crate::input::Input;
use crate::language::Language;
use crate::parse::{self, Options};
use crate::recovered::Recovered;
use crate::tree::{Node, Tree};

/// The longest input that a tree can hold: 4 GiB - 1 bytes.
pub const MAX_INPUT_LEN: u64 = u32::MAX as u64;

/// A rule or a named token of a grammar, named by its view: `json::Member`.
///
/// Only `opl_grammar!` implements it.
pub trait Rule {
    /// The rule's view into a tree.
    type Node<'t>: Node<'t>;
    #[doc(hidden)]
    type Grammar;
}

/// A `pub` rule of a grammar, named by its view with the lifetime `'static`: `json::Value<'static>`.
///
/// Only `opl_grammar!` implements it.
pub trait EntryPoint: Rule + 'static {
    /// The rule's view into a tree.
    type View<'t>: Node<'t>;
    /// `str`, or `[u8]` with `#[opl(bytes)]`.
    type Input: Input + ?Sized;

    #[doc(hidden)]
    const INDEX: usize;
    #[doc(hidden)]
    fn language() -> &'static Language;
}

/// A parser for the entry point `R`, with its settings. No setting but `max_depth` changes a result.
#[must_use]
pub struct Parser<R> {
    pub(crate) options: Options,
    entry: PhantomData<fn() -> R>,
}

impl<R: EntryPoint> Parser<R> {
    /// A parser that uses all cores when the input is large enough for that to pay.
    pub fn new() -> Self {
        Self { options: Options::default(), entry: PhantomData }
    }

    /// Uses at most `count` threads, the calling one among them; 0 uses all.
    ///
    /// The others come from the current rayon pool. Without the feature `parallel` there are none.
    pub fn threads(mut self, count: usize) -> Self {
        self.options.threads = count;
        self
    }

    /// Cuts the input every `bytes` bytes, however short it is; 0 leaves the cuts to the parser.
    ///
    /// The parser's own choice is faster. This is for tests and measurements.
    pub fn chunk_size(mut self, bytes: usize) -> Self {
        self.options.chunk_size = (bytes > 0).then_some(bytes);
        self
    }

    /// Refuses input whose nodes nest more than `depth` deep, so that your own recursion is safe.
    ///
    /// Tokens do not count, nor does a rule that only wraps another: `[[1]]` is 2 deep in JSON. opl
    /// itself never recurses on the input, so by default there is no limit.
    pub fn max_depth(mut self, depth: usize) -> Self {
        self.options.max_depth = Some(depth);
        self
    }

    /// Parses all of `input`.
    ///
    /// # Errors
    ///
    /// At the first token that cannot continue a valid input, or if a limit is passed.
    pub fn parse<'t>(&self, input: &'t R::Input) -> Result<Tree<'t, R>, Error> {
        input.parse(R::language(), R::INDEX, &self.options).map(Tree::new)
    }

    /// Parses all of `bytes`, which must be UTF-8 unless the grammar is `#[opl(bytes)]`.
    ///
    /// # Errors
    ///
    /// As [`Self::parse`], and at the first bytes that are not UTF-8.
    pub fn parse_bytes<'t>(&self, bytes: &'t [u8]) -> Result<Tree<'t, R>, Error> {
        parse::parse_bytes(R::language(), R::INDEX, bytes, &self.options).map(Tree::new)
    }

    /// Parses all of `input`, going on after each error, for at most
    /// [`MAX_ERRORS`](crate::MAX_ERRORS) errors. On valid input it does just what `parse` does.
    pub fn recover<'t>(&self, input: &'t R::Input) -> Recovered<'t, R> {
        let (store, errors) = parse::recover(R::language(), R::INDEX, input, &self.options);
        Recovered { tree: store.map(Tree::new), errors }
    }

    /// Parses `text` and keeps it, so that an edit need parse only the text around it.
    ///
    /// `text` becomes a `String`, or a `Vec<u8>` with `#[opl(bytes)]`. It need not be valid.
    #[must_use]
    pub fn document(&self, text: impl Into<<R::Input as ToOwned>::Owned>) -> Document<R> {
        Document::new(text.into(), self.options)
    }
}

impl<R: EntryPoint> Default for Parser<R> {
    fn default() -> Self {
        Self::new()
    }
}

impl<R> Clone for Parser<R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for Parser<R> {}

impl<R> fmt::Debug for Parser<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Parser").field(&self.options).finish()
    }
}
