//! TOML 1.0: keys and values are lexed differently, and line ends matter outside arrays.

use toml::{LineKind, ValueKind};

opl::opl_grammar! {
    mod toml {
        #[mode(main, value)] skip r"[ \t]+|#[^\r\n]*";
        token Newline = r"\r?\n";
        token BareKey = r"[A-Za-z0-9_-]+";
        token Quoted = r#""([^"\\\n]|\\.)*"|'[^'\n]*'"#;
        token Multiline = r#"(?s)"""([^\\]|\\.)*?"{3,5}|'''.*?'{3,5}"#;
        token Integer = r"[+-]?(0|[1-9](_?[0-9])*)|0x[[:xdigit:]](_?[[:xdigit:]])*";
        token Float = r"[+-]?((0|[1-9](_?[0-9])*)(\.[0-9](_?[0-9])*)?([eE][+-]?[0-9]+)?|inf|nan)";
        token DateTime = r"[0-9]{4}-[0-9]{2}-[0-9]{2}([Tt ][0-9:.]+([Zz]|[+-][0-9:]{5})?)?";

        pub struct Document = (lines:Line?) ++ Newline;
        enum Line {
            Pair = key:Key "=" @value value:Value,
            Table = "[" key:Key "]",
            ArrayTable = "[[" key:Key "]]",
        }
        struct Key = parts:SimpleKey ++ ".";
        enum SimpleKey { BareKey, Quoted }
        enum Value {
            Quoted, Multiline, Integer, Float, DateTime,
            Boolean = "true" | "false",
            Array = "[" Newline* (items:Value Newline* ("," Newline* items:Value Newline*)* ("," Newline*)?)? "]",
            Inline = "{" @main (keys:Key "=" @value values:Value) ** "," "}",
        }
    }
}

#[test]
fn the_same_text_is_a_key_or_a_value() {
    let text = "true = true # c\n1.5 = 1.5\n\n[[a.'b']]\nx = [[1],\n  { 2024-01-01 = 2024-01-01, y = {} },\n]";
    let tree = crate::parse(toml::parser(), text);
    let lines: Vec<_> = tree.root().lines().iter().map(|line| line.kind()).collect();
    let [
        _,
        LineKind::Pair { key, value },
        LineKind::ArrayTable { .. },
        LineKind::Pair { value: array, .. },
    ] = lines[..]
    else {
        panic!("{tree:?}")
    };
    assert_eq!(crate::texts(key.parts()), ["1", "5"]);
    assert!(matches!(value.kind(), ValueKind::Float(_)));
    assert!(matches!(array.kind(), ValueKind::Array { items } if items.len() == 2));
}
