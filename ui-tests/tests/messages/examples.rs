//! The inputs in messages belong to the grammar, by Earley's algorithm, and every conflict has one.

use crate::earley::Earley;
use crate::follow::quoted;
use crate::random_grammar::Grammar;
use crate::{reports, seeds};

/// Each token of a random grammar is one letter.
fn letters(input: &str) -> Vec<char> {
    let tokens = input.split_whitespace().map(|token| token.trim_matches('"'));
    tokens.map(|token| token.to_lowercase().parse().unwrap()).collect()
}

/// The leaves of a tree such as `R0::V1("a" x_1:X)`.
fn leaves(tree: &str) -> Vec<char> {
    let words = tree.split([' ', '(', ')', ':']);
    letters(&words.filter(|it| it.starts_with(['"', 'X', 'Y'])).collect::<Vec<_>>().join(" "))
}

#[test]
fn each_example_is_an_input_of_its_grammar() {
    let mut examples = 0;
    for mut rng in seeds(200) {
        let grammar = Grammar::random(&mut rng, false);
        let source = grammar.source().replace("pub enum", "enum").replacen("enum", "pub enum", 1);
        let (judge, reports) = (Earley::new(&grammar), reports(&source));
        if reports.iter().any(|report| {
            report.message.contains("never used") || report.message.contains("derives nothing")
        }) {
            continue;
        }
        let assert_valid = |input: &[char]| {
            let verdict = judge.judge(input);
            assert!(
                verdict.valid_tokens == input.len() && verdict.can_end,
                "{input:?} in {source}"
            );
        };
        for report in &reports {
            let (message, notes) = (&report.message, &report.notes);
            if message.ends_with("can be read in two ways") || message.starts_with("ambiguity") {
                assert!(notes.len() >= 2, "{message} in {source}");
                let [first, second] = [0, 1].map(|it| &notes[it]["the other: ".len()..]);
                assert_ne!(first, second, "{source}");
                assert_eq!(leaves(first), leaves(second), "{source}");
                if message.starts_with("conflict") {
                    assert_eq!(leaves(first), letters(quoted(message)[0]), "{source}");
                }
                let whole = notes.iter().find(|note| note.starts_with("a shortest input"));
                assert_valid(&whole.map_or(leaves(first), |note| letters(quoted(note)[0])));
                examples += 1;
            } else if let Some(rest) = message.strip_prefix("conflict: after ") {
                let prefix = if rest.starts_with('`') { letters(quoted(rest)[0]) } else { vec![] };
                for input in notes.iter().filter(|note| note.contains("reading is right in")) {
                    let input = letters(quoted(input)[0]);
                    assert!(input.starts_with(&prefix), "{source}");
                    assert_valid(&input);
                }
                examples += 1;
            } else {
                assert!(!message.starts_with("conflict: the parser"), "{message} in {source}");
            }
        }
    }
    assert!(examples > 50, "{examples}");
}

#[test]
fn each_conflict_among_attributes_has_an_input() {
    let mut conflicts = 0;
    for mut rng in seeds(100) {
        let source = Grammar::random(&mut rng, true).source();
        for report in reports(&source).iter().filter(|it| it.message.starts_with("conflict")) {
            assert!(!report.message.starts_with("conflict: the parser"), "{report:?} in {source}");
            conflicts += 1;
        }
    }
    assert!(conflicts > 50, "{conflicts}");
}

#[test]
fn a_conflict_that_an_attribute_bars_has_an_input() {
    let last = |attribute: &str| {
        let rule = format!(r#"pub enum R {{ {attribute} B = "b" R?, E = "e" R+ }}"#);
        reports(&format!("mod barred {{ {rule} }}")).pop().unwrap()
    };
    // Each `R` ends in a `B`, so once that is greedy, no input puts two of them in a row.
    for (attribute, needs_note) in [("", false), ("#[greedy]", true)] {
        let report = last(attribute);
        assert_eq!(report.message, r#"conflict: `"e" "e" "b" "b"` can be read in two ways"#);
        let has_note =
            report.notes.iter().any(|it| it.contains("without the grammar's attributes"));
        assert_eq!(has_note, needs_note);
    }
}

#[test]
fn a_fruitless_search_leaves_budget_for_the_next() {
    let reports = reports(
        r#"mod deep {
            token X = "x";
            token Y = "y";
            pub enum List { Pair = "a" "b", Items = "a" (head:Head? item:Item)+ item:Item ** "a" }
            struct Item = "c" Y;
            enum Head { Empty = , Short = X, Long = "a" Y (X Inner)? }
            struct Inner = "c" Head;
        }"#,
    );
    assert!(reports[0].message.starts_with(r#"conflict: after `"a" "c" Y "c" Y`"#), "{reports:?}");
}

#[test]
fn an_ambiguity_behind_a_conflict_has_its_text() {
    let reports = reports(
        r#"mod hidden {
            pub struct Top = list:List?;
            enum Inner { Ended = a:Group b:Top "d", Bare = c:List, Open = d:Group e:Top? }
            enum List { Mixed = f:List* g:Top ** "b", Many = h:Group*, One = i:Group }
            struct Group = "a" Inner "a" "d";
        }"#,
    );
    let report =
        reports.iter().find(|it| it.message.starts_with("ambiguity: `Inner::Open` matches"));
    assert!(report.unwrap().message.contains(r#"`"a" "a" "d"`"#), "{reports:?}");
}
