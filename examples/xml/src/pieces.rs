//! Cuts a text with errors into tags, other markup and the text between, without parsing them.

use crate::lexical::{is_blank, leading_name};
use crate::syntax::doctype_length;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum PieceKind {
    Text,
    StartTag,
    EmptyTag,
    EndTag,
    Comment,
    Section,
    Instruction,
    Doctype,
}

#[derive(Clone, Copy)]
pub(crate) struct Piece<'t> {
    pub kind: PieceKind,
    pub text: &'t str,
    /// Markup without its end reaches as far as the next `<`.
    pub has_end: bool,
}

impl<'t> Piece<'t> {
    /// The name in a tag.
    pub fn name(self) -> &'t str {
        leading_name(&self.text[if self.kind == PieceKind::EndTag { 2 } else { 1 }..])
    }
}

/// The pieces of `text`, end to end.
pub(crate) fn pieces(mut rest: &str) -> impl Iterator<Item = Piece<'_>> {
    std::iter::from_fn(move || {
        let first = rest.chars().next()?.len_utf8();
        let past = |opener: usize, closer: &str| {
            rest[opener..].find(closer).map(|length| opener + length + closer.len())
        };
        let (mut kind, length) = match rest.as_bytes() {
            [b'<', b'?', ..] => (PieceKind::Instruction, past(2, "?>")),
            [b'<', b'!', b'-', b'-', ..] => (PieceKind::Comment, past(4, "-->")),
            [b'<', b'!', b'[', ..] => (PieceKind::Section, past(3, "]]>")),
            bytes if rest.starts_with("<!DOCTYPE") => (PieceKind::Doctype, doctype_length(bytes)),
            [b'<', b'/', ..] => (PieceKind::EndTag, tag_length(rest)),
            [b'<', next, ..]
                if next.is_ascii_alphabetic() || matches!(next, b'_' | b':' | 0x80..) =>
            {
                (PieceKind::StartTag, tag_length(rest))
            }
            _ => (PieceKind::Text, None),
        };
        let until_markup = || rest[first..].find('<').map_or(rest.len(), |at| first + at);
        let text;
        (text, rest) = rest.split_at(length.unwrap_or_else(until_markup));
        if kind == PieceKind::StartTag && text.ends_with("/>") {
            kind = PieceKind::EmptyTag;
        }
        Some(Piece { kind, text, has_end: length.is_some() || kind == PieceKind::Text })
    })
}

/// A tag ends at the first `>` outside its values. A value that is not followed by a space or the
/// tag's end, and holds a `<`, has lost its closing quote.
fn tag_length(text: &str) -> Option<usize> {
    let mut at = 1;
    loop {
        at += text[at..].find(['<', '>', '"', '\''])? + 1;
        match char::from(text.as_bytes()[at - 1]) {
            '<' => return None,
            '>' => return Some(at),
            quote if text[..at - 1].trim_end_matches(is_blank).ends_with('=') => {
                let ends_well =
                    |after: &str| after.starts_with(|it| is_blank(it) || "/>".contains(it));
                let parts = text[at..].split_once(quote);
                let parts = parts.filter(|(value, after)| ends_well(after) || !value.contains('<'));
                at += parts.map_or(0, |(value, _)| value.len() + 1);
            }
            _ => {}
        }
    }
}
