//! Says in XML's terms what a syntax error means.
//!
//! The grammar takes any end tag for any element, and a whole attribute for one token. So its error
//! may come long after a wrong end tag, or may only say that no token matches.

use crate::entities::less_than_in_attribute;
use crate::fault::{Fault, offset_in, shown};
use crate::lexical::{check_chars, is_blank, leading_name, leading_reference};
use crate::pieces::{PieceKind, pieces};
use crate::syntax::doctype_length;

/// The fault behind the `error` of a parse of `text`, a document or an entity's text, if there is
/// more to say than the error does.
pub(crate) fn in_content(text: &str, error: &opl::Error) -> Option<Fault> {
    if error.kind() != opl::ErrorKind::Syntax {
        return None;
    }
    let (before, rest) = text.split_at_checked(error.span().start)?;
    match open_elements(text, before) {
        Err(fault) => Some(fault),
        Ok((open, is_in_tag)) => match open.last() {
            Some(name) if rest.is_empty() && !is_in_tag => {
                Some(Fault::new(rest, unclosed(text, name, "end of input")))
            }
            innermost => at_place(before, rest, is_in_tag, innermost.is_some()),
        },
    }
}

/// The fault behind a syntax error at the start of `rest`.
pub(crate) fn at_place(
    before: &str,
    rest: &str,
    is_in_tag: bool,
    is_in_element: bool,
) -> Option<Fault> {
    let first = &rest[..rest.chars().next().map_or(0, char::len_utf8)];
    match is_in_element {
        _ if check_chars(first).is_err() => check_chars(first).err(),
        _ if is_in_tag => in_tag(before, rest),
        true if rest.starts_with('&') => leading_reference(rest).err(),
        true if rest.starts_with("]]>") => {
            Some(Fault::new(&rest[..3], "text cannot hold `]]>`; write `]]&gt;`"))
        }
        true if first == "<" && !rest[1..].starts_with(|it| "/!?".contains(it)) => {
            Some(Fault::new(first, "expected a name after `<`; for the sign itself write `&lt;`"))
        }
        false if rest.starts_with("<!DOCTYPE") && doctype_length(rest.as_bytes()).is_none() => {
            let message = "the DOCTYPE does not end; is a quote, `]` or `>` missing?";
            Some(Fault::new(&rest[.."<!DOCTYPE".len()], message))
        }
        _ => in_comment(rest),
    }
}

/// The fault behind the `error` of a parse of `text`, a subset of a DTD.
pub(crate) fn in_subset(text: &str, error: &opl::Error) -> Fault {
    let rest = &text[error.span().start..];
    let is_markup = |after: &str| after.starts_with(|it: char| it.is_ascii_alphabetic());
    if rest.strip_prefix("<!").is_some_and(is_markup) {
        return Fault::new(&rest[..2], "this declaration does not end; is a quote or `>` missing?");
    }
    in_comment(rest).unwrap_or_else(|| Fault::from_syntax(text, error))
}

/// The message for the element `name` of `text`, whose end tag should be where `found` is.
pub(crate) fn unclosed(text: &str, name: &str, found: &str) -> String {
    let start = offset_in(text, name).unwrap_or(0);
    let line = opl::Error::custom(text, start..start, "").line();
    let (open, close) = (shown(&format!("<{name}>")), shown(&format!("</{name}>")));
    format!("expected {close} to close the {open} of line {line}, found {found}")
}

/// The names of the elements that are open after `before`, which is a valid start of `text`, and
/// whether that ends inside a tag. It fails at an end tag with the wrong name.
fn open_elements<'t>(text: &str, before: &'t str) -> Result<(Vec<&'t str>, bool), Fault> {
    let mut open = Vec::new();
    for piece in pieces(before) {
        match piece.kind {
            _ if !piece.has_end => return Ok((open, true)),
            PieceKind::StartTag => open.push(piece.name()),
            PieceKind::EndTag => {
                if let Some(name) = open.pop().filter(|&name| name != piece.name()) {
                    return Err(Fault::new(piece.text, unclosed(text, name, &shown(piece.text))));
                }
            }
            _ => {}
        }
    }
    Ok((open, false))
}

/// What is wrong with the attribute at the start of `rest`.
fn in_tag(before: &str, rest: &str) -> Option<Fault> {
    let name = Some(leading_name(rest)).filter(|name| !name.is_empty())?;
    let fault = |piece: &str, what: &str| {
        Some(Fault::new(piece, format_args!("expected {what} the attribute {}", shown(name))))
    };
    if !before.ends_with(is_blank) {
        return fault(name, "white space before");
    }
    let Some(value) = rest[name.len()..].trim_start_matches(is_blank).strip_prefix('=') else {
        return fault(name, "`=` and a value in quotes after");
    };
    let value = value.trim_start_matches(is_blank);
    let Some(quote) = value.chars().next().filter(|it| matches!(it, '"' | '\'')) else {
        return fault(leading_name(value), "quotes around the value of");
    };
    let own = value[1..].split_once(quote).map(|(own, _)| own);
    match own.and_then(|own| Some(&own[own.find('<')?..])) {
        Some(sign) => Some(less_than_in_attribute(sign)),
        None => fault(&value[..1], "a closing quote for"),
    }
}

fn in_comment(rest: &str) -> Option<Fault> {
    let body = rest.strip_prefix("<!--")?;
    let hyphens = &body[body.find("--")?..];
    (hyphens.len() > 2 && !hyphens.starts_with("-->"))
        .then(|| Fault::new(&hyphens[..2], "a comment cannot hold `--`"))
}
