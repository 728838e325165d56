//! Draws a report as plain text, in the layout of rustc's messages.

use alloc::format;
use alloc::string::String;
use core::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::Report;

pub(super) fn draw(Report { message, file_name, line, column, excerpts }: &Report) -> String {
    let digits = format!("{}", excerpts.last().map_or(*line, |last| last.line)).len();
    let margin = " ".repeat(digits);
    let mut drawn = format!("error: {message}\n{margin}--> {file_name}:{line}:{column}\n");
    for excerpt in excerpts {
        let source = format!("{:>digits$} | {}", excerpt.line, excerpt.text);
        let _ = writeln!(drawn, "{margin} |\n{}", source.trim_end());
        for mark in &excerpt.marks {
            let indent = " ".repeat(excerpt.text[..mark.span.start].width());
            let length = excerpt.text[mark.span.clone()].width().max(1);
            let underline = if mark.is_primary { "^" } else { "-" }.repeat(length);
            let row = format!("{margin} | {indent}{underline} {}", mark.label);
            let _ = writeln!(drawn, "{}", row.trim_end());
        }
    }
    drawn
}
