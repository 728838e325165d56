//! Draws a report with `annotate-snippets`.

use alloc::string::String;

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};

use super::{Mark, Report};

/// Wider than any excerpt, which has been cut already.
const WIDTH: usize = 1000;
/// The message and the place.
const HEADER_ROWS: usize = 2;

pub(super) fn draw(report: &Report, in_color: bool) -> String {
    // A snippet with a path would count the column in the excerpt, not in the input.
    let origin = Origin::path(&report.file_name).line(report.line).char_column(report.column);
    let snippets = report.excerpts.iter().map(|excerpt| {
        let annotations = excerpt.marks.iter().map(|Mark { span, label, is_primary }| {
            let kind = if *is_primary { AnnotationKind::Primary } else { AnnotationKind::Context };
            kind.span(span.clone()).label(Some(label).filter(|label| !label.is_empty()).cloned())
        });
        Snippet::source(&excerpt.text).line_start(excerpt.line).annotations(annotations)
    });
    let group = Level::ERROR.primary_title(&report.message).element(origin).elements(snippets);
    let renderer = if in_color { Renderer::styled() } else { Renderer::plain() };
    let drawn = renderer.term_width(WIDTH).render(&[group]);
    // Each snippet gets a row for the path that it does not have. Only those lack the gutter.
    let is_kept = |&(index, row): &(usize, &str)| index < HEADER_ROWS || row.contains('|');
    drawn.lines().enumerate().filter(is_kept).flat_map(|(_, row)| [row, "\n"]).collect()
}
