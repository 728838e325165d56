//! The examples of the thesis's chapter 4, and the test of whether a grammar is free.

use opl_automata::{Automaton, Budget, Error, Formula, FreeGrammar, Grammar, Matrix, Word};

use crate::random::words_up_to;
use crate::{BUDGET, satisfies};

const ARITHMETIC: &str = r#"n "×" > "+" "×"; "+" > "+"; "+" < "×"; "+" "×" < n;"#;

/// Figure 30.
const BRACKETED: &str = r#""+" "×" "(" < "(" n; "+" "(" < "×"; "(" < "+"; "(" = ")";
    "+" "×" ")" n > "+" ")"; "×" ")" n > "×";"#;

/// Figure 28. A name lists the operators in the left set, then those in the right set.
const FIGURE_28: &str = r#"mod figure {
    pub enum Start { N, TT, PP, PB, BP, BB }
    struct N = "n";
    enum TT { A = N "×" N, B = TT "×" N }
    enum PP { A = N "+" N, B = PP "+" N, C = PB "+" N }
    enum PB { A = N "+" TT, B = PP "+" TT, C = PB "+" TT }
    enum BP { A = TT "+" N, B = BP "+" N, C = BB "+" N }
    enum BB { A = TT "+" TT, B = BP "+" TT, C = BB "+" TT }
}"#;

fn free(source: &str) -> Result<FreeGrammar, Error> {
    FreeGrammar::from_grammar(&source.parse::<Grammar>().unwrap(), BUDGET)
}

fn automaton(grammar: &FreeGrammar) -> Automaton {
    grammar.to_automaton(BUDGET).unwrap()
}

fn assert_is_example_4_1(grammar: &FreeGrammar) {
    assert_eq!((grammar.nonterminal_count(), grammar.rule_count()), (6, 15));
    let figure = automaton(&free(FIGURE_28).unwrap());
    assert_eq!(automaton(grammar).shortest_difference(&figure, BUDGET), Ok(None));
}

fn is_arithmetic(word: &Word) -> bool {
    word.len() % 2 == 1
        && word.letters().iter().enumerate().all(|(at, it)| (it == "n") == (at % 2 == 0))
}

/// Every expression of up to six operands, as plain samples.
fn inferred() -> FreeGrammar {
    let operators = words_up_to(&["+", "×"], 5).into_iter();
    let samples = operators.map(|it| {
        format!("n {}\n", it.letters().iter().map(|it| format!("{it} n ")).collect::<String>())
    });
    FreeGrammar::infer_with(&ARITHMETIC.parse().unwrap(), &samples.collect::<String>()).unwrap()
}

#[test]
fn example_4_1_is_the_maxgrammar_with_n_on_both_edges() {
    let all = FreeGrammar::maxgrammar(&ARITHMETIC.parse().unwrap(), BUDGET).unwrap();
    let has_n = |left: &[&str], right: &[&str]| left.contains(&"n") && right.contains(&"n");
    let grammar = all.restricted(has_n, has_n);
    assert_is_example_4_1(&grammar);
    assert_eq!(grammar.matrix(), &ARITHMETIC.parse().unwrap());
}

#[test]
fn example_4_1_with_brackets_has_the_stated_size() {
    let is_edge = |edge: &[&str], outer, inner| {
        (edge.contains(&"n") || edge.contains(&outer)) && !edge.contains(&inner)
    };
    let has_operands =
        |left: &[&str], right: &[&str]| is_edge(left, "(", ")") && is_edge(right, ")", "(");
    let all = FreeGrammar::maxgrammar(&BRACKETED.parse().unwrap(), BUDGET).unwrap();
    let grammar = all.restricted(has_operands, has_operands);
    assert_eq!((grammar.nonterminal_count(), grammar.rule_count()), (22, 168));
}

#[test]
fn inference_recovers_example_4_1_and_prints_a_free_grammar() {
    assert_is_example_4_1(&inferred());
    assert_is_example_4_1(&free(&inferred().to_string()).unwrap());
}

#[test]
fn the_formula_of_example_4_1_agrees_with_it() {
    let (grammar, formula) = (inferred(), inferred().to_formula(BUDGET).unwrap());
    assert!(formula.is_first_order());
    assert_eq!(formula.to_string().parse::<Formula>().unwrap().to_string(), formula.to_string());
    let derived = automaton(&grammar);
    let compiled = formula.to_automaton(grammar.matrix(), BUDGET).unwrap();
    assert_eq!(compiled.shortest_difference(&derived, BUDGET), Ok(None));
    for word in &words_up_to(&["n", "+", "×"], 7) {
        let verdicts = [derived.accepts(word), satisfies(word, &formula, grammar.matrix())];
        assert_eq!(verdicts, [is_arithmetic(word); 2], "{word}");
    }
}

#[test]
fn example_4_2_allows_a_lone_return_only_after_an_interrupt() {
    let matrix: Matrix =
        "call < call; call = ret; call > int; ret > call ret int; int > call; int < ret int;"
            .parse()
            .unwrap();
    let is_returns = |left: &[&str], right: &[&str]| left == ["ret"] && right == ["ret"];
    // The thesis states 21 nonterminals and 174 rules for its grammar. That is exactly the size of
    // the maxgrammar, so it was counted before the pruning that the text goes on to describe.
    let all = FreeGrammar::maxgrammar(&matrix, BUDGET).unwrap();
    assert_eq!((all.nonterminal_count(), all.rule_count()), (21, 174));
    let grammar = all.restricted(
        |left, right| is_returns(left, right) || !left.contains(&"ret"),
        |left, right| !is_returns(left, right),
    );
    assert_eq!((grammar.nonterminal_count(), grammar.rule_count()), (11, 72));
    let system = automaton(&grammar);
    for word in &words_up_to(&["call", "ret", "int"], 6) {
        // The pending calls, and the last letter outside them. A return between two interrupts
        // would be on the second one's left edge, so the grammar leaves that out too.
        let end = word.letters().iter().try_fold((0, "call"), |(calls, last), letter| {
            match (letter.as_str(), last) {
                ("call", _) => Some((calls + 1, "call")),
                ("ret", _) if calls > 0 => Some((calls - 1, "call")),
                ("ret", "call") | ("int", "ret") => None,
                (letter, _) => Some((0, letter)),
            }
        });
        assert_eq!(system.accepts(word), end.is_some(), "{word}");
    }
}

#[test]
fn example_4_3_allows_brackets_only_where_they_are_needed() {
    let matrix: Matrix = BRACKETED.parse().unwrap();
    let formula: Formula =
        r#"forall x, y: x ~> y and "("(x + 1) and ")"(y - 1) and x + 1 ~> y - 1 ->
        ("×"(x) or "×"(y)) and exists z: x + 1 < z < y - 1 and "+"(z) and
            not exists u, v: x + 1 < u < z and "("(u) and z < v < y - 1 and ")"(v) and u ~> v"#
            .parse()
            .unwrap();
    let models = formula.to_automaton(&matrix, BUDGET).unwrap();
    for (word, holds) in [
        ("n + n × n", true),
        ("n × ( n + n )", true),
        ("( n + n × ( n + n ) ) × n", true),
        ("( n + n )", false),
        ("n + ( n + n )", false),
        ("n × ( n )", false),
        ("n × ( n × ( n + n ) )", false),
    ] {
        let word = word.parse().unwrap();
        assert_eq!(
            [models.accepts(&word), satisfies(&word, &formula, &matrix)],
            [holds; 2],
            "{word}"
        );
    }
}

#[test]
fn a_maxgrammar_derives_every_word_with_chains() {
    let mut built = 0;
    for seed in 0..20 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let matrix = crate::random::part_of(&crate::random::total_matrix(rng), rng);
        let Ok(grammar) = FreeGrammar::maxgrammar(&matrix, BUDGET) else {
            assert!(matrix.equal_cycle().is_some());
            continue;
        };
        built += 1;
        assert_eq!(
            automaton(&grammar).shortest_difference(&Automaton::universal(matrix), BUDGET),
            Ok(None)
        );
    }
    assert!(built > 3);
    let large = "a b c d e f < a b c; a b c d e f > d e f;".parse().unwrap();
    assert_eq!(
        FreeGrammar::maxgrammar(&large, Budget::states(999)).unwrap_err(),
        Error::OverBudget { states: 999 }
    );
}

#[test]
fn a_grammar_that_is_not_free_is_told_why() {
    for (rules, cause) in [
        (r#"pub enum E { Sum = E "+" N, One = "n" } struct N = "m";"#, "`E` has both"),
        (r#"pub struct S = A "+" B; struct A = "n"; struct B = "n";"#, "the same terminal sets"),
        (r#"pub struct S = A B; struct A = "a"; struct B = "b";"#, "side by side"),
        (r#"pub struct S = "(" A ")"; struct A = "a"?;"#, "`A` can be empty"),
        (r#"pub struct S = "(" A ")"; struct A = B; struct B = "b";"#, "just another rule"),
        (r#"pub struct S = "a"+;"#, "a repetition"),
        (r#"pub struct S = "a" "b" "a" B "c"; struct B = "b";"#, "precedence matrix"),
    ] {
        let error = free(&format!("mod g {{ {rules} }}")).unwrap_err();
        assert!(
            matches!(error, Error::NotFree { .. }) && error.to_string().contains(cause),
            "{error}"
        );
    }
    let nested =
        free(r#"mod g { token Id = "[a-z]"; pub struct S = "(" (S | Id)? ")"; }"#).unwrap();
    assert_eq!((nested.nonterminal_count(), nested.rule_count()), (1, 3));
}
