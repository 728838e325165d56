//! How text becomes tokens, with a chunk boundary at every byte.

use opl_grammar::problem::Problem;

use crate::support::{assert_refused, check, parse, texts};

/// A grammar of any number of the given tokens.
macro_rules! tokens {
    ($module:ident: $($name:ident = $pattern:tt),+) => {
        opl::opl_grammar! {
            mod $module {
                $(token $name = $pattern;)+
                pub struct All = items:Item*;
                enum Item { $($name),+ }
            }
        }
    };
}

#[test]
fn the_lexer_falls_back_to_its_last_match() {
    tokens!(grammar: Short = "pq", Rest = "r", Long = "p[qr]+s");
    assert_eq!(texts(parse(grammar::parser(), "pqr").unwrap().root().items()), ["pq", "r"]);
    let tree = parse(grammar::parser(), "pqrrspqrr").unwrap();
    assert_eq!(texts(tree.root().items()), ["pqrrs", "pq", "r", "r"]);
}

#[test]
fn what_is_left_after_falling_back_can_be_an_error() {
    tokens!(grammar: One = "m", Three = "mno", Either = "mn[op]");
    assert_refused(grammar::parser(), "m¦n");
    let tree = parse(grammar::parser(), "mnomnp").unwrap();
    let kinds: Vec<_> = tree.root().items().iter().map(grammar::Item::kind).collect();
    assert!(matches!(kinds[..], [grammar::ItemKind::Three(_), grammar::ItemKind::Either(_)]));
}

#[test]
fn a_character_is_never_split() {
    tokens!(any: Char = "(?s).");
    tokens!(crabs: Crab = "🦀");
    let tree = parse(any::parser(), "🦀").unwrap();
    assert_eq!(
        tree.root().items().iter().map(|item| item.span()).collect::<Vec<_>>(),
        vec![0..4; 1]
    );
    assert_eq!(
        texts(parse(any::parser(), "é\n東🦀").unwrap().root().items()),
        ["é", "\n", "東", "🦀"]
    );
    // The two share their first three bytes.
    assert_eq!(parse(crabs::parser(), "🦀🦁").unwrap_err().span(), 4..8);
}

#[test]
fn a_token_that_can_match_nothing_is_refused() {
    let problems = check(r#"mod g { token N = "[0-9]*"; pub struct S = n:N; }"#).problems;
    assert!(matches!(problems[..], [Problem::EmptyToken { .. }]));
}

opl::opl_grammar! {
    mod keywords {
        skip r"\s+";
        token Name = r"\p{XID_Start}\p{XID_Continue}*";
        pub struct All = (keywords:"let" | names:Name)*;
    }
}

#[test]
fn a_keyword_is_only_a_whole_word() {
    let tree = parse(keywords::parser(), "letter let letx le lété let").unwrap();
    assert_eq!(texts(tree.root().names()), ["letter", "letx", "le", "lété"]);
    let spans: Vec<_> = tree.root().keywords().iter().map(opl::Token::span).collect();
    assert_eq!(spans, [7..10, 26..29]);
}

#[test]
fn a_byte_order_mark_is_passed_over_at_the_start_only() {
    let tree = parse(keywords::parser(), "\u{FEFF}a b").unwrap();
    assert_eq!((tree.root().span(), tree.root().text()), (3..6, "a b"));
    assert!(parse(keywords::parser(), "\u{FEFF}").unwrap().root().names().is_empty());
    assert_refused(keywords::parser(), "a ¦\u{FEFF}");
    assert_refused(keywords::parser(), "\u{FEFF}¦\u{FEFF}");
    assert_eq!(parse(keywords::parser(), "\u{FEFF}a ?").unwrap_err().column(), 3);
}

/// Quadratic work would be 5 × 10¹¹ steps, and would never end.
#[test]
fn falling_back_a_million_times_is_linear() {
    tokens!(grammar: One = "a", Run = "a*b");
    let text = "a".repeat(1_000_000);
    for size in [0, 10_000] {
        let tree = grammar::parser().chunk_size(size).parse(&text).unwrap();
        assert_eq!(tree.root().items().len(), text.len());
    }
    let short = format!("{0}b{0}", "a".repeat(40));
    assert_eq!(parse(grammar::parser(), &short).unwrap().root().items().len(), 41);
}

#[test]
fn literals_can_match_in_any_case() {
    opl::opl_grammar! {
        #[opl(ignore_case)]
        mod query {
            skip " ";
            token Name = "[a-zA-Z]+";
            pub struct Select = verb:"select" columns:Name ++ "," "FROM" table:Name;
        }
    }
    let tree = parse(query::parser(), "SeLeCt a, Selected from T").unwrap();
    assert_eq!(tree.root().verb().text(), "SeLeCt");
    assert_eq!(texts(tree.root().columns()), ["a", "Selected"]);
}

#[test]
fn a_grammar_of_bytes_reads_what_is_not_utf8() {
    opl::opl_grammar! {
        #[opl(bytes)]
        mod frames {
            token Frame = r"\x02[^\x03]*\x03";
            pub struct All = frames:Frame*;
        }
    }
    let input = b"\x02\xFF\x00\x03\x02\xE9\x03";
    let tree = parse(frames::parser(), input).unwrap();
    let found: Vec<_> = tree.root().frames().iter().map(frames::Frame::bytes).collect();
    assert_eq!(found, [&input[..4], &input[4..]]);
    assert_eq!(frames::parse(b"\x02\x03\xFF").unwrap_err().span(), 2..3);
}
