// Conflicts that precedence attributes remove.

opl::opl_grammar! {
    mod two_operators {
        token Number = r"[0-9]+";
        pub enum Expr {
            Sum = lhs:Expr "+" rhs:Expr,
            Product = lhs:Expr "*" rhs:Expr,
            Number,
        }
    }
}

opl::opl_grammar! {
    mod many_operators_are_one_cause {
        token Number = r"[0-9]+";
        pub struct Print = "print" value:Expr ";";
        enum Expr {
            Null = "null",
            Product = lhs:Expr "*" rhs:Expr,
            Sum = lhs:Expr "+" rhs:Expr,
            Difference = lhs:Expr "-" rhs:Expr,
            Power = lhs:Expr "^" rhs:Expr,
            Less = lhs:Expr "<" rhs:Expr,
            Negate = "-" operand:Expr,
            Call = callee:Expr "(" arguments:Expr ** "," ")",
            Choose = test:Expr "?" yes:Expr ":" no:Expr,
            Group = "(" inner:Expr ")",
            Number,
        }
    }
}

opl::opl_grammar! {
    mod one_operator {
        token Name = r"[a-z]+";
        pub enum Type {
            Function = from:Type "->" to:Type,
            Name,
        }
    }
}

opl::opl_grammar! {
    mod one_attribute_is_missing {
        token Number = r"[0-9]+";
        pub enum Expr {
            #[left(1)] Sum = lhs:Expr "+" rhs:Expr,
            Product = lhs:Expr "*" rhs:Expr,
            #[right(2)] Power = lhs:Expr "^" rhs:Expr,
            Number,
        }
    }
}

opl::opl_grammar! {
    mod one_level_groups_both_ways {
        token Number = r"[0-9]+";
        pub enum Expr {
            #[left(1)] Sum = lhs:Expr "+" rhs:Expr,
            #[right(1)] Power = lhs:Expr "^" rhs:Expr,
            Number,
        }
    }
}

opl::opl_grammar! {
    mod application {
        token Name = r"[a-z]+";
        pub enum Term {
            Lambda = "fn" parameter:Name "." body:Term,
            Apply = function:Term argument:Term,
            Group = "(" inner:Term ")",
            Name,
        }
    }
}

opl::opl_grammar! {
    mod wrapped_and_flat {
        token Number = r"[0-9]+";
        pub enum Expr {
            Sum = terms:Expr ++ "+",
            Product,
            Number,
        }
        struct Product = lhs:Expr "*" rhs:Expr;
    }
}

opl::opl_grammar! {
    mod misplaced {
        token Number = r"[0-9]+";
        pub enum Expr {
            #[prefix(1)] Sum = lhs:Expr "+" rhs:Expr,
            #[left(2)] Negate = "-" operand:Expr,
            #[right(3)] Factorial = operand:Expr "!",
            #[left(4)] Group = "(" inner:Expr ")",
            Number,
        }
    }
}

fn main() {}
