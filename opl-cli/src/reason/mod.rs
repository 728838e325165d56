//! The verbs that reason about grammars and automata, and what they share.

pub mod compare;
pub mod convert;
pub mod prove;
pub mod run;

use std::io::Write;
use std::path::Path;
use std::str::FromStr;

use opl_automata::omega::{AnyClass, Buchi};
use opl_automata::{Automaton, Budget, Error, Grammar, Matrix, Text};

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

/// As [`failure`], for a call that may name a letter that `matrix` does not have.
pub fn failure_over(matrix: &Matrix, error: Error) -> Failure {
    let letters = Vec::from_iter(matrix.letters().map(|it| format!("{it:?}"))).join(" ");
    match error {
        Error::UnknownLetter { .. } if letters.is_empty() => {
            Failure::new(format_args!("{error}; the matrix is empty"))
        }
        Error::UnknownLetter { .. } => {
            Failure::new(format_args!("{error}; the letters are {letters}"))
        }
        _ => failure(error),
    }
}

/// A file in one of the formats of automata and logic.
pub fn read<T: FromStr<Err = Error>>(path: &Path) -> Result<T, Failure> {
    files::read_text(path)?.parse().map_err(|error| in_text(&files::name(path), &error))
}

/// An error in the text with this name.
pub fn in_text(name: &str, error: &Error) -> Failure {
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
    Endless(Buchi),
}

impl Subject {
    /// `FILE.rs` and `FILE.rs:MODULE` are grammars, and anything else is an automaton.
    fn load(argument: &Path, budget: Budget) -> Result<Self, Failure> {
        let extension = argument.extension().unwrap_or_default().to_string_lossy();
        if extension.split(':').next().is_some_and(|it| it.eq_ignore_ascii_case("rs")) {
            return Ok(Self::Grammar(Box::new(grammar(argument)?)));
        }
        let text = files::read_text(argument)?;
        if let Ok(automaton) = text.parse() {
            return Ok(Self::Automaton(automaton));
        }
        let endless: AnyClass = text.parse().map_err(|it| in_text(&files::name(argument), &it))?;
        Ok(Self::Endless(endless.to_buchi(budget).map_err(failure)?))
    }

    /// Its automaton on finite words. `instead` says what to do if its words are infinite.
    fn into_automaton(self, budget: Budget, instead: &str) -> Result<Automaton, Failure> {
        match self {
            Self::Grammar(grammar) => grammar.to_automaton(budget).map_err(without_matrix),
            Self::Automaton(automaton) => Ok(automaton),
            Self::Endless(_) => {
                Err(Failure::new(format_args!("this automaton is for infinite words; {instead}")))
            }
        }
    }
}

/// As [`failure`], where a conflict is one within a single grammar that the macro accepts.
fn without_matrix(error: Error) -> Failure {
    match error {
        Error::Conflict { .. } => {
            Failure::new(format_args!("the grammar has no Floyd matrix, since {error}"))
        }
        _ => failure(error),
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
