// Grammars that fall short of Floyd's own condition.

opl::opl_grammar! {
    #[opl(strict)]
    mod unranked {
        token Number = r"[0-9]+";
        pub enum Expr {
            Sum = lhs:Expr "+" rhs:Expr,
            Product = lhs:Expr "*" rhs:Expr,
            Number,
        }
    }
}

opl::opl_grammar! {
    #[opl(strict)]
    mod one_token_with_two_uses {
        token Number = r"[0-9]+";
        pub enum Expr {
            #[left(1)] Difference = lhs:Expr "-" rhs:Expr,
            #[left(2)] Product = lhs:Expr "*" rhs:Expr,
            #[prefix(3)] Negate = "-" operand:Expr,
            Number,
        }
    }
}

opl::opl_grammar! {
    #[opl(strict)]
    mod adjacent_rules {
        pub struct Pair = first:Left second:Right;
        struct Left = "(" ")";
        struct Right = "[" "]";
    }
}

fn main() {}
