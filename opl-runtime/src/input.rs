//! The two things that a grammar can read: text and bytes.

use alloc::borrow::{Cow, ToOwned};
use core::ops::Range;

use crate::error::Error;
use crate::language::Language;
use crate::parse::{self, Options};
use crate::tree::{Source, Store, inconsistent};

/// What a grammar reads.
pub trait Input: AsRef<[u8]> + ToOwned + 'static {
    /// Parses it as the entry point with the index `entry`.
    fn parse(
        &self,
        language: &'static Language,
        entry: usize,
        options: &Options,
    ) -> Result<Store<'_>, Error>;

    /// Lends it to a tree.
    fn source(&self) -> Source<'_>;

    /// Gives it to a tree.
    fn owned_source(input: Self::Owned) -> Source<'static>;

    /// The input that `source` was made from.
    fn of<'s>(source: &'s Source) -> &'s Self;

    /// Puts `self` in place of `range`, which must be valid.
    fn splice_into(&self, source: &mut Source, range: Range<usize>);
}

impl Input for str {
    fn parse(
        &self,
        language: &'static Language,
        entry: usize,
        options: &Options,
    ) -> Result<Store<'_>, Error> {
        parse::parse(language, entry, self, options)
    }

    fn source(&self) -> Source<'_> {
        Source::Text(Cow::Borrowed(self))
    }

    fn owned_source(input: Self::Owned) -> Source<'static> {
        Source::Text(Cow::Owned(input))
    }

    fn of<'s>(source: &'s Source) -> &'s Self {
        let Source::Text(text) = source else { inconsistent() };
        text
    }

    fn splice_into(&self, source: &mut Source, range: Range<usize>) {
        let Source::Text(text) = source else { inconsistent() };
        text.to_mut().replace_range(range, self);
    }
}

impl Input for [u8] {
    fn parse(
        &self,
        language: &'static Language,
        entry: usize,
        options: &Options,
    ) -> Result<Store<'_>, Error> {
        parse::parse_bytes(language, entry, self, options)
    }

    fn source(&self) -> Source<'_> {
        Source::Bytes(Cow::Borrowed(self))
    }

    fn owned_source(input: Self::Owned) -> Source<'static> {
        Source::Bytes(Cow::Owned(input))
    }

    fn of<'s>(source: &'s Source) -> &'s Self {
        source.bytes()
    }

    fn splice_into(&self, source: &mut Source, range: Range<usize>) {
        let Source::Bytes(bytes) = source else { inconsistent() };
        bytes.to_mut().splice(range, self.iter().copied());
    }
}
