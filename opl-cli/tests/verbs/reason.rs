//! `compare`, `run`, `prove` and `convert`, as a user calls them.

use crate::{SUMS, file, opl};

#[track_caller]
fn expect(arguments: &[&str], input: &str, status: i32, part: &str) {
    let run = opl(arguments, input);
    let text = if status == 2 { &run.errors } else { &run.out };
    assert!(run.status == status && text.contains(part), "{run:?}");
}

macro_rules! example {
    ($path:literal) => {
        concat!("../opl-automata/examples/", $path)
    };
}

const JSON: &str = example!("compare_json/first.rs");
const ARITHMETIC: &str = example!("arithmetic/arithmetic.opa");

#[test]
fn compare_answers_with_each_status() {
    expect(&["compare", JSON, example!("compare_json/refactored.rs")], "", 0, "equal: ");
    let witness = "/first.rs accepts this text:\n{\"\":[0,[]]}\n";
    expect(&["compare", example!("compare_json/broken.rs"), JSON], "", 1, witness);
    let first = include_str!("../../../opl-automata/examples/compare_json/first.rs");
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
    expect(&["run", ARITHMETIC, "n m"], "", 2, r#"no letter "m"; the letters are "+" "n" "("#);
    expect(&["run", &file("UPPER.RS", SUMS), "Number + Number"], "", 0, "accepted");
    expect(&["run", "-", "-"], "a < a;", 2, "standard input can stand for one file");
    expect(&["run", JSON, "[ Str , true ]"], "", 0, "accepted");
    expect(&["run", "-", "a"], "a < a;\npush q b -> q;", 2, "<stdin>:2:8: ");
}

#[test]
fn prove_holds_or_shows_a_counterexample() {
    expect(&["prove", ARITHMETIC, example!("arithmetic/matched.mso")], "", 0, "holds");
    expect(&["prove", ARITHMETIC, example!("arithmetic/needed.mso")], "", 1, "this word:\n( n )\n");
    expect(&["prove", JSON, "-"], r#"forall x: ":"(x) -> Str(x-1)"#, 0, "holds");
    expect(&["prove", JSON, "-"], r#"forall x: ","(x) -> Str(x+1)"#, 1, "this text:\n[0,0]\n");
    expect(&["prove", JSON, "-"], "String(1)", 2, r#" "Str" "#);
    expect(&["prove", "../examples/calculator.rs", "-"], "true", 2, "has no Floyd matrix");
}

#[test]
fn convert_prints_what_reads_back() {
    expect(&["convert", ARITHMETIC, "--to", "dot"], "", 0, "label=\")\", style=dashed");
    let automaton = opl(&["convert", JSON, "--to", "automaton"], "").out;
    expect(&["run", "-", "{ Str : null }"], &automaton, 0, "accepted");
    let normal_form = opl(&["convert", JSON, "--to", "grammar"], "").out;
    expect(&["compare", JSON, "-"], &normal_form, 0, "equal");
    expect(
        &["convert", ARITHMETIC, "--to", "formula", "--reduce"],
        "",
        0,
        "version 1;\nexists A0, C0",
    );
}
