//! The grammar of XPath 1.0.

opl::opl_grammar! {
    /// All of XPath 1.0, so that a part which is not supported can be refused by name.
    pub(crate) mod xpath {
        skip r"[ \t\r\n]+";

        #[soft]
        #[display("a name")]
        token Name = r"(?x) [[:alpha:][:^ascii:]_] [[:word:][:^ascii:].-]*
                       (: (\* | [[:alpha:][:^ascii:]_] [[:word:][:^ascii:].-]*))?";
        #[display("an axis")]
        token Axis = r"[a-z][a-z-]*[ \t\r\n]*::";
        #[display("a node test")]
        token NodeType = r"(text|node|comment|processing-instruction)[ \t\r\n]*\(";
        #[display("a variable")]
        token Variable = r"\$[[:word:][:^ascii:]:.-]+";
        #[display("a number")]
        token Number = r"[0-9]+(\.[0-9]*)?|\.[0-9]+";
        #[display("a string")]
        token Literal = r#""[^"]*"|'[^']*'"#;

        pub enum Expr {
            #[flat(1)] Or = terms:Expr ++ "or",
            #[flat(2)] And = terms:Expr ++ "and",
            #[left(3)] Equality = lhs:Expr op:("=" | "!=") rhs:Expr,
            #[left(4)] Order = lhs:Expr op:("<" | "<=" | ">" | ">=") rhs:Expr,
            #[left(5)] Sum = lhs:Expr op:("+" | "-") rhs:Expr,
            #[left(6)] Product = lhs:Expr op:("*" | "div" | "mod") rhs:Expr,
            #[prefix(7)] Negate = "-" operand:Expr,
            #[flat(8)] Union = terms:Expr ++ "|",
            #[greedy] Absolute = "/" path:Path?,
            Anywhere = "//" path:Path,
            Path,
            Filter = primary:Primary predicates:Predicate* rest:Next*,
        }
        enum Primary {
            Group = "(" inner:Expr ")",
            Call = name:Name "(" arguments:Expr ** "," ")",
            Literal,
            Number,
            Variable,
        }

        struct Path = first:Step rest:Next*;
        struct Next = slash:("/" | "//") step:Step;
        enum Step {
            Current = ".",
            Parent = "..",
            Select = (axis:Axis | at:"@")? test:Test predicates:Predicate*,
        }
        enum Test {
            Any = "*",
            Name,
            Type = name:NodeType target:Literal? ")",
        }
        struct Predicate = "[" condition:Expr "]";
    }
}
