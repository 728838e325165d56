//! What the example programs share: flags, reading files, reports and exit statuses.
//!
//! A program flattens [`Args`] into its own flags, describes its [`Format`], and says what to do
//! with one [`Input`]:
//!
//! ```no_run
//! use clap::Parser;
//! use opl_program::{Args, Format};
//!
//! opl::opl_grammar! {
//!     mod words {
//!         skip r"\s+";
//!         token Word = r"\w+";
//!         pub struct Text = words:Word*;
//!     }
//! }
//!
//! /// Counts words.
//! #[derive(Parser)]
//! struct Cli {
//!     #[command(flatten)]
//!     args: Args,
//! }
//!
//! fn main() -> std::process::ExitCode {
//!     let Cli { args } = Cli::parse();
//!     args.run(&Format::text("word list", b"some words"), |input, out| {
//!         let tree = args.parse(words::parser(), input)?;
//!         args.print(out, input, &tree, || format!("{} words", tree.root().words().len()))
//!     })
//! }
//! ```

#![forbid(unsafe_code)]

mod args;
mod encoding;
mod failure;
mod format;
mod input;
mod progress;
mod report;
mod run;
mod source;
mod stream;

pub use args::{Args, counted};
pub use failure::Failure;
pub use format::{DeclaredEncoding, Format};
pub use input::{Contents, Input};
pub use report::render;
pub use stream::Stream;
