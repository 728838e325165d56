//! A text that owns its tree, and keeps it up to date as it is edited.

use alloc::borrow::ToOwned;
use core::fmt;
use core::ops::{Bound, Range, RangeBounds};

use crate::error::Error;
use crate::input::Input;
use crate::parse::{Incremental, Options};
use crate::parser::EntryPoint;
use crate::tree::Tree;

/// A text with its tree, made by [`Parser::document`](crate::Parser::document).
///
/// An edit parses only the text around it. The tree or the error is then that of a fresh parse.
pub struct Document<R> {
    /// It holds the text too, and nothing else of use while there is an error.
    tree: Tree<'static, R>,
    incremental: Incremental,
}

/// Why [`Document::edit`] refused a range. The document is unchanged.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EditError {
    /// The range ends before it starts, or after the text does.
    OutOfBounds {
        /// The range.
        range: Range<usize>,
        /// The text's length in bytes.
        len: usize,
    },
    /// The range starts or ends inside a character.
    InsideCharacter {
        /// That end of the range.
        offset: usize,
    },
}

impl<R: EntryPoint> Document<R> {
    pub(crate) fn new(text: <R::Input as ToOwned>::Owned, options: Options) -> Self {
        let (incremental, store) =
            Incremental::new(R::language(), R::INDEX, R::Input::owned_source(text), options);
        Self { tree: Tree::new(store), incremental }
    }

    /// Puts `new` in place of the bytes `range`. The text may be invalid before and after.
    ///
    /// # Errors
    ///
    /// Only if `range` is no part of the text. A syntax error comes from [`Self::root`].
    pub fn edit(
        &mut self,
        range: impl RangeBounds<usize>,
        new: impl AsRef<R::Input>,
    ) -> Result<(), EditError> {
        let start = match range.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(before) => before.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let end = match range.end_bound() {
            Bound::Included(last) => last.saturating_add(1),
            Bound::Excluded(&end) => end,
            Bound::Unbounded => self.text().as_ref().len(),
        };
        self.incremental.edit(&mut self.tree.store, start..end, new.as_ref())
    }

    /// The text as it is now: a `str`, or bytes with `#[opl(bytes)]`.
    #[must_use]
    pub fn text(&self) -> &R::Input {
        R::Input::of(&self.tree.store.source)
    }

    /// The node of the entry point.
    ///
    /// # Errors
    ///
    /// What [`Parser::parse`](crate::Parser::parse) would return for the text.
    pub fn root(&self) -> Result<R::View<'_>, Error> {
        self.tree().map(Tree::root)
    }

    /// The tree, for what a root does not offer, such as `eval`.
    ///
    /// # Errors
    ///
    /// As [`Self::root`].
    pub fn tree(&self) -> Result<&Tree<'static, R>, Error> {
        self.incremental.outcome().map(|()| &self.tree)
    }

    /// How many bytes the chunks hold that the last edit parsed.
    #[doc(hidden)]
    #[must_use]
    pub fn parsed_bytes(&self) -> usize {
        self.incremental.parsed_bytes()
    }
}

impl<R> Clone for Document<R> {
    fn clone(&self) -> Self {
        Self { tree: self.tree.clone(), incremental: self.incremental.clone() }
    }
}

impl<R: EntryPoint> fmt::Debug for Document<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Document").field(&self.tree()).finish()
    }
}

impl fmt::Display for EditError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OutOfBounds { range, .. } if range.start > range.end => {
                write!(f, "the range {range:?} ends before it starts")
            }
            Self::OutOfBounds { range, len } => {
                write!(f, "the range {range:?} ends after the text, which has {len} bytes")
            }
            Self::InsideCharacter { offset } => {
                write!(f, "the offset {offset} is inside a character")
            }
        }
    }
}

impl core::error::Error for EditError {}
