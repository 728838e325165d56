//! The flags that every program has, and what they do to a parse and its report.

use std::fmt::{Debug, Display};
use std::io::Write;
use std::path::PathBuf;

use opl::{EntryPoint, Parser, Tree};

use crate::{Contents, Failure, Input};

/// The flags that every program has. Add them with `#[command(flatten)]`.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(
    after_help = "Exit status: 0 if every file is valid, 1 if one is not, 2 for a wrong call or an unreadable file."
)]
pub struct Args {
    /// Use at most N threads [default: all cores]
    #[arg(long, value_name = "N")]
    pub threads: Option<usize>,

    /// Cut the input every BYTES bytes [default: the parser's choice]
    #[arg(long, value_name = "BYTES")]
    pub chunk_size: Option<usize>,

    /// Print the tree in place of the summary
    #[arg(long)]
    pub tree: bool,

    /// Go on after a syntax error, and report every one
    #[arg(long)]
    pub recover: bool,

    /// The files to check; `-` is standard input. With none, a built-in sample is used
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
}

impl Args {
    /// `parser` with the thread count and the chunk size of the flags.
    pub fn configure<R: EntryPoint>(&self, parser: Parser<R>) -> Parser<R> {
        parser.threads(self.threads.unwrap_or(0)).chunk_size(self.chunk_size.unwrap_or(0))
    }

    /// Parses `input` as the flags say.
    ///
    /// # Errors
    ///
    /// If the input does not match the grammar: the first error, or with `--recover` every one.
    pub fn parse<'t, R: EntryPoint>(
        &self,
        parser: Parser<R>,
        input: &'t Input,
    ) -> Result<Tree<'t, R>, Failure>
    where
        R::Input: Contents,
    {
        let parser = self.configure(parser);
        let Some(contents) = self.recover.then(|| R::Input::of(input)).flatten() else {
            return Ok(parser.parse_bytes(input.bytes())?);
        };
        let opl::Recovered { tree, errors } = parser.recover(contents);
        match tree {
            Some(tree) if errors.is_empty() => Ok(tree),
            Some(tree) if self.tree => {
                Err(Failure::Recovered { errors, tree: format!("{tree:#?}") })
            }
            _ => Err(Failure::Invalid(errors)),
        }
    }

    /// Prints `FILE: summary`, or with `--tree` the tree.
    ///
    /// # Errors
    ///
    /// If `out` fails.
    pub fn print<S: Display>(
        &self,
        out: &mut dyn Write,
        input: &Input,
        tree: &dyn Debug,
        summary: impl FnOnce() -> S,
    ) -> Result<(), Failure> {
        if self.tree {
            writeln!(out, "{tree:#?}")?;
        } else {
            writeln!(out, "{}: {}", input.name(), summary())?;
        }
        Ok(())
    }
}

/// `1 item` or `2 items`, for a `noun` whose plural ends in `s`.
#[must_use]
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
