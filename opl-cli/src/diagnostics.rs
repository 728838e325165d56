//! Shows a grammar's reports under its source lines, as rustc would.

use std::io::IsTerminal;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use opl_grammar::report::Report;

/// A Rust file.
pub struct Source {
    /// Its name in messages.
    pub name: String,
    /// Its text, which the spans of its tokens index.
    pub text: String,
}

/// `reports` for standard error, in colour if that is a terminal.
pub fn render(source: &Source, reports: &[Report]) -> String {
    let is_styled = std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    render_with(&if is_styled { Renderer::styled() } else { Renderer::plain() }, source, reports)
}

/// `reports` with no colour.
pub fn render_plain(source: &Source, reports: &[Report]) -> String {
    render_with(&Renderer::plain(), source, reports)
}

fn render_with(renderer: &Renderer, source: &Source, reports: &[Report]) -> String {
    let rendered = reports.iter().map(|report| renderer.render(&[group(source, report)]));
    rendered.collect::<Vec<_>>().join("\n\n")
}

fn group<'a>(source: &'a Source, report: &'a Report) -> Group<'a> {
    let annotations = report.labels.iter().enumerate().map(|(index, (span, label))| {
        let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
        kind.span(span.byte_range()).label((!label.is_empty()).then_some(label.as_str()))
    });
    Level::ERROR
        .primary_title(&report.message)
        .element(Snippet::source(&source.text).path(&source.name).annotations(annotations))
        .elements(report.notes.iter().map(|note| Level::NOTE.message(note)))
        .elements(report.help.iter().map(|help| Level::HELP.message(help)))
}
