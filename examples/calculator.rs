//! A calculator with unary minus and calls: `cargo run --example calculator -- "max(2, -3) ^ 4"`.

use std::process::ExitCode;

use calc::{Expr, ExprKind, FactorKind, SignKind};

opl::opl_grammar! {
    mod calc {
        skip r"\s+";
        token Number = r"[0-9]+(\.[0-9]+)?";
        token Name = r"[a-z]+";

        pub enum Expr {
            #[left(1)] Sum = lhs:Expr op:Sign rhs:Expr,
            #[left(2)] Product = lhs:Expr op:Factor rhs:Expr,
            #[prefix(3)] Negate = "-" operand:Expr,
            #[right(4)] Power = base:Expr "^" exponent:Expr,
            Call = function:Name "(" arguments:Expr ** "," ")",
            Group = "(" inner:Expr ")",
            Number,
        }
        enum Sign { Plus = "+", Minus = "-" }
        enum Factor { Times = "*", Over = "/" }
    }
}

fn calculate(text: &str) -> Result<f64, opl::Error> {
    // `value` recurses, so the parser refuses what would overflow the stack.
    let tree = calc::parser().max_depth(500).parse(text)?;
    value(tree.root(), text)
}

fn value(expr: Expr, text: &str) -> Result<f64, opl::Error> {
    let of = |operand| value(operand, text);
    let error = |message| opl::Error::custom(text, expr.span(), message);
    Ok(match expr.kind() {
        ExprKind::Sum { lhs, op, rhs } => match op.kind() {
            SignKind::Plus => of(lhs)? + of(rhs)?,
            SignKind::Minus => of(lhs)? - of(rhs)?,
        },
        ExprKind::Product { lhs, op, rhs } => match op.kind() {
            FactorKind::Times => of(lhs)? * of(rhs)?,
            FactorKind::Over => of(lhs)? / of(rhs)?,
        },
        ExprKind::Negate { operand } => -of(operand)?,
        ExprKind::Power { base, exponent } => of(base)?.powf(of(exponent)?),
        ExprKind::Call { function, arguments } => {
            let arguments = arguments.iter().map(of).collect::<Result<Vec<_>, _>>()?;
            match (function.text(), &arguments[..]) {
                ("pi", []) => std::f64::consts::PI,
                ("sqrt", [x]) => x.sqrt(),
                ("max", [x, y]) => x.max(*y),
                _ => return Err(error("the functions are pi(), sqrt(x) and max(x, y)")),
            }
        }
        ExprKind::Group { inner } => of(inner)?,
        ExprKind::Number(number) => number.text().parse().map_err(|_| error("not a number"))?,
    })
}

fn main() -> ExitCode {
    let text = std::env::args().nth(1).unwrap_or_else(|| "-2 ^ 2 + sqrt(81) / 3".to_owned());
    match calculate(&text) {
        Ok(value) => println!("{text} = {value}"),
        Err(error) => {
            eprint!("{}", error.render("<argument>", &text));
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn operators_bind_as_in_mathematics() {
    assert_eq!(calculate("1 + 2 * 3"), Ok(7.0));
    assert_eq!(calculate("8 - 2 - -1"), Ok(7.0));
    assert_eq!(calculate("-2 ^ 2"), Ok(-4.0));
    assert_eq!(calculate("2 ^ -1"), Ok(0.5));
    assert_eq!(calculate("2 ^ 3 ^ 2"), Ok(512.0));
    assert_eq!(calculate("max(1, sqrt((4 + 5) * 4)) / 4"), Ok(1.5));
}

#[test]
fn errors_have_places() {
    let message = |text| calculate(text).unwrap_err().to_string();
    assert_eq!(message("1 + * 2"), r#"1:5: expected "-", "(", Number or Name, found "*""#);
    assert_eq!(message("1 + max(2)"), "1:5: the functions are pi(), sqrt(x) and max(x, y)");
}
