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
mod owned;
mod string;

opl::opl_grammar! {
    /// JSON, as in RFC 8259.
    pub mod json {
        skip r"[ \t\r\n]+";
        /// A string, with its quotes and escapes.
        #[display("a string")]
        token Str = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
        #[display("a number")]
        token Number = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

        pub enum Value -> Json {
            Object = "{" members:Member ** "," "}" => { Json::Object(members) },
            Array = "[" items:Value ** "," "]" => { Json::Array(items) },
            Str => { Json::Str(str.decode()?.into_owned()) },
            Number => { Json::Number(number.decode()) },
            True = "true" => { Json::Bool(true) },
            False = "false" => { Json::Bool(false) },
            Null = "null" => { Json::Null },
        }
        struct Member -> (String, Json) = key:Str ":" value:Value => {
            (key.decode()?.into_owned(), value)
        };
    }
}

pub use json::*;
pub use number::NumberValue;
pub use owned::Json;
pub use string::UnpairedSurrogate;
