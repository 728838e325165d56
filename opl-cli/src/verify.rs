//! `opl verify`: model checking of a system that never stops.

use std::io::Write;
use std::path::{Path, PathBuf};

use opl_automata::Budget;
use opl_automata::omega::{AnyClass, Buchi};

use crate::outcome::{Answer, Failure, Outcome};
use crate::reason::{Limit, failure, failure_over, read};

/// Proves a property of every infinite word of an automaton, or prints a run that breaks it
#[derive(clap::Args)]
pub struct Arguments {
    /// A file with an automaton on infinite words
    system: PathBuf,
    #[command(flatten)]
    property: Property,
    #[command(flatten)]
    limit: Limit,
}

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
struct Property {
    /// A file with a formula that each word must satisfy
    formula: Option<PathBuf>,
    /// A file with an automaton that must accept each word
    #[arg(long, value_name = "AUTOMATON")]
    within: Option<PathBuf>,
}

fn automaton(path: &Path, budget: Budget) -> Result<Buchi, Failure> {
    read::<AnyClass>(path)?.to_buchi(budget).map_err(failure)
}

pub fn run(Arguments { system, property, limit }: &Arguments, out: &mut dyn Write) -> Outcome {
    let budget = limit.budget();
    let system = automaton(system, budget)?;
    let counterexample = match (&property.formula, &property.within) {
        (Some(formula), _) => system.counterexample(&read(formula)?, budget),
        (_, Some(allowed)) => system.some_word_not_in(&automaton(allowed, budget)?, budget),
        (None, None) => unreachable!("the parser of arguments asks for one"),
    };
    let Some(word) = counterexample.map_err(|error| failure_over(system.matrix(), error))? else {
        match system.some_word(budget).map_err(failure)? {
            Some(_) => writeln!(out, "holds: every infinite word of the system has the property")?,
            None => writeln!(out, "holds, but only because the system accepts no infinite word")?,
        }
        return Ok(Answer::Yes);
    };
    writeln!(
        out,
        "fails: the system accepts this word, whose last part repeats for ever:\n{word}"
    )?;
    if let Some(run) = system.run(&word, budget).map_err(failure)? {
        write!(out, "\n{run}")?;
    }
    Ok(Answer::No)
}
