//! What an error shows to people.

use opl::{EntryPoint, Error, Parser};

use crate::api::data;
use crate::c_like::c;
use crate::support::parse;

opl::opl_grammar! {
    mod blocks {
        skip " ";
        token Name = "[a-z]";
        pub struct Block = statements:Statement*;
        enum Statement { Do = "do" body:Block "end", Assign = names:Name ++ "," "=" value:Name }
    }
}

/// Checks that the error of `marked`, less its `¦`, has its opener at that mark, or has none.
#[track_caller]
fn assert_opener<R: EntryPoint>(parser: Parser<R>, marked: &str) {
    let error = parse(parser, &marked.replace('¦', "")).unwrap_err();
    assert_eq!(error.opened_at().map(|span| span.start), marked.find('¦'), "{marked}: {error}");
}

#[test]
fn the_innermost_open_bracket_is_named() {
    for marked in ["¦[", "[[1], ¦[2, [3]", "[¦{\"k\":", "{\"k\": ¦[1 & 2}", "¦[1 2]", "¦[1 &"]
    {
        assert_opener(data::parser(), marked);
    }
}

#[test]
fn a_bracket_is_found_in_the_middle_of_its_rule() {
    for marked in ["f(a)[1]¦(2, g(3);", "(a)¦[1", "if ¦(a == (b) x;", "for ¦(;;", "¦{ if (a) x;"]
    {
        assert_opener(c::Statement::parser(), marked);
    }
    assert_opener(c::parser(), "int x; int f¦(int a {}");
}

#[test]
fn a_keyword_can_open_too() {
    for marked in ["¦do do end a = b", "do ¦do a, b", "¦do a = b = end"] {
        assert_opener(blocks::parser(), marked);
    }
}

#[test]
fn nothing_is_named_where_closing_would_not_help() {
    for text in ["", "1 &", "[1,]", "[1]]", "{\"k\" 1}"] {
        assert_opener(data::parser(), text);
    }
    assert_opener(blocks::parser(), "a, b");
}

#[test]
fn an_opener_is_found_far_back() {
    let text = format!("[0, [{}", "[1, 2], ".repeat(20_000));
    for size in [0, 1000, 4099] {
        let error = data::parser().chunk_size(size).parse(&text).unwrap_err();
        assert_eq!(error.opened_at(), Some(4..5));
    }
}

#[test]
fn a_document_names_the_same_opener() {
    let text = format!("[0, [{}3]]", "[1, 2], ".repeat(100));
    let mut document = data::parser().chunk_size(16).document(text.clone());
    document.edit(text.len() - 2..text.len(), "}").unwrap();
    document.edit(1..2, "100").unwrap();
    assert_eq!(document.root().unwrap_err().opened_at(), Some(6..7));
}

fn render(text: impl AsRef<[u8]>) -> String {
    data::parser().parse_bytes(text.as_ref()).unwrap_err().render("in.txt", text)
}

/// The rows under the message and the place.
fn rows(text: impl AsRef<[u8]>) -> Vec<String> {
    render(text).lines().skip(3).map(String::from).collect()
}

#[test]
fn a_report_has_the_place_the_line_and_the_opener() {
    let expected = r#"error: expected ",", "]" or "&", found "null"
  --> in.txt:10:5
   |
 1 | {"k": [
   |       - opened here, at 1:7, and still open
   |
10 |   1 null}
   |     ^^^^
"#;
    for line_break in ["\n", "\r\n", "\r"] {
        let text = format!("\u{FEFF}{{\"k\": [{}  1 null}}{line_break}", line_break.repeat(9));
        let error = data::parse(&text).unwrap_err();
        drawings(&error, "in.txt", text.as_bytes()).iter().for_each(|it| assert_eq!(it, expected));
    }
}

#[test]
fn an_unclosed_string_shows_both_its_ends() {
    let expected =
        ["1 | [\"ab", "  |  ^ opened here and never finished", "  |     - the line ends here"];
    assert_eq!(rows("[\"ab\n]"), expected);
    assert!(render("\"ab").contains("which is unfinished at the end of the input"));
    assert_eq!(rows("nuts")[2], "  |   - and cannot go on with this");
}

#[test]
fn the_caret_allows_for_tabs_and_for_wide_and_combining_characters() {
    let text = "\t\"東京e\u{301}🦀\" null";
    assert!(render(text).contains("in.txt:1:10"));
    assert_eq!(rows(text), ["1 |     \"東京e\u{301}🦀\" null", "  |               ^^^^"]);
}

#[test]
fn an_empty_input_is_called_so() {
    assert_eq!(rows(""), ["1 |", "  | ^ the input is empty"]);
}

#[test]
fn a_long_line_is_shown_as_a_window() {
    let half = format!("\"{}\"", "é".repeat(500_000));
    let rows = rows(format!("{half} null {half}"));
    let window = format!("1 | ...{}\" null \"{}...", "é".repeat(24), "é".repeat(22));
    assert_eq!(rows, [window, format!("  | {}^^^^", " ".repeat(29))]);
}

/// Each way to draw `error`, without colour.
fn drawings(error: &Error, name: &str, text: &[u8]) -> Vec<String> {
    vec![
        error.render(name, text),
        #[cfg(feature = "annotate-snippets")]
        error.render_styled(name, text, false),
    ]
}

#[test]
fn no_input_span_name_or_message_gets_a_control_character_through() {
    let pieces =
        ["\x1B[2J", "\0", "\x07", "\x7F", "\u{9B}", "\u{202E}", "\u{FEFF}", "\r", "\n", "\t"];
    let pieces = pieces.into_iter().chain(["\"", "[", "1", " ", "東", "\u{301}", "null"]);
    let pieces: Vec<_> =
        pieces.map(str::as_bytes).chain([&b"\xFF"[..], b"\xE6\x9D", b"\x80"]).collect();
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..1500 {
        let mut text = || -> Vec<u8> {
            let length = random.usize(..60);
            (0..length).flat_map(|_| *random.choice(&pieces).unwrap()).copied().collect()
        };
        let (text, other) = (text(), text());
        let name = String::from_utf8_lossy(&other);
        let custom = Error::custom(&text, random.usize(..100)..random.usize(..100), &name);
        for error in data::parser().parse_bytes(&text).err().into_iter().chain([custom]) {
            for drawn in [drawings(&error, &name, &text), drawings(&error, "", &other)].concat() {
                let is_raw = |it: char| it == '\u{202E}' || (it.is_control() && it != '\n');
                assert!(!drawn.contains(is_raw), "{drawn:?}");
                assert!(drawn.contains(&format!(":{}:{}\n", error.line(), error.column())));
            }
        }
    }
}
