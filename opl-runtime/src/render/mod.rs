//! Shows an error under its source line.
//!
//! This file decides what is said and where. `excerpt` cuts the lines out of the input and makes them
//! safe for a terminal, and `plain` or `styled` draws them.

mod excerpt;
mod plain;
#[cfg(feature = "annotate-snippets")]
mod styled;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Display;
use core::ops::Range;

use crate::error::{Error, Found, Obstacle};
use crate::origin::Origin;
use crate::position::{char_at, line_and_column};
use excerpt::{Excerpt, printable};

/// All that is shown of one error. No string in it holds a control character.
struct Report {
    message: String,
    file_name: String,
    line: usize,
    column: usize,
    /// In the order of the input.
    excerpts: Vec<Excerpt>,
}

/// A stretch of text to underline.
struct Mark {
    span: Range<usize>,
    label: String,
    is_primary: bool,
}

impl Error {
    /// The error with its file name, its source line and a caret. `text` is the parsed input;
    /// an error from a stream brings its own excerpt of that.
    ///
    /// A long line is cut to a window around the error, and control characters are replaced.
    #[must_use]
    pub fn render(&self, file_name: impl Display, text: impl AsRef<[u8]>) -> String {
        plain::draw(&Report::new(self, &file_name, text.as_ref()))
    }

    /// As [`Self::render`], but drawn by `annotate-snippets`, and in ANSI colours if `in_color`.
    #[cfg(feature = "annotate-snippets")]
    #[must_use]
    pub fn render_styled(
        &self,
        file_name: impl Display,
        text: impl AsRef<[u8]>,
        in_color: bool,
    ) -> String {
        styled::draw(&Report::new(self, &file_name, text.as_ref()), in_color)
    }
}

impl Report {
    fn new(error: &Error, file_name: &dyn Display, text: &[u8]) -> Self {
        let (origin, text) = error.shown_text(text);
        let mut excerpts: Vec<Excerpt> = Vec::new();
        let mut marks = marks(error, origin, text).into_iter().peekable();
        while let Some((line, first)) = marks.next() {
            let beside = marks.next_if(|(other_line, other)| {
                *other_line == line && other.span.start - first.span.start <= excerpt::CONTEXT
            });
            excerpts.push(Excerpt::new(text, line, first, beside.map(|(_, mark)| mark)));
        }
        Self {
            message: printable(format!("{}", error.message()).as_bytes()),
            file_name: printable(format!("{file_name}").as_bytes()),
            line: error.line(),
            column: error.column(),
            excerpts,
        }
    }
}

/// The marks with their lines, in the order of the input.
fn marks(error: &Error, origin: Origin, text: &[u8]) -> Vec<(usize, Mark)> {
    let span = origin.local(error.span());
    let primary = |label: &str| {
        (error.line(), Mark { span: span.clone(), label: label.into(), is_primary: true })
    };
    let secondary = |line, span, label| (line, Mark { span, label, is_primary: false });
    // The caller may have passed another text, or none.
    if span.end > text.len() {
        return Vec::new();
    }
    match (error.found(), error.opened_at().map(|opener| origin.local(opener))) {
        (Some(&Found::NoToken { length: length @ 1.., obstacle, .. }), _) => {
            let stuck = text.len().min(span.start + length);
            let line =
                error.line() + line_and_column(&text[span.start..], stuck - span.start).0 - 1;
            let (first, second) = match obstacle {
                Obstacle::InputEnd => ("opened here and never finished", "the input ends here"),
                Obstacle::LineEnd => ("opened here and never finished", "the line ends here"),
                Obstacle::Character => ("a token starts here", "and cannot go on with this"),
            };
            [primary(first), secondary(line, char_at(text, stuck), second.into())].into()
        }
        (found, Some(opener)) => {
            let (line, column) = origin.line_and_column(text, opener.start);
            let state = if found == Some(&Found::End) { "never closed" } else { "still open" };
            let label = format!("opened here, at {line}:{column}, and {state}");
            [secondary(line, opener, label), primary("")].into()
        }
        (Some(Found::End), _) if origin.offset == 0 && text.trim_ascii().is_empty() => {
            [primary("the input is empty")].into()
        }
        _ => [primary("")].into(),
    }
}
