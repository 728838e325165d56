//! The program `opl-lua`: checks Lua files, and prints a summary or the tree of each.

use std::process::ExitCode;

use clap::Parser;
use opl_lua::Summary;
use opl_program::{Args, Format, counted};

/// Checks the syntax of Lua 5.4 files.
#[derive(Parser)]
#[command(version)]
struct Cli {
    #[command(flatten)]
    args: Args,
}

fn main() -> ExitCode {
    let Cli { args } = Cli::parse();
    args.run(&Format::bytes("Lua", include_bytes!("sample.lua")), |input, out| {
        let tree = args.parse(opl_lua::parser(), input)?;
        args.print(out, input, &tree, || {
            let Summary { functions, statements, calls, .. } = Summary::of(tree.root());
            let counts = [(functions, "function"), (statements, "statement"), (calls, "call")];
            counts.map(|(count, noun)| counted(count, noun)).join(", ")
        })
    })
}
