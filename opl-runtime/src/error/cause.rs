//! What went wrong, and the words for it.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};

use crate::eval::ActionCause;
use crate::parser::MAX_INPUT_LEN;

/// A message quotes at most this many characters of the input.
const MAX_QUOTED_CHARS: usize = 32;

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
