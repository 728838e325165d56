//! Cuts a window out of one line of the input, in time that does not depend on the line's length.

use alloc::string::String;
use alloc::vec::Vec;

use super::Mark;
use crate::lexer::is_char_boundary;
use crate::position::{BYTE_ORDER_MARK, is_line_break};

/// How many bytes of a long line are shown on each side of a mark.
pub(super) const CONTEXT: usize = 50;
const ELLIPSIS: &str = "...";

/// A line, or a part of it, that is safe to print.
pub(super) struct Excerpt {
    pub line: usize,
    pub text: String,
    /// Their spans are in `text`.
    pub marks: Vec<Mark>,
}

impl Excerpt {
    /// The text around `first`, and around a later mark on the same line.
    pub fn new(input: &[u8], line: usize, first: Mark, second: Option<Mark>) -> Self {
        let boundary =
            |near: usize| (near..near + 4).find(|&at| is_char_boundary(input, at)).unwrap_or(near);
        let (mut left, right) = (first.span.start, second.as_ref().unwrap_or(&first).span.start);
        // The LF of a CRLF is on the CR's line.
        left -= usize::from(left > 0 && input[left - 1..].starts_with(b"\r\n"));
        let text_start = if input.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
        let near = boundary(left.saturating_sub(CONTEXT)).max(text_start).min(left);
        let from =
            input[near..left].iter().rposition(is_line_break).map_or(near, |at| near + at + 1);
        let far = boundary(right + CONTEXT).min(input.len());
        let to = input[left..far].iter().position(is_line_break).map_or(far, |at| left + at);

        let is_cut_before = from > text_start && !is_line_break(&input[from - 1]);
        let is_cut_after = input.get(to).is_some_and(|byte| !is_line_break(byte));
        let lead = if is_cut_before { ELLIPSIS } else { "" };
        let text = [lead, &printable(&input[from..to]), if is_cut_after { ELLIPSIS } else { "" }];
        let text = text.concat();
        let offset = |at: usize| {
            let at = lead.len() + printable(&input[from..boundary(at).clamp(from, to)]).len();
            (0..=at).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
        };
        let marks = [first].into_iter().chain(second);
        let marks = marks.map(|it| Mark { span: offset(it.span.start)..offset(it.span.end), ..it });
        Self { line, marks: marks.collect(), text }
    }
}

/// `bytes` with nothing left in them that a terminal would act on, or that would reorder a line.
pub(super) fn printable(bytes: &[u8]) -> String {
    let mut text = String::new();
    for character in String::from_utf8_lossy(bytes).chars() {
        match character {
            '\t' => text.push_str("    "),
            // Unicode has a picture for each of these.
            '\0'..='\x1F' => text.extend(char::from_u32(0x2400 + u32::from(character))),
            '\x7F'..='\u{9F}'
            | '\u{061C}'
            | '\u{200E}'
            | '\u{200F}'
            | '\u{2028}'..='\u{202E}'
            | '\u{2066}'..='\u{2069}'
            | '\u{FEFF}' => text.push(char::REPLACEMENT_CHARACTER),
            _ => text.push(character),
        }
    }
    text
}
