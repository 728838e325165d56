//! Scanner functions: nested comments, raw strings, here-documents, and functions that misbehave.

use crate::{error_of, parse_at_every_cut, random_text};

opl::opl_grammar! {
    mod source {
        skip r"\s+";
        skip r"/\*" with nested_comment;
        token Word = r"\w+";
        #[display("a raw string")]
        token Raw = r##"r#*""## with raw_string;
        token Here = r"<<[A-Z]+\n" with here_document;
        token Counted = r"@[0-9]:" with counted;
        token Huge = "!" with odd::huge;
        token Rest = "%" with odd::rest;

        pub struct File = items:Item*;
        enum Item { Word, Raw, Here, Counted, Huge, Rest, Sign = "/" | "*" | "<", Group = "(" items:Item* ")" }
    }
}

fn nested_comment(text: &[u8]) -> Option<usize> {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 {
        (depth, at) = match text.get(at..at + 2)? {
            b"/*" => (depth + 1, at + 2),
            b"*/" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}

fn end_of(text: &[u8], from: usize, closer: &[u8]) -> Option<usize> {
    Some(from + text[from..].windows(closer.len()).position(|it| it == closer)? + closer.len())
}

fn raw_string(text: &[u8]) -> Option<usize> {
    let quote = text.iter().position(|&byte| byte == b'"')?;
    end_of(text, quote + 1, &[b"\"", &text[1..quote]].concat())
}

/// It looks one byte past its end.
fn here_document(text: &[u8]) -> Option<usize> {
    let line_end = text.iter().position(|&byte| byte == b'\n')?;
    Some(end_of(text, line_end, &[b"\n", &text[2..=line_end]].concat())? - 1)
}

/// Whatever length the input claims.
fn counted(text: &[u8]) -> Option<usize> {
    Some(usize::from(text[1] - b'0'))
}

mod odd {
    pub fn huge(_: &[u8]) -> Option<usize> {
        Some(usize::MAX)
    }

    /// It cannot tell the end of what it is shown from the end of the input.
    pub fn rest(text: &[u8]) -> Option<usize> {
        Some(text.len())
    }
}

fn items(input: &str) -> Vec<String> {
    let tree = parse_at_every_cut(source::parser(), input).unwrap();
    tree.root().items().iter().map(|item| item.text().to_owned()).collect()
}

#[test]
fn comments_nest() {
    assert_eq!(items("a /* b /* c */ d */ e /**/ / * /*/ f */ */"), ["a", "e", "/", "*", "*", "/"]);
    let error = error_of(source::parser(), "a /* /* */");
    assert!(error.starts_with("1:3:") && error.ends_with("unfinished at the end of the input"));
}

#[test]
fn a_token_ends_where_its_opener_says() {
    assert_eq!(
        items(r###"r r"/*" r##"a"# r#"b"## rr"###),
        ["r", r#"r"/*""#, r###"r##"a"# r#"b"##"###, "rr"]
    );
    assert_eq!(items("<<END\nENDS\n<<A\nEND\n<<a"), ["<<END\nENDS\n<<A\nEND", "<", "<", "a"]);
}

#[test]
fn a_token_may_be_longer_than_a_worker_reads() {
    let code = "(a b) r\"c\" /* d */ ".repeat(12);
    let raw = format!("r#\"{code}\"#");
    assert_eq!(items(&format!("x {raw} /* {code} */ y")), ["x", &raw, "y"]);
    assert_eq!(items(&format!("x y z %{code}")), ["x", "y", "z", &format!("%{code}")]);
}

#[test]
fn an_impossible_length_is_an_error_at_the_token() {
    assert_eq!(items("@3:a @5:é @4:)"), ["@3:", "a", "@5:é", "@4:)"]);
    for input in ["a @0:bcd", "a @2:bcd", "a @4:é", "a @9:b", "a ! b"] {
        let error = parse_at_every_cut(source::parser(), input).unwrap_err();
        assert_eq!(error.span(), 2..3, "{input}");
    }
}

#[test]
fn random_inputs_do_not_depend_on_their_cuts() {
    let parts = ["/* ", " */", "/* a */", "r#\"", "\"#", "r\"a\"", "(a)", " ", "word", "@5:", "é"];
    let mut rng = fastrand::Rng::with_seed(2);
    let inputs = (0..150).map(|_| random_text(&mut rng, &parts, 9));
    let valid = inputs.filter(|input| parse_at_every_cut(source::parser(), input).is_ok()).count();
    assert!((30..120).contains(&valid), "{valid}");
}
