//! The rules of XML 1.0 (fifth edition) for characters, names, references and the small markup.

use crate::fault::{Fault, shown};

#[inline]
pub(crate) fn is_blank(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\r' | '\n')
}

fn is_char(character: char) -> bool {
    is_blank(character) || (character >= ' ' && !matches!(character, '\u{FFFE}' | '\u{FFFF}'))
}

#[inline]
fn is_name_start(character: char) -> bool {
    matches!(character,
        'a'..='z' | 'A'..='Z' | '_' | ':' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}'
        | '\u{F8}'..='\u{2FF}' | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}'
        | '\u{200C}'..='\u{200D}' | '\u{2070}'..='\u{218F}' | '\u{2C00}'..='\u{2FEF}'
        | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}'
        | '\u{10000}'..='\u{EFFFF}')
}

#[inline]
pub(crate) fn is_name_char(character: char) -> bool {
    is_name_start(character)
        || matches!(character,
            '0'..='9' | '-' | '.' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}')
}

pub(crate) fn is_name_token(text: &str) -> bool {
    !text.is_empty() && text.chars().all(is_name_char)
}

pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(is_name_start) && is_name_token(text)
}

pub(crate) fn checked_name(text: &str) -> Result<&str, Fault> {
    match text {
        "" => Err(Fault::new(text, "expected a name")),
        _ if is_name(text) => Ok(text),
        _ => Err(Fault::new(text, format_args!("{} is not a valid name", shown(text)))),
    }
}

pub(crate) fn leading_name(text: &str) -> &str {
    &text[..text.find(|it: char| it.is_ascii() && !is_name_char(it)).unwrap_or(text.len())]
}

/// The name in `</name>`.
pub(crate) fn end_name(tag: &str) -> &str {
    tag.get("</".len()..).map_or("", leading_name)
}

/// The prefix and the local part of a name that has the form `prefix:local`.
pub(crate) fn split_prefix(name: &str) -> Option<(&str, &str)> {
    let colon = name.bytes().position(|byte| byte == b':').filter(|&colon| colon > 0)?;
    let local = &name[colon + 1..];
    (local.starts_with(is_name_start) && local.bytes().all(|byte| byte != b':'))
        .then(|| (&name[..colon], local))
}

/// Refuses the first character that XML does not allow.
pub(crate) fn check_chars(text: &str) -> Result<(), Fault> {
    // With no early exit, this compiles to vector instructions.
    let is_suspect = text.bytes().fold(false, |found, byte| {
        found
            | (byte == 0xEF)
            | ((byte < b' ') & (byte != b'\n') & (byte != b'\t') & (byte != b'\r'))
    });
    match is_suspect.then(|| text.char_indices().find(|&(_, it)| !is_char(it))).flatten() {
        None => Ok(()),
        Some((at, character)) => Err(Fault::new(
            &text[at..at + character.len_utf8()],
            format_args!("XML does not allow the character U+{:04X}", u32::from(character)),
        )),
    }
}

/// `text` without its first and last byte: what stands in quotes, or between `&` and `;`.
#[inline]
pub(crate) fn inner(text: &str) -> &str {
    &text[1..text.len() - 1]
}

/// The whole reference at the start of `text`, which starts with `&` or `%`.
pub(crate) fn leading_reference(text: &str) -> Result<&str, Fault> {
    let body = text[1..].find(|it| it != '#' && !is_name_char(it)).unwrap_or(text.len() - 1);
    if body > 0 && text[1 + body..].starts_with(';') {
        return Ok(&text[..body + 2]);
    }
    let (sign, escape) = (&text[..1], if text.starts_with('&') { "&amp;" } else { "&#37;" });
    Err(Fault::new(
        &text[..=body],
        format_args!(
            "`{sign}` starts a reference, which ends in `;`; for the sign itself write `{escape}`"
        ),
    ))
}

/// The character that `&#…;` stands for; `None` for a reference by name.
pub(crate) fn referenced_char(reference: &str) -> Result<Option<char>, Fault> {
    let Some(digits) = reference.strip_prefix("&#").and_then(|it| it.strip_suffix(';')) else {
        return Ok(None);
    };
    let code = digits.strip_prefix('x').map_or(digits.parse(), |hex| u32::from_str_radix(hex, 16));
    code.ok().and_then(char::from_u32).filter(|&it| is_char(it)).map(Some).ok_or_else(|| {
        Fault::new(reference, format_args!("{} is no character that XML allows", shown(reference)))
    })
}

/// Appends `text`, with LF for each CRLF and each lone CR.
pub(crate) fn push_with_line_feeds(out: &mut String, mut text: &str) {
    while let Some((line, rest)) = text.split_once('\r') {
        out.push_str(line);
        out.push('\n');
        text = rest.strip_prefix('\n').unwrap_or(rest);
    }
    out.push_str(text);
}

/// The words of `text`, with one space between each two.
pub(crate) fn collapse(text: &str, is_space: impl Fn(char) -> bool) -> String {
    let mut collapsed = String::with_capacity(text.len());
    for word in text.split(is_space).filter(|word| !word.is_empty()) {
        collapsed.extend((!collapsed.is_empty()).then_some(' '));
        collapsed.push_str(word);
    }
    collapsed
}

/// What a comment says.
pub(crate) fn comment_body(comment: &str) -> Result<&str, Fault> {
    check_chars(comment).map(|()| &comment["<!--".len()..comment.len() - "-->".len()])
}

/// The target and the data of a processing instruction.
pub(crate) fn instruction_parts(instruction: &str) -> Result<(&str, &str), Fault> {
    check_chars(instruction)?;
    let body = &instruction["<?".len()..instruction.len() - "?>".len()];
    let (target, data) = body.split_at(body.find(is_blank).unwrap_or(body.len()));
    if checked_name(target)?.eq_ignore_ascii_case("xml") {
        return Err(Fault::new(
            target,
            "the name `xml` is reserved for `<?xml version=\"1.0\"?>` at the very start of a file",
        ));
    }
    Ok((target, data.trim_start_matches(is_blank)))
}
