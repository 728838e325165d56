//! `opl infer`: the least free grammar that derives some samples.

use std::io::Write;
use std::path::PathBuf;

use opl_automata::{FreeGrammar, Matrix};
use proc_macro2::{TokenStream, TokenTree};

use crate::files;
use crate::outcome::{Answer, Failure, Outcome};
use crate::reason::{in_text, read};

/// Learns a grammar from samples, and prints it as an `opl_grammar!`
#[derive(clap::Args)]
pub struct Arguments {
    /// A file with one bracketed sample on each line, such as (("n") "+" ("n"))
    samples: PathBuf,
    /// A file with a precedence matrix, so that samples may also be plain, such as n + n
    #[arg(long, value_name = "FILE")]
    matrix: Option<PathBuf>,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Outcome {
    let matrix: Option<Matrix> = arguments.matrix.as_deref().map(read).transpose()?;
    let samples = files::read_text(&arguments.samples)?;
    let inferred = match &matrix {
        Some(matrix) => FreeGrammar::infer_with(matrix, &samples),
        None => FreeGrammar::infer(&samples),
    };
    let source = match inferred {
        Ok(grammar) => grammar.to_string(),
        Err(error) => {
            in_text(&files::name(&arguments.samples), &error).print();
            return Ok(Answer::No);
        }
    };
    if let Some(problem) = first_problem(&source) {
        return Err(Failure::new(format_args!(
            "the grammar of these samples would not compile: {problem}\n\
             help: use fewer kinds of token (one \"n\" for every number), and nest long lists"
        )));
    }
    out.write_all(source.as_bytes())?;
    Ok(Answer::Yes)
}

/// What the macro would say first. A free grammar has no conflict, but it may pass a limit of size.
fn first_problem(source: &str) -> Option<String> {
    let tokens = source.parse::<TokenStream>().map(|tokens| tokens.into_iter().last());
    let Ok(Some(TokenTree::Group(body))) = tokens else { return Some("it is not Rust".to_owned()) };
    match opl_grammar::check(body.stream()) {
        Ok(checked) => checked.reports().into_iter().next().map(|report| report.message),
        Err(error) => Some(error.to_string()),
    }
}
