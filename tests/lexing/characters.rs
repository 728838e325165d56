//! Unicode classes, letter case, and input that is bytes.

use crate::{error_of, parse_at_every_cut};

opl::opl_grammar! {
    #[opl(ignore_case)]
    mod text {
        skip r"\s+";
        token Greek = r"\p{Greek}+";
        token Lower = r"\p{Ll}+";
        token Digits = r"\d+";
        token Other = r"(?s).";

        pub struct Text = words:Word*;
        enum Word { Keyword = "Ask" | "ÉTÉ" | "σας" | "→", Greek, Lower, Digits, Other }
    }
}

opl::opl_grammar! {
    #[opl(bytes, ignore_case)]
    mod binary {
        skip r"\x00+";
        token Word = r"\w+";
        token Frame = r"(?s)\xFF.{2}";
        token Letters = r"'(?u:\pL)+";

        pub struct Packet = "GET" words:Word* frames:Frame* letters:Letters? mark:"é"?;
    }
}

fn words(input: &str) -> String {
    let tree = parse_at_every_cut(text::parser(), input).unwrap();
    let words = tree.root().words().iter().map(|word| {
        let kind = format!("{:?}", word.kind());
        format!("{}:{}", &kind[..1], word.text())
    });
    words.collect::<Vec<_>>().join(" ")
}

#[test]
fn classes_are_unicode() {
    assert_eq!(words("λόγος\u{2003}слово ٤2 🦀λя"), "G:λόγος L:слово D:٤2 O:🦀 L:λя");
}

#[test]
fn literals_match_in_any_case_and_patterns_as_written() {
    assert_eq!(words("ASK aSk été Été ΣΑΣ σασ →"), "K:ASK K:aSk K:été K:Été K:ΣΑΣ K:σασ K:→");
    assert_eq!(words("asks Bc"), "L:asks O:B L:c");
}

#[test]
fn look_alikes_outside_ascii_spell_no_keyword() {
    assert_eq!(words("as\u{212A} aſk"), "L:as O:\u{212A} L:aſk");
}

#[test]
fn bytes_need_not_be_utf8() {
    let input = b"get\0a1\0\0b\xFF\xC3\0\xFF\xFF\n'\xD1\x8F\0\xC3\xA9";
    let tree = parse_at_every_cut(binary::parser(), input).unwrap();
    let frames: Vec<_> = tree.root().frames().iter().map(|frame| frame.bytes()).collect();
    assert_eq!(frames, [b"\xFF\xC3\0", b"\xFF\xFF\n"]);
    assert_eq!(tree.root().words().len(), 2);
    assert_eq!(tree.root().letters().unwrap().bytes(), "'я".as_bytes());
    assert_eq!(tree.root().mark().unwrap().text(), "é");
}

#[test]
fn in_bytes_classes_and_case_are_ascii() {
    assert!(error_of(binary::parser(), "GET\0É").starts_with("1:5: expected"));
    assert!(error_of(binary::parser(), b"GET\0a\xE9").ends_with(r#"found "\xE9""#));
}
