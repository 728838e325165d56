//! The lexer beside a naive twin that is built on the regex crate: random sets of patterns through
//! the tables, and fixed ones through both the tables and the generated hot loop.

use fastrand::Rng;
use opl::__private::{Language, Options, Tables, parse};
use opl::EntryPoint;
use regex::Regex;

use crate::random_text;

/// Each token's index and end, or the offset of the error.
type Outcome = Result<Vec<(usize, usize)>, usize>;

struct Twin {
    /// For each pattern, the expression that matches a prefix if it is lazy, else a whole text.
    patterns: Vec<(Regex, bool)>,
}

impl Twin {
    /// The first pattern is skipped.
    fn new(patterns: &[&str]) -> Self {
        let compile = |pattern: &&str| {
            let is_lazy = ["*?", "+?", "??", "}?"].iter().any(|lazy| pattern.contains(lazy));
            let end = if is_lazy { "" } else { r"\z" };
            (Regex::new(&format!(r"\A(?:{pattern}){end}")).unwrap(), is_lazy)
        };
        Self { patterns: patterns.iter().map(compile).collect() }
    }

    fn lex(&self, text: &str) -> Outcome {
        let (mut tokens, mut at) = (Vec::new(), 0);
        while at < text.len() {
            let rest = &text[at..];
            let lengths = self.patterns.iter().map(|(regex, is_lazy)| match is_lazy {
                true => regex.find(rest).map(|found| found.end()),
                false => (1..=rest.len())
                    .rfind(|&end| rest.get(..end).is_some_and(|it| regex.is_match(it))),
            });
            // Of several that are longest, this gives the last.
            let (index, length) =
                lengths.enumerate().rev().max_by_key(|&(_, length)| length).unwrap();
            at += length.ok_or(at)?;
            tokens.extend((index > 0).then_some((index, at)));
        }
        Ok(tokens)
    }
}

/// The grammar's first rule must be a list of its named tokens, each in a field of its own.
fn lex(language: &'static Language, text: &str, chunk_size: Option<usize>) -> Outcome {
    let options = Options { threads: 1, chunk_size, ..Options::default() };
    let tree = parse(language, 0, text, &options).map_err(|error| error.span().start)?;
    let root = tree.root();
    let children = root.node.resolve(language.tables, root.rule).walk();
    Ok(children.map(|child| (usize::from(child.field) + 1, child.node.span().end)).collect())
}

fn assert_same(language: &'static Language, twin: &Twin, text: &str, rng: &mut Rng) -> bool {
    let expected = twin.lex(text);
    for size in [None, Some(1), Some(rng.usize(2..20))] {
        assert_eq!(lex(language, text, size), expected, "{text:?}, {size:?}, {:?}", twin.patterns);
    }
    expected.is_ok()
}

const CHARACTERS: [&str; 10] = ["a", "a", "b", "c", "0", " ", "\n", "é", "€", "🦀"];

const SOME: [&str; 8] = ["+", "+", "{2}", "{1,3}", "{1,3}", "{2,}", "+?", "{1,3}?"];
const ANY: [&str; 8] = ["*", "*", "*", "?", "?", "{0,2}", "*?", "??"];

fn random_pattern(rng: &mut Rng, depth: usize) -> String {
    let classes = ["[ab]", "[^a]", "[^é\n]", ".", r"\d", r"\s", "[à-€]", "(?i:É)", r"\p{Sc}"];
    let inner = |rng: &mut Rng| random_pattern(rng, depth.saturating_sub(1));
    match rng.u8(..if depth == 0 { 2 } else { 8 }) {
        0 => rng.choice(CHARACTERS).unwrap().to_owned(),
        1 => rng.choice(classes).unwrap().to_owned(),
        2 | 3 => inner(rng) + &inner(rng),
        4 => format!("({}|{})", inner(rng), inner(rng)),
        5 => format!("({}){}", inner(rng), rng.choice(SOME).unwrap()),
        _ => format!("({}){}{}", inner(rng), rng.choice(ANY).unwrap(), inner(rng)),
    }
}

#[test]
fn random_patterns_lex_as_the_twin_does() {
    let mut rng = Rng::with_seed(4);
    let (mut lexers, mut valid) = (0, 0);
    for _ in 0..160 {
        let mut patterns: Vec<_> =
            (0..rng.usize(2..5)).map(|_| random_pattern(&mut rng, 3)).collect();
        patterns.extend(rng.bool().then(|| "(?s).".to_owned()));
        // In a grammar of bytes, a Unicode class reads UTF-8.
        let option = if rng.u8(..4) == 0 { "#[opl(bytes)]" } else { "" };
        patterns.iter_mut().for_each(|pattern| pattern.insert_str(0, "(?u)"));
        let numbers = 1..patterns.len();
        let tokens: String =
            numbers.clone().map(|it| format!("token T{it} = {:?};", patterns[it])).collect();
        let fields: Vec<_> = numbers.map(|it| format!("t{it}:T{it}")).collect();
        let source = format!(
            "{option} mod m {{ skip {:?}; {tokens} pub struct All = ({})*; }}",
            patterns[0],
            fields.join("|")
        );
        let checked = opl_grammar::check(source.parse().unwrap()).unwrap();
        let Some(analysis) = checked.analysis() else { continue };
        let tables =
            Tables::new(opl_grammar::tables::encode(&checked.grammar, analysis).bytes.leak());
        let language =
            Language { tables: Box::leak(Box::new(tables)), scanners: &[], hot_loop: None };
        let language = Box::leak(Box::new(language));
        let twin = Twin::new(&patterns.iter().map(String::as_str).collect::<Vec<_>>());
        lexers += 1;
        for round in 0..12 {
            // Long runs reach the vector scans and the memory of dead ends.
            let run = rng.choice(CHARACTERS).unwrap().repeat(if round == 0 { 70 } else { 0 });
            let text = random_text(&mut rng, &CHARACTERS, 6)
                + &run
                + &random_text(&mut rng, &CHARACTERS, 6);
            valid += usize::from(assert_same(language, &twin, &text, &mut rng));
        }
    }
    assert!(lexers > 80 && valid > 450, "{lexers} lexers, {valid} valid texts");
}

/// A test of one compiled lexer, on texts that are made of `parts`.
macro_rules! compiled {
    ($name:ident, $skip:literal, [$($field:ident: $token:ident = $pattern:literal),*], $parts:expr) => {
        opl::opl_grammar! {
            mod $name {
                skip $skip;
                $(token $token = $pattern;)*
                pub struct All = ($($field:$token)|*)*;
            }
        }

        #[test]
        fn $name() {
            assert_hot_loop_agrees($name::All::language(), &[$skip, $($pattern),*], &$parts);
        }
    };
}

fn assert_hot_loop_agrees(language: &'static Language, patterns: &[&str], parts: &[&str]) {
    assert!(language.hot_loop.is_some());
    let tables_only = Box::leak(Box::new(Language { hot_loop: None, ..*language }));
    let (twin, mut rng) = (Twin::new(patterns), Rng::with_seed(5));
    let mut valid = 0;
    for round in 0..240 {
        let text = random_text(&mut rng, parts, if round % 8 == 0 { 30 } else { 8 });
        valid += usize::from(assert_same(language, &twin, &text, &mut rng));
        assert_eq!(lex(language, &text, None), lex(tables_only, &text, None), "{text:?}");
    }
    assert!(valid > 40, "{valid} valid texts");
}

compiled!(
    falling_back,
    " +",
    [a: Pq = "pq", b: R = "r", c: Long = "p[qr]+s", d: M = "m", e: Mno = "mno", f: Mn = "mn[op]"],
    ["pq", "pq", "r", "r", "s", "m", "mno", "mnp", "n", " ", "rrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrr"]
);

compiled!(
    like_a_language,
    r"\s+",
    [
        a: If = "if",
        b: Name = r"[\p{XID_Start}_]\p{XID_Continue}*",
        c: Number = r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?",
        d: Str = r#""([^"\\\n]|\\.)*""#,
        e: Comment = r"(?s)/\*.*?\*/",
        f: Sign = r"[-+*/.\\]|\.\."
    ],
    ["if", "i", "é", "e", "1", ".", "+", "\"", "\"a€ 🦀 long enough for a whole vector\"", "\\", "/*", "*/", " ", "\n", "\u{A0}"]
);

compiled!(
    with_tangled_loops,
    "[^a-cé]+",
    [a: Either = "(ab|ba)+c|(a|b)*abb", b: Far = "c[abé]{30}c", c: Mixed = "(é|aé|bb)+", d: One = "[a-c]"],
    ["a", "b", "c", "ab", "ba", "é", "è", "x", "ababababab"]
);
