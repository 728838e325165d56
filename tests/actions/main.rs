//! Actions and the untyped walk, through the public API.

#![deny(warnings)]

mod failures;
mod fields;
mod mistakes;
mod scope;
mod threads;
mod walking;

use opl::{EntryPoint, Parser};

/// One thread, and then several with the work cut at each size up to `length`.
fn every_sharing<R: EntryPoint>(
    parser: Parser<R>,
    length: usize,
) -> impl Iterator<Item = Parser<R>> {
    let shared = (1..length).map(move |size| parser.threads(2 + size % 2).chunk_size(size));
    [parser.threads(1)].into_iter().chain(shared)
}

fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

opl::opl_grammar! {
    mod calc {
        skip r"\s+";
        token Number = r"[0-9]+(\.[0-9]+)?";

        pub enum Expr -> f64 {
            #[left(1)] Sum = lhs:Expr op:Sign rhs:Expr => {
                match op.kind() { SignKind::Plus => lhs + rhs, SignKind::Minus => lhs - rhs }
            },
            #[left(2)] Product = lhs:Expr "*" rhs:Expr => { lhs * rhs },
            #[prefix(3)] Negate = "-" operand:Expr => { -operand },
            #[right(4)] Power = base:Expr "^" exponent:Expr => { base.powf(exponent) },
            Group = "(" inner:Expr ")" => { inner },
            Literal = digits:Number => { digits.text().parse()? },
        }
        enum Sign { Plus = "+", Minus = "-" }
    }
}
