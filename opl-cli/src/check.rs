//! `opl check`: the macro's own messages, without compiling.

use std::io::Write;
use std::path::PathBuf;

use crate::load;
use crate::outcome::{Answer, Failure, Outcome, complain};

/// Reports all that is wrong with each grammar, as the macro would
#[derive(clap::Args)]
pub struct Arguments {
    /// Rust files, each with one `opl_grammar!` or more
    #[arg(value_name = "GRAMMAR.rs", required = true)]
    grammars: Vec<PathBuf>,
}

/// A file that cannot be read does not keep the others from being checked.
pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Outcome {
    let mut outcome = Ok(Answer::Yes);
    for path in &arguments.grammars {
        for grammar in load::all(path).unwrap_or_else(|failure| vec![Err(failure)]) {
            match grammar.and_then(|grammar| grammar.analysis().map(drop).map(|()| grammar)) {
                Ok(grammar) => {
                    writeln!(out, "{}: `{}` is accepted", grammar.source.name, grammar.name())?;
                }
                Err(Failure::Grammar(errors)) => {
                    complain(format_args!("{errors}\n"));
                    outcome = outcome.and(Ok(Answer::No));
                }
                Err(failure) => {
                    if let Err(earlier) = std::mem::replace(&mut outcome, Err(failure)) {
                        earlier.print();
                    }
                }
            }
        }
    }
    outcome
}
