//! A short cut for the commonest elements, which reads their text rather than their nodes.
//!
//! The parse has shown the syntax to be right, and has found where the element ends. If its tag is
//! *plain*, with ASCII names, no prefix but `xml` and values that stand for themselves, all that is
//! left is to see that no name comes twice. If it then holds only text, it needs no frame either.

use std::ops::Range;

use super::Sink;
use super::content::Walker;
use super::tags::FEW;
use crate::names::NamespaceId;

const STARTS_NAME: u8 = 1;
const IN_NAME: u8 = 2;
const IN_DOUBLE_QUOTES: u8 = 4;
const IN_SINGLE_QUOTES: u8 = 8;
const IN_VALUE: u8 = IN_DOUBLE_QUOTES | IN_SINGLE_QUOTES;

/// Where each byte may stand in a plain tag. 0xEF starts U+FFFE and U+FFFF, which XML forbids.
static USES: [u8; 256] = {
    let (mut uses, mut byte) = ([0; 256], u8::MAX);
    while byte >= b' ' {
        uses[byte as usize] = match byte {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => STARTS_NAME | IN_NAME | IN_VALUE,
            b'0'..=b'9' | b'.' | b'-' => IN_NAME | IN_VALUE,
            b'"' => IN_SINGLE_QUOTES,
            b'\'' => IN_DOUBLE_QUOTES,
            b'&' | 0xEF => 0,
            _ => IN_VALUE,
        };
        byte -= 1;
    }
    uses
};

/// A start tag that is open in the sink.
pub(super) struct PlainTag<'t> {
    pub name: &'t str,
    pub end: usize,
}

/// A piece of `text`. Since this cannot panic, it costs nothing if the sink does not look at it.
#[inline(always)]
pub(super) fn piece(text: &str, span: Range<usize>) -> &str {
    text.get(span).unwrap_or_default()
}

/// The first place from `at` whose byte does not have this use.
#[inline(always)]
fn pass(bytes: &[u8], mut at: usize, wanted: u8) -> usize {
    while bytes.get(at).is_some_and(|&byte| USES[usize::from(byte)] & wanted != 0) {
        at += 1;
    }
    at
}

impl<'t, S: Sink<'t>> Walker<'t, '_, S> {
    /// Opens the element that starts at `start` if its tag is plain, and else has no effect.
    #[inline(always)]
    pub(super) fn plain_tag(&mut self, start: usize) -> Option<PlainTag<'t>> {
        let (source, bytes) = (self.source, self.source.as_bytes());
        let mut at = pass(bytes, start + 1, IN_NAME);
        let name = source.get(start + 1..at).filter(|_| bytes[start] == b'<' && at > start + 1)?;
        let found = &mut self.tag.plain;
        found.clear();
        let end = loop {
            match *bytes.get(at..)? {
                [b'>', ..] => break at + 1,
                [b'/', ..] => break at + 2,
                [b' ' | b'\t' | b'\r' | b'\n', ..] => at += 1,
                [first, ..] if USES[usize::from(first)] & STARTS_NAME != 0 && found.len() < FEW => {
                    let is_xml = matches!(bytes[at..], [b'x', b'm', b'l', b':', b'a'..=b'z', ..]);
                    let equals = pass(bytes, at + if is_xml { 5 } else { 1 }, IN_NAME);
                    let (quote, in_value) = match *bytes.get(equals..)? {
                        [b'=', b'"', ..] => (b'"', IN_DOUBLE_QUOTES),
                        [b'=', b'\'', ..] => (b'\'', IN_SINGLE_QUOTES),
                        _ => return None,
                    };
                    let (own, close) = (&bytes[at..equals], pass(bytes, equals + 2, in_value));
                    if *bytes.get(close)? != quote
                        || own == b"xmlns"
                        || found.iter().any(|&([start, end, _], _)| bytes[start..end] == *own)
                    {
                        return None;
                    }
                    found.push(([at, equals, close], is_xml));
                    at = close + 1;
                }
                _ => return None,
            }
        };
        if self.pass.route.dtd.may_change(name) {
            return None;
        }
        self.sink.open((name, self.scope.default), self.reference.unwrap_or(name));
        for &([start, equals, close], is_xml) in &self.tag.plain {
            let is_xml = is_xml && self.pass.route.has_namespaces;
            let namespace = if is_xml { NamespaceId::XML } else { NamespaceId::NONE };
            let name = (piece(source, start..equals), namespace);
            self.sink.attribute(name, piece(source, equals + 2..close), false);
        }
        Some(PlainTag { name, end })
    }

    /// Closes the element of `tag`, which ends at `end`, if it holds nothing but text.
    #[inline(always)]
    pub(super) fn close_leaf(&mut self, tag: &PlainTag, end: usize) -> bool {
        if tag.end < end {
            let rest = &self.source.as_bytes()[tag.end..end];
            let length = rest.len().saturating_sub("</>".len() + tag.name.len());
            let (text, end_tag) = rest.split_at(length);
            if !matches!(end_tag, [b'<', b'/', name @ .., b'>'] if name == tag.name.as_bytes())
                || memchr::memchr2(b'<', b'&', text).is_some()
            {
                return false;
            }
            if length > 0 {
                self.sink.text(piece(self.source, tag.end..tag.end + length), false);
            }
        }
        self.sink.close();
        true
    }
}
