//! A stream hands over the nodes that a whole parse has at that rule and depth, or ends with its error.

use std::fmt;

use opl::__private::{Child, Language, NONE, Options, RawNode, View, debug_node, stream};

use crate::derivation::{damaged, derive, spell};
use crate::interpreted::Interpreted;

/// A literal's view holds any node.
struct AnyRule;

impl opl::Rule for AnyRule {
    type Node<'t> = opl::Token<'t>;
    type Grammar = ();
}

struct Shown<'t>(RawNode<'t>, u16);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug_node(self.0, self.1, f)
    }
}

fn collect(language: &Language, child: Child, (rule, depth): (u16, u16), found: &mut Vec<String>) {
    if (child.rule, depth) == (rule, 0) {
        found.push(Shown(child.node, rule).to_string());
    } else if child.rule != NONE && language.tables.rule_tokens.get(child.rule.into()) == NONE {
        for inner in child.node.resolve(language.tables, child.rule).walk() {
            collect(language, inner, (rule, depth - u16::from(child.rule == rule)), found);
        }
    }
}

fn streamed(
    language: &'static Language,
    text: &str,
    options: Options,
    (rule, depth): (u16, u16),
) -> (Vec<String>, Option<opl::Error>) {
    let mut found = Vec::new();
    let outcome =
        stream::<AnyRule>(language, 0, options, Box::new(text.as_bytes()), (&[rule], depth))
            .for_each(|node| found.push(Shown(node.into_raw(), rule).to_string()));
    let error = outcome.err().map(|error| match error {
        opl::StreamError::Invalid(error) => error,
        other => panic!("{other}"),
    });
    (found, error)
}

#[test]
fn a_stream_has_the_nodes_or_the_error_of_a_whole_parse() {
    let (mut nodes, mut early_nodes) = (0, 0);
    crate::for_seeds(300, |rng| {
        let has_attributes = rng.u8(..4) > 0;
        let Some((grammar, parser)) = Interpreted::random(rng, has_attributes) else { return };
        let (source, language) = (grammar.source(), parser.language);
        // The hidden rules, which no caller can choose, come last: the starts, then the tails.
        let rules = language.tables.sizes.first_tail - parser.checked.grammar.starts.len();
        for round in 0..8 {
            let Some((tokens, _)) = derive(&grammar, rng, 30) else { continue };
            let tokens = if round % 4 == 3 { damaged(&tokens, rng) } else { tokens };
            let (text, _) = spell(&tokens, rng);
            let tree = parser.parse(&text);
            let mut attempts = (0..6).map(|_| {
                let choice = (rng.usize(..rules) as u16, rng.u16(..4).saturating_sub(1));
                let mut found = Vec::new();
                tree.iter().for_each(|tree| collect(language, tree.root(), choice, &mut found));
                (choice, (found, tree.as_ref().err().cloned()))
            });
            // Most choices find nothing, which shows little.
            let first = attempts.next().unwrap();
            let (choice, expected) = attempts.find(|(_, it)| !it.0.is_empty()).unwrap_or(first);
            for size in [0, 1, 2, rng.usize(3..8), rng.usize(8..40)] {
                let threads = if rng.u8(..8) == 0 { 2 } else { 1 };
                let chunk_size = (size > 0).then_some(size);
                let options = Options { threads, chunk_size, ..Options::default() };
                let case = format!("{choice:?} of {text:?} in blocks of {size}, in {source}");
                let outcome =
                    std::panic::catch_unwind(|| streamed(language, &text, options, choice));
                let (found, error) = outcome.expect(&case);
                assert_eq!(error, expected.1, "{case}");
                if error.is_none() {
                    assert_eq!(found, expected.0, "{case}");
                }
                *(if error.is_none() { &mut nodes } else { &mut early_nodes }) += found.len();
            }
        }
    });
    println!("{nodes} nodes of valid input, {early_nodes} before an error");
    assert!(nodes > 500 && early_nodes > 5);
}
