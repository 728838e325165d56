// Other rules, other names, numbers split in two, and blanks skipped one at a time.
opl::opl_grammar! {
    pub mod json {
        skip r"[\n\r\t ]";
        token Integer = r"-?(0|[1-9][0-9]*)";
        token Float = r"-?(0|[1-9][0-9]*)(\.[0-9]+([eE][+-]?[0-9]+)?|[eE][+-]?[0-9]+)";
        token Text = r#""(\\(["\\/bfnrt]|u[[:xdigit:]]{4})|[^"\\\x00-\x1F])*""#;

        pub enum Json { Scalar, List, Map }
        enum Scalar { Text, Integer, Float, Keyword }
        enum Keyword { Null = "null", True = "true", False = "false" }
        struct List = "[" (items:Json ("," items:Json)*)? "]";
        enum Map {
            Empty = "{" "}",
            Full = "{" entries:Entry ++ "," "}",
        }
        struct Entry = name:Text ":" value:Json;
    }
}
