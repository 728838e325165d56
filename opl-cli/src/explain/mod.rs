//! `opl explain`: what the analysis made of a grammar, as text or as one page.

mod diagrams;
mod facts;
mod matrix;
mod page;
mod states;
mod text;

use std::io::Write;
use std::path::PathBuf;

use crate::outcome::{Answer, Failure, Outcome, complain};
use crate::{files, load};
use facts::Facts;

/// Prints a grammar's matrix, normal form and table sizes, and the decisions that need context
#[derive(clap::Args)]
pub struct Arguments {
    /// A Rust file with an `opl_grammar!`
    #[arg(value_name = "GRAMMAR.rs")]
    grammar: PathBuf,
    /// Writes one self-contained page instead, which also has railroad diagrams and the automaton
    #[arg(long, value_name = "OUT")]
    html: Option<PathBuf>,
}

/// A grammar with errors is explained as far as its analysis went, and the answer is no.
pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Outcome {
    let loaded = load::one(&arguments.grammar)?;
    let facts = Facts::new(&loaded);
    match &arguments.html {
        None => text::write(&facts, out)?,
        Some(path) if files::is_stdin(path) => out.write_all(page::page(&facts).as_bytes())?,
        Some(path) => {
            let real = |path: &std::path::Path| path.canonicalize().ok();
            if real(path).is_some_and(|it| Some(it) == real(loaded.source.name.as_ref())) {
                return Err(Failure::new(
                    "the page would overwrite the grammar; name another file",
                ));
            }
            std::fs::write(path, page::page(&facts)).map_err(|error| {
                Failure::new(format_args!("cannot write {}: {error}", path.display()))
            })?;
        }
    }
    if facts.reports.is_empty() {
        return Ok(Answer::Yes);
    }
    out.flush()?;
    complain(crate::diagnostics::render(&loaded.source, &facts.reports));
    Ok(Answer::No)
}
