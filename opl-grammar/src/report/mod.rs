//! Puts a grammar's problems into words, in the user's own names.
//!
//! There is one report for each cause, which may stand for many problems.

mod ambiguity;
mod causes;
mod conflict;
mod declarations;
mod help;
mod lexing;
mod strict;
mod words;

use proc_macro2::Span;

use crate::Checked;

/// One fault in words.
#[derive(Clone, Debug)]
pub struct Report {
    /// What is wrong, in one line.
    pub message: String,
    /// The places in the grammar, the main one first, each with what happens there or nothing.
    pub labels: Vec<(Span, String)>,
    /// What else the reader should know.
    pub notes: Vec<String>,
    /// How to fix it.
    pub help: Option<String>,
}

impl Report {
    /// A report with one place and nothing more to say.
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self::at(message, [(span, String::new())])
    }

    fn at(message: impl Into<String>, labels: impl Into<Vec<(Span, String)>>) -> Self {
        Self { message: message.into(), labels: labels.into(), notes: Vec::new(), help: None }
    }

    fn also(mut self, span: Span, label: impl Into<String>) -> Self {
        self.labels.push((span, label.into()));
        self
    }

    fn notes(mut self, notes: impl IntoIterator<Item = String>) -> Self {
        self.notes.extend(notes);
        self
    }

    fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    fn suggest(self, name: Option<String>) -> Self {
        Self { help: name.map(|name| format!("did you mean `{name}`?")), ..self }
    }
}

impl Checked {
    /// Every fault in words. This searches for examples and tries fixes, so it may take a second.
    pub fn reports(&self) -> Vec<Report> {
        let words = words::Words::new(self);
        let plain = |problem| {
            declarations::report(words, problem).or_else(|| lexing::report(words, problem))
        };
        self.problems.iter().filter_map(plain).chain(causes::reports(self)).collect()
    }
}
