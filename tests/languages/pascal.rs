//! Pascal as in ISO 7185: empty statements, a dangling `else`, and one rule for each level.

use pascal::StatementKind;

opl::opl_grammar! {
    #[opl(ignore_case)]
    mod pascal {
        skip r"\s+|\{[^}]*\}";
        token Id = r"[A-Za-z][A-Za-z0-9]*";
        token Number = r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?";
        token Str = r"'([^']|'')+'";

        pub struct Program = "program" name:Id ("(" files:Id ++ "," ")")? ";" block:Block ".";
        struct Block = ("label" labels:Number ++ "," ";")? ("const" (consts:ConstDef ";")+)?
            ("type" (types:TypeDef ";")+)? ("var" (vars:VarDecl ";")+)? (routines:Routine ";")* body:Compound;
        struct ConstDef = name:Id "=" value:Constant;
        enum Constant { Signed = sign:("+" | "-")? (number:Number | name:Id), Str }
        struct TypeDef = name:Id "=" of:Type;
        struct VarDecl = names:Id ++ "," ":" of:Type;
        enum Type {
            Id,
            Enumerated = "(" names:Id ++ "," ")",
            Subrange = low:Constant ".." high:Constant,
            Pointer = "^" to:Id,
            Array = "packed"? "array" "[" indices:Type ++ "," "]" "of" item:Type,
            Set = "packed"? ("set" | "file") "of" item:Type,
            Record = "packed"? "record" fields:Fields "end",
        }
        struct Fields = (fixed:VarDecl ++ ";" (";" cases:VariantPart?)? | cases:VariantPart)?;
        struct VariantPart = "case" (tag:Id ":")? of:Id "of" variants:Variant ++ ";" ";"?;
        struct Variant = labels:Constant ++ "," ":" "(" fields:Fields ")";
        struct Routine = heading:Heading ";" (block:Block | directive:Id);
        struct Heading = ("procedure" | "function") name:Id ("(" params:Param ++ ";" ")")? (":" result:Id)?;
        enum Param { Value = by_reference:"var"? names:Id ++ "," ":" of:Id, Heading }

        struct Compound = "begin" statements:Labelled ++ ";" "end";
        struct Labelled = (label:Number ":")? statement:Statement;
        enum Statement {
            Empty = (),
            Assign = target:Variable ":=" value:Expression,
            Call = name:Id ("(" args:Expression ++ "," ")")?,
            Goto = "goto" label:Number,
            Compound,
            #[greedy] If = "if" test:Expression "then" then:Labelled ("else" otherwise:Labelled)?,
            Case = "case" of:Expression "of" arms:Arm ++ ";" ";"? "end",
            Repeat = "repeat" body:Labelled ++ ";" "until" test:Expression,
            While = "while" test:Expression "do" body:Labelled,
            For = "for" name:Id ":=" from:Expression ("to" | "downto") to:Expression "do" body:Labelled,
            With = "with" records:Variable ++ "," "do" body:Labelled,
        }
        struct Arm = labels:Constant ++ "," ":" body:Labelled;
        enum Variable {
            Id,
            Indexed = array:Variable "[" indices:Expression ++ "," "]",
            Field = record:Variable "." name:Id,
            Target = pointer:Variable "^",
        }
        struct Expression = lhs:Simple (op:("=" | "<>" | "<" | ">" | "<=" | ">=" | "in") rhs:Simple)?;
        struct Simple = sign:("+" | "-")? terms:Term ++ ops:("+" | "-" | "or");
        struct Term = factors:Factor ++ ops:("*" | "/" | "div" | "mod" | "and");
        enum Factor {
            Variable, Number, Str,
            Nil = "nil",
            Call = name:Id "(" args:Expression ++ "," ")",
            Set = "[" (members:Expression (".." members:Expression)?) ** "," "]",
            Group = "(" inner:Expression ")",
            Not = "not" operand:Factor,
        }
    }
}

#[test]
fn an_else_goes_to_the_nearest_if() {
    let text =
        "PROGRAM p(output); const n = -3; type r = record a, b: 1..n; case t: c of 1: (x: ^r); end;
        var v: packed array [c] of r; function f(var x: r; procedure g): c; forward;
        begin if a then if b then else v[1]^.x := -f(2) * 3; ; 9: case a of 1, 2: ; end; g end.";
    let tree = crate::parse(pascal::parser(), text);
    let statements: Vec<_> = tree.root().block().body().statements().iter().collect();
    let StatementKind::If { then, otherwise: None, .. } = statements[0].statement().kind() else {
        panic!("{tree:?}")
    };
    assert_eq!(then.text(), "if b then else v[1]^.x := -f(2) * 3");
    assert!(matches!(statements[1].statement().kind(), StatementKind::Empty));
    assert_eq!(statements.len(), 4);
}
