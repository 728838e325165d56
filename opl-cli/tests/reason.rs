//! `compare`, `run`, `prove` and `convert`, as a user calls them.

use std::io::Write;
use std::process::{Command, Stdio};

/// The exit status, and standard output followed by standard error.
fn opl(arguments: &[&str], input: &str) -> (i32, String) {
    let mut child = Command::new(env!("CARGO_BIN_EXE_opl"))
        .args(arguments)
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../opl-automata/examples"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

#[track_caller]
fn expect(arguments: &[&str], input: &str, status: i32, part: &str) {
    let (found, text) = opl(arguments, input);
    assert!(found == status && text.contains(part), "status {found}: {text}");
}

const JSON: &str = "compare_json/first.rs";
const ARITHMETIC: &str = "arithmetic/arithmetic.opa";

#[test]
fn compare_answers_with_each_status() {
    expect(&["compare", JSON, "compare_json/refactored.rs"], "", 0, "equal: ");
    let witness = "only compare_json/first.rs accepts this text:\n{\"\":[0,[]]}\n";
    expect(&["compare", "compare_json/broken.rs", JSON], "", 1, witness);
    let first = include_str!("../../opl-automata/examples/compare_json/first.rs");
    expect(&["compare", JSON, "-"], &first.replace(r"\t", ""), 1, "(bytes \"\\t0\"):\n\t0\n");
    let recursive = first
        .replace(r#"items:Value ** ",""#, "Items?")
        .replace("struct Member", r#"struct Items = (Items ",")? Value; struct Member"#);
    expect(&["compare", JSON, "-"], &recursive, 2, r#""[" ≐ ",""#);
    expect(&["compare", JSON, "-"], &first.replace("value:Value", "Typo"), 2, "Typo");
    expect(&["compare", JSON, JSON, "--budget", "3"], "", 2, "raise it with --budget");
    expect(&["compare", JSON, "missing.rs"], "", 2, "cannot read missing.rs");
}

#[test]
fn run_accepts_rejects_and_traces() {
    expect(&["run", ARITHMETIC, "n + ( n )", "--trace"], "", 0, "shift  ⊥[+, q1][), q0]");
    expect(&["run", ARITHMETIC, "-"], "n +\n", 1, "rejected: state q0 has no pop of q1");
    expect(&["run", ARITHMETIC, "n m"], "", 2, r#"no letter "m""#);
    expect(&["run", JSON, "[ Str , true ]"], "", 0, "accepted");
    expect(&["run", "-", "a"], "a < a;\npush q b -> q;", 2, "<stdin>:2:8: ");
}

#[test]
fn prove_holds_or_shows_a_counterexample() {
    expect(&["prove", ARITHMETIC, "arithmetic/matched.mso"], "", 0, "holds");
    expect(&["prove", ARITHMETIC, "arithmetic/needed.mso"], "", 1, "this word:\n( n )\n");
    expect(&["prove", JSON, "-"], r#"forall x: ":"(x) -> Str(x-1)"#, 0, "holds");
    expect(&["prove", JSON, "-"], r#"forall x: ","(x) -> Str(x+1)"#, 1, "this text:\n[0,0]\n");
}

#[test]
fn convert_prints_what_reads_back() {
    expect(&["convert", ARITHMETIC, "--to", "dot"], "", 0, "label=\")\", style=dashed");
    let (_, automaton) = opl(&["convert", JSON, "--to", "automaton"], "");
    expect(&["run", "-", "{ Str : null }"], &automaton, 0, "accepted");
    let (_, normal_form) = opl(&["convert", JSON, "--to", "grammar"], "");
    expect(&["compare", JSON, "-"], &normal_form, 0, "equal");
    expect(&["convert", ARITHMETIC, "--to", "formula", "--reduce"], "", 0, "exists A0, C0");
}
