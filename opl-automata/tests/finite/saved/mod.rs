//! Files in each released version of the formats still open, and mean what they meant.

use opl_automata::omega::{AnyClass, Lasso};
use opl_automata::{Automaton, Budget, Formula};

use crate::papers::word;

const BUDGET: Budget = Budget::states(100_000);

#[test]
fn an_automaton_and_a_formula_of_version_1() {
    let automaton: Automaton = include_str!("version_1.opa").parse().unwrap();
    let formula: Formula = include_str!("version_1.mso").parse().unwrap();
    let words = ["a b", "a a b b", r#"a "é\t" b"#, r#""é\t""#, "a a b", ""].map(word);
    let accepted = words.each_ref().map(|word| automaton.accepts(word));
    assert_eq!(accepted, [true, true, true, false, false, false]);
    assert_eq!(automaton.counterexample(&formula, BUDGET), Ok(None));
    let shortest = formula.shortest_model(automaton.matrix(), BUDGET);
    assert_eq!(shortest, Ok(Some(word("a b"))));
}

#[test]
fn each_acceptance_of_version_1() {
    let verdicts = |text: &str| {
        let automaton = text.parse::<AnyClass>().unwrap().to_buchi(BUDGET).unwrap();
        let lassos = ["a", "b", "a b"].map(|it| Lasso::new(word("b"), word(it)).unwrap());
        lassos.map(|lasso| automaton.accepts(&lasso, BUDGET).unwrap())
    };
    let muller = include_str!("version_1_muller.opa");
    let with = |acceptance| muller.replace("accept muller {p} {q};", acceptance);
    assert_eq!(verdicts(muller), [true, true, false]);
    assert_eq!(verdicts(&with("final q; accept buchi;")), [false, true, true]);
    assert_eq!(verdicts(&with("final q; accept empty_stack;")), [false; 3]);
}

#[test]
fn what_is_written_names_its_version() {
    let automaton: Automaton = "a < a;".parse().unwrap();
    assert!(automaton.to_string().starts_with("version 1;\n"));
    let formula: Formula = "exists x: version(x)".parse().unwrap();
    assert_eq!(formula.to_string(), "version 1;\nexists x: version(x)");
    assert_eq!(format!("\u{feff}// Saved.\r\n{formula}").parse(), Ok(formula));
    let error = |text: &str| text.parse::<Formula>().unwrap_err().to_string();
    assert!(error("version 2; G(a)").contains("version 2 of the format"));
    assert!(error("version 1; a(x)").starts_with("1:14: `x` is not bound"));
}
