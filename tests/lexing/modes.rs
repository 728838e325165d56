//! Lexer modes: string interpolation, tags against text, and a regular expression against division.

use crate::{error_of, parse_at_every_cut, random_text};

opl::opl_grammar! {
    pub mod script {
        skip r"\s+";
        skip r"//[^\n]*";
        token Name = r"[a-z]+";
        token Text = r#"([^"$\\]|\\.)+|\$"#;
        token Pattern = r"([^/\\\n]|\\.)+";

        pub enum Expr {
            Name,
            Quoted = "\"" @string parts:Part* "\"",
            Regex = "/" @regex pattern:Pattern "/",
            Record = "{" items:Expr ** "," "}",
            #[left(1)] Divide = lhs:Expr "/" rhs:Expr,
        }
        enum Part { Text, Hole = "${" @main value:Expr "}" }
    }
}

opl::opl_grammar! {
    pub mod markup {
        #[mode(tag)] skip r"\s+";
        #[mode(main, tag)] skip r"(?s)<!--.*?-->";
        token Text = r"[^<]+";
        token Name = r"\w+";
        token Value = r#""[^"]*""#;

        pub struct Element =
            "<" @tag name:Name attrs:Attr* ("/>" | ">" @main body:Content* "</" @tag end:Name ">");
        pub struct Attr = name:Name ("=" value:Value)?;
        enum Content { Text, Element }
    }
}

opl::opl_grammar! {
    mod template {
        #[mode(tag, code)] skip " +";
        token Text = r#"[^<{"]+"#;
        token Name = "[a-z]+";

        pub struct Page = parts:Part*;
        enum Part { Text, Hole, Tag = "<" @tag name:Name (keys:Name "=" values:Value)* ">" }
        enum Value { Hole, Quoted }
        struct Hole = "{" @code (name:Name | quoted:Quoted) "}";
        struct Quoted = "\"" @string (texts:Text | holes:Hole)* "\"";
    }
}

fn show(expr: script::Expr) -> String {
    use script::{ExprKind, PartKind};
    match expr.kind() {
        ExprKind::Name(name) => name.text().to_owned(),
        ExprKind::Quoted { parts } => {
            let parts = parts.iter().map(|part| match part.kind() {
                PartKind::Text(text) => format!("'{}'", text.text()),
                PartKind::Hole { value } => show(value),
            });
            format!("join({})", parts.collect::<Vec<_>>().join(" "))
        }
        ExprKind::Regex { pattern } => format!("regex'{}'", pattern.text()),
        ExprKind::Record { items } => format!("[{}]", items.iter().map(show).collect::<String>()),
        ExprKind::Divide { lhs, rhs } => format!("div({} {})", show(lhs), show(rhs)),
    }
}

#[test]
fn interpolation_nests_and_keeps_its_blanks() {
    for (input, shown) in [
        (r#""""#, "join()"),
        (r#" " a // b " "#, "join(' a // b ')"),
        (r#""a ${ b } $ \${c}""#, r"join('a ' b ' ' '$' ' \${c}')"),
        (r#""${ {"}${ "${x}" }"} }}""#, "join([join('}' join(x))] '}')"),
        ("\"${a // }\"\n}\"", "join(a)"),
    ] {
        assert_eq!(show(parse_at_every_cut(script::parser(), input).unwrap().root()), shown);
    }
}

#[test]
fn one_token_can_lead_to_either_of_two_modes() {
    let tree = parse_at_every_cut(script::parser(), r#"a / b / / "c\/ / / d"#).unwrap();
    assert_eq!(show(tree.root()), r#"div(div(div(a b) regex' "c\/ ') d)"#);
}

#[test]
fn an_error_expects_the_tokens_of_its_mode() {
    let unclosed = r#"1:5: expected "\"", "${" or Text, found end of input"#;
    assert_eq!(error_of(script::parser(), "\"a b"), unclosed);
    assert_eq!(
        error_of(script::parser(), "\"${a b}\""),
        r#"1:6: expected "/" or "}", found Name "b""#
    );
    assert_eq!(error_of(markup::parser(), "<a b=c>"), r#"1:6: expected Value, found Name "c""#);
    assert_eq!(
        error_of(markup::parser(), "<a/> "),
        r#"1:5: expected end of input, found Text " ""#
    );
}

#[test]
fn text_that_looks_like_a_tag_stays_text() {
    let input = r#"<a x = "<b>" <!-- y --> z> k="v" /> <!-- <c> --><é/></ a >"#;
    let tree = parse_at_every_cut(markup::parser(), input).unwrap();
    let attrs: Vec<_> = tree.root().attrs().iter().map(|attr| attr.text()).collect();
    let body: Vec<_> = tree.root().body().iter().map(|content| content.text()).collect();
    assert_eq!((attrs, body), (vec![r#"x = "<b>""#, "z"], vec![r#" k="v" /> "#, "<é/>"]));
}

#[test]
fn a_later_entry_point_begins_in_the_mode_of_its_mentions() {
    let tree = parse_at_every_cut(markup::Attr::parser(), r#" key = "v" "#).unwrap();
    assert_eq!(tree.root().name().text(), "key");
}

fn random_expr(rng: &mut fastrand::Rng, depth: usize) -> String {
    let inner = |rng: &mut _| random_expr(rng, depth.saturating_sub(1));
    let code = |rng: &mut _| random_text(rng, &["a", " ", "{", "}", ",", "\\\"", "\\/"], 5);
    match rng.u8(..if depth == 0 { 3 } else { 7 }) {
        0 => "ab".to_owned(),
        1 => format!("/a{}/", code(rng)),
        2 => format!("\"{}\"", code(rng)),
        3 => format!("{} / {}", inner(rng), inner(rng)),
        4 => format!("{{{}, // \"${{\n{}}}", inner(rng), inner(rng)),
        _ => format!("\"{}${{{}}}{}\"", code(rng), inner(rng), code(rng)),
    }
}

#[test]
fn random_scripts_do_not_depend_on_their_cuts() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..60 {
        let mut input = random_expr(&mut rng, 3);
        assert!(parse_at_every_cut(script::parser(), &input).is_ok(), "{input}");
        input.remove(rng.usize(..input.len()));
        let _ = parse_at_every_cut(script::parser(), &input);
    }
}

#[test]
fn workers_find_the_mode_in_a_long_input() {
    let input = format!("<a>{}</a>", r#"<b k="x>y" l>some k="v" text<c/></b> "#.repeat(500));
    let language = <markup::Element as opl::EntryPoint>::language();
    let options = opl::__private::Options { chunk_size: Some(1000), ..Default::default() };
    let cut = opl::__private::parse(language, 0, &input, &options).unwrap();
    assert!(cut.has_runs());
    assert!(format!("{cut:?}") == format!("{:?}", markup::parse(&input).unwrap()));
}

#[test]
fn a_rule_that_sets_its_own_mode_may_stand_in_any() {
    let input = r#" {a} <b c = { d } e=" {"x y"} "> f "#;
    let tree = parse_at_every_cut(template::parser(), input).unwrap();
    let parts: Vec<_> = tree.root().parts().iter().map(|part| part.text()).collect();
    assert_eq!(parts, [" ", "{a}", " ", r#"<b c = { d } e=" {"x y"} ">"#, " f "]);
    assert_eq!(tree.skipped().within(0..input.len()).count(), 6);
}

#[test]
fn a_mode_is_refused_where_the_parser_would_wait_in_two() {
    use opl_grammar::problem::Problem;
    let problems = |rules: &str| {
        let source = format!("mod m {{ token N = \"n\"; {rules} }}");
        let problems = opl_grammar::check(source.parse().unwrap()).unwrap().problems;
        let name = |problem: &Problem| match problem {
            Problem::UnclearMode { .. } => "unclear",
            Problem::RuleInTwoModes { .. } => "two modes",
            Problem::ModeClash { .. } => "clash",
            _ => "other",
        };
        problems.iter().map(name).collect::<Vec<_>>().join(", ")
    };
    let list = r#"pub struct S = ("=" @inner a:A) ++ ";";"#;
    for (rules, expected) in [
        (r#"struct A = "(" N ")";"#, ""),
        (r#"struct A = "-" N;"#, ""),
        (r#"struct A = N "!"?;"#, "unclear"),
        (r#"enum A { N, Group = "(" a:A ")" }"#, ""),
        (r#"enum A { Group = "(" a:A ")", Minus = "-" a:A, N }"#, "unclear"),
        (r#"enum A { Group = "(" a:A ")", Pair = N "!" }"#, "unclear"),
        (r#"enum A { Group = "(" a:A ")", Mark = "!" }"#, ""),
        (r#"enum A { Group = "(" a:A ")", Mark = kept:"!" }"#, "unclear"),
    ] {
        assert_eq!(problems(&format!("{list} {rules}")), expected, "{rules}");
    }
    assert_eq!(
        problems(r#"pub struct S = A "<" @inner A ">"; struct A = "(" N ")";"#),
        "two modes"
    );
    assert_eq!(problems(r#"pub struct S = "<" A ">"; struct A = @inner "(" ")";"#), "unclear");
    assert_eq!(problems(r#"pub enum S { A = "<" N ">", B = "<" @inner "!" ">" }"#), "clash");
}
