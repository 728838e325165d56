//! JSON by the general parser tools. Each builds the same tree of vectors and borrowed slices.

use logos::Logos;

lalrpop_util::lalrpop_mod!(grammar, "/bin/json/grammar.rs");

#[derive(Debug, PartialEq)]
pub enum Value<'t> {
    Object(Vec<(&'t str, Value<'t>)>),
    Array(Vec<Value<'t>>),
    Str(&'t str),
    Number(&'t str),
    Bool(bool),
    Null,
}

#[derive(Logos, Clone, Copy, Debug)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token<'t> {
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    Str(&'t str),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number(&'t str),
}

pub fn by_lalrpop(text: &str) -> Value<'_> {
    let tokens =
        Token::lexer(text).spanned().map(|(token, span)| Ok((span.start, token?, span.end)));
    grammar::DocumentParser::new().parse(tokens).expect("valid JSON")
}

pub fn by_peg(text: &str) -> Value<'_> {
    packrat::document(text).expect("valid JSON")
}

peg::parser! {
    grammar packrat() for str {
        pub rule document() -> Value<'input> = _ value:value() { value }

        rule value() -> Value<'input> = value:bare_value() _ { value }

        rule bare_value() -> Value<'input>
            = text:string() { Value::Str(text) }
            / text:number() { Value::Number(text) }
            / "{" _ members:member() ** ("," _) "}" { Value::Object(members) }
            / "[" _ items:value() ** ("," _) "]" { Value::Array(items) }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }
            / "null" { Value::Null }

        rule member() -> (&'input str, Value<'input>) = key:string() _ ":" _ value:value() { (key, value) }

        rule string() -> &'input str = $(quiet! { "\"" ([^ '"' | '\\' | '\0'..='\x1F'] / escape())* "\"" })

        rule escape() = "\\" (['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] / "u" ['0'..='9' | 'a'..='f' | 'A'..='F']*<4>)

        rule number() -> &'input str = $(quiet! {
            "-"? ("0" / ['1'..='9'] ['0'..='9']*) ("." ['0'..='9']+)? (['e' | 'E'] ['+' | '-']? ['0'..='9']+)?
        })

        rule _ = quiet! { [' ' | '\t' | '\r' | '\n']* }
    }
}

/// Reads every node: the length of each text, and one for each other value.
pub fn weigh(value: &Value) -> usize {
    match value {
        Value::Object(members) => {
            1 + members.iter().map(|(key, value)| key.len() + weigh(value)).sum::<usize>()
        }
        Value::Array(items) => 1 + items.iter().map(weigh).sum::<usize>(),
        Value::Str(text) | Value::Number(text) => text.len(),
        Value::Bool(_) | Value::Null => 1,
    }
}
