//! How the text formats write a name: bare if it is a plain word, and otherwise quoted.

use std::fmt::Display;
use std::ops::Range;

use crate::Error;

/// An error at `span` of `text`.
pub(crate) fn error_at(text: &str, span: Range<usize>, message: impl Display) -> Error {
    opl::Error::custom(text, span, message).into()
}

/// `name` in quotes, with Rust's escapes.
pub(crate) fn quote(name: &str) -> String {
    format!("{name:?}")
}

/// `name` bare if it is an ASCII word and none of `keywords`, and otherwise quoted.
pub(crate) fn spell(name: &str, keywords: &[&str]) -> String {
    let is_word =
        !name.is_empty() && name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
    if is_word && !keywords.contains(&name) { name.to_owned() } else { quote(name) }
}

/// The name that is written, bare or quoted, at `span` of `text`.
pub(crate) fn unquote(text: &str, span: Range<usize>) -> Result<String, Error> {
    let written = &text[span.clone()];
    if !written.starts_with('"') {
        return Ok(written.to_owned());
    }
    unescape(&written[1..written.len() - 1]).ok_or_else(|| {
        error_at(text, span, r#"unknown escape; there are \", \\, \n, \r, \t, \0 and \u{…}"#)
    })
}

fn unescape(mut rest: &str) -> Option<String> {
    let mut name = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        name.push_str(plain);
        let mut chars = escape.chars();
        let code = chars.next()?;
        rest = chars.as_str();
        name.push(match code {
            '"' | '\\' | '\'' => code,
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            '0' => '\0',
            'u' => {
                let digits;
                (digits, rest) = rest.strip_prefix('{')?.split_once('}')?;
                char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
            }
            _ => return None,
        });
    }
    Some(name + rest)
}
