//! Which nodes each field holds, and their spans.

use crate::support::{parse, texts};

opl::opl_grammar! {
    mod spans {
        skip r"\s+";
        token Name = "[a-z]+";

        pub struct Brackets = "[" inner:Suffixed "]";
        struct Suffixed = name:Name suffix:"?"?;

        pub struct Item = before:Flags name:Name between:Flags ":" after:Flags;
        pub struct Flags = flags:("+" | "-")*;

        pub enum Outer { Middle, Mark = "!" }
        enum Middle { Inner }
        enum Inner { Name, Flags }

        pub struct Mixed = (names:Name | "(" groups:Mixed ")" | "#" names:Name)* ("." last:Name)?;
        pub struct Range = from:Name? ".." to:Name?;
        pub struct Trailing = "{" (items:Name ++ "," ","?)? "}";
    }
}

#[test]
fn a_span_runs_from_the_first_token_to_the_last() {
    let tree = parse(spans::parser(), "[ k   ]").unwrap();
    assert_eq!(tree.root().inner().span(), 2..3);
    assert!(tree.root().inner().suffix().is_none());
    let tree = parse(spans::parser(), " [ k ? ] ").unwrap();
    assert_eq!((tree.root().span(), tree.root().inner().text()), (1..8, "k ?"));
    assert_eq!(tree.root().inner().suffix().map(opl::Token::span), Some(5..6));
}

#[test]
fn a_rule_that_matched_nothing_is_a_node_with_an_empty_span() {
    let tree = parse(spans::Item::parser(), "  ab  :  ").unwrap();
    let item = tree.root();
    assert_eq!(item.span(), 2..7);
    assert_eq!(
        [item.before(), item.between(), item.after()].map(|it| it.span()),
        [2..2, 4..4, 7..7]
    );
    assert_eq!((item.after().text(), item.after().flags().len()), ("", 0));

    let tree = parse(spans::Item::parser(), "+ ab : - +").unwrap();
    let item = tree.root();
    assert_eq!(texts([item.before(), item.between(), item.after()]), ["+", "", "- +"]);
}

#[test]
fn the_root_can_be_empty() {
    for text in ["", "  \n"] {
        let tree = parse(spans::Flags::parser(), text).unwrap();
        assert!(tree.root().span().is_empty() && tree.root().flags().is_empty());
    }
}

#[test]
fn a_chain_of_bare_variants_has_a_view_at_every_link() {
    for (text, is_name) in [("x", true), ("+ -", false), ("", false)] {
        let tree = parse(spans::Outer::parser(), text).unwrap();
        let spans::OuterKind::Middle(middle) = tree.root().kind() else { panic!("{tree:?}") };
        let spans::MiddleKind::Inner(inner) = middle.kind();
        assert_eq!([middle.text(), inner.text()], [text; 2]);
        assert_eq!(matches!(inner.kind(), spans::InnerKind::Name(_)), is_name);
    }
}

#[test]
fn a_label_gathers_its_nodes_from_every_place() {
    let tree = parse(spans::Mixed::parser(), "a (b . c) # d () e . f").unwrap();
    let root = tree.root();
    assert_eq!(texts(root.names()), ["a", "d", "e"]);
    assert_eq!(texts(root.groups()), ["b . c", ""]);
    assert_eq!((root.names().len(), root.groups().len()), (3, 2));
    assert_eq!(texts(root.last()), ["f"]);
}

#[test]
fn punctuation_tells_optional_fields_of_one_type_apart() {
    for (text, from, to) in
        [("a..b", Some("a"), Some("b")), ("a..", Some("a"), None), ("..b", None, Some("b"))]
    {
        let tree = parse(spans::Range::parser(), text).unwrap();
        let ends = [tree.root().from(), tree.root().to()];
        assert_eq!(ends.map(|end| end.map(spans::Name::text)), [from, to]);
    }
}

#[test]
fn a_list_may_end_in_its_separator() {
    for (text, count) in [("{}", 0), ("{a}", 1), ("{a,}", 1), ("{a, b, c,}", 3)] {
        assert_eq!(parse(spans::Trailing::parser(), text).unwrap().root().items().len(), count);
    }
    assert!(parse(spans::Trailing::parser(), "{,}").is_err());
}
