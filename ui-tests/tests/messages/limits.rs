//! A grammar that is too large is refused, and the message names the rule or token.

use crate::reports;

fn repeated(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(" ")
}

/// The messages for a module with these declarations.
fn messages(body: &str) -> Vec<String> {
    let source = format!("mod large {{ {body} }}");
    reports(&source).into_iter().map(|report| report.message).collect()
}

#[track_caller]
fn assert_refused(body: &str, words: &[&str]) {
    let messages = messages(body);
    assert!(messages.len() == 1 && words.iter().all(|it| messages[0].contains(it)), "{messages:?}");
}

#[test]
fn counts() {
    let literals = repeated(2100, |n| format!("V{n} = \"k{n}\" \"!\","));
    assert_refused(&format!("pub enum Words {{ {literals} }}"), &["`Words::V", "2000 tokens"]);
    let rules = repeated(4100, |n| format!("pub struct R{n} = \"a\";"));
    assert_refused(&rules, &["`R4000`", "4000 structs"]);
    let symbols = repeated(600, |_| "\"a\"".to_owned());
    assert_refused(&format!("pub struct Long = {symbols};"), &["`Long`", "500 symbols"]);
    let modes = repeated(70, |n| format!("\"a\" @m{n}"));
    assert_refused(&format!("pub struct Modes = {modes} \"a\";"), &["64 modes"]);
    let long = repeated(50, |n| format!("pub struct R{n} = {};", &symbols[..450 * 4]));
    assert_refused(&long, &["`R44`", "20000 positions"]);
}

#[test]
fn nesting() {
    let deep = |open: &str, close: &str| open.repeat(10_000) + "u8" + &close.repeat(10_000);
    for value_type in [deep("&", ""), deep("Vec<", ">"), deep("*const ", ""), deep("fn() -> ", "")]
    {
        assert_refused(&format!("pub struct A -> {value_type} = \"a\" => {{ 1 }};"), &["64 deep"]);
    }
    assert_refused(&format!("skip \" \" with f::<{}>;", deep("&", "")), &["64 deep"]);
    for body in [
        format!("pub struct A = {};", deep("(", ")")),
        format!("#[doc = {}] pub struct A = \"a\";", deep("-", "")),
        format!("#![opl(context = {})] pub struct A = \"a\";", deep("*const ", "")),
    ] {
        let error = opl_grammar::check(format!("mod deep {{ {body} }}").parse().unwrap()).err();
        assert!(error.unwrap().to_string().contains("more than 64"));
    }
}

#[test]
#[ignore = "each case runs to a limit, which takes seconds"]
fn automata() {
    let tail = repeated(24, |_| "(\"a\" | \"b\")".to_owned());
    let late =
        format!("pub struct Top = \"<\" Late \">\"; struct Late = (\"a\" | \"b\")* \"a\" {tail};");
    assert_refused(&late, &["`Late`", "automaton"]);
    // Each set of these rules is a class of its own.
    let all_but = |n| repeated(20, |k| if k == n { String::new() } else { format!("| \"t{k}\"") });
    let subsets = repeated(20, |n| format!("struct R{n} = (\"z\" {})+;", all_but(n)));
    let variants = repeated(20, |n| format!("V{n} = \"(\" R{n} \"e{n}\","));
    assert_refused(&format!("pub enum Top {{ {variants} }} {subsets}"), &["`R", "automaton"]);
}

#[test]
#[ignore = "each case runs to a limit, which takes seconds"]
fn lexers() {
    let counters = [7, 11, 13, 17, 19, 23].map(|n| format!("token T{n} = \"(a{{{n}}})+x{n}\";"));
    assert_refused(&(counters.concat() + "pub struct A = T7;"), &["`T23`", "lexer too large"]);
    let late = repeated(300, |n| format!("token T{n} = r\"\\w*a\\w{{9}}-{n}\";"));
    assert_refused(&(late + "pub struct A = T0;"), &["`T", "lexer too large"]);
    for regex in ["((a{100}){100}){100}", r"\w*a\w{30}", r"(\pL|\pN\pL){5000}"] {
        assert_refused(
            &format!("token T = r\"{regex}\"; pub struct A = T;"),
            &["`T`", "too large"],
        );
    }
    let literal = "x".repeat(100_000);
    assert_refused(&format!("pub struct A = \"{literal}\";"), &["lexer too large"]);
}

#[test]
#[ignore = "each case runs to a limit, which takes seconds"]
fn labels() {
    let options = repeated(490, |_| "a:\"a\"?".to_owned());
    assert_refused(&format!("pub struct Options = {options};"), &["`Options`", "pairs of symbols"]);
    let options = &options[..100 * 7];
    assert_refused(&format!("pub struct Options = {options};"), &["`Options`", "too many ways"]);
}

#[test]
#[ignore = "each case runs to a limit, which takes seconds"]
fn many_faults() {
    let operators = repeated(100, |n| format!("V{n} = a:Expr \"o{n}\" b:Expr,"));
    assert_refused(&format!("pub enum Expr {{ {operators} One = \"1\" }}"), &["two ways"]);
    let unknown = repeated(1000, |n| format!("pub struct Rule{n} = Rulle{n};"));
    assert_eq!(messages(&unknown).len(), 1000);
    let unused = repeated(3900, |n| format!("struct R{n} = \"a\" R{};", n + 1));
    assert_refused(
        &(unused + "struct R3900 = \"a\"; pub struct A = \"b\";"),
        &["`R0` is never used"],
    );
    let chain = repeated(3900, |n| format!("struct R{} = R{n};", n + 1));
    assert_refused(
        &(chain + "struct R0 = \"a\" \"b\"; pub enum A { X = R3900, Y = R3899 }"),
        &["`A::X` and `A::Y`"],
    );
    let doubling = repeated(60, |n| format!("struct R{} = \"(\" R{n} \",\" R{n} \")\";", n + 1));
    assert_refused(
        &(doubling + "struct R0 = \"a\"; pub enum E { Sum = E \"+\" E, R60 }"),
        &["conflict"],
    );
}

#[test]
fn each_of_many_dangling_elses_gets_its_input_and_its_fix() {
    let rules = repeated(300, |n| {
        format!(r#"pub enum S{n} {{ If = "if{n}" S{n} ("else" S{n})?, Pass = "pass" }}"#)
    });
    let reports = reports(&format!("mod large {{ {rules} }}"));
    assert_eq!(reports.len(), 300);
    for (n, report) in reports.iter().enumerate() {
        assert!(report.message.contains(&format!(r#"`"if{n}" "if{n}" "pass" "else" "pass"`"#)));
        assert!(report.help.as_ref().unwrap().ends_with(&format!("#[greedy] to `S{n}::If`")));
    }
}
