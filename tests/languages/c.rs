//! C as in Annex A of its standard, with left-recursive lists, and type names told by their capital.
//!
//! After `sizeof`, and before the `,` of a list that may end with one, a token continues one form and
//! starts another. Those forms are split, which must not show in the tree.

use c::{InitializerKind, UnaryKind};

opl::opl_grammar! {
    mod c {
        skip r"\s+";
        token Id = r"[a-z_]\w*";
        token TypeId = r"[A-Z]\w*";
        token Constant = "[0-9]+";

        pub enum Unit { External, More = before:Unit last:External }
        enum External { Declaration, Function = of:Specifiers name:Declarator body:Compound }
        struct Declaration = of:Specifiers names:InitDeclarators? ";";
        struct Specifiers = first:Specifier rest:Specifiers?;
        enum Specifier {
            Word = "int" | "char" | "const" | "static",
            TypeId,
            Struct = "struct" (tag:Id | tag:Id? "{" members:Declaration+ "}"),
            Enum = "enum" tag:Id? "{" values:Enumerators ","? "}",
        }
        enum Enumerators { Enumerator, More = before:Enumerators "," last:Enumerator }
        struct Enumerator = name:Id ("=" value:Conditional)?;
        enum InitDeclarators { InitDeclarator, More = before:InitDeclarators "," last:InitDeclarator }
        struct InitDeclarator = name:Declarator ("=" value:Initializer)?;
        pub enum Initializer {
            Assignment,
            List = "{" items:Initializers "}",
            Trailing = "{" items:Initializers comma:"," "}",
        }
        enum Initializers { Initializer, More = before:Initializers "," last:Initializer }
        struct Declarator = pointer:Pointer? direct:Direct;
        struct Pointer = "*" "const"* next:Pointer?;
        enum Direct {
            Id,
            Group = "(" inner:Declarator ")",
            Array = of:Direct "[" size:Conditional? "]",
            Function = of:Direct "(" params:ParamTypes? ")",
        }
        enum ParamTypes { Params, Variadic = fixed:Params "," "..." }
        enum Params { Param, More = before:Params "," last:Param }
        struct Param = of:Specifiers (name:Declarator | shape:Abstract)?;
        enum Abstract { Pointer, Direct = pointer:Pointer? direct:DirectAbstract }
        enum DirectAbstract {
            Group = "(" inner:Abstract ")",
            Array = of:DirectAbstract? "[" size:Conditional? "]",
            Function = of:DirectAbstract? "(" params:ParamTypes? ")",
        }
        struct TypeName = of:Specifiers shape:Abstract?;

        struct Compound = "{" items:BlockItems? "}";
        enum BlockItems { BlockItem, More = before:BlockItems last:BlockItem }
        enum BlockItem { Declaration, Statement }
        enum Statement {
            Labelled = label:Id ":" body:Statement,
            Compound,
            Expression = value:Expression? ";",
            #[greedy] If = "if" "(" test:Expression ")" then:Statement,
            IfElse = "if" "(" test:Expression ")" then:Statement "else" otherwise:Statement,
            For = "for" "(" (first:Expression? ";" | local:Declaration) test:Expression? ";"
                step:Expression? ")" body:Statement,
            Return = "return" value:Expression? ";",
        }

        enum Expression { Assignment, Comma = lhs:Expression "," rhs:Assignment }
        enum Assignment { Conditional, Assign = lhs:Unary ("=" | "+=") rhs:Assignment }
        enum Conditional { Additive, Choice = test:Additive "?" yes:Expression ":" no:Conditional }
        enum Additive { Multiplicative, Sum = lhs:Additive ("+" | "-") rhs:Multiplicative }
        enum Multiplicative { Cast, Product = lhs:Multiplicative ("*" | "/") rhs:Cast }
        enum Cast { Unary, To = "(" to:TypeName ")" operand:Cast }
        pub enum Unary {
            Postfix,
            Increment = "++" operand:Unary,
            Operator = ("&" | "*" | "-" | "!") operand:Cast,
            SizeOfValue = "sizeof" operand:Unary,
            SizeOfType = "sizeof" "(" of:TypeName ")",
        }
        enum Postfix {
            Primary,
            Index = of:Postfix "[" index:Expression "]",
            Call = callee:Postfix "(" args:Assignment ** "," ")",
            Member = of:Postfix ("." | "->") name:Id,
            Increment = operand:Postfix "++",
        }
        enum Primary { Id, Constant, Group = "(" inner:Expression ")" }
    }
}

#[test]
fn a_whole_file_parses() {
    let text = "enum e { a, b = 2, }; static int (*f[2])(char *const, int (*)[], ...) = { g, { 0, }, };
        int main() { for (T i = 0; i; i++) if (i) if (a) l: ; else return (T *) sizeof (T) * sizeof (i); }";
    assert_eq!(crate::parse(c::parser(), text).root().span(), 0..text.len());
}

#[test]
fn sizeof_takes_a_type_or_a_value() {
    let tree = crate::parse(c::Unary::parser(), "sizeof (T *)");
    assert!(matches!(tree.root().kind(), UnaryKind::SizeOfType { of } if of.text() == "T *"));
    assert!(format!("{tree:?}").starts_with("Unary::SizeOfType 0..12 { of: TypeName 8..11 {"));
    let tree = crate::parse(c::Unary::parser(), "sizeof (t)[1]");
    assert!(
        matches!(tree.root().kind(), UnaryKind::SizeOfValue { operand } if operand.text() == "(t)[1]")
    );
    let error = c::Unary::parser().parse("sizeof (T)[1]").unwrap_err();
    assert_eq!(error.to_string(), r#"1:11: expected end of input, found "[""#);
}

#[test]
fn a_list_may_end_with_a_comma() {
    let tree = crate::parse(c::Initializer::parser(), "{ 1, { 2 }, }");
    let InitializerKind::Trailing { items, comma } = tree.root().kind() else { panic!("{tree:?}") };
    assert_eq!((items.text(), comma.span()), ("1, { 2 }", 10..11));
}
