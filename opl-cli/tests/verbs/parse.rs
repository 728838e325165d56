use crate::{JSON, LUA, SUMS, assert_fails, assert_has, file, opl, unranked};

#[test]
fn prints_the_tree() {
    let grammar = file("tree.rs", SUMS);
    let run = opl(&["parse", &grammar, "-"], "1 + 2 * 3");
    assert_eq!((run.status, &run.errors[..]), (0, ""));
    assert_has(
        &run.out,
        &["Expr::Sum 0..9\n  lhs: Expr::Number 0..1", "\n  rhs: Expr::Product 4..9"],
    );
    assert_has(&opl(&["parse", &grammar, "-", "--entry", "Pair"], "(1 2)").out, &["Pair 0..5"]);
    assert_fails(&opl(&["parse", &grammar, "-", "--entry", "X"], ""), 2, &["Expr, Pair"]);
}

#[test]
fn traces_each_move() {
    let run =
        opl(&["parse", &file("trace.rs", SUMS), "-", "--trace", "--entry", "Pair"], "(1 2*3)");
    let expected = r#"     0  push  # ⋖ "(": Pair
     1    push  "(" ⋖ Number "1": Number
     1      pop   Number ⋗ any: Number
     3    shift "(" ≐ gap: Pair
     3    push  gap ⋖ Number "2": Number
     3      pop   Number ⋗ any: Number
     4    push  gap ⋖ "*": Expr::Product
     5      push  "*" ⋖ Number "3": Number
     5        pop   Number ⋗ any: Number
     6      pop   "*" ⋗ ")": Expr::Product
     6    shift gap ≐ ")": Pair
     6    pop   ")" ⋗ any: Pair
     7  accept
"#;
    assert_eq!((run.status, &run.out[..]), (0, expected));
}

#[test]
fn an_invalid_input_is_a_no() {
    assert_fails(&opl(&["parse", JSON, "-"], "[1, 2}"), 1, &[r#"expected "," or "]""#, ":1:6"]);
    assert_fails(&opl(&["parse", JSON, "-"], b"[\"\xE9\"]"), 1, &["UTF-8"]);
    let traced = opl(&["parse", JSON, "-", "--trace"], "[}");
    assert_eq!((traced.status, traced.out.lines().count()), (1, 1));
}

#[test]
fn a_faulty_grammar_has_no_answer() {
    assert_fails(&opl(&["parse", &file("faulty.rs", &unranked()), "-"], "1"), 2, &["two ways"]);
    assert_fails(&opl(&["parse", "-", "-"], SUMS), 2, &["not both"]);
}

#[test]
fn says_when_an_input_needs_a_scanner_function() {
    assert_eq!(opl(&["parse", LUA, "-"], "x = '[[' -- plain").status, 0);
    assert_fails(&opl(&["parse", LUA, "-"], "x = 1\ny = [[a]]"), 2, &["line 2", "`long_bracket`"]);
    assert_fails(&opl(&["parse", LUA, "-"], "x = = [[a]]"), 1, &["expected"]);
}

#[test]
fn deep_input_needs_no_deep_stack() {
    let input = file("deep.json", &("[".repeat(100_000) + &"]".repeat(100_000)));
    assert_eq!(opl(&["parse", JSON, &input], "").out.lines().count(), 100_000);
}
