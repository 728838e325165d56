//! The inputs in messages belong to the grammar, by Earley's algorithm, and most conflicts have one.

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
    let (mut with_example, mut without) = (0, Vec::new());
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
                let [first, second] = [0, 1].map(|it| &notes[it]["the other: ".len()..]);
                assert_ne!(first, second, "{source}");
                assert_eq!(leaves(first), leaves(second), "{source}");
                if message.starts_with("conflict") {
                    assert_eq!(leaves(first), letters(quoted(message)[0]), "{source}");
                }
                let whole = notes.iter().find(|note| note.starts_with("a shortest input"));
                assert_valid(&whole.map_or(leaves(first), |note| letters(quoted(note)[0])));
                with_example += 1;
            } else if let Some(rest) = message.strip_prefix("conflict: after ") {
                let prefix = if rest.starts_with('`') { letters(quoted(rest)[0]) } else { vec![] };
                for input in notes.iter().filter(|note| note.contains("reading is right in")) {
                    let input = letters(quoted(input)[0]);
                    assert!(input.starts_with(&prefix), "{source}");
                    assert_valid(&input);
                }
                with_example += 1;
            } else if message.contains("two moves") {
                without.push(format!("{:?} in {source}", report.labels));
            }
        }
    }
    // The searches are bounded, so a few conflicts go without.
    assert!(with_example > 50 && without.len() * 10 <= with_example, "{}", without.join("\n"));
}
