//! `opl verify`

use crate::{assert_fails, assert_has, file, opl};

const MOVES: &str = "call < call; call = ret; ret > call ret; initial q;
    push q call -> q; shift q ret -> q; pop q q -> q;";
const EACH_RETURNS: &str = "forall x: call(x) -> exists y: ret(y) and (y = x + 1 or x ~> y)";

fn system(name: &str, acceptance: &str) -> String {
    file(name, &format!("{MOVES} {acceptance}"))
}

#[test]
fn a_formula_holds_or_fails_with_a_run() {
    let run = opl(&["verify", &system("free.opa", "final q; accept buchi;"), "-"], EACH_RETURNS);
    assert_eq!(run.status, 1);
    assert_has(&run.out, &[")^ω\n", "and then for ever", "push  call"]);
    let run =
        opl(&["verify", &system("empties.opa", "final q; accept empty_stack;"), "-"], EACH_RETURNS);
    assert_eq!(run.status, 0);
    assert_has(&run.out, &["holds: every"]);
    let run = opl(&["verify", &system("stuck.opa", "accept muller;"), "-"], "false");
    assert_has(&run.out, &["accepts no infinite word"]);
}

#[test]
fn an_automaton_can_be_the_property() {
    let any = system("any.opa", "accept muller {q};");
    let balanced = system("balanced.opa", "final q; accept empty_stack;");
    assert_eq!(opl(&["verify", &balanced, "--within", &any], "").status, 0);
    assert_eq!(opl(&["verify", &any, "--within", &balanced], "").status, 1);
}

#[test]
fn a_wrong_call_names_its_cause() {
    let path = system("wrong.opa", "final q; accept buchi;");
    assert_fails(&opl(&["verify", &path], ""), 2, &["required"]);
    assert_fails(&opl(&["verify", &path, "-"], "exists x: cal(x)"), 2, &[r#"no letter "cal""#]);
    assert_fails(&opl(&["verify", &path, "-"], "exists x call(x)"), 2, &["<stdin>:1:10:"]);
    assert_fails(&opl(&["verify", &path, "-", "--budget", "3"], EACH_RETURNS), 2, &["--budget"]);
    assert_fails(&opl(&["verify", "-", "--within", &path], MOVES), 2, &["for finite words"]);
}

#[test]
fn a_system_runs_on_a_word_that_repeats() {
    let any = system("runs.opa", "final q; accept buchi;");
    let run = opl(&["run", &any, "", "--repeat", "call call ret", "--trace"], "");
    assert_eq!(run.status, 0);
    assert_has(&run.out, &["with the stack 1 deeper each time", "accepted"]);
    let empties = system("runs_empty.opa", "final q; accept empty_stack;");
    let status = |word| opl(&["run", &empties, word, "--repeat", "call ret"], "").status;
    assert_eq!(["call ret", "call", "cal"].map(status), [0, 1, 2]);
    assert_fails(&opl(&["run", &any, "call"], ""), 2, &["--repeat"]);
    assert_fails(&opl(&["run", "-", "", "--repeat", "call"], MOVES), 2, &["`accept`"]);
    assert_fails(&opl(&["prove", &any, "-"], "true"), 2, &["opl verify"]);
}

#[test]
fn a_system_converts_to_what_holds_of_it() {
    let path = system("converts.opa", "accept muller {q};");
    let convert = |form| opl(&["convert", &path, "--reduce", "--to", form], "");
    assert_has(&convert("dot").out, &["digraph", "doublecircle"]);
    assert_eq!(opl(&["verify", &path, "--within", "-"], convert("automaton").out).status, 0);
    assert_has(&convert("formula").out, &["forall z: exists x, y: z < y"]);
    assert_fails(&convert("grammar"), 2, &["infinite words"]);
}
