//! `opl prove`: whether a formula holds for everything that a grammar or an automaton accepts.

use std::io::Write;
use std::path::PathBuf;

use opl_automata::Formula;

use super::{Limit, Subject, failure_over, read, without_matrix, write_text};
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
    let budget = arguments.limit.budget();
    let subject = Subject::load(&arguments.subject, budget)?;
    let formula: Formula = read(&arguments.formula)?;
    let claim = "fails: the formula is false for";
    if let Subject::Grammar(grammar) = subject {
        let matrix = grammar.matrix().map_err(without_matrix)?;
        let found = grammar.counterexample(&formula, budget);
        if let Some((text, _)) = found.map_err(|error| failure_over(&matrix, error))? {
            write_text(out, claim, &text)?;
            return Ok(Answer::No);
        }
    } else {
        let automaton = subject.into_automaton(budget, "use `opl verify`")?;
        let found = automaton.counterexample(&formula, budget);
        if let Some(word) = found.map_err(|error| failure_over(automaton.matrix(), error))? {
            let which = if word.is_empty() { "the empty word" } else { "this word:\n" };
            writeln!(out, "{claim} {which}{word}")?;
            return Ok(Answer::No);
        }
    }
    writeln!(out, "holds: the formula is true for all that is accepted")?;
    Ok(Answer::Yes)
}
