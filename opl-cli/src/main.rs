//! The `opl` program, for grammar authors. Each verb is a module with its `Arguments` and a `run`.

#![forbid(unsafe_code)]

mod check;
mod diagnostics;
mod explain;
mod files;
mod infer;
mod load;
mod names;
mod outcome;
mod parse;
mod reason;
mod verify;

use std::io::{BufWriter, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use outcome::Outcome;

/// Works on the `opl_grammar!` in a Rust file without compiling it.
///
/// Exit status: 0 for yes, 1 for no, 2 for a wrong call or an unreadable file. `-` reads standard
/// input. Where a file has several grammars, FILE:MODULE picks one.
#[derive(Parser)]
#[command(name = "opl", version)]
struct Call {
    #[command(subcommand)]
    verb: Verb,
}

#[derive(Subcommand)]
enum Verb {
    Check(check::Arguments),
    Explain(explain::Arguments),
    Parse(parse::Arguments),
    Compare(reason::compare::Arguments),
    Run(reason::run::Arguments),
    Prove(reason::prove::Arguments),
    Convert(reason::convert::Arguments),
    Infer(infer::Arguments),
    Verify(verify::Arguments),
}

fn run(verb: Verb, out: &mut dyn Write) -> Outcome {
    match verb {
        Verb::Check(arguments) => check::run(&arguments, out),
        Verb::Explain(arguments) => explain::run(&arguments, out),
        Verb::Parse(arguments) => parse::run(&arguments, out),
        Verb::Compare(arguments) => reason::compare::run(&arguments, out),
        Verb::Run(arguments) => reason::run::run(&arguments, out),
        Verb::Prove(arguments) => reason::prove::run(&arguments, out),
        Verb::Convert(arguments) => reason::convert::run(&arguments, out),
        Verb::Infer(arguments) => infer::run(&arguments, out),
        Verb::Verify(arguments) => verify::run(&arguments, out),
    }
}

fn main() -> ExitCode {
    let call = Call::parse();
    let mut out = BufWriter::new(std::io::stdout().lock());
    let outcome = run(call.verb, &mut out);
    let flushed = out.flush();
    outcome::exit_code(outcome.and_then(|answer| Ok(flushed.map(|()| answer)?)))
}
