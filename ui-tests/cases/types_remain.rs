// A faulty grammar still has its types, so the code that uses them brings no further error.

opl::opl_grammar! {
    mod faulty {
        token Number = r"[0-9]+";
        token Broken = 7;
        pub enum Expr {
            Sum = lhs:Expr '+' rhs:Expr
            Call = callee:Nmae "(" arguments:Expr ** "," ")",
            Odd = "?" thing:Broken rest:(Number Number),
            Number,
        }
        token Name = r"[a-z]+";
    }
}

opl::opl_grammar! {
    mod private {
        struct Pair = left:"a" right:"b";
    }
}

fn size(expr: faulty::Expr<'_>) -> usize {
    match expr.kind() {
        faulty::ExprKind::Sum { lhs, rhs } => size(lhs) + size(rhs),
        faulty::ExprKind::Call { callee, arguments } => callee.method_of_name() + arguments.len(),
        faulty::ExprKind::Odd { thing, rest } => broken(thing) + rest.text().len(),
        faulty::ExprKind::Number(number) => number.text().len(),
    }
}

fn broken(token: faulty::Broken<'_>) -> usize {
    token.span().len()
}

fn main() -> Result<(), opl::Error> {
    size(faulty::parse("1")?.root());
    private::parse("ab")?.root().left().span();
    Ok(())
}
