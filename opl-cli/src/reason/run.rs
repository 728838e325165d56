//! `opl run`: an automaton's run on a word.

use std::io::Write;
use std::path::{Path, PathBuf};

use opl_automata::Word;

use super::{Limit, Subject, failure, in_text, read};
use crate::outcome::{Answer, Outcome};

/// Says whether an automaton accepts a word
#[derive(clap::Args)]
pub struct Arguments {
    /// An automaton, or a Rust file (*.rs) with a grammar whose tokens are the letters
    automaton: PathBuf,
    /// The letters, with white space between them; `-` reads them from standard input
    #[arg(allow_hyphen_values = true)]
    word: String,
    /// Print the stack, the state and the rest of the word after each move
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    limit: Limit,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Outcome {
    let automaton =
        Subject::load(&arguments.automaton)?.into_automaton(arguments.limit.budget())?;
    let word: Word = match arguments.word.as_str() {
        "-" => read(Path::new("-"))?,
        text => text.parse().map_err(|error| in_text("<word>", &error))?,
    };
    let run = automaton.run(&word).map_err(failure)?;
    if arguments.trace {
        write!(out, "{run}")?;
    }
    match run.rejection() {
        Some(reason) => writeln!(out, "rejected: {reason}")?,
        None => writeln!(out, "accepted")?,
    }
    Ok(if run.is_accepting() { Answer::Yes } else { Answer::No })
}
