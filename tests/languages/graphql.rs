//! GraphQL's executable documents and type definitions: no separators, and no reserved word.

use graphql::{DefinitionKind, SelectionKind};

opl::opl_grammar! {
    mod graphql {
        skip r"[\s,]+|#[^\r\n]*";
        #[soft] token Name = r"[_A-Za-z][_0-9A-Za-z]*";
        token Int = r"-?(0|[1-9][0-9]*)";
        token Float = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
        token Str = r#""([^"\\\n]|\\.)*""#;
        token BlockStr = r#"(?s)""".*?""""#;

        pub struct Document = definitions:Definition+;
        enum Definition {
            Operation = (operation:("query" | "mutation" | "subscription") name:Name?
                ("(" variables:VariableDefinition+ ")")? directives:Directive*)? body:SelectionSet,
            Fragment = "fragment" name:Name on:TypeCondition directives:Directive* body:SelectionSet,
            #[greedy] Object = about:Text? "type" name:Name ("implements" "&"? interfaces:Name ++ "&")?
                directives:Directive* ("{" fields:FieldDefinition+ "}")?,
            Union = about:Text? "union" name:Name directives:Directive* ("=" "|"? members:Name ++ "|")?,
            Scalar = about:Text? "scalar" name:Name directives:Directive*,
        }
        struct SelectionSet = "{" selections:Selection+ "}";
        enum Selection {
            Field = (alias:Name ":")? name:Name args:Arguments? directives:Directive* body:SelectionSet?,
            Spread = "..." name:Name directives:Directive*,
            Inline = "..." on:TypeCondition? directives:Directive* body:SelectionSet,
        }
        struct TypeCondition = "on" name:Name;
        struct Arguments = "(" args:Pair+ ")";
        struct Pair = name:Name ":" value:Value;
        struct Directive = "@" name:Name args:Arguments?;
        struct Variable = "$" name:Name;
        struct VariableDefinition = variable:Variable ":" of:Type ("=" default:Value)? directives:Directive*;
        struct FieldDefinition = about:Text? name:Name ("(" inputs:Input+ ")")? ":" of:Type directives:Directive*;
        struct Input = about:Text? name:Name ":" of:Type ("=" default:Value)? directives:Directive*;
        enum Value {
            Variable, Int, Float, Text, Name,
            Constant = "true" | "false" | "null",
            List = "[" items:Value* "]",
            Object = "{" fields:Pair* "}",
        }
        enum Text { Str, BlockStr }
        enum Type { Name, List = "[" item:Type "]", NonNull = inner:Type "!" }
    }
}

#[test]
fn fields_follow_each_other_with_nothing_between() {
    let text = r#"query query($on: [ID!]! = [1 null]) { type a: on(x: {y: $on}) @if { b } ...F ... on T { c } }
        "doc" type T implements I & J { on(n: Int = 1): T! type: ID } union U = | T"#;
    let tree = crate::parse(graphql::parser(), text);
    let definitions: Vec<_> = tree.root().definitions().iter().collect();
    let DefinitionKind::Operation { body, .. } = definitions[0].kind() else { panic!("{tree:?}") };
    let selections = ["type", "a: on(x: {y: $on}) @if { b }", "...F", "... on T { c }"];
    assert_eq!((crate::texts(body.selections()), definitions.len()), (selections.to_vec(), 3));
    assert!(matches!(
        body.selections().iter().last().unwrap().kind(),
        SelectionKind::Inline { .. }
    ));
}
