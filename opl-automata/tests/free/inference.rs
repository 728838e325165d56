//! What is inferred compiles and parses its samples; what cannot be is refused with its line.

use fastrand::Rng;
use opl::__private::{Language, Options, Tables, parse_bytes};
use opl_automata::{Error, FreeGrammar, Matrix, Relation, Word};

use crate::random::{short_words, total_matrix};
use crate::{BUDGET, satisfies};

/// Checks the printed grammar as the macro would, and gives its parser.
fn parser(grammar: &FreeGrammar) -> impl Fn(&str) -> bool + use<> {
    let source = grammar.to_string();
    let body = source.strip_prefix("opl::opl_grammar! {").unwrap().strip_suffix("}\n").unwrap();
    let checked = opl_grammar::check(body.parse().unwrap()).unwrap();
    let problems: Vec<_> = checked.reports().into_iter().map(|report| report.message).collect();
    let analysis = checked.analysis().unwrap_or_else(|| panic!("{problems:?}\n{source}"));
    let tables = Tables::new(opl_grammar::tables::encode(&checked.grammar, analysis).bytes.leak());
    let language = Language { tables: Box::leak(Box::new(tables)), scanners: &[], hot_loop: None };
    let language = &*Box::leak(Box::new(language));
    move |text| parse_bytes(language, 0, text.as_bytes(), &Options::default()).is_ok()
}

fn bracketed(matrix: &Matrix, word: &Word) -> String {
    let mut pieces: Vec<_> = word.letters().iter().map(|letter| format!("{letter:?}")).collect();
    for chain in matrix.chains(word).unwrap() {
        pieces[chain.left].insert(0, '(');
        pieces[chain.right - 2].push(')');
    }
    format!("({})\n", pieces.join(" "))
}

#[test]
fn the_parser_the_automaton_and_the_formula_agree_and_take_the_samples() {
    for seed in 0..20 {
        let rng = &mut Rng::with_seed(seed);
        let matrix = total_matrix(rng);
        let words = short_words(&matrix);
        let samples: Vec<_> =
            (0..rng.usize(1..6)).map(|_| &words[rng.usize(..words.len())]).collect();
        let text: String = samples.iter().map(|word| bracketed(&matrix, word)).collect();
        let grammar = FreeGrammar::infer(&text).unwrap();
        let plain: String = samples
            .iter()
            .map(|it| if it.is_empty() { "()\n".into() } else { format!("{it}\n") })
            .collect();
        assert_eq!(
            FreeGrammar::infer_with(&matrix, &plain).unwrap().to_string(),
            grammar.to_string()
        );
        let (parses, automaton) = (parser(&grammar), grammar.to_automaton(BUDGET).unwrap());
        for word in &words {
            assert_eq!(parses(&word.to_string()), automaton.accepts(word), "{word}\n{grammar}");
        }
        assert!(samples.iter().all(|word| automaton.accepts(word)), "{text}");
        let formula = grammar.to_formula(BUDGET).unwrap();
        for word in words.iter().filter(|word| word.len() < 5 || samples.contains(word)) {
            assert_eq!(
                satisfies(word, &formula, grammar.matrix()),
                automaton.accepts(word),
                "{word}\n{text}"
            );
        }
    }
}

#[test]
fn it_learns_no_more_than_the_rules_that_it_saw() {
    let parses = parser(&FreeGrammar::infer(r#"(("n") "+" ("n"))"#).unwrap());
    assert_eq!(
        ["n+n", " n\t+\nn ", "n", "n + n + n", ""].map(parses),
        [true, true, false, false, false]
    );
}

#[test]
fn any_text_can_be_a_token() {
    let tokens = [
        "\"", "\\", "(", ")", "*/", "//", "\"#", "r#\"", "}", "Self", "self", "Option", "Start",
        "Empty", "a", "A", "a2", "aKind", "9", "_", "é", "🦀", "\0", "\u{202e}", "a b", "\n",
        "\t\t", "x\r\ny", "Tree", "Parser", "Error", "Token", "List", "Node", "Some", "None", "Ok",
    ];
    let samples = tokens.iter().map(|it| format!("({it:?})\n(({it:?}) \"→\" ({it:?}))\n"));
    let grammar = FreeGrammar::infer(&(samples.collect::<String>() + "()")).unwrap();
    let parses = parser(&grammar);
    for token in tokens {
        assert!(parses(token) && parses(&format!(" {token} → {token}")), "{token:?}");
    }
    assert!(parses(""));
}

#[test]
fn a_mark_and_line_ends_change_nothing() {
    let infer = |text: &str| FreeGrammar::infer(text).unwrap().to_string();
    assert_eq!(infer("\u{feff}(\"a\")\r\n\r\n  ( (\"b\") ) \r\n"), infer("(\"a\")\n(\"b\")"));
}

#[test]
fn a_deep_sample_needs_no_stack() {
    let sample = "(\"[\" ".repeat(50_000) + &"\"]\")".repeat(50_000);
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    let grammar =
        thread.spawn(move || FreeGrammar::infer(&sample)).unwrap().join().unwrap().unwrap();
    assert_eq!(grammar.rule_count(), 2);
}

#[test]
fn a_clash_names_both_lines_and_the_tokens() {
    let samples = "(\"n\")\n((\"n\") \"+\" ((\"n\") \"*\" (\"n\")))\n\n(((\"n\") \"+\" (\"n\")) \"*\" (\"n\"))";
    let error = FreeGrammar::infer(samples).unwrap_err();
    let (relations, lines) = ([Relation::Yields, Relation::Takes], [2, 4]);
    assert_eq!(error, Error::Clash { left: "+".into(), right: "*".into(), relations, lines });
    assert!(error.to_string().starts_with(r#"line 2 needs "+" ⋖ "*", but line 4 needs "+" ⋗ "*""#));
    let alone = FreeGrammar::infer(r#"("a" "a" ("a"))"#).unwrap_err();
    assert!(alone.to_string().starts_with("line 1 needs both"), "{alone}");
}

#[test]
fn a_bad_sample_is_refused_at_its_place() {
    for (sample, cause) in [
        (r#"(("a")"#, "2:1: this bracket is not closed"),
        (r#"("a"))"#, "2:6: this bracket closes nothing"),
        (r#"("a") ("b")"#, "2:7: a line holds one sample"),
        (r#"(("a") ("b"))"#, "2:8: two subtrees"),
        (r#"("a" ())"#, "2:7: these brackets are empty"),
        (r#"("a)"#, "2:2: this quote is not closed"),
        (r#"("")"#, "2:2: a token cannot be empty"),
        (r#"("\q")"#, "2:2: unknown escape"),
        ("n + n", "2:1: a sample has brackets"),
    ] {
        let error = FreeGrammar::infer(&format!("(\"z\")\n{sample}")).unwrap_err().to_string();
        assert!(error.starts_with(cause), "{error}");
    }
    assert!(FreeGrammar::infer(" \n").unwrap_err().to_string().contains("no samples"));
    let matrix = r#""(" = ")"; "(" < n; n > ")";"#.parse().unwrap();
    for (sample, cause) in
        [("n n", "no relation"), ("m", "no letter \"m\""), (r#"("(" "n")"#, "the matrix has")]
    {
        let error =
            FreeGrammar::infer_with(&matrix, &format!("( )\n{sample}")).unwrap_err().to_string();
        assert!(error.starts_with("2:") && error.contains(cause), "{error}");
    }
}
