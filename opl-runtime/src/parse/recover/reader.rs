//! Reads tokens at any offset and in any order, for a total effort that is linear in the input.

use alloc::vec::Vec;

use opl_tables::SKIPPED;

use crate::language::Language;
use crate::lexer::{Lexeme, Lexer, NoLexeme, Window, is_skipped};
use crate::memo::Memo;
use crate::position::char_at;

/// A read that covers this many bytes is remembered and charged for.
const LONG_READ: usize = 256;
/// Long reads may cover the input this many times.
const MAX_PASSES: u64 = 64;
/// So that a short input is never given up.
const FREE_BYTES: u64 = 1 << 24;
/// At most this many failed reads in a row count as one stretch of junk.
const MAX_JUNK_READS: usize = 64;

/// Text at which no token starts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Junk {
    pub start: usize,
    /// Where that became clear.
    pub stuck: usize,
    pub mode: usize,
}

pub(super) type Read = Result<Lexeme, Junk>;

pub(super) fn start_of(read: Read) -> usize {
    read.map_or_else(|junk| junk.start, |token| token.start)
}

pub(super) struct Reader<'t> {
    language: &'static Language,
    lexer: Lexer<'t>,
    long_reads: Memo<Read>,
    bytes_left: u64,
}

impl<'t> Reader<'t> {
    pub fn new(language: &'static Language, input: Window<'t>) -> Self {
        Self {
            language,
            lexer: Lexer::new(language, input),
            long_reads: Memo::default(),
            bytes_left: FREE_BYTES + MAX_PASSES * input.bytes.len() as u64,
        }
    }

    pub fn input(&self) -> &'t [u8] {
        self.lexer.window.bytes
    }

    /// Whether the effort is used up. From then on everything reads as junk.
    pub fn is_spent(&self) -> bool {
        self.bytes_left == 0
    }

    /// What comes at `at`, after any skipped text.
    pub fn read(&mut self, at: usize, mode: usize) -> Read {
        if self.is_spent() {
            return Err(Junk { start: at, stuck: at, mode });
        }
        let key = [at as u32, mode as u32, 0, 0];
        if let Some(&read) = self.long_reads.get(key) {
            return read;
        }
        let mut start = at;
        let (read, end) = loop {
            match self.lexer.lexeme(mode, start) {
                Ok(lexeme) if is_skipped(&lexeme) => start = lexeme.end,
                Ok(token) => break (Ok(token), token.end),
                Err(failure) => {
                    let stuck = self.stuck_at(failure);
                    break (Err(Junk { start, stuck, mode }), stuck);
                }
            }
        };
        if self.charge(end - at) {
            self.long_reads.insert(key, read);
        }
        read
    }

    /// Where `read` ends. Junk goes on for as long as more follows directly.
    pub fn end_of(&mut self, read: Read) -> usize {
        let mut junk = match read {
            Ok(token) => return token.end,
            Err(junk) => junk,
        };
        let mut end = junk.start;
        for _ in 0..MAX_JUNK_READS {
            end = junk.stuck.max(char_at(self.input(), junk.start).end);
            match self.read(end, junk.mode) {
                Err(next) if next.start == end => junk = next,
                _ => break,
            }
        }
        end
    }

    /// Everywhere that `read` may end. Junk may be one stray character, or a token with a flaw
    /// inside, such as a string with a bad escape.
    pub fn possible_ends(&mut self, read: Read) -> Vec<usize> {
        let mut ends = alloc::vec![self.end_of(read)];
        let Err(Junk { start, stuck, mode }) = read else { return ends };
        ends.push(char_at(self.input(), start).end);
        if stuck > start && stuck < self.input().len() {
            ends.push(stuck);
            let after_flaw = char_at(self.input(), stuck).end;
            let tables = self.language.tables;
            for inside in tables.insides.get(mode).iter() {
                let (is_token, end) = match self.lexer.longest_match(inside, after_flaw) {
                    Ok((state, end)) => (tables.accepts.get(state.into()) != SKIPPED, end),
                    Err(failure) => (false, self.stuck_at(failure)),
                };
                ends.extend(is_token.then_some(end));
                self.charge(end - after_flaw);
            }
        }
        opl_tables::sort_and_dedup(&mut ends);
        ends
    }

    fn stuck_at(&self, failure: NoLexeme) -> usize {
        match failure {
            NoLexeme::Mismatch { stuck } => stuck,
            NoLexeme::Incomplete => self.input().len(),
        }
    }

    /// Pays for a read of `length` bytes if it is long, and says whether it is.
    fn charge(&mut self, length: usize) -> bool {
        let is_long = length >= LONG_READ;
        if is_long {
            self.bytes_left = self.bytes_left.saturating_sub(length as u64);
        }
        is_long
    }
}
