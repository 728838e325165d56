//! A calculator whose grammar computes as it goes, with variables from a context.
//!
//! `cargo run --example calculator_actions -- "2 * pi * (1 + 2) ^ 2"`

use std::collections::HashMap;
use std::process::ExitCode;

use opl::opl_grammar;

type Variables = HashMap<&'static str, f64>;

opl_grammar! {
    #[opl(context = Variables)]
    mod calc {
        skip r"\s+";
        token Number = r"[0-9]+(\.[0-9]+)?";
        token Name = r"[a-z]+";

        pub enum Expr -> f64 {
            #[left(1)] Sum = lhs:Expr op:Sign rhs:Expr => {
                match op.kind() { SignKind::Plus => lhs + rhs, SignKind::Minus => lhs - rhs }
            },
            #[left(2)] Product = lhs:Expr "*" rhs:Expr => { lhs * rhs },
            #[left(2)] Quotient = lhs:Expr "/" rhs:Expr => {
                if rhs == 0.0 { Err("division by zero")? } else { lhs / rhs }
            },
            #[prefix(3)] Negate = "-" operand:Expr => { -operand },
            #[right(4)] Power = base:Expr "^" exponent:Expr => { base.powf(exponent) },
            Group = "(" inner:Expr ")" => { inner },
            Literal = digits:Number => { digits.text().parse()? },
            Variable = name:Name => {
                *context.get(name.text()).ok_or_else(|| format!("`{}` has no value", name.text()))?
            },
        }
        enum Sign { Plus = "+", Minus = "-" }
    }
}

fn calculate(text: &str) -> Result<f64, opl::Error> {
    let variables = Variables::from([("pi", std::f64::consts::PI), ("e", std::f64::consts::E)]);
    calc::parse(text)?.eval_with(&variables)
}

fn main() -> ExitCode {
    let words: Vec<_> =
        std::env::args_os().skip(1).map(|it| it.to_string_lossy().into_owned()).collect();
    let text = if words.is_empty() { "2 ^ 3 - 1".to_owned() } else { words.join(" ") };
    match calculate(&text) {
        Ok(value) => {
            println!("{text} = {value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprint!("{}", error.render("input", &text));
            ExitCode::FAILURE
        }
    }
}
