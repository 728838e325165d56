//! Graphviz's DOT, whose statements need no separator.

opl::opl_grammar! {
    #[opl(ignore_case)]
    mod dot {
        skip r"\s+|//.*";
        token Id = r#"[A-Za-z_][A-Za-z_0-9]*|-?(\.[0-9]+|[0-9]+(\.[0-9]*)?)|"([^"\\]|\\.)*""#;

        pub struct Graph = "strict"? ("graph" | "digraph") name:Id? "{" body:StmtList "}";
        struct StmtList = (stmts:Stmt ";"?)*;
        enum Stmt {
            Node = node:NodeId attrs:AttrList?,
            Edge = from:End (("->" | "--") to:End)+ attrs:AttrList?,
            Attr = ("graph" | "node" | "edge") attrs:AttrList,
            Setting,
            Subgraph,
        }
        enum End { NodeId, Subgraph }
        struct AttrList = ("[" (settings:Setting (";" | ",")?)* "]")+;
        struct Setting = key:Id "=" value:Id;
        struct NodeId = name:Id (":" port:Id (":" compass:Id)?)?;
        struct Subgraph = ("subgraph" name:Id?)? "{" body:StmtList "}";
    }
}

#[test]
fn statements_end_where_the_next_begins() {
    let text =
        "digraph G { a b = c d:p:n -> { e f } -> g [x=1, y=2][] NODE [z=3] subgraph s {} h; }";
    let tree = crate::parse(dot::parser(), text);
    let edge = "d:p:n -> { e f } -> g [x=1, y=2][]";
    let stmts = ["a", "b = c", edge, "NODE [z=3]", "subgraph s {}", "h"];
    assert_eq!(crate::texts(tree.root().body().stmts()), stmts);
}
