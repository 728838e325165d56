//! Reads S-expressions and prints them in a normal form:
//! `cargo run --example s_expressions -- "'(a . b)"`.

use std::process::ExitCode;

use sexpr::{Datum, DatumKind};

opl::opl_grammar! {
    mod sexpr {
        skip r"\s+";
        skip r";[^\n]*";
        token Number = r"[+-]?[0-9]+";
        token Str = r#""([^"\\]|\\.)*""#;
        token Symbol = r#"[^\s()'";]+"#;

        pub struct Program = data:Datum*;
        enum Datum {
            List = "(" items:Datum* ")",
            Dotted = "(" items:Datum+ "." tail:Datum ")",
            Quoted = "'" datum:Datum,
            Number,
            Str,
            Symbol,
        }
    }
}

/// Each datum on a line, with no comments, single spaces, and `'x` spelled `(quote x)`.
fn normalize(text: &str) -> Result<String, opl::Error> {
    // `show` recurses, so the parser refuses what would overflow the stack.
    let tree = sexpr::parser().max_depth(500).parse(text)?;
    Ok(tree.root().data().iter().map(|datum| show(datum) + "\n").collect())
}

fn show(datum: Datum) -> String {
    let show_all = |items: opl::List<Datum>| items.iter().map(show).collect::<Vec<_>>().join(" ");
    match datum.kind() {
        DatumKind::List { items } => format!("({})", show_all(items)),
        DatumKind::Dotted { items, tail } => format!("({} . {})", show_all(items), show(tail)),
        DatumKind::Quoted { datum } => format!("(quote {})", show(datum)),
        DatumKind::Number(_) | DatumKind::Str(_) | DatumKind::Symbol(_) => datum.text().to_owned(),
    }
}

fn main() -> ExitCode {
    let sample = "(define (twice f) ; composes\n  (lambda (x) (f (f x))))  '(1 . \"two\")";
    let text = std::env::args().nth(1).unwrap_or_else(|| sample.to_owned());
    match normalize(&text) {
        Ok(normal) => print!("{normal}"),
        Err(error) => {
            eprint!("{}", error.render("<argument>", &text));
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn data_are_put_in_normal_form() {
    let normal = normalize("( a  ''b ; c )\n(1+ -2 . \") ;\")) () ...").unwrap();
    assert_eq!(normal, "(a (quote (quote b)) (1+ -2 . \") ;\"))\n()\n...\n");
    assert_eq!(normalize(" ; nothing").unwrap(), "");
}

#[test]
fn a_dot_stands_before_the_last_datum_only() {
    assert_eq!(normalize("(. a)").unwrap_err().span(), 1..2);
    assert_eq!(normalize("(a . b c)").unwrap_err().expected(), [r#"")""#]);
}
