// Texts that have one skeleton but two trees.

opl::opl_grammar! {
    mod two_variants {
        token Number = r"[0-9]+";
        token Name = r"[a-z]+";
        pub struct Let = "let" name:Name "=" value:Value ";";
        enum Value {
            Tuple = "(" items:Value ** "," ")",
            Group = "(" inner:Value ")",
            Number,
        }
    }
}

opl::opl_grammar! {
    mod through_a_wrapper {
        token Number = r"[0-9]+";
        pub enum Value {
            Number,
            Literal,
        }
        enum Literal {
            Null = "null",
            Number,
        }
    }
}

opl::opl_grammar! {
    mod one_literal_twice {
        pub struct Signed = sign:Sign "1";
        enum Sign { Plus = "+", Minus = "-", Dash = "-" }
    }
}

opl::opl_grammar! {
    mod both_empty {
        pub struct Braces = "{" body:Body "}";
        enum Body { Letters = "a"*, Digits = "1"* }
    }
}

opl::opl_grammar! {
    mod wraps_itself {
        pub enum Value { Again = inner:Value, One = "1" "!", Two = "2" "!" }
    }
}

opl::opl_grammar! {
    mod two_labels {
        token Name = r"[a-z]+";
        pub struct Range = "[" from:Name? to:Name? "]";
    }
}

opl::opl_grammar! {
    mod empty_node_or_none {
        token Name = r"[a-z]+";
        pub struct Call = "(" arguments:Arguments? ")";
        struct Arguments = names:Name*;
    }
}

fn main() {}
