//! Lines, columns and characters in input that need not be UTF-8.

use core::ops::Range;

pub(crate) const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// The character at `at`. Each stretch of bytes that is not UTF-8 counts as one.
pub(crate) fn char_at(input: &[u8], at: usize) -> Range<usize> {
    let near = input.get(at..input.len().min(at + 4)).unwrap_or_default();
    let first = near
        .utf8_chunks()
        .next()
        .map(|chunk| chunk.valid().chars().next().map_or(chunk.invalid().len(), char::len_utf8));
    at..at + first.unwrap_or(0)
}

pub(crate) fn count_chars(bytes: &[u8]) -> usize {
    bytes
        .utf8_chunks()
        .map(|chunk| chunk.valid().chars().count() + usize::from(!chunk.invalid().is_empty()))
        .sum()
}

pub(crate) fn is_line_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// Where the line that holds `at` starts; on the first line, after any byte-order mark.
pub(crate) fn line_start(input: &[u8], at: usize) -> usize {
    let is_inside_crlf = at > 0 && input[at - 1..].starts_with(b"\r\n");
    let before = &input[..at - usize::from(is_inside_crlf)];
    let first_line = if before.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
    before.iter().rposition(is_line_break).map_or(first_line, |end| end + 1)
}

/// The line and the column of `at`, both from 1. LF, CRLF and CR each end a line.
pub(crate) fn line_and_column(input: &[u8], at: usize) -> (usize, usize) {
    let start = line_start(input, at);
    (count_line_breaks(&input[..start]) + 1, count_chars(&input[start..at]) + 1)
}

pub(crate) fn count_line_breaks(bytes: &[u8]) -> usize {
    let Some(last) = bytes.last() else { return 0 };
    let ends_line = |byte, next| (byte == b'\n') | ((byte == b'\r') & (next != b'\n'));
    count_pairs(bytes, &bytes[1..], ends_line) + usize::from(is_line_break(last))
}

/// As [`count_chars`], for bytes that are UTF-8.
pub(crate) fn count_leading_bytes(text: &[u8]) -> usize {
    count_pairs(text, text, |byte, _| byte & 0xC0 != 0x80)
}

/// Counts in a row of one-byte counters, which the compiler makes a vector.
#[inline(always)]
fn count_pairs(firsts: &[u8], seconds: &[u8], counts: impl Fn(u8, u8) -> bool) -> usize {
    const LANES: usize = 32;

    let ((firsts, first_rest), (seconds, second_rest)) =
        (firsts[..seconds.len()].as_chunks::<LANES>(), seconds.as_chunks::<LANES>());
    let mut total = first_rest.iter().zip(second_rest).filter(|&(&a, &b)| counts(a, b)).count();
    for (firsts, seconds) in firsts.chunks(u8::MAX.into()).zip(seconds.chunks(u8::MAX.into())) {
        let mut lanes = [0_u8; LANES];
        for (first, second) in firsts.iter().zip(seconds) {
            for lane in 0..LANES {
                lanes[lane] += u8::from(counts(first[lane], second[lane]));
            }
        }
        total += lanes.into_iter().map(usize::from).sum::<usize>();
    }
    total
}

/// Finds the lines and columns of ascending offsets in one pass over the input.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cursor {
    at: usize,
    /// The lines before `at`, and the characters before it on its line.
    passed: (usize, usize),
}

impl Cursor {
    /// As [`line_and_column`].
    pub fn advance(&mut self, input: &[u8], at: usize) -> (usize, usize) {
        let (line, column) = line_and_column(&input[self.at..], at - self.at);
        let place = (self.passed.0 + line, if line == 1 { self.passed.1 + column } else { column });
        // Counting cannot start inside a character or a CRLF, nor at what looks like a mark.
        let (before, rest) = input.split_at(at);
        let is_inside = match rest.first() {
            Some(b'\n') => before.ends_with(b"\r"),
            Some(0x80..0xC0) => !before.last().is_some_and(u8::is_ascii),
            _ => false,
        };
        if !is_inside && !rest.starts_with(BYTE_ORDER_MARK) {
            *self = Self { at, passed: (place.0 - 1, place.1 - 1) };
        }
        place
    }
}
