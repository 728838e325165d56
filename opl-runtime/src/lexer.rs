//! The table-driven lexer, which handles all that the generated hot loop leaves: errors, falling
//! back to a shorter match, scanner functions, rare characters, and the end of a window.

use opl_tables::{DEAD_STATE, END_TOKEN, NONE, SKIPPED, Tables};

use crate::language::Language;
use crate::memo::{Key, Memo};
use crate::scan::{ByteSet, MAX_RANGES, scan_long};

/// How far a scanner function may look past the end that it returns.
pub(crate) const SCANNER_LOOKAHEAD: usize = 64;
/// Dead ends are remembered at offsets this far apart.
const MEMO_STRIDE: usize = 32;

/// The part of the input that a lexer may read.
#[derive(Clone, Copy)]
pub(crate) struct Window<'t> {
    pub bytes: &'t [u8],
    /// The offset at which `\A` matches, if the input starts in this window.
    pub input_start: Option<usize>,
    /// Whether the input ends where the window does.
    pub is_final: bool,
}

impl<'t> Window<'t> {
    /// A whole input, whose byte-order mark is passed over.
    pub fn whole(bytes: &'t [u8]) -> Self {
        let mark = "\u{FEFF}".as_bytes();
        Self {
            bytes,
            input_start: Some(if bytes.starts_with(mark) { mark.len() } else { 0 }),
            is_final: true,
        }
    }

    /// This window, ending no later than at `end`.
    pub fn up_to(self, end: usize) -> Self {
        self.bytes
            .get(..end)
            .filter(|bytes| bytes.len() < self.bytes.len())
            .map_or(self, |bytes| Self { bytes, is_final: false, ..self })
    }
}

/// A token or a stretch of skipped text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme {
    /// The token, or [`SKIPPED`].
    pub token: u16,
    pub start: usize,
    pub end: usize,
    /// The mode in which it was read.
    pub mode: usize,
}

/// Why there is no lexeme.
#[derive(Clone, Copy, Debug)]
pub(crate) enum NoLexeme {
    /// Nothing matches, which was clear at the offset `stuck`.
    Mismatch { stuck: usize },
    /// It takes more than the window to tell.
    Incomplete,
}

pub(crate) struct Lexer<'t> {
    language: &'static Language,
    pub window: Window<'t>,
    /// Pairs of an offset and a state from which no match can be completed. Without them, tokens
    /// such as `a` and `a*b` would take quadratic time on a long run of `a`.
    dead_ends: Memo<()>,
}

impl<'t> Lexer<'t> {
    pub fn new(language: &'static Language, window: Window<'t>) -> Self {
        Self { language, window, dead_ends: Memo::default() }
    }

    /// Whether a lexeme at `at` may run into a dead end that only this lexer remembers.
    pub fn has_dead_ends_after(&self, at: usize) -> bool {
        self.dead_ends.last_key().is_some_and(|[last, ..]| last as usize > at)
    }

    /// The lexeme that starts at `start`.
    pub fn lexeme(&mut self, mode: usize, start: usize) -> Result<Lexeme, NoLexeme> {
        if start == self.window.bytes.len() && self.window.is_final {
            return Ok(Lexeme { token: END_TOKEN, start, end: start, mode });
        }
        let tables = self.language.tables;
        let first =
            tables.lexer_starts.get(2 * mode + usize::from(self.window.input_start == Some(start)));
        let (state, mut end) = self.longest_match(first, start)?;
        let scanner = tables.scanners.get(state.into());
        if scanner != NONE {
            end = self.call_scanner(scanner, start, end)?;
        }
        Ok(Lexeme { token: tables.accepts.get(state.into()), start, end, mode })
    }

    /// The last accepting state on the way from the state `first`, with its offset.
    pub fn longest_match(&mut self, first: u16, start: usize) -> Result<(u16, usize), NoLexeme> {
        let tables = self.language.tables;
        let bytes = self.window.bytes;
        let is_careful = self.has_dead_ends_after(start);
        if !is_careful && self.dead_ends.len() > 0 {
            self.dead_ends = Memo::default();
        }
        let mut matched = None;
        let (mut state, mut at) = (first, start);
        loop {
            if tables.accepts.get(state.into()) != NONE {
                matched = Some((state, at));
            }
            let Some((next, after)) = step(tables, state, bytes, at) else {
                if self.window.is_final || (matched.is_some() && is_last_state(tables, state)) {
                    break;
                }
                return Err(NoLexeme::Incomplete);
            };
            if next == DEAD_STATE
                || (is_careful
                    && is_memo_point(at, after)
                    && self.dead_ends.get(dead_end(after, next)).is_some())
            {
                break;
            }
            at = if next == state && !is_careful {
                pass_loop(tables, state, bytes, after)
            } else {
                after
            };
            state = next;
        }
        if matched.is_none() && is_careful {
            // An error says how far the text made sense, which must not depend on what came before.
            self.dead_ends = Memo::default();
            return self.longest_match(first, start);
        }
        let matched = matched.ok_or(NoLexeme::Mismatch { stuck: at })?;
        if at - matched.1 >= MEMO_STRIDE {
            self.remember_dead_end(matched, at);
        }
        Ok(matched)
    }

    fn remember_dead_end(&mut self, (mut state, mut at): (u16, usize), end: usize) {
        while let Some((next, after)) =
            step(self.language.tables, state, self.window.bytes, at).filter(|_| at < end)
        {
            if is_memo_point(at, after) {
                self.dead_ends.insert(dead_end(after, next), ());
            }
            (state, at) = (next, after);
        }
    }

    /// A length that is shorter than the opener, too long, or inside a character is no token.
    fn call_scanner(
        &self,
        scanner: u16,
        start: usize,
        opener_end: usize,
    ) -> Result<usize, NoLexeme> {
        let Window { bytes, is_final, .. } = self.window;
        let end = self.language.scanners[usize::from(scanner)](&bytes[start..])
            .and_then(|length| start.checked_add(length));
        let is_whole =
            |end: usize| self.language.tables.sizes.reads_bytes || is_char_boundary(bytes, end);
        match end {
            _ if !is_final
                && end.is_none_or(|end| end.saturating_add(SCANNER_LOOKAHEAD) >= bytes.len()) =>
            {
                Err(NoLexeme::Incomplete)
            }
            Some(end) if (opener_end..=bytes.len()).contains(&end) && is_whole(end) => Ok(end),
            _ => Err(NoLexeme::Mismatch { stuck: bytes.len() }),
        }
    }
}

pub(crate) fn is_skipped(lexeme: &Lexeme) -> bool {
    lexeme.token == SKIPPED
}

pub(crate) fn is_char_boundary(bytes: &[u8], at: usize) -> bool {
    bytes.get(at).is_none_or(|byte| byte & 0xC0 != 0x80)
}

/// Whether no character can follow in `state`, so that a stream need not wait for one.
#[cold]
fn is_last_state(tables: &Tables, state: u16) -> bool {
    let row = usize::from(state) * tables.sizes.letters;
    tables.transitions.slice(row..row + tables.sizes.letters).iter().all(|next| next == DEAD_STATE)
}

fn dead_end(at: usize, state: u16) -> Key {
    [at as u32, state.into(), 0, 0]
}

fn is_memo_point(before: usize, after: usize) -> bool {
    before / MEMO_STRIDE != after / MEMO_STRIDE
}

/// The state and the offset after the character at `at`, unless the window ends first.
#[inline]
fn step(tables: &Tables, state: u16, bytes: &[u8], at: usize) -> Option<(u16, usize)> {
    let byte = *bytes.get(at)?;
    let (letter, after) = if usize::from(byte) < tables.byte_letters.len() {
        (tables.byte_letters.get(byte.into()), at + 1)
    } else {
        let length = byte.leading_ones() as usize;
        let code = bytes
            .get(at + 1..at + length)?
            .iter()
            .fold(u32::from(byte) & (0x7F >> length), |code, &next| {
                code << 6 | u32::from(next & 0x3F)
            });
        // A worker's guess can start inside a character, and a stream's workers read unchecked bytes.
        let Some(range) = tables.char_starts.partition_point(|start| start <= code).checked_sub(1)
        else {
            return Some((DEAD_STATE, at + 1));
        };
        (tables.char_letters.get(range), at + length)
    };
    Some((
        tables.transitions.get(usize::from(state) * tables.sizes.letters + usize::from(letter)),
        after,
    ))
}

fn pass_loop(tables: &Tables, state: u16, bytes: &[u8], at: usize) -> usize {
    let loops = tables.loops.get(state.into());
    let mut ranges = [(0, 0); MAX_RANGES];
    for (range, packed) in ranges.iter_mut().zip(loops.iter()) {
        *range = packed.to_be_bytes().into();
    }
    scan_long(
        bytes,
        at,
        ByteSet { ranges: &ranges[..loops.len().min(MAX_RANGES)], is_complement: false },
    )
}
