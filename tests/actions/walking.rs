//! The untyped walk.

use opl::AnyNode;

use crate::{calc, every_sharing, on_a_small_stack};

opl::opl_grammar! {
    mod lets {
        skip " +";
        token Name = "[a-z]";
        pub struct Block = "{" items:Item ** ";" "}";
        enum Item { Let = mark:"!"? name:Name note:Note "=" Value, Block }
        struct Note = (":" Name)?;
        enum Value { Name, Zero = "0" }
    }
}

const TEXT: &str = "{ !a = b; { c:d = 0 } }";

fn describe(node: &AnyNode) -> String {
    let [field, rule, variant] =
        [node.field(), node.rule(), node.variant()].map(Option::unwrap_or_default);
    format!("{} {field}:{rule}:{variant} {:?}", node.ancestors().count(), node.span())
}

#[test]
fn descendants_come_in_order_with_their_labels() {
    let expected = [
        "0 :Block: 0..23",
        "1 items:Item:Let 2..8",
        "2 mark:: 2..3",
        "2 name:Name: 3..4",
        "2 note:Note: 4..4",
        "2 :Value:Name 7..8",
        "3 :Name: 7..8",
        "1 items:Item:Block 10..21",
        "2 :Block: 10..21",
        "3 items:Item:Let 12..19",
        "4 name:Name: 12..13",
        "4 note:Note: 13..15",
        "5 :Name: 14..15",
        "4 :Value:Zero 18..19",
    ];
    for parser in every_sharing(lets::parser(), TEXT.len()) {
        let tree = parser.parse(TEXT).unwrap();
        let root = tree.root().untyped();
        assert_eq!(root.descendants().map(|node| describe(&node)).collect::<Vec<_>>(), expected);
        for node in root.descendants() {
            assert!(node.children().all(|child| child.parent().as_ref() == Some(&node)));
        }
    }
}

#[test]
fn the_node_at_an_offset_is_the_last_descendant_that_holds_it() {
    let tree = lets::parse(TEXT).unwrap();
    for offset in 0..TEXT.len() + 2 {
        let holders = tree.root().untyped().descendants().filter(|it| it.span().contains(&offset));
        assert_eq!(tree.node_at(offset), holders.last(), "{offset}");
    }
    assert_eq!(tree.node_at(14).unwrap().text(), "d");
}

#[test]
fn a_cast_takes_only_its_own_rule_and_finds_its_way_back() {
    let tree = lets::parse(TEXT).unwrap();
    for node in tree.root().untyped().descendants() {
        let casts = [
            node.cast().map(lets::Block::untyped),
            node.cast().map(lets::Item::untyped),
            node.cast().map(lets::Note::untyped),
            node.cast().map(lets::Value::untyped),
            node.cast().map(lets::Name::untyped),
            node.cast().map(opl::Token::untyped),
            node.cast().map(calc::Expr::untyped),
        ];
        let casts: Vec<_> = casts.into_iter().flatten().collect();
        assert_eq!(casts, std::slice::from_ref(&node));
        assert_eq!((describe(&casts[0]), casts[0].parent()), (describe(&node), node.parent()));
    }
}

#[test]
fn a_deep_tree_is_walked_and_dropped_on_a_small_stack() {
    const DEPTH: usize = 100_000;
    on_a_small_stack(|| {
        let text = format!("{}7{}", "(".repeat(DEPTH), ")".repeat(DEPTH));
        let tree = calc::parse(&text).unwrap();
        assert_eq!(tree.root().untyped().descendants().count(), DEPTH + 2);
        let number: calc::Number = tree.node_at(DEPTH).unwrap().cast().unwrap();
        assert_eq!(number.untyped().ancestors().count(), DEPTH + 1);
    });
}
