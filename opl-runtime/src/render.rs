//! Shows an error under its source line.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Display;

use crate::error::Error;
use crate::lexer::is_char_boundary;
use crate::position::{line_end, line_start};

/// How many bytes of a long line are shown on each side of the error.
const CONTEXT: usize = 60;

pub(crate) fn render(error: &Error, file_name: &dyn Display, text: &[u8]) -> String {
    let (span, line) = (error.span(), error.line().to_string());
    let margin = " ".repeat(line.len());
    let header =
        format!("error: {}\n{margin}--> {file_name}:{line}:{}\n", error.message(), error.column());
    if span.end > text.len() {
        return header;
    }
    let boundary =
        |near: usize| (near..near + 4).find(|&at| is_char_boundary(text, at)).unwrap_or(near);
    let (start, end) = (line_start(text, span.start), line_end(text, span.start));
    let from = boundary(span.start.saturating_sub(CONTEXT)).clamp(start, span.start);
    let to = boundary(span.start + CONTEXT).min(end);
    let ellipsis = |is_cut| if is_cut { "…" } else { "" };
    let before = format!("{}{}", ellipsis(from > start), printable(&text[from..span.start]));
    let (marked, after) =
        (printable(&text[span.start..span.end.min(to)]), printable(&text[span.end.min(to)..to]));
    let (indent, carets) =
        (" ".repeat(before.chars().count()), "^".repeat(marked.chars().count().max(1)));
    format!(
        "{header}{margin} |\n{line} | {before}{marked}{after}{}\n{margin} | {indent}{carets}\n",
        ellipsis(to < end)
    )
}

fn printable(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).replace('\t', "    ").replace(char::is_control, "\u{FFFD}")
}
