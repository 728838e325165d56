//! Bad input, deep words and explosions.

use opl_automata::{Automaton, Budget, Builder, Error, Formula, Grammar, Matrix, Word};

use crate::papers::{arithmetic, word};

fn message<T>(result: Result<T, Error>) -> String {
    result.err().expect("an error").to_string()
}

#[test]
fn explosions_are_refused() {
    let (flat, budget) = ("a b = a b;".parse::<Matrix>().unwrap(), Budget::states(300));
    let over = Some(Error::OverBudget { states: 300 });
    let late_a =
        Automaton::from_expression(&format!(".* a{}", " .".repeat(16)), &flat, budget).unwrap();
    assert_eq!(late_a.determinize(budget).err(), over);
    assert_eq!(late_a.complement(budget).err(), over);
    assert_eq!(late_a.to_grammar(budget).err(), over);
    let formula: Formula = "exists x: a(x) and #(x+30) and b(x+15)".parse().unwrap();
    assert_eq!(formula.to_automaton(&flat, budget).err(), over);
}

#[test]
fn a_witness_too_long_to_write_is_refused() {
    let mut builder = Builder::new("a < a; a = b; b = b c; b < a; c > b c;".parse().unwrap());
    // Level `n` holds level `n + 1` twice, so the shortest word has more than 2^80 letters.
    for level in 0..80 {
        let at = |level: usize, step: usize| format!("{level}.{step}");
        builder.shift(&at(level, 1), "b", &at(level, 2)).shift(&at(level, 3), "c", &at(level, 4));
        for step in [0, 2] {
            builder.push(&at(level, step), "a", &at(level + 1, 0));
            builder.pop(&at(level + 1, 4), &at(level, step), &at(level, step + 1));
        }
    }
    builder.shift("80.0", "b", "last").shift("last", "c", "80.4");
    let automaton = builder.initial("0.0").accepting("0.1").build().unwrap();
    assert_eq!(
        automaton.shortest_word(Budget::states(1000)),
        Err(Error::OverBudget { states: 1000 })
    );
}

#[test]
fn pushes_that_are_never_popped_cost_no_search() {
    let mut builder = Builder::new("a b < a; a b = b;".parse().unwrap());
    // Each state begins a level that reaches all the others, and only one level is ever popped.
    for [from, to] in (0..300).map(|it| [it, (it + 1) % 300].map(|it| it.to_string())) {
        builder.push(&from, "a", &to).shift(&from, "b", &to);
    }
    let automaton = builder.initial("0").accepting("end").pop("299", "0", "end").build().unwrap();
    let shortest = automaton.shortest_word(Budget::states(1000));
    assert_eq!(shortest, Ok(Some(word(&format!("a{}", " b".repeat(298))))));
}

#[test]
fn deep_words_need_no_stack() {
    let deep = word(&format!("{}n{}", "( ".repeat(50_000), " )".repeat(50_000)));
    let automaton = arithmetic();
    let check = move || {
        assert!(automaton.run(&deep).unwrap().is_accepting());
        assert_eq!(automaton.matrix().chains(&deep).unwrap().pop().unwrap().depth, 50_001);
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(check).unwrap().join().unwrap();
}

#[test]
fn deep_formulas_and_expressions_compile_or_are_refused() {
    let matrix = "a < a;".parse().unwrap();
    let compile = |depth| {
        format!("{}a(1)", "not ".repeat(depth))
            .parse::<Formula>()?
            .shortest_model(&matrix, Budget::default())
    };
    assert_eq!(compile(200), Ok(Some(word("a"))));
    assert!(message(compile(50_000)).contains("at most 200 deep"));
    let translate = |depth| {
        Automaton::from_expression(&format!("{}a", "!".repeat(depth)), &matrix, Budget::default())
    };
    assert!(translate(100).unwrap().accepts(&word("a")));
    assert!(message(translate(50_000)).contains("at most 100 deep"));
}

#[test]
fn errors_name_the_place_and_the_cause() {
    let automata = [
        ("a < b;\na > b;", r#"2:1: no one precedence matrix has both "a" ⋖ "b" and "a" ⋗ "b""#),
        ("a < a; push q b -> q;", r#"1:15: there is no letter "b""#),
        ("version 2; @@", "version 2 of the format"),
        ("a < a", "1:6: expected"),
        (r#"letters "\q";"#, "1:9: unknown escape"),
        ("# > a;", "`#` has only"),
    ];
    for (text, expected) in automata {
        assert!(message(text.parse::<Automaton>()).contains(expected), "{text}");
    }
    let formulas = [
        ("a(x)", "1:3: `x` is not bound"),
        ("exists X: a(X)", "`X` is a set"),
        ("exists x: x in x", "`x` is a position"),
    ];
    for (text, expected) in formulas {
        assert!(message(text.parse::<Formula>()).contains(expected), "{text}");
    }
    let unknown = arithmetic().counterexample(&"m(1)".parse().unwrap(), Budget::default());
    assert_eq!(message(unknown), r#"there is no letter "m""#);
    assert!(message("mod g {\n pub struct S = T; }".parse::<Grammar>()).starts_with("2:17: "));
    let lisp: Grammar = r#"mod g { pub struct S = "(" S* ")"; }"#.parse().unwrap();
    assert!(message(lisp.matrix()).contains("in `S`"));
}

#[test]
fn any_name_stays_text() {
    let names = ["", "#", "push", "a b", "\"]; x -> y [label=\"", "\\N&lt;\n", "é\u{feff}"];
    let mut matrix = Matrix::new();
    names.iter().for_each(|name| matrix.add_letter(name).unwrap());
    let mut builder = Builder::new(matrix);
    names.iter().for_each(|name| {
        _ = builder.initial(name).accepting(name).push(name, name, name).pop(name, name, name)
    });
    let automaton = builder.build().unwrap();
    let reread: Automaton = automaton.to_string().parse().unwrap();
    assert!(names.iter().all(|&name| reread.accepts(&Word::from_iter([name]))));
    assert_eq!(Word::from_iter(names).to_string().parse(), Ok(Word::from_iter(names)));
    let graph = automaton.to_graphviz();
    assert!(
        graph.contains(r#"label="\"]; x -> y [label=\"""#) && graph.contains(r#""\\N&amp;lt;\\n""#)
    );
}
