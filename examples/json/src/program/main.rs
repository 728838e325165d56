//! The program `opl-json`, which checks JSON files.

#![forbid(unsafe_code)]

mod demo;

use std::process::ExitCode;

use clap::Parser;
use opl_json::{Value, ValueKind};
use opl_program::{Args, Format, counted};

const JSON: Format = Format::text(
    "JSON",
    br#"{"name": "opl", "threads": [1, 2, 4], "parallel": true, "limit": null}"#,
);

/// Checks JSON files. With no file, it times a generated 64 MB document on one thread and on all.
#[derive(Parser)]
#[command(version)]
struct Cli {
    /// Check in bounded memory, however long the input is
    #[arg(long, conflicts_with_all = ["tree", "recover"])]
    stream: bool,

    #[command(flatten)]
    args: Args,
}

fn main() -> ExitCode {
    let Cli { stream, args } = Cli::parse();
    if stream {
        return args.run_streams(&JSON, |stream, out| {
            args.configure(opl_json::parser()).check_stream(&mut *stream)?;
            Ok(writeln!(out, "{}: valid JSON", stream.name())?)
        });
    }
    // The large document's tree is too long to read, and small chunks would spoil its timing.
    if args.files.is_empty() && !args.tree && args.chunk_size.is_none() {
        return args.run(&JSON, |_, out| demo::run(&args, out));
    }
    args.run(&JSON, |input, out| {
        let tree = args.parse(opl_json::parser(), input)?;
        args.print(out, input, &tree, || format!("valid JSON, {}", describe(tree.root())))
    })
}

fn describe(value: Value) -> String {
    match value.kind() {
        ValueKind::Object { members } => {
            format!("an object with {}", counted(members.len(), "member"))
        }
        ValueKind::Array { items } => format!("an array of {}", counted(items.len(), "item")),
        ValueKind::Str(_) => "a string".to_owned(),
        ValueKind::Number(_) => "a number".to_owned(),
        ValueKind::True | ValueKind::False | ValueKind::Null => value.text().to_owned(),
    }
}
