//! Short cuts for the commonest markup, which the lexer has checked already: a tag with only plain
//! names and attributes, and an element that holds one text. Each gives up before it has any effect.

use std::ops::Range;

use opl::List;

use super::Sink;
use super::content::Walker;
use crate::names::{Name, NamespaceId};
use crate::syntax::xml::{self, AttributeKind, TagNameKind};

/// A piece of `text`. Since this cannot panic, it costs nothing if the sink does not look at it.
#[inline(always)]
pub(super) fn piece(text: &str, span: Range<usize>) -> &str {
    text.get(span).unwrap_or_default()
}

/// The name and the value of a [`xml::PlainAttribute`].
#[inline(always)]
pub(super) fn plain_parts(text: &str, has_namespaces: bool) -> (Name<'_>, &str) {
    let equals = text.bytes().position(|byte| byte == b'=').unwrap_or(0);
    let is_xml = has_namespaces && text.starts_with(" xml:");
    let namespace = if is_xml { NamespaceId::XML } else { NamespaceId::NONE };
    ((piece(text, 1..equals), namespace), piece(text, equals + 2..text.len() - 1))
}

impl<'t, S: Sink<'t>> Walker<'t, '_, S> {
    /// Opens the element in the sink, and returns its name.
    #[inline(always)]
    pub(super) fn plain_tag(
        &mut self,
        tag_name: xml::TagName<'t>,
        attributes: List<'t, xml::Attribute<'t>>,
    ) -> Option<&'t str> {
        let (source, span) = (self.source, tag_name.span());
        let name = source.get(span.start + 1..span.end)?;
        if !matches!(tag_name.kind(), TagNameKind::PlainName(_))
            || self.pass.route.dtd.may_change(name)
        {
            return None;
        }
        // Attributes with one name start with the same four bytes, and so get the same bit.
        let mut seen = 0_u64;
        for attribute in attributes {
            let rest = source.as_bytes().get(attribute.span().start..)?;
            let bit =
                1 << (u32::from_le_bytes(*rest.first_chunk()?).wrapping_mul(0x9E37_79B1) >> 26);
            if seen & bit != 0
                || rest.starts_with(b" xmlns=")
                || !matches!(attribute.kind(), AttributeKind::PlainAttribute(_))
            {
                return None;
            }
            seen |= bit;
        }
        self.sink.open((name, self.scope.default), self.reference.unwrap_or(name));
        let has_namespaces = self.pass.route.has_namespaces;
        let parts = |it: xml::Attribute| plain_parts(piece(source, it.span()), has_namespaces);
        self.sink.attributes(attributes.len(), attributes.iter().map(parts));
        Some(name)
    }

    /// The text that is all the content of `container`, if `</name>` follows it directly.
    #[inline(always)]
    pub(super) fn only_text(&self, container: xml::Container<'t>, name: &str) -> Option<&'t str> {
        let (span, bytes) = (container.content().iter().next()?.span(), self.source.as_bytes());
        let [b'<', b'/', end @ .., b'>'] = bytes.get(span.end..container.span().end)? else {
            return None;
        };
        // A text takes in the blanks before it, unless it is a `]`.
        (!matches!(bytes.get(span.start)?, b'<' | b'&' | b']') && end == name.as_bytes())
            .then(|| piece(self.source, span))
    }
}
