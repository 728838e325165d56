//! Names for rules and variants, made of their tokens. Each is an ASCII identifier.

use rustc_hash::{FxHashMap, FxHashSet};

/// How many characters of one token go into a name.
const MAX_WORD: usize = 20;

/// Names that would hide one of Rust's, or that the grammar has a use for.
const TAKEN: &[&str] = &["Self", "Option", "Result", "Box", "Vec", "String", "Start", "Empty"];

#[rustfmt::skip]
const SIGNS: [(char, &str); 36] = [
    ('+', "Plus"), ('-', "Minus"), ('*', "Star"), ('×', "Times"), ('/', "Slash"), ('%', "Percent"),
    ('^', "Caret"), ('=', "Equal"), ('<', "Less"), ('>', "Greater"), ('!', "Bang"), ('?', "Question"),
    ('&', "And"), ('|', "Bar"), ('~', "Tilde"), ('.', "Dot"), (',', "Comma"), (':', "Colon"),
    (';', "Semicolon"), ('#', "Hash"), ('@', "At"), ('$', "Dollar"), ('\\', "Backslash"),
    ('"', "Quote"), ('\'', "Apostrophe"), ('`', "Backtick"), ('(', "Paren"), (')', "Close"),
    ('[', "Bracket"), (']', "Close"), ('{', "Brace"), ('}', "Close"), ('\n', "Newline"),
    ('\t', "Tab"), (' ', "Space"), ('_', "Underscore"),
];

/// A token as a capitalised word: `call_a` is `CallA`, and `<=` is `LessEqual`.
pub(super) fn word(token: &str) -> String {
    let parts = token.split(|it: char| !it.is_ascii_alphanumeric()).filter(|it| !it.is_empty());
    let mut word: String = parts.map(|it| it[..1].to_ascii_uppercase() + &it[1..]).collect();
    if word.is_empty() {
        let sign = |character| SIGNS.iter().find(|sign| sign.0 == character).map(|sign| sign.1);
        word = token.chars().filter_map(sign).collect();
    }
    if !word.starts_with(|it: char| it.is_ascii_alphabetic()) {
        word.insert_str(0, "Token");
    }
    word.truncate(MAX_WORD);
    word
}

/// The names that have been given in one scope.
#[derive(Default)]
pub(super) struct Scope {
    given: FxHashSet<String>,
    counts: FxHashMap<String, usize>,
}

impl Scope {
    /// `wanted`, or else that with a number.
    pub fn fresh(&mut self, mut wanted: String) -> String {
        // An enum `Sum` also makes a type `SumKind`.
        if TAKEN.contains(&wanted.as_str()) || wanted.ends_with("Kind") {
            wanted.push_str("Node");
        }
        let count = self.counts.entry(wanted.clone()).or_default();
        loop {
            *count += 1;
            let name = if *count == 1 { wanted.clone() } else { format!("{wanted}{count}") };
            if self.given.insert(name.clone()) {
                return name;
            }
        }
    }
}
