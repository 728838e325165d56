//! `opl compare`: whether two grammars accept the same texts.

use std::io::Write;
use std::path::PathBuf;

use opl_automata::Comparison;

use super::{Limit, failure, grammar, write_text};
use crate::files;
use crate::outcome::{Answer, Outcome};

/// Proves that two grammars accept the same texts, or prints a shortest text that only one accepts
#[derive(clap::Args)]
pub struct Arguments {
    /// A Rust file with an `opl_grammar!`
    #[arg(value_name = "A.rs")]
    first: PathBuf,
    /// Another
    #[arg(value_name = "B.rs")]
    second: PathBuf,
    #[command(flatten)]
    limit: Limit,
}

pub fn run(Arguments { first, second, limit }: &Arguments, out: &mut dyn Write) -> Outcome {
    let comparison = grammar(first)?.compare(&grammar(second)?, limit.budget()).map_err(failure)?;
    let (path, text) = match comparison {
        Comparison::OnlyFirst(text) => (first, text),
        Comparison::OnlySecond(text) => (second, text),
        Comparison::Equal { scanners, .. } => {
            let (first, second) = (files::name(first), files::name(second));
            writeln!(out, "equal: {first} and {second} accept the same texts")?;
            for scanner in scanners {
                writeln!(out, "provided that `{scanner}` is the same function in both")?;
            }
            return Ok(Answer::Yes);
        }
    };
    write_text(out, &format!("different: only {} accepts", files::name(path)), &text)?;
    Ok(Answer::No)
}
