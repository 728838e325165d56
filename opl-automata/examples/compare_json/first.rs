opl::opl_grammar! {
    pub mod json {
        skip r"[ \t\r\n]+";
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
