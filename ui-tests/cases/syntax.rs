// Text that is not a grammar. Reading goes on after each fault.

opl::opl_grammar! {
    struct Loose = "x";
}

opl::opl_grammar! {
    #[opl(stict)]
    mod attributes {
        #[left(1)]
        token Number = r"[0-9]+";
        pub enum Expr {
            #[lef(1)] Sum = lhs:Expr "+" rhs:Expr,
            #[left] Product = lhs:Expr "*" rhs:Expr,
            #[left(3)] #[right(3)] Power = lhs:Expr "^" rhs:Expr,
            Number,
        }
    }
    mod second {}
}

opl::opl_grammar! {
    mod separators {
        token Name = r"[a-z]+"
        pub enum Value {
            One = '1' Name
            Two = "2" pair:Pair;
            Name
            Three = "3" => 3,
        }
        struct Pair = Name ":" Name
    }
}

opl::opl_grammar! {
    mod garbled {
        token Digit = [0-9];
        rule Other = "x";
        pub enum Value {
            Empty = "",
            Class = [a-z] + .,
            Block = "b" { 1 },
            Twice = Digit*?,
            Group = pair:(Digit Digit),
            Commas = (Digit, Digit),
            Mode = "m" @tag,
            Tuple(Digit),
            "literal",
        }
        struct Fields { digit: Digit }
    }
}

fn main() {}
