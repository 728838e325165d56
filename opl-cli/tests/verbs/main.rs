//! Each verb, run as a user runs it.

mod check;
mod explain;
mod infer;
mod parse;
mod reason;
mod verify;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

const JSON: &str = "../examples/json/src/lib.rs";
const LUA: &str = "../examples/lua/src/grammar.rs";
const SUMS: &str = r#"opl_grammar! {
    mod sums {
        skip " +";
        token Number = "[0-9]+";
        pub enum Expr {
            #[left(1)] Sum = lhs:Expr "+" rhs:Expr,
            #[left(2)] Product = lhs:Expr "*" rhs:Expr,
            Number,
        }
        pub struct Pair = "(" first:Expr second:Expr ")";
    }
}
"#;

#[derive(Debug, PartialEq)]
struct Run {
    status: i32,
    out: String,
    errors: String,
}

fn opl(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    let mut child = Command::new(env!("CARGO_BIN_EXE_opl"))
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A call that fails early does not read its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let [out, errors] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    Run { status: output.status.code().unwrap(), out, errors }
}

/// The path of a new file with this text.
fn file(name: &str, text: &str) -> String {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, text).unwrap();
    path.to_str().unwrap().to_owned()
}

/// [`SUMS`] without its precedence attributes.
fn unranked() -> String {
    SUMS.replace("#[left(1)] ", "").replace("#[left(2)] ", "")
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in\n{text}");
    }
}

#[track_caller]
fn assert_fails(run: &Run, status: i32, parts: &[&str]) {
    assert_eq!((run.status, &run.out[..]), (status, ""), "{run:?}");
    assert_has(&run.errors, parts);
}
