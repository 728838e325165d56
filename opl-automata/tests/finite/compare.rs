//! Comparing grammars as people write them.

use fastrand::Rng;
use opl_automata::{Budget, Comparison, Grammar};

use crate::papers::grammar;
use crate::random::words_up_to;

const JSON: &str = include_str!("../../examples/compare_json/first.rs");

fn verdict(first: &Grammar, second: &Grammar) -> String {
    match first.compare(second, Budget::default()) {
        Ok(Comparison::Equal { scanners, .. }) => format!("equal{}", scanners.concat()),
        Ok(Comparison::OnlyFirst(text)) => format!("first: {text}"),
        Ok(Comparison::OnlySecond(text)) => format!("second: {text}"),
        Err(error) => error.to_string(),
    }
}

fn compare(first: &str, second: &str) -> String {
    verdict(&grammar(first), &grammar(second))
}

#[test]
fn the_json_example() {
    let first = JSON.parse().unwrap();
    let with = |source: &str| verdict(&first, &source.parse().unwrap());
    assert_eq!(with(include_str!("../../examples/compare_json/refactored.rs")), "equal");
    assert_eq!(
        with(include_str!("../../examples/compare_json/broken.rs")),
        r#"first: {"":[0,[]]}"#
    );
}

#[test]
fn edits_of_json() {
    let first = JSON.parse().unwrap();
    let member = r#"struct Member = key:Str ":" value:Value;"#;
    let edits = [
        ("pub mod", "#[opl(strict)] pub mod", "equal"),
        (member, r#"struct Member = Key ":" Value; struct Key = Str;"#, "equal"),
        (r#"Null = "null","#, r#"Nil, @token Nil = "null";"#, "equal"),
        (r#"items:Value ** ",""#, r#"Items?@struct Items = Value ++ ",";"#, "equal"),
        (r#"items:Value ** "," "]""#, r#"(Value ++ "," ","?)? "]""#, "second: [0,]"),
        (r#"Value ** ",""#, r#"Value ++ ",""#, "first: []"),
        (r#"Null = "null","#, "", "first: null"),
        ("key:Str", "(Str | Number)", "second: {0:0}"),
        ("(0|[1-9][0-9]*)", "[0-9]+", "second: 00"),
        (r"[ \t\r\n]+", r"[ \r\n]+", "first: \t0"),
        (r#"skip r"[ \t\r\n]+";"#, r#"skip " "; skip r"[\t\r\n] *";"#, "equal"),
        ("pub mod", "#[opl(ignore_case)] pub mod", "second: nulL"),
    ];
    for (old, new, expected) in edits {
        // What follows an `@` is a new declaration.
        let (new, added) = new.split_once('@').unwrap_or((new, ""));
        let source = JSON.replace(old, new).replace("pub enum", &format!("{added} pub enum"));
        assert_eq!(verdict(&first, &source.parse().unwrap()), expected, "with {new}");
    }
}

#[test]
fn attributes_are_honoured() {
    let ranked = |fixity: &str| {
        format!(
            r#"token N = "[0-9]+"; pub enum E {{ #[{fixity}(1)] Sum = E "+" E, #[left(2)] Product = E "*" E, N }}"#
        )
    };
    let layered = r#"token D = r"[0-9][0-9]*"; pub enum E { Sum = E "+" T, T } enum T { Product = T "*" D, D }"#;
    assert_eq!(compare(&ranked("left"), layered), "equal");
    assert_eq!(compare(&ranked("nonassoc"), layered), "second: 0+0+0");
    let clash = compare(&ranked("left"), &ranked("right"));
    assert!(clash.contains(r#""+" ⋗ "+""#) && clash.contains(r#""+" ⋖ "+""#), "{clash}");

    let greedy = r#"skip " "; pub enum S { #[greedy] If = "if" S ("else" S)?, X = "x" }"#;
    let matched = r#"skip " "; pub enum S { Closed, Open }
        enum Closed { If = "if" Closed "else" Closed, X = "x" }
        enum Open { If = "if" S, Else = "if" Closed "else" Open }"#;
    assert_eq!(compare(greedy, matched), "equal");
}

#[test]
fn a_difference_far_beyond_sampling_is_found() {
    let rules: String =
        (0..40).map(|it| format!(r#"struct R{it} = "(" R{}? ")";"#, it + 1)).collect();
    let bounded = format!(r#"pub struct S = R0; {rules} struct R40 = "(" ")";"#);
    let expected = format!("first: {}{}", "(".repeat(42), ")".repeat(42));
    assert_eq!(compare(r#"pub struct S = "(" S? ")";"#, &bounded), expected);
}

#[test]
fn adjacent_rules_modes_soft_keywords_and_scanners() {
    let lisp = r#"skip " +"; token A = "[a-z]+"; pub enum E { A, List = "(" E* ")" }"#;
    assert_eq!(compare(lisp, &lisp.replace('E', "Form")), "equal");
    assert_eq!(compare(lisp, &lisp.replace("E*", "E?")), "first: (a a)");
    let modes = r#"token T = "[^<]+"; token N = "[a-z]+"; pub struct D = (T | "<" @tag N ">")*;"#;
    assert_eq!(compare(modes, modes), "equal");
    assert_eq!(compare(modes, &modes.replace("N \">\"", "N? \">\"")), "second: <>");
    let soft = r#"skip " "; #[soft] token N = "[a-z]+"; pub struct S = N "to" N;"#;
    assert_eq!(compare(soft, soft), "equal");
    assert_eq!(compare(soft, &soft.replace("#[soft]", "")), "first: a to to");
    let scanned = r#"token L = "<" with long; pub struct S = L "x"?;"#;
    assert_eq!(compare(scanned, scanned), "equallong");
    assert!(compare(scanned, &scanned.replace("long", "other")).contains("tokens do not match"));
    assert!(compare(scanned, &scanned.replace('?', "+")).contains("scanner function"));
}

#[test]
fn lexers_that_cut_differently_are_never_equal() {
    let split = r#"pub struct S = "=" "=";"#;
    assert!(!compare(split, r#"pub struct S = "==";"#).starts_with("equal"));
    let anchored = r##"skip r"\A#!"; pub struct S = "x";"##;
    assert_eq!(compare(anchored, &anchored.replace(r"\A", "")), "second: x#!");
}

fn random_grammar(rng: &mut Rng) -> Vec<String> {
    let symbols = ["\"a\"", "\"b\"", "\"c\"", "\"a\"", "\"b\"", "C", "S", "T", "T"];
    let form = |rng: &mut Rng| {
        let mut symbol =
            || symbols[rng.usize(..9)].to_owned() + ["", "", "", "", "?", "*"][rng.usize(..6)];
        let parts = [symbol(), symbol(), symbol()];
        let greed = if rng.usize(..6) == 0 { "#[greedy]" } else { "" };
        format!("{greed} $ = {}", parts[..rng.usize(1..=3)].join(" "))
    };
    (0..4).map(|_| form(rng)).collect()
}

/// Whether the runtime, on these tables, accepts a text.
fn interpret(tables: Vec<u8>) -> impl Fn(&str) -> bool {
    use opl::__private::{Language, Options, Tables, parse};
    let tables = Box::leak(Box::new(Tables::new(tables.leak())));
    let language = &*Box::leak(Box::new(Language { tables, scanners: &[], hot_loop: None }));
    move |text| parse(language, 0, text, &Options { threads: 1, ..Options::default() }).is_ok()
}

#[test]
fn random_grammars_against_brute_force() {
    let read = |forms: &[String]| {
        let [a, b, c, d] = [0, 1, 2, 3].map(|it| forms[it].replace('$', &format!("V{it}")));
        let rules = format!(r#"token C = "d"; pub enum S {{ {a}, {b} }} enum T {{ {c}, {d} }}"#);
        let source = format!("mod g {{ {rules} }}");
        let checked = opl_grammar::check(source.parse().unwrap()).unwrap();
        let bytes = opl_grammar::tables::encode(&checked.grammar, checked.analysis()?).bytes;
        Some((source, interpret(bytes)))
    };
    let words = words_up_to(&["a", "b", "c", "d"], 5);
    let (rng, mut answered) = (&mut Rng::with_seed(1), 0);
    while answered < 25 {
        let mut forms = random_grammar(rng);
        let Some((first, in_first)) = read(&forms) else { continue };
        forms[rng.usize(..4)] = random_grammar(rng).remove(0);
        let Some((second, in_second)) = read(&forms) else { continue };
        let mut texts = words.iter().map(|word| word.letters().concat());
        let shortest = texts.find(|text| in_first(text) != in_second(text));
        let found = verdict(&first.parse().unwrap(), &second.parse().unwrap());
        println!("{first}\n{second}\n{found}");
        match found.split_once(": ") {
            None => assert_eq!(shortest, None),
            Some((side @ ("first" | "second"), text)) => {
                assert_eq!((in_first(text), in_second(text)), (side == "first", side == "second"));
                assert_eq!(shortest.map_or(text.len().max(6), |it| it.len()), text.len());
            }
            Some(_) => continue,
        }
        answered += 1;
    }
}
