use crate::{JSON, LUA, SUMS, assert_fails, assert_has, file, opl, unranked};

#[test]
fn accepts_the_examples() {
    let run = opl(&["check", JSON, LUA], "");
    assert_eq!((run.status, &run.errors[..]), (0, ""));
    assert_has(&run.out, &["`json` is accepted", "`lua` is accepted"]);
}

#[test]
fn shows_a_conflict_at_both_places() {
    let expected = r#"error: conflict: `Number "+" Number "*" Number` can be read in two ways
 --> <stdin>:6:28
  |
6 |             Sum = lhs:Expr "+" rhs:Expr,
  |                            ^^^ (Number + Number) * Number ends `Expr::Sum` first
7 |             Product = lhs:Expr "*" rhs:Expr,
  |                                --- Number + (Number * Number) starts `Expr::Product` first
"#;
    assert_fails(&opl(&["check", "-"], unranked()), 1, &[expected, "add #[left(1)] to `Sum`"]);
}

#[test]
fn a_file_as_people_save_it_gives_the_same_messages() {
    let text = format!("// é\n{}", unranked());
    let clean = opl(&["check", "-"], &text);
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let utf16 = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect();
    for bytes in [marked.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
        assert_eq!(opl(&["check", "-"], bytes), clean);
    }
    assert_fails(&opl(&["check", "-"], b"\n// \xE9"), 2, &["line 2", "not UTF-8"]);
}

#[test]
fn finds_each_grammar_however_deep() {
    let other = unranked().replace("mod sums", "mod other");
    let text = format!(
        "#!/usr/bin/env run 'it\n// opl_grammar! {{ no }}\nconst S: &str = \"opl_grammar! {{}}\";\n\
         use opl::opl_grammar;\nmod a {{ fn f() {{ ::opl::{SUMS} }} }}\n{other}"
    );
    let path = file("several.rs", &text);
    let run = opl(&["check", &path], "");
    assert_eq!((run.status, run.out), (1, format!("{path}: `sums` is accepted\n")));
    assert_eq!(run.errors.matches("error:").count(), 1);
    assert_eq!(opl(&["check", &format!("{path}:sums")], "").status, 0);
    assert_fails(&opl(&["check", &format!("{path}:third")], ""), 2, &["only sums, other"]);
    assert_fails(&opl(&["parse", &path, "-"], "1"), 2, &["2 grammars", "several.rs:sums"]);
}

#[test]
fn says_why_there_is_no_grammar() {
    assert_fails(&opl(&["check", "missing.rs"], ""), 2, &["cannot read missing.rs"]);
    assert_fails(&opl(&["check", "-"], "fn main() {}"), 2, &["has no `opl_grammar!`"]);
    assert_fails(&opl(&["check", "-"], "opl_grammar! { mod a { ( } }"), 1, &["not closed", ":1:"]);
    assert_fails(&opl(&["check", "-"], "\nopl_grammar! {}"), 1, &["expected a module", ":2:1"]);
    assert_fails(&opl(&["check"], ""), 2, &["Usage"]);
}

#[test]
fn an_unreadable_file_does_not_hide_the_others() {
    let run = opl(&["check", "missing.rs", "-", "lost.rs", JSON], unranked());
    assert_eq!(run.status, 2);
    assert_has(&run.out, &["`json` is accepted"]);
    assert_has(&run.errors, &["cannot read missing.rs", "two ways", "cannot read lost.rs"]);
}
