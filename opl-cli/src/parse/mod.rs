//! `opl parse`: runs a grammar's tables on an input, and prints the tree or each move.

mod scanners;
mod trace;

use std::borrow::Cow;
use std::io::Write;
use std::path::PathBuf;

use opl_grammar::model::Grammar;
use opl_runtime::__private::{Language, Options, Tables, parse_bytes};

use crate::outcome::{Answer, Failure, Outcome, complain};
use crate::{files, load};

/// Parses an input with a grammar, and prints the tree
#[derive(clap::Args)]
pub struct Arguments {
    /// A Rust file with an `opl_grammar!`
    #[arg(value_name = "GRAMMAR.rs")]
    grammar: PathBuf,
    /// The file to parse
    input: PathBuf,
    /// Prints each move of the parser in the place of the tree
    #[arg(long)]
    trace: bool,
    /// The `pub` rule that the input is [default: the first]
    #[arg(long, value_name = "RULE")]
    entry: Option<String>,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Outcome {
    let loaded = load::one(&arguments.grammar)?;
    let (grammar, analysis) = (&loaded.checked.grammar, loaded.analysis()?);
    let entry = entry_index(grammar, arguments.entry.as_deref())?;
    let (name, bytes) = (files::name(&arguments.input), files::read_bytes(&arguments.input)?);
    let input = match grammar.header.reads_bytes {
        true => Cow::Borrowed(&bytes[..]),
        false => files::to_utf8(&bytes, &arguments.input)?,
    };

    // The runtime takes a grammar to last as long as the program, and here it does.
    let tables = Tables::new(opl_grammar::tables::encode(grammar, analysis).bytes.leak());
    let language = Box::leak(Box::new(Language {
        tables: Box::leak(Box::new(tables)),
        scanners: scanners::stand_ins(analysis.lexer).leak(),
        hot_loop: None,
    }));
    if arguments.trace {
        trace::print(grammar, analysis, language, entry, &input, out)?;
    }
    // A worker's guess could call a scanner function that the input does not need.
    let options = Options { threads: 1, ..Options::default() };
    let result = parse_bytes(language, entry, &input, &options);
    scanners::check_none_was_needed(grammar, analysis.lexer, &name, &input)?;
    match result {
        Ok(_) if arguments.trace => {}
        Ok(tree) => writeln!(out, "{tree:#?}")?,
        Err(error) => {
            out.flush()?;
            complain(error.render(&name, &input).trim_end());
            return Ok(Answer::No);
        }
    }
    Ok(Answer::Yes)
}

fn entry_index(grammar: &Grammar, wanted: Option<&str>) -> Result<usize, Failure> {
    let Some(wanted) = wanted else { return Ok(0) };
    let names: Vec<_> = grammar.starts.iter().map(|&start| grammar.rule_name(start)).collect();
    names.iter().position(|name| name == wanted).ok_or_else(|| {
        Failure::new(format!("`{wanted}` is no `pub` rule; there is {}", names.join(", ")))
    })
}
