//! Changes one token of a Lua text. It finds the tokens without the parser under test.

use std::ops::Range;
use std::sync::LazyLock;

use regex::bytes::Regex;

/// A comment, or else a token in the first group. Long brackets are known up to the second level.
static LEXEME: LazyLock<Regex> = LazyLock::new(|| {
    let long = r"\[\[.*?\]\]|\[=\[.*?\]=\]|\[==\[.*?\]==\]";
    let short = r#""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'"#;
    Regex::new(&format!(r"(?s-u)--(?:{long}|[^\n]*)|({long}|{short}|\w+|[<>=~]=|\.+|::|\S)"))
        .unwrap()
});

const REPLACEMENTS: &str = r#"and break do else elseif end false for function goto if in local nil
    not or repeat return then true until while + - * / % ^ # & ~ | << >> // == ~= <= >= < > = ( ) { }
    [ ] :: ; : , . .. ... x 1 0x1p4 1e 3x "s" '\q' " [[s]] [=[ --[[ -- <const> !"#;

pub fn tokens(source: &[u8]) -> Vec<Range<usize>> {
    LEXEME.captures_iter(source).filter_map(|lexeme| Some(lexeme.get(1)?.range())).collect()
}

/// `source` with one of its `tokens` deleted, replaced, doubled, or given a new neighbour.
pub fn mutate(source: &[u8], tokens: &[Range<usize>], random: &mut fastrand::Rng) -> Vec<u8> {
    let span = random.choice(tokens).unwrap().clone();
    let replacements: Vec<_> = REPLACEMENTS.split_whitespace().collect();
    let (old, new) = (&source[span.clone()], random.choice(replacements).unwrap().as_bytes());
    let middle = match random.u8(..6) {
        0 => Vec::new(),
        1 | 2 => new.to_vec(),
        3 => [old, b" ", old].concat(),
        4 => [new, b" ", old].concat(),
        _ => [old, new].concat(),
    };
    [&source[..span.start], &middle, &source[span.end..]].concat()
}
