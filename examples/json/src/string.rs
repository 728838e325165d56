//! Decodes a string token. The lexer has checked its escapes, so only surrogates can be wrong.

use std::borrow::Cow;
use std::convert::Infallible;
use std::fmt;

use crate::Str;

/// The length of `\uXXXX`.
const UNICODE_ESCAPE_LEN: usize = 6;

/// A `\u` escape that is half of a surrogate pair. JSON allows it, but no Rust string can hold it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UnpairedSurrogate {
    /// Where the escape starts in the input.
    pub offset: usize,
    /// The UTF-16 code unit that it names.
    pub unit: u16,
}

impl fmt::Display for UnpairedSurrogate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\\u{:04X} at byte {} is half of a surrogate pair", self.unit, self.offset)
    }
}

impl std::error::Error for UnpairedSurrogate {}

impl<'t> Str<'t> {
    /// The string's value, which is borrowed from the input unless it has escapes.
    ///
    /// # Errors
    ///
    /// At an escape that is half of a surrogate pair.
    #[inline]
    pub fn decode(self) -> Result<Cow<'t, str>, UnpairedSurrogate> {
        self.decode_with(Err)
    }

    /// As [`Self::decode`], with U+FFFD for each half of a surrogate pair that stands alone.
    #[inline]
    #[must_use]
    pub fn decode_lossy(self) -> Cow<'t, str> {
        let Ok(value) = self.decode_with(|_| Ok::<_, Infallible>(char::REPLACEMENT_CHARACTER));
        value
    }

    /// As [`Self::decode`], but a value with escapes is built in `buffer`, which can serve again.
    ///
    /// # Errors
    ///
    /// At an escape that is half of a surrogate pair.
    #[inline]
    pub fn decode_in<'b>(self, buffer: &'b mut String) -> Result<&'b str, UnpairedSurrogate>
    where
        't: 'b,
    {
        let body = self.body();
        if !has_escape(body.as_bytes()) {
            return Ok(body);
        }
        buffer.clear();
        self.unescape(buffer, Err).map(|()| buffer.as_str())
    }

    #[inline]
    fn decode_with<E>(
        self,
        on_unpaired: impl Fn(UnpairedSurrogate) -> Result<char, E>,
    ) -> Result<Cow<'t, str>, E> {
        let body = self.body();
        if !has_escape(body.as_bytes()) {
            return Ok(Cow::Borrowed(body));
        }
        let mut value = String::with_capacity(body.len());
        self.unescape(&mut value, on_unpaired).map(|()| Cow::Owned(value))
    }

    /// The text between the quotes. A token that recovery made up has neither.
    #[inline]
    fn body(self) -> &'t str {
        let text = self.text();
        text.get(1..text.len().saturating_sub(1)).unwrap_or_default()
    }

    fn unescape<E>(
        self,
        value: &mut String,
        on_unpaired: impl Fn(UnpairedSurrogate) -> Result<char, E>,
    ) -> Result<(), E> {
        let body = self.body();
        let (bytes, mut at) = (body.as_bytes(), 0);
        while let Some(plain) = find_escape(&bytes[at..]) {
            value.push_str(&body[at..at + plain]);
            at += plain;
            let (character, length) = match escape(&bytes[at..]) {
                Ok(decoded) => decoded,
                Err(unit) => {
                    let offset = self.span().start + 1 + at;
                    (on_unpaired(UnpairedSurrogate { offset, unit })?, UNICODE_ESCAPE_LEN)
                }
            };
            value.push(character);
            at += length;
        }
        value.push_str(&body[at..]);
        Ok(())
    }
}

/// Most strings are short, and two overlapping words cost less than a call of `memchr`.
#[inline]
fn has_escape(bytes: &[u8]) -> bool {
    let has_backslash = |word: u64| {
        let [ones, highs, backslashes] = [1, 0x80, b'\\'].map(|byte| u64::from_ne_bytes([byte; 8]));
        let differences = word ^ backslashes;
        differences.wrapping_sub(ones) & !differences & highs != 0
    };
    if bytes.len() > 16 {
        memchr::memchr(b'\\', bytes).is_some()
    } else if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        has_backslash(u64::from_ne_bytes(first)) | has_backslash(u64::from_ne_bytes(last))
    } else if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let [first, last] = [first, last].map(|half| u64::from(u32::from_ne_bytes(half)));
        has_backslash(first << 32 | last)
    } else {
        bytes.contains(&b'\\')
    }
}

/// Escapes come in runs, so the first byte is tried by itself.
#[inline]
fn find_escape(bytes: &[u8]) -> Option<usize> {
    if bytes.first() == Some(&b'\\') { Some(0) } else { memchr::memchr(b'\\', bytes) }
}

/// The character and the length of the escape that `bytes` start with, or else a lone surrogate.
#[inline]
fn escape(bytes: &[u8]) -> Result<(char, usize), u16> {
    let character = match bytes[1] {
        b'u' => return unicode_escape(bytes),
        b'b' => '\u{8}',
        b'f' => '\u{C}',
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        itself => char::from(itself),
    };
    Ok((character, 2))
}

fn unicode_escape(bytes: &[u8]) -> Result<(char, usize), u16> {
    let first = code_unit(bytes);
    if let Some(character) = char::from_u32(first.into()) {
        return Ok((character, UNICODE_ESCAPE_LEN));
    }
    let rest = &bytes[UNICODE_ESCAPE_LEN..];
    let second = rest.starts_with(b"\\u").then(|| code_unit(rest));
    let pair = char::decode_utf16([first].into_iter().chain(second)).next().and_then(Result::ok);
    pair.map(|character| (character, 2 * UNICODE_ESCAPE_LEN)).ok_or(first)
}

fn code_unit(escape: &[u8]) -> u16 {
    // In ASCII, letters have bit 6 and digits do not.
    let value = |digit: u8| u16::from((digit & 0xF) + 9 * (digit >> 6));
    escape[2..UNICODE_ESCAPE_LEN].iter().fold(0, |unit, &digit| unit << 4 | value(digit))
}
