// Conflicts that `#[greedy]` or a rule written in place removes, and those that nothing does.

opl::opl_grammar! {
    mod dangling_else {
        token Name = r"[a-z]+";
        pub enum Statement {
            If = "if" test:Name "then" yes:Statement ("else" no:Statement)?,
            Pass = "pass",
        }
    }
}

opl::opl_grammar! {
    mod dangling_else_in_two_variants {
        token Name = r"[a-z]+";
        pub enum Statement {
            If = "if" test:Name yes:Statement,
            IfElse = "if" test:Name yes:Statement "else" no:Statement,
            Pass = "pass",
        }
    }
}

opl::opl_grammar! {
    mod two_causes {
        token Name = r"[a-z]+";
        pub struct Block = statements:Statement*;
        enum Statement {
            Assign = target:Name "=" value:Expr,
            Group = "(" inner:Block ")",
        }
        enum Expr {
            Sum = lhs:Expr "+" rhs:Expr,
            Call = callee:Expr "(" ")",
            Name,
        }
    }
}

opl::opl_grammar! {
    mod list_ends_too_soon {
        token Name = r"[a-z]+";
        pub struct Function = "(" parameters:Parameters ("," rest:"...")? ")";
        struct Parameters = names:Name ++ ",";
    }
}

opl::opl_grammar! {
    mod two_rules_end_too_soon {
        token Name = r"[a-z]+";
        pub struct Import = "use" target:Target ("." glob:"*")? ";";
        struct Target = root:"::"? path:Path;
        struct Path = parts:Name ++ ".";
    }
}

opl::opl_grammar! {
    mod needs_two_tokens {
        token Name = r"[a-z]+";
        pub struct Array = "[" items:Items ","? "]";
        enum Items {
            More = first:Name "," rest:Items,
            Name,
        }
    }
}

opl::opl_grammar! {
    mod palindromes {
        pub enum Word {
            Wrapped = "a" inner:Word "a",
            Middle = "a",
        }
    }
}

opl::opl_grammar! {
    mod two_trees_and_no_fix {
        pub enum Word {
            Left = first:Pair "c",
            Right = "a" rest:Tail,
        }
        struct Pair = "a" "b";
        struct Tail = "b" "c";
    }
}

fn main() {}
