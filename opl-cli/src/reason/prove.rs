//! `opl prove`: whether a formula holds for everything that a grammar or an automaton accepts.

use std::io::Write;
use std::path::PathBuf;

use opl_automata::Formula;

use super::{Limit, Subject, failure, read, write_text};
use crate::outcome::{Answer, Outcome};

/// Proves a formula for every text of a grammar or word of an automaton, or prints a shortest one
/// for which it fails
#[derive(clap::Args)]
pub struct Arguments {
    /// A Rust file (*.rs) with a grammar, or an automaton
    subject: PathBuf,
    /// A file with a formula of monadic second-order logic
    formula: PathBuf,
    #[command(flatten)]
    limit: Limit,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Outcome {
    let (subject, budget) = (Subject::load(&arguments.subject)?, arguments.limit.budget());
    let formula: Formula = read(&arguments.formula)?;
    let claim = "fails: the formula is false for";
    match subject {
        Subject::Grammar(grammar) => {
            if let Some((text, _)) = grammar.counterexample(&formula, budget).map_err(failure)? {
                write_text(out, claim, &text)?;
                return Ok(Answer::No);
            }
        }
        Subject::Automaton(automaton) => {
            if let Some(word) = automaton.counterexample(&formula, budget).map_err(failure)? {
                let which = if word.is_empty() { "the empty word" } else { "this word:\n" };
                writeln!(out, "{claim} {which}{word}")?;
                return Ok(Answer::No);
            }
        }
    }
    writeln!(out, "holds: the formula is true for all that is accepted")?;
    Ok(Answer::Yes)
}
