//! A language like C, with its dangling `else`.

use crate::support::{assert_refused, assert_shape, parse, texts};

opl::opl_grammar! {
    pub mod c {
        skip r"\s+";
        skip r"//[^\n]*";
        skip r"/\*([^*]|\*+[^*/])*\*+/";
        token Name = r"[A-Za-z_][A-Za-z0-9_]*";
        token Number = r"[0-9]+";
        token Str = r#""([^"\\\n]|\\.)*""#;

        pub struct Program = items:Item*;
        enum Item { Function, Declaration }
        struct Function = result:Type name:Name "(" parameters:Parameter ** "," ")" body:Block;
        struct Parameter = r#type:Type name:Name;
        struct Declaration = r#type:Type declarators:Declarator ++ "," ";";
        struct Declarator = name:Name ("[" length:Number "]")? ("=" value:Expr)?;
        enum Type { Int = "int", Char = "char", Void = "void", Pointer = target:Type "*" }
        struct Block = "{" statements:Statement* "}";

        pub enum Statement {
            #[greedy] If = "if" "(" condition:Expr ")" then:Statement ("else" otherwise:Statement)?,
            While = "while" "(" condition:Expr ")" body:Statement,
            Do = "do" body:Statement "while" "(" condition:Expr ")" ";",
            For = "for" "(" start:Expr? ";" condition:Expr? ";" step:Expr? ")" body:Statement,
            Return = "return" value:Expr? ";",
            Break = "break" ";",
            Labelled = label:Name ":" statement:Statement,
            Expression = value:Expr? ";",
            Declaration,
            Block,
        }

        pub enum Expr {
            #[right(1)] Assign = target:Expr op:("=" | "+=" | "-=") value:Expr,
            #[right(2)] Choice = condition:Expr "?" then:Expr ":" otherwise:Expr,
            #[left(3)] Or = lhs:Expr "||" rhs:Expr,
            #[left(4)] And = lhs:Expr "&&" rhs:Expr,
            #[left(5)] BitAnd = lhs:Expr "&" rhs:Expr,
            #[left(6)] Equality = lhs:Expr op:("==" | "!=") rhs:Expr,
            #[left(7)] Order = lhs:Expr op:("<" | "<=" | ">" | ">=") rhs:Expr,
            #[left(8)] Sum = lhs:Expr op:("+" | "-") rhs:Expr,
            #[left(9)] Product = lhs:Expr op:("*" | "/" | "%") rhs:Expr,
            #[prefix(10)] Unary = op:("-" | "!" | "*" | "&" | "++" | "--") operand:Expr,
            #[prefix(10)] Cast = "(" r#type:Type ")" operand:Expr,
            #[postfix(11)] Step = operand:Expr op:("++" | "--"),
            #[postfix(11)] Call = function:Expr "(" arguments:Expr ** "," ")",
            #[postfix(11)] Index = array:Expr "[" index:Expr "]",
            #[postfix(11)] Member = object:Expr ("." | "->") name:Name,
            Group = "(" inner:Expr ")",
            Name,
            Number,
            Str,
        }
    }
}

#[test]
fn an_else_belongs_to_the_nearest_if() {
    for shape in [
        "if (a) ‹if (b) x; else y;›",
        "if (a) ‹if (b) x; else y;› else z;",
        "if (a) ‹{ ‹if (b) x;› }› else y;",
        "if (a) ‹while (b) ‹if (c) x; else y;››",
        "if (a) x; else ‹if (b) y; else z;›",
        "if (a) ‹do ‹if (b) x;› while (c);› else y;",
    ] {
        assert_shape(c::Statement::parser(), shape);
    }
    assert_refused(c::Statement::parser(), "if (a) x; else y; ¦else z;");
}

#[test]
fn expressions_bind_as_in_c() {
    for shape in [
        "a = ‹b += ‹c ? ‹d = 1› : ‹e ? f : g›››",
        "a || ‹b && ‹c & ‹d == ‹e < ‹f + ‹g * h››››››",
        "‹a * ‹* b›› & ‹& c›",
        "‹- ‹a ++›› - ‹-- b›",
        "* ‹‹‹‹p -> f› (1, ‹x + 2›)› [0]› ++›",
        "‹(‹char *›) ‹- p›› + (n)",
    ] {
        assert_shape(c::Expr::parser(), shape);
    }
}

#[test]
fn a_program_has_its_parts_in_their_fields() {
    let text = r#"int n = 2, v[3]; /* } */ void *f(int a, char **b) { // {
        for (; a; ) top: puts("/* ;"); return; }"#;
    let tree = parse(c::parser(), text).unwrap();
    let items: Vec<_> = tree.root().items().iter().map(c::Item::kind).collect();
    let [c::ItemKind::Declaration(declaration), c::ItemKind::Function(function)] = items[..] else {
        panic!("{items:?}")
    };
    assert_eq!(texts(declaration.declarators()), ["n = 2", "v[3]"]);
    assert_eq!((function.result().text(), function.name().text()), ("void *", "f"));
    assert_eq!(texts(function.parameters().iter().map(c::Parameter::r#type)), ["int", "char **"]);
    let first = function.body().statements().iter().next().unwrap().kind();
    let c::StatementKind::For { start: None, condition: Some(condition), step: None, body } = first
    else {
        panic!("{first:?}")
    };
    assert_eq!((condition.text(), body.text()), ("a", r#"top: puts("/* ;");"#));
}

#[test]
fn errors_are_at_the_first_token_that_cannot_continue() {
    for marked in ["int f() { x = 1 ¦}", "int f(int a, ¦) {}", "int ¦if;", "int f() { {}¦"] {
        assert_refused(c::parser(), marked);
    }
}
