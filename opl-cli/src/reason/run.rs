//! `opl run`: an automaton's run on a word.

use std::io::Write;
use std::path::{Path, PathBuf};

use opl_automata::omega::{Buchi, Lasso};
use opl_automata::{Error, Word};

use super::{Limit, Subject, failure, failure_over, in_text, read};
use crate::outcome::{Answer, Failure, Outcome};

/// Says whether an automaton accepts a word
#[derive(clap::Args)]
pub struct Arguments {
    /// An automaton, or a Rust file (*.rs) with a grammar whose tokens are the letters
    automaton: PathBuf,
    /// The letters, with white space between them; `-` reads them from standard input
    #[arg(allow_hyphen_values = true)]
    word: String,
    /// For an automaton on infinite words: the letters that follow WORD, again and again
    #[arg(long, value_name = "LETTERS", allow_hyphen_values = true)]
    repeat: Option<String>,
    /// Print the stack and the state after each move
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    limit: Limit,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Outcome {
    let budget = arguments.limit.budget();
    let (subject, word) = (Subject::load(&arguments.automaton, budget)?, letters(&arguments.word)?);
    if let Some(cycle) = &arguments.repeat {
        let Subject::Endless(automaton) = subject else {
            return Err(Failure::new("--repeat needs an automaton with an `accept` statement"));
        };
        let word = Lasso::new(word, letters(cycle)?).map_err(failure)?;
        return run_for_ever(&automaton, &word, arguments, out);
    }
    let automaton = subject.into_automaton(budget, "give the letters that repeat with --repeat")?;
    let run = automaton.run(&word).map_err(|error| failure_over(automaton.matrix(), error))?;
    if arguments.trace {
        write!(out, "{run}")?;
    }
    match run.rejection() {
        Some(reason) => writeln!(out, "rejected: {reason}")?,
        None => writeln!(out, "accepted")?,
    }
    Ok(if run.is_accepting() { Answer::Yes } else { Answer::No })
}

fn run_for_ever(
    automaton: &Buchi,
    word: &Lasso,
    arguments: &Arguments,
    out: &mut dyn Write,
) -> Outcome {
    let matrix = automaton.matrix();
    let mut names = word.prefix().letters().iter().chain(word.cycle().letters());
    if let Some(name) = names.find(|&name| matrix.letters().all(|known| known != name)) {
        return Err(failure_over(matrix, Error::UnknownLetter { name: name.clone() }));
    }
    let Some(run) = automaton.run(word, arguments.limit.budget()).map_err(failure)? else {
        writeln!(out, "rejected: no run on {word} accepts")?;
        return Ok(Answer::No);
    };
    if arguments.trace {
        write!(out, "{run}")?;
    }
    writeln!(out, "accepted")?;
    Ok(Answer::Yes)
}

fn letters(argument: &str) -> Result<Word, Failure> {
    match argument {
        "-" => read(Path::new("-")),
        text => text.parse().map_err(|error| in_text("<word>", &error)),
    }
}
