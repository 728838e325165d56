//! The text that a grammar skips, found on request.
//!
//! A parse records nothing about it. [`Skipped::of`] reads the input once more and notes where each
//! lexeme ends, so that every later question is a binary search.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use crate::error::Escaped;
use crate::tree::{Node, Source};

/// All the comments and blanks of one input, and the tokens between them.
///
/// Make it once, with [`Tree::skipped`](crate::Tree::skipped) or [`Skipped::of`], and ask it about
/// any number of nodes of that tree.
#[derive(Clone)]
pub struct Skipped<'t> {
    source: &'t Source<'t>,
    /// Where each lexeme starts, and then where the input ends.
    bounds: Vec<u32>,
    /// Whether each lexeme is a token.
    is_token: Vec<bool>,
}

/// A part of the input that [`Skipped`] found: a token, or skipped text.
#[derive(Clone, Copy)]
pub struct Stretch<'s, 't> {
    owner: &'s Skipped<'t>,
    /// Its lexemes, as indices of their bounds.
    first: usize,
    end: usize,
}

impl<'t> Skipped<'t> {
    /// Finds the skipped text of the whole input that `node` is in. This takes linear time.
    #[must_use]
    pub fn of(node: impl Node<'t>) -> Self {
        let store = node.into_raw().store;
        let (mut bounds, mut is_token) = (Vec::new(), Vec::new());
        crate::parse::for_each_lexeme(store, |lexeme| {
            bounds.push(lexeme.start as u32);
            is_token.push(!crate::lexer::is_skipped(&lexeme));
        });
        bounds.push(store.source.bytes().len() as u32);
        Self { source: &store.source, bounds, is_token }
    }

    /// The text between the previous token and the start of `node`.
    #[must_use]
    pub fn before(&self, node: impl Node<'t>) -> Stretch<'_, 't> {
        self.ending_at(self.bound(node.into_raw().local_span().start))
    }

    /// The text between the end of `node` and the next token.
    #[must_use]
    pub fn after(&self, node: impl Node<'t>) -> Stretch<'_, 't> {
        let first = self.bound(node.into_raw().local_span().end);
        let count = self.is_token[first..].iter().take_while(|&&is_token| !is_token).count();
        Stretch { owner: self, first, end: first + count }
    }

    /// The text after the last token, or all of it if there is no token.
    #[must_use]
    pub fn at_end(&self) -> Stretch<'_, 't> {
        self.ending_at(self.is_token.len())
    }

    /// Each match of a `skip` that lies in `span`, such as one comment or one run of blanks.
    pub fn within(&self, span: Range<usize>) -> impl DoubleEndedIterator<Item = Stretch<'_, 't>> {
        self.lexemes_in(span).filter(|&index| !self.is_token[index]).map(|index| self.one(index))
    }

    /// Each token that lies in `span`, punctuation included, as the text before it and the token.
    pub fn tokens(
        &self,
        span: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = (Stretch<'_, 't>, Stretch<'_, 't>)> {
        let tokens = self.lexemes_in(span).filter(|&index| self.is_token[index]);
        tokens.map(|index| (self.ending_at(index), self.one(index)))
    }

    /// The first bound at `offset` or later, or else the last.
    fn bound(&self, offset: usize) -> usize {
        self.bounds.partition_point(|&bound| (bound as usize) < offset).min(self.is_token.len())
    }

    fn lexemes_in(&self, span: Range<usize>) -> Range<usize> {
        self.bound(span.start)..self.bounds[1..].partition_point(|&end| end as usize <= span.end)
    }

    fn one(&self, index: usize) -> Stretch<'_, 't> {
        Stretch { owner: self, first: index, end: index + 1 }
    }

    fn ending_at(&self, end: usize) -> Stretch<'_, 't> {
        let token = self.is_token[..end].iter().rposition(|&is_token| is_token);
        Stretch { owner: self, first: token.map_or(0, |index| index + 1), end }
    }
}

impl<'s, 't> Stretch<'s, 't> {
    /// Where it is in the input.
    #[must_use]
    pub fn span(self) -> Range<usize> {
        self.owner.bounds[self.first] as usize..self.owner.bounds[self.end] as usize
    }

    /// Its text. With `#[opl(bytes)]` it ends before any byte that is not UTF-8.
    #[must_use]
    pub fn text(self) -> &'t str {
        self.owner.source.text(self.span())
    }

    /// Its bytes.
    #[must_use]
    pub fn bytes(self) -> &'t [u8] {
        &self.owner.source.bytes()[self.span()]
    }

    /// Whether it has no text.
    #[must_use]
    pub fn is_empty(self) -> bool {
        self.first == self.end
    }

    /// Each match of a `skip` in it, such as one comment or one run of blanks.
    pub fn parts(self) -> impl DoubleEndedIterator<Item = Self> {
        self.owner.within(self.span())
    }
}

impl fmt::Debug for Skipped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.within(0..usize::MAX)).finish()
    }
}

impl fmt::Debug for Stretch<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} \"{}\"", self.span(), Escaped(self.bytes()))
    }
}
