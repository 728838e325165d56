//! The generated API: parsers, views, lists and errors.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use opl::{ErrorKind, List, Node, Parser, Token, Tree};
use static_assertions::{assert_eq_size, assert_impl_all, const_assert};

use crate::support::{parse, texts};
use data::{Member, Value, ValueKind};

opl::opl_grammar! {
    pub mod data {
        skip r"\s+";
        token Str = r#""[^"\n]*""#;
        #[display("a number")]
        token Number = "[0-9]+";

        pub enum Value {
            Object = "{" members:Member ** "," "}",
            Array = "[" items:Value ** "," "]",
            #[left(1)] Join = lhs:Value "&" rhs:Value,
            Str,
            Number,
            Null = "null",
        }
        pub struct Member = key:Str colon:":" value:Value;
    }
}

assert_impl_all!(Value<'static>: Copy, Send, Sync, Debug, Node<'static>);
assert_impl_all!(ValueKind<'static>: Copy, Send, Sync, Debug);
assert_impl_all!(data::Str<'static>: Copy, Send, Sync, Debug, Node<'static>);
assert_impl_all!(Token<'static>: Copy, Send, Sync, Debug, Node<'static>);
assert_impl_all!(List<'static, Member<'static>>: Copy, Send, Sync, Debug, IntoIterator);
assert_impl_all!(Parser<Value<'static>>: Copy, Send, Sync, Debug, Default);
assert_impl_all!(Tree<'static, Value<'static>>: Clone, Send, Sync, Debug, UnwindSafe, RefUnwindSafe);
assert_impl_all!(opl::Error: std::error::Error, Clone, Eq, Send, Sync);
assert_eq_size!(opl::Error, usize);
assert_eq_size!(Option<Value<'static>>, Value<'static>, Token<'static>);
const_assert!(size_of::<Value<'static>>() <= 16);
const_assert!(size_of::<List<'static, Value<'static>>>() <= 64);

pub fn items(value: Value<'_>) -> List<'_, Value<'_>> {
    let ValueKind::Array { items } = value.kind() else { panic!("no array") };
    items
}

#[test]
fn kinds_have_fields_a_payload_or_nothing() {
    let tree = parse(data::parser(), r#"[{"k": 1}, "s", null]"#).unwrap();
    let kinds: Vec<_> = items(tree.root()).iter().map(Value::kind).collect();
    let [ValueKind::Object { members }, ValueKind::Str(string), ValueKind::Null] = kinds[..] else {
        panic!("{kinds:?}")
    };
    let member = members.into_iter().next().unwrap();
    assert_eq!((member.key().text(), member.value().span()), (r#""k""#, 7..8));
    assert_eq!((member.colon().text(), member.colon().span()), (":", 5..6));
    assert_eq!((Node::text(&string), Node::span(&string)), (r#""s""#, 11..14));
}

#[test]
fn debug_shows_every_node_with_its_span() {
    let tree = parse(data::parser(), r#"{"k": [7]}"#).unwrap();
    let value = r#"Value::Array 6..9 { items: Value::Number 7..8 { Number 7..8 "7" } }"#;
    let member =
        format!(r#"Member 1..9 {{ key: Str 1..4 "\"k\"", colon: 4..5 ":", value: {value} }}"#);
    assert_eq!(format!("{tree:?}"), format!("Value::Object 0..10 {{ members: {member} }}"));
    assert_eq!(format!("{:?}", tree.root()), format!("{tree:?}"));
    assert_eq!(format!("{tree:#?}").lines().count(), 7);
}

#[test]
fn each_pub_rule_is_an_entry_point_and_the_first_is_the_default() {
    let text = r#""k": [1]"#;
    assert_eq!(parse(Member::parser(), text).unwrap().root().value().text(), "[1]");
    assert_eq!(data::parse(text).unwrap_err().span(), 3..4);
    assert_eq!(Value::parser().parse(text).unwrap_err().span(), 3..4);
    assert_eq!(parse(Member::parser(), "[1]").unwrap_err().expected(), ["Str"]);
}

#[test]
fn a_list_can_be_counted_and_walked_again() {
    let tree = parse(data::parser(), "[1, [], 3]").unwrap();
    let list = items(tree.root());
    assert_eq!((list.len(), list.is_empty(), list.iter().size_hint()), (3, false, (3, Some(3))));
    assert_eq!([texts(list), texts(list.iter())], [["1", "[]", "3"]; 2]);
    assert!(items(list.iter().nth(1).unwrap()).is_empty());
}

#[cfg(feature = "parallel")]
#[test]
fn par_iter_keeps_the_order() {
    use rayon::iter::ParallelIterator;

    let numbers: Vec<_> = (0..5000).map(|number| number.to_string()).collect();
    let text = format!("[{}]", numbers.join(","));
    let tree = data::parser().chunk_size(700).parse(&text).unwrap();
    assert_eq!(items(tree.root()).par_iter().map(Value::text).collect::<Vec<_>>(), numbers);
}

#[test]
fn an_error_says_where_what_was_expected_and_what_was_found() {
    let error = parse(data::parser(), "[1,\r\n \"é\" }").unwrap_err();
    assert_eq!(error.to_string(), r#"2:6: expected ",", "]" or "&", found "}""#);
    assert_eq!((error.span(), error.line(), error.column()), (11..12, 2, 6));
    assert_eq!(error.expected(), [r#"",""#, r#""]""#, r#""&""#]);
    assert_eq!(error.kind(), ErrorKind::Syntax);
    assert_eq!(
        parse(data::parser(), "1 2").unwrap_err().to_string(),
        r#"1:3: expected "&" or end of input, found a number "2""#
    );
}

#[test]
fn invalid_utf8_is_an_error_at_its_place() {
    for (bytes, span) in [
        (&b"[\"caf\xE9\"]"[..], 5..6),
        (b"[\"\xED\xA0\x80\"]", 2..3),
        (b"[1, \xC0\x80]", 4..5),
        (b"[1] \xF0\x9F\xA6", 4..7),
        (b"\xFF", 0..1),
    ] {
        let error = parse(data::parser(), bytes).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidUtf8, span), "{error}");
    }
}

#[test]
fn a_syntax_error_before_invalid_utf8_comes_first() {
    let error = parse(data::parser(), b"[1 2, \"\xFF\"]").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Syntax, 3..4));
}
