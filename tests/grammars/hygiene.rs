//! Generated code compiles, without a warning, whatever stands around it or is named in it.

#![deny(warnings, missing_docs, clippy::pedantic, clippy::nursery)]
#![deny(missing_debug_implementations, rust_2018_idioms, unused_qualifications, unused_results)]

use crate::support::{parse, texts};

opl::opl_grammar! {
    pub mod names {
        skip " ";
        token String = "[a-z]+";
        token Token = "[0-9]+";

        pub struct Option = else:String type:Result r#loop:Box? span:Token text:Vec;
        enum Result { Ok = "ok" node:Token raw:Token, Err = "err", Some = "?" f:Token, None = "-" }
        struct Box = "(" clone:Node ")";
        struct Vec = "[" kind:List* "]";
        enum Node { Parser = "p" parser:Tree, Error }
        struct Tree = "t" fmt:Token;
        struct Error = "e" from_raw:Token into_raw:Token;
        enum List { Debug = "d", Copy = "c", r#Match = "m" }
    }
}

#[test]
fn rules_and_fields_may_have_the_names_of_keywords_and_of_std() {
    let tree = parse(names::parser(), "x ok 1 2 (e 3 4) 5 [d c]").unwrap();
    let root = tree.root();
    assert_eq!((root.r#else().text(), root.r#type().text()), ("x", "ok 1 2"));
    assert_eq!(texts(root.r#loop().map(names::Box::clone)), ["e 3 4"]);
    assert_eq!((root.span().text(), texts(root.text().kind())), ("5", vec!["d", "c"]));
    assert_eq!((opl::Node::span(&root), opl::Node::text(&root).len()), (0..24, 24));
    let names::ResultKind::Ok { node, raw } = root.r#type().kind() else { panic!("{root:?}") };
    assert_eq!(texts([node, raw]), ["1", "2"]);
}

#[test]
fn a_field_named_self_is_refused_by_name() {
    let problems = crate::support::check(r#"mod g { pub struct S = self:"a"; }"#).problems;
    let [opl_grammar::problem::Problem::ReservedLabel { label }] = &problems[..] else { panic!() };
    assert_eq!(label, "self");
}

#[no_implicit_prelude]
#[allow(dead_code, non_camel_case_types, non_upper_case_globals, unused_macros)]
mod hostile {
    mod core {}
    mod std {}
    mod opl {}
    struct usize;
    struct str;
    struct u8;
    struct Some;
    const input: () = ();
    const node: () = ();
    macro_rules! matches {
        () => {};
    }
    macro_rules! unreachable {
        () => {};
    }

    fn rest_of_line(
        bytes: &[::core::primitive::u8],
    ) -> ::core::option::Option<::core::primitive::usize> {
        ::core::iter::Iterator::position(&mut bytes.iter(), |&byte| byte == b'\n')
    }

    ::opl::opl_grammar! {
        pub mod grammar {
            skip r"\s+";
            skip "#" with rest_of_line;
            token u32 = "[0-9]+";
            token bool = r#""[^"]*""#;

            pub enum runtime {
                #[left(1)] Sum = lhs:runtime op:usize rhs:runtime,
                Group = "(" items:runtime ** "," last:";"? ")",
                u32,
                bool,
            }
            enum usize { Plus = "+", Minus = "-" }
        }
    }
}

#[test]
fn no_prelude_is_needed_and_no_name_is_taken_from_around_the_macro() {
    let tree = parse(hostile::grammar::parser(), "(1, \"a\";) # note\n - 2").unwrap();
    let hostile::grammar::runtimeKind::Sum { op, .. } = tree.root().kind() else { panic!() };
    assert_eq!(op.kind(), hostile::grammar::usizeKind::Minus);
}

mod library {
    pub use ::opl as engine;

    engine::opl_grammar! {
        #[opl(crate = crate::hygiene::library::engine)]
        pub mod absolute { pub struct All = marks:"!"*; }
    }

    engine::opl_grammar! {
        #[opl(crate = self::engine)]
        pub mod relative { pub struct All = marks:"!"*; }
    }

    engine::opl_grammar! {
        #[opl(crate = opl)]
        pub mod external { pub struct All = marks:"!"*; }
    }

    engine::opl_grammar! {
        #[opl(crate = engine)]
        pub mod imported { pub struct All = marks:"!"*; }
    }
}

#[test]
fn opl_may_go_by_another_name() {
    assert!(library::external::parse("").unwrap().root().marks().is_empty());
    assert_eq!(library::absolute::parse("!").unwrap().root().marks().len(), 1);
    assert_eq!(library::relative::parse("!!").unwrap().root().marks().len(), 2);
    assert_eq!(library::imported::parse("!!!").unwrap().root().marks().len(), 3);
}

#[test]
fn a_grammar_in_a_function_sees_the_function_s_items() {
    fn counted(bytes: &[u8]) -> Option<usize> {
        Some(1 + usize::from(bytes.first()? - b'0'))
    }
    opl::opl_grammar! {
        mod local {
            token Counted = "[0-9]" with counted;
            pub struct All = strings:Counted*;
        }
    }
    assert_eq!(
        texts(parse(local::parser(), "2ab03123").unwrap().root().strings()),
        ["2ab", "0", "3123"]
    );
}
