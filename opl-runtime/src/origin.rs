//! Where a stream's window lies in the whole input, and errors that were found in such a window.

use alloc::vec::Vec;
use core::ops::Range;

use crate::error::{Error, Found};
use crate::lexer::is_char_boundary;
use crate::position::{
    BYTE_ORDER_MARK, count_chars, count_leading_bytes, count_line_breaks, is_line_break,
    line_and_column,
};

/// An error keeps this much of the input on each side of what it points to.
pub(crate) const EXCERPT_BYTES: usize = 256;

/// What comes before a window. No window starts inside a character or a CRLF.
#[derive(Clone, Copy, Default)]
pub(crate) struct Origin {
    pub offset: u64,
    line_breaks: u64,
    /// The characters since the last line break.
    columns: u64,
}

/// The input around an error, which is kept since the rest is gone. It tells no errors apart.
#[derive(Clone, Default)]
pub(crate) struct Excerpt(pub Option<(Origin, Vec<u8>)>);

impl PartialEq for Excerpt {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Excerpt {}

/// On a 32-bit target a position stops at the largest that it can be.
#[inline]
fn add(before: u64, local: usize) -> usize {
    usize::try_from(before + local as u64).unwrap_or(usize::MAX)
}

impl Origin {
    /// A span of the window as one of the input.
    #[inline]
    pub fn global(&self, span: Range<usize>) -> Range<usize> {
        add(self.offset, span.start)..add(self.offset, span.end)
    }

    /// A span of the input as one of the window.
    pub fn local(&self, span: Range<usize>) -> Range<usize> {
        let local = |at: usize| (at as u64).saturating_sub(self.offset) as usize;
        local(span.start)..local(span.end)
    }

    /// The origin of the window that starts after `bytes`.
    pub fn after(mut self, mut bytes: &[u8], is_utf8: bool) -> Self {
        let is_at_start = self.offset == 0;
        self.offset += bytes.len() as u64;
        if is_at_start {
            bytes = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes);
        }
        let breaks = count_line_breaks(bytes);
        if breaks > 0 {
            (self.line_breaks, self.columns) = (self.line_breaks + breaks as u64, 0);
            bytes = bytes.rsplit(is_line_break).next().unwrap_or_default();
        }
        self.columns +=
            if is_utf8 { count_leading_bytes(bytes) } else { count_chars(bytes) } as u64;
        self
    }

    /// The line and the column, in the input, of the offset `at` of the window.
    pub fn line_and_column(&self, window: &[u8], at: usize) -> (usize, usize) {
        let (line, column) = line_and_column(window, at);
        // Anywhere but at the input's start, a byte-order mark is a character like any other.
        let has_mark = self.offset > 0 && window[..at].starts_with(BYTE_ORDER_MARK);
        let columns = if line == 1 { self.columns + u64::from(has_mark) } else { 0 };
        (add(self.line_breaks, line), add(columns, column))
    }

    /// `error`, which was made as if `window` were the whole input, at its true place.
    #[cold]
    pub fn place(&self, window: &[u8], error: Error) -> Error {
        let (span, opener) = (error.span(), error.opened_at());
        let last = match error.found() {
            Some(Found::NoToken { length, .. }) => span.start + length,
            _ => span.end,
        };
        let start = cut_before(window, opener.as_ref().unwrap_or(&span).start, EXCERPT_BYTES);
        let text = window[start..window.len().min(last + EXCERPT_BYTES)].to_vec();
        let excerpt = Excerpt(Some((self.after(&window[..start], false), text)));
        error.with_opener(opener.map(|opener| self.global(opener))).moved(
            self.line_and_column(window, span.start),
            self.global(span),
            excerpt,
        )
    }
}

/// Where a window may start that has about `distance` bytes before the offset `at` of this one.
pub(crate) fn cut_before(window: &[u8], at: usize, distance: usize) -> usize {
    let near = at.saturating_sub(distance);
    let cut =
        (near.saturating_sub(3)..=near).rfind(|&at| is_char_boundary(window, at)).unwrap_or(near);
    cut - usize::from(cut > 0 && window[cut - 1..].starts_with(b"\r\n"))
}

#[test]
#[cfg(target_pointer_width = "64")]
fn positions_pass_32_bits() {
    const FAR: usize = 5 << 30;
    let origin = Origin { offset: FAR as u64, line_breaks: FAR as u64, columns: FAR as u64 };
    let (origin, window) = (origin.after("aé".as_bytes(), true), b"xy\r\nz");
    let place = |at| {
        let error = origin.place(window, Error::custom(window, at..at + 1, ""));
        (error.span().start, error.line(), error.column())
    };
    assert_eq!([place(1), place(4)], [(FAR + 4, FAR + 1, FAR + 4), (FAR + 7, FAR + 2, 1)]);
}
