//! The one error type of every generated parser.

mod cause;

use alloc::boxed::Box;
use core::fmt;
use core::ops::Range;

pub(crate) use self::cause::{Cause, Escaped, Found, Obstacle};
use crate::eval::ActionCause;
use crate::origin::{Excerpt, Origin};
use crate::position::line_and_column;

/// Why an input was refused, and where.
///
/// It is the same for every thread count and chunk size, and prints as
/// `1:7: expected "," or "]", found "}"`.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    span: Range<usize>,
    line: usize,
    column: usize,
    cause: Cause,
    opener: Opener,
    excerpt: Excerpt,
}

/// Equal to every other: recovery and streams cannot always look back for it.
#[derive(Clone, Eq)]
struct Opener(Option<Range<usize>>);

impl PartialEq for Opener {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// The sort of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input does not match the grammar.
    Syntax,
    /// The input is not UTF-8.
    InvalidUtf8,
    /// Nodes nest deeper than [`Parser::max_depth`](crate::Parser::max_depth) allows.
    TooDeep,
    /// The input is longer than [`MAX_INPUT_LEN`](crate::MAX_INPUT_LEN), or its tree does not fit
    /// in memory.
    TooLarge,
    /// A check of your own failed: see [`Error::custom`].
    Custom,
    /// An action failed. [`source`](core::error::Error::source) is the action's own error.
    Action,
}

/// The error for the bytes at `at`, which are not UTF-8.
#[cold]
#[must_use]
pub fn invalid_utf8(input: &[u8], at: usize) -> Error {
    Error::new(input, crate::position::char_at(input, at), Cause::InvalidUtf8 { byte: input[at] })
}

impl Error {
    #[cold]
    pub(crate) fn new(input: &[u8], span: Range<usize>, cause: Cause) -> Self {
        Self::at(line_and_column(input, span.start), span, cause)
    }

    pub(crate) fn at((line, column): (usize, usize), span: Range<usize>, cause: Cause) -> Self {
        Self(Box::new(Details {
            span,
            line,
            column,
            cause,
            opener: Opener(None),
            excerpt: Excerpt::default(),
        }))
    }

    pub(crate) fn moved(
        mut self,
        (line, column): (usize, usize),
        span: Range<usize>,
        excerpt: Excerpt,
    ) -> Self {
        *self.0 = Details { span, line, column, excerpt, ..*self.0 };
        self
    }

    /// An error of your own at the bytes `span` of `input`, to be shown like the parser's.
    ///
    /// Use it for what a grammar cannot check, such as an unknown name. A span that reaches past the
    /// input is cut short.
    #[cold]
    #[must_use]
    pub fn custom(input: impl AsRef<[u8]>, span: Range<usize>, message: impl fmt::Display) -> Self {
        let input = input.as_ref();
        let start = span.start.min(input.len());
        let cause = Cause::Custom { message: alloc::format!("{message}") };
        Self::new(input, start..span.end.clamp(start, input.len()), cause)
    }

    /// The sort of error.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        match self.0.cause {
            Cause::Syntax { .. } => ErrorKind::Syntax,
            Cause::InvalidUtf8 { .. } => ErrorKind::InvalidUtf8,
            Cause::TooDeep { .. } => ErrorKind::TooDeep,
            Cause::TooLong { .. } | Cause::TooManyNodes | Cause::TooLongToStream => {
                ErrorKind::TooLarge
            }
            Cause::Custom { .. } => ErrorKind::Custom,
            Cause::Action(_) => ErrorKind::Action,
        }
    }

    pub(crate) fn action_cause(&self) -> Option<&ActionCause> {
        if let Cause::Action(cause) = &self.0.cause { Some(cause) } else { None }
    }

    /// The bytes of the first token that cannot continue a valid input. It is one character if no
    /// token matches there, and empty at the end of the input.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The line, from 1. LF, CRLF and CR each end a line.
    #[must_use]
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column, from 1, in characters.
    #[must_use]
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// The tokens that could have come instead: literals in quotes, then names, then `end of input`.
    #[must_use]
    pub fn expected(&self) -> &[&'static str] {
        match &self.0.cause {
            Cause::Syntax { expected, .. } => expected,
            _ => &[],
        }
    }

    /// The bytes of the bracket, or of a keyword such as `do`, that is still open at the error.
    ///
    /// There is one at the end of the input, and wherever its closer could have come instead. It is
    /// a hint, and takes no part in `==`.
    #[must_use]
    pub fn opened_at(&self) -> Option<Range<usize>> {
        self.0.opener.0.clone()
    }

    pub(crate) fn with_opener(mut self, opener: Option<Range<usize>>) -> Self {
        self.0.opener = Opener(opener);
        self
    }

    /// The text to show the error in, and where that starts. A stream's error has its own.
    pub(crate) fn shown_text<'a>(&'a self, input: &'a [u8]) -> (Origin, &'a [u8]) {
        self.0
            .excerpt
            .0
            .as_ref()
            .map_or((Origin::default(), input), |(origin, text)| (*origin, text))
    }

    pub(crate) fn found(&self) -> Option<&Found> {
        if let Cause::Syntax { found, .. } = &self.0.cause { Some(found) } else { None }
    }

    /// The message, without the line and the column.
    #[must_use]
    pub fn message(&self) -> impl fmt::Display + '_ {
        &self.0.cause
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.0.line, self.0.column, self.0.cause)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Error({self}, at bytes {:?})", self.0.span)
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        Some(&*self.action_cause()?.error)
    }
}
