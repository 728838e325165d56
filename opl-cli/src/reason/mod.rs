//! The verbs that reason about grammars and automata, and what they share.

pub mod compare;
pub mod convert;
pub mod prove;
pub mod run;

use std::io::Write;
use std::path::Path;
use std::str::FromStr;

use opl_automata::{Automaton, Budget, Error, Grammar, Text};

use crate::outcome::Failure;
use crate::{files, load};

/// The option that bounds a construction.
#[derive(clap::Args)]
pub struct Limit {
    /// Give up on any construction that needs more states than this
    #[arg(long, value_name = "STATES", default_value_t = Budget::default().max_states())]
    budget: usize,
}

impl Limit {
    pub fn budget(&self) -> Budget {
        Budget::states(self.budget)
    }
}

/// A construction's error, with what to do about it.
pub fn failure(error: Error) -> Failure {
    match error {
        Error::OverBudget { .. } => Failure::new(format_args!("{error}; raise it with --budget")),
        _ => Failure::new(error),
    }
}

/// A file in one of the formats of automata and logic.
pub fn read<T: FromStr<Err = Error>>(path: &Path) -> Result<T, Failure> {
    files::read_text(path)?.parse().map_err(|error| in_text(&files::name(path), &error))
}

fn in_text(name: &str, error: &Error) -> Failure {
    let space = if matches!(error, Error::Syntax { .. }) { "" } else { " " };
    Failure::new(format_args!("{name}:{space}{error}"))
}

/// A grammar that the macro accepts.
fn grammar(argument: &Path) -> Result<Grammar, Failure> {
    let loaded = load::one(argument)?;
    loaded.analysis()?;
    Grammar::from_checked(loaded.checked).map_err(failure)
}

/// What a verb is asked about.
enum Subject {
    Grammar(Box<Grammar>),
    Automaton(Automaton),
}

impl Subject {
    /// `FILE.rs` and `FILE.rs:MODULE` are grammars, and anything else is an automaton.
    fn load(argument: &Path) -> Result<Self, Failure> {
        let extension = argument.extension().unwrap_or_default().to_string_lossy();
        Ok(match extension.split(':').next() {
            Some("rs") => Self::Grammar(Box::new(grammar(argument)?)),
            _ => Self::Automaton(read(argument)?),
        })
    }

    fn into_automaton(self, budget: Budget) -> Result<Automaton, Failure> {
        match self {
            Self::Grammar(grammar) => grammar.to_automaton(budget).map_err(failure),
            Self::Automaton(automaton) => Ok(automaton),
        }
    }
}

/// Prints `claim`, and then `text` exactly as it is. What would not show is also spelled out.
fn write_text(out: &mut dyn Write, claim: &str, text: &Text) -> std::io::Result<()> {
    let shown = text.to_string();
    if shown.is_empty() {
        return writeln!(out, "{claim} the empty text");
    }
    let is_plain = shown.as_bytes() == text.as_bytes()
        && shown.trim() == shown
        && !shown.contains(|it: char| it.is_control() || (it.is_whitespace() && it != ' '));
    if is_plain {
        writeln!(out, "{claim} this text:")?;
    } else {
        writeln!(out, "{claim} this text (bytes \"{}\"):", text.as_bytes().escape_ascii())?;
    }
    out.write_all(text.as_bytes())?;
    writeln!(out)
}
