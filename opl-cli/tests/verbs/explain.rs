use crate::{JSON, LUA, SUMS, assert_fails, assert_has, file, opl, unranked};

/// The cells of the matrix's row for `token`.
fn row<'a>(text: &'a str, token: &str) -> Vec<&'a str> {
    text.lines().find_map(|line| line.strip_prefix(token)).unwrap().split_whitespace().collect()
}

#[test]
fn prints_the_matrix_the_normal_form_and_the_sizes() {
    let run = opl(&["explain", "-"], SUMS);
    assert_eq!(run.status, 0);
    // The columns are "+" "*" "(" ")" Number #.
    assert_eq!(row(&run.out, r#""+""#), ["⋗", "⋖", "·", "⋗", "⋖⋗", "⋗"]);
    assert_has(&run.out, &["5 tokens", "bytes of tables", "{Expr, Number}", "the token Number"]);
}

#[test]
fn says_which_decisions_need_context() {
    let context =
        |path| opl(&["explain", path], "").out.split_once("need context").unwrap().1.to_owned();
    assert_has(&context(LUA), &[r#"- After "-" (in Exp::Sum | Exp::Unary), at "#, "scanner"]);
}

#[test]
fn marks_conflicts() {
    let run = opl(&["explain", "-"], unranked());
    assert_eq!((run.status, &row(&run.out, r#""+""#)[..2]), (1, &["⋖⋗!"; 2][..]));
    assert_has(&run.errors, &["two ways"]);
    let page = opl(&["explain", "-", "--html", "-"], unranked()).out;
    assert_eq!(page.matches("<td class=\"conflict\"").count(), 4);
    assert_has(&page, &["from Expr::Sum = lhs:Expr &quot;+&quot; • rhs:Expr", "id=\"errors\""]);
}

#[test]
fn the_page_is_whole_and_its_links_lead_somewhere() {
    let path = file("json.html", "");
    assert_eq!(opl(&["explain", JSON, "--html", &path], "").status, 0);
    let page = std::fs::read_to_string(path).unwrap();
    assert_eq!(page.matches("<svg").count(), 2);
    assert!(!page.contains("src=") && !page.contains("<script"));
    for link in page.split("href=\"").skip(1).map(|rest| rest.split('"').next().unwrap()) {
        assert_has(&page, &[&format!("id=\"{}\"", link.strip_prefix('#').unwrap())]);
    }
}

#[test]
fn text_from_the_grammar_stays_text() {
    let grammar = r#"opl_grammar! {
        /// <blink>
        mod page {
            token Tag = "<blink>+";
            /// </p><blink> `<blink>` and `b`.
            pub enum Page { A = a:Page "\"><blink>" b:Page, B = "</svg><blink>&amp;", Tag }
        }
    }"#;
    let page = opl(&["explain", "-", "--html", "-"], grammar).out;
    assert!(page.contains("&lt;blink") && page.contains("&amp;amp;") && !page.contains("<blink"));
    assert_has(&page, &[" <code>&lt;blink&gt;</code> and <code>b</code>.</p>"]);
}

#[test]
fn the_grammar_is_never_overwritten() {
    let path = file("kept.rs", SUMS);
    assert_fails(&opl(&["explain", &path, "--html", &path], ""), 2, &["overwrite"]);
    assert_eq!(std::fs::read_to_string(path).unwrap(), SUMS);
}
