//! The one error type of every generated parser.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};
use core::ops::Range;

use crate::eval::ActionCause;
use crate::origin::{Excerpt, Origin};
use crate::parser::MAX_INPUT_LEN;
use crate::position::line_and_column;

/// A message quotes at most this many characters of the input.
const MAX_QUOTED_CHARS: usize = 32;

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
    /// The input is longer than [`MAX_INPUT_LEN`], or its tree does not fit in memory.
    TooLarge,
    /// A check of your own failed: see [`Error::custom`].
    Custom,
    /// An action failed. [`source`](core::error::Error::source) is the action's own error.
    Action,
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Cause {
    Syntax {
        expected: Vec<&'static str>,
        found: Found,
    },
    InvalidUtf8 {
        byte: u8,
    },
    TooDeep {
        max_depth: usize,
    },
    TooLong {
        length: usize,
    },
    TooManyNodes,
    #[cfg_attr(not(feature = "std"), expect(dead_code, reason = "only streams have it"))]
    TooLongToStream,
    Custom {
        message: String,
    },
    Action(ActionCause),
}

/// What stands where a syntax error is.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Found {
    End,
    /// A token, with its name unless it is a literal.
    Token {
        name: Option<&'static str>,
        quoted: String,
    },
    /// Text that is no token, as far as the lexer read.
    NoToken {
        quoted: String,
        /// The bytes that were read before the obstacle.
        length: usize,
        obstacle: Obstacle,
    },
}

/// What kept a token from going on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Obstacle {
    Character,
    LineEnd,
    InputEnd,
}

impl Found {
    pub fn token(name: Option<&'static str>, text: &[u8]) -> Self {
        Self::Token { name, quoted: quote(text) }
    }

    /// For `text`, the rest of the input, of which the lexer could read `length` bytes.
    pub fn no_token(text: &[u8], length: usize) -> Self {
        let (obstacle, end) = match text.get(length) {
            None => (Obstacle::InputEnd, length),
            Some(b'\n' | b'\r') if length > 0 => (Obstacle::LineEnd, length),
            Some(_) => (Obstacle::Character, crate::position::char_at(text, length).end),
        };
        Self::NoToken { quoted: quote(&text[..end]), length, obstacle }
    }
}

/// `text` in quotes, with escapes for all that a terminal should not get, and its middle left out
/// if it is long.
fn quote(text: &[u8]) -> String {
    let mut quoted = String::from('"');
    if text.len() > 4 * MAX_QUOTED_CHARS || crate::position::count_chars(text) > MAX_QUOTED_CHARS {
        let boundary = |near: usize| {
            (near..near + 4).find(|&at| crate::lexer::is_char_boundary(text, at)).unwrap_or(near)
        };
        let _ = write!(
            quoted,
            "{}…{}",
            Escaped(&text[..boundary(MAX_QUOTED_CHARS / 2)]),
            Escaped(&text[boundary(text.len() - MAX_QUOTED_CHARS / 4)..])
        );
    } else {
        let _ = write!(quoted, "{}", Escaped(text));
    }
    quoted.push('"');
    quoted
}

/// Bytes as they would stand inside a Rust string literal.
pub(crate) struct Escaped<'a>(pub &'a [u8]);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for chunk in self.0.utf8_chunks() {
            for character in chunk.valid().chars() {
                match character {
                    '\'' => f.write_char(character)?,
                    _ => write!(f, "{}", character.escape_debug())?,
                }
            }
            chunk.invalid().iter().try_for_each(|byte| write!(f, "\\x{byte:02X}"))?;
        }
        Ok(())
    }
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

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Syntax { expected, found } => {
                f.write_str("expected ")?;
                for (index, name) in expected.iter().enumerate() {
                    let separator = match expected.len() - index {
                        1 => "",
                        2 => " or ",
                        _ => ", ",
                    };
                    write!(f, "{name}{separator}")?;
                }
                write!(
                    f,
                    "{}, found {found}",
                    if expected.is_empty() { "nothing more" } else { "" }
                )
            }
            Self::InvalidUtf8 { byte } => write!(f, "invalid UTF-8 at the byte 0x{byte:02X}"),
            Self::TooDeep { max_depth } => {
                write!(f, "nested too deep: the depth limit is {max_depth}")
            }
            Self::TooLong { length } => {
                write!(f, "the input has {length} bytes, and the limit is {MAX_INPUT_LEN}")
            }
            Self::TooManyNodes => f.write_str("the input's tree is too large for memory"),
            Self::TooLongToStream => write!(
                f,
                "what begins here must be held whole, and is longer than {MAX_INPUT_LEN} bytes"
            ),
            Self::Custom { message } => f.write_str(message),
            Self::Action(cause) => cause.error.fmt(f),
        }
    }
}

impl fmt::Display for Found {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::End => f.write_str("end of input"),
            Self::Token { name: Some(name), quoted } => write!(f, "{name} {quoted}"),
            Self::Token { name: None, quoted } | Self::NoToken { quoted, length: 0, .. } => {
                f.write_str(quoted)
            }
            Self::NoToken { quoted, obstacle: Obstacle::LineEnd, .. } => {
                write!(f, "{quoted}, which is unfinished at the end of the line")
            }
            Self::NoToken { quoted, obstacle: Obstacle::InputEnd, .. } => {
                write!(f, "{quoted}, which is unfinished at the end of the input")
            }
            Self::NoToken { quoted, .. } => write!(f, "{quoted}, which no token begins with"),
        }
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
