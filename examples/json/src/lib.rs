//! A JSON parser made with opl, with helpers that decode strings and numbers.
//!
//! ```
//! use opl_json::ValueKind;
//!
//! let tree = opl_json::parse(r#"{"caf\u00e9": 2.5}"#)?;
//! let ValueKind::Object { members } = tree.root().kind() else { panic!("not an object") };
//! for member in members {
//!     assert_eq!(member.key().decode()?, "café");
//!     assert!(matches!(member.value().kind(), ValueKind::Number(price) if price.to_f64() == 2.5));
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod number;
mod string;

opl::opl_grammar! {
    /// JSON, as in RFC 8259.
    pub mod json {
        skip r"[ \t\r\n]+";
        /// A string, with its quotes and escapes.
        token Str = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
        token Number = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

        pub enum Value {
            Object = "{" members:Member ** "," "}",
            Array = "[" items:Value ** "," "]",
            Str,
            Number,
            True = "true",
            False = "false",
            Null = "null",
        }
        struct Member = key:Str ":" value:Value;
    }
}

pub use json::*;
pub use number::NumberValue;
pub use string::UnpairedSurrogate;
