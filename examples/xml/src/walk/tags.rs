//! Checks a start tag, and finds its element's name and attributes.

use opl::List;

use super::Sink;
use super::content::Walker;
use super::plain::plain_parts;
use crate::dtd::{AttributeList, Values};
use crate::fault::{Fault, shown};
use crate::lexical::{check_chars, checked_name, collapse, inner, is_blank, split_prefix};
use crate::names::{NamespaceId, XML_NAMESPACE};
use crate::syntax::xml::{self, AttributeKind, TagNameKind};

const XMLNS_NAMESPACE: &str = "http://www.w3.org/2000/xmlns/";
/// Up to this many names are compared in pairs; more are sorted.
const FEW: usize = 12;

/// The tag that is being read. Its buffers serve every tag in turn.
#[derive(Default)]
pub(super) struct Tag<'t> {
    attributes: Vec<Attribute<'t>>,
    /// The values that differ from their text.
    cooked: String,
    /// For each declared attribute, the number of the last tag that had it.
    last_seen: Vec<u64>,
    number: u64,
}

#[derive(Clone, Copy)]
struct Attribute<'t> {
    name: &'t str,
    value: Value<'t>,
    namespace: NamespaceId,
    declares_namespace: bool,
    is_default: bool,
}

#[derive(Clone, Copy)]
enum Value<'t> {
    Verbatim(&'t str),
    Cooked(usize, usize),
}

impl<'t> Value<'t> {
    #[inline]
    fn text(self, cooked: &'t str) -> &'t str {
        match self {
            Self::Verbatim(text) => text,
            Self::Cooked(start, end) => &cooked[start..end],
        }
    }
}

impl<'t> Attribute<'t> {
    #[inline]
    fn new(name: &'t str, value: Value<'t>, namespace: NamespaceId) -> Self {
        Self { name, value, namespace, declares_namespace: false, is_default: false }
    }
}

impl<'t, S: Sink<'t>> Walker<'t, '_, S> {
    /// Opens the element in the sink, and returns its name.
    #[inline(always)]
    pub(super) fn start_tag(
        &mut self,
        tag_name: xml::TagName<'t>,
        attributes: List<'t, xml::Attribute<'t>>,
    ) -> Result<&'t str, Fault> {
        self.plain_tag(tag_name, attributes).map_or_else(|| self.any_tag(tag_name, attributes), Ok)
    }

    #[inline(never)]
    pub(super) fn any_tag(
        &mut self,
        tag_name: xml::TagName<'t>,
        attributes: List<'t, xml::Attribute<'t>>,
    ) -> Result<&'t str, Fault> {
        let name = &tag_name.text()[1..];
        let mut is_plain = matches!(tag_name.kind(), TagNameKind::PlainName(_));
        if !is_plain {
            checked_name(name)?;
        }
        self.tag.attributes.clear();
        self.tag.cooked.clear();
        for attribute in attributes {
            let text = attribute.text();
            if let AttributeKind::PlainAttribute(_) = attribute.kind() {
                let ((name, namespace), value) = plain_parts(text, self.pass.route.has_namespaces);
                is_plain &= name != "xmlns";
                self.tag.attributes.push(Attribute::new(name, Value::Verbatim(value), namespace));
            } else {
                is_plain = false;
                self.other_attribute(text)?;
            }
        }
        if let Some(twice) = first_repeat(&self.tag.attributes, |it| it.name) {
            let message = format!("the attribute {} appears twice", shown(twice.name));
            return Err(Fault::new(twice.name, message));
        }
        let dtd = self.pass.route.dtd;
        if let Some(declared) = dtd.may_change(name).then(|| dtd.attributes.get(name)).flatten() {
            is_plain &= self.apply_declarations(name, declared)?;
        }
        let namespace = match is_plain || !self.pass.route.has_namespaces {
            true => self.scope.default,
            false => self.resolve_prefixes(name)?,
        };
        self.sink.open((name, namespace), self.reference.unwrap_or(name));
        for it in &self.tag.attributes {
            let value = it.value.text(&self.tag.cooked);
            self.sink.attribute((it.name, it.namespace), value, it.declares_namespace);
        }
        Ok(name)
    }

    fn other_attribute(&mut self, text: &'t str) -> Result<(), Fault> {
        let (name, quoted) = text.split_at(text.bytes().position(|byte| byte == b'=').unwrap_or(0));
        let name = checked_name(name.trim_ascii())?;
        let raw = inner(quoted[1..].trim_start_matches(is_blank));
        let mut value = Value::Verbatim(raw);
        if raw.bytes().fold(false, |found, it| found | (it == b'&') | (it < b' ') | (it == 0xEF)) {
            check_chars(raw)?;
            let (cooked, is_in_file) = (&mut self.tag.cooked, self.reference.is_none());
            let start = cooked.len();
            self.expander.attribute_value(self.pass.route.dtd, raw, is_in_file, cooked)?;
            value = Value::Cooked(start, cooked.len());
            self.locate_unread();
        }
        self.tag.attributes.push(Attribute::new(name, value, NamespaceId::NONE));
        Ok(())
    }

    /// Trims the values that are not CDATA, and adds defaults. Returns whether those are all plain.
    fn apply_declarations(
        &mut self,
        element: &str,
        declared: &'t AttributeList,
    ) -> Result<bool, Fault> {
        let Tag { attributes, cooked, last_seen, number } = &mut self.tag;
        *number += 1;
        last_seen.resize(last_seen.len().max(declared.all.len()), 0);
        for attribute in attributes.iter_mut() {
            let Some(&index) = declared.by_name.get(attribute.name) else { continue };
            last_seen[index] = *number;
            let value = attribute.value.text(cooked);
            if declared.all[index].values != Values::Text && value.contains(' ') {
                let (start, trimmed) = (cooked.len(), collapse(value, |it| it == ' '));
                cooked.push_str(&trimmed);
                attribute.value = Value::Cooked(start, cooked.len());
            }
        }
        let mut is_plain = true;
        for &index in declared.with_default.iter().filter(|&&index| last_seen[index] != *number) {
            let name = &declared.all[index].name;
            let value = declared.all[index].default.as_deref().unwrap_or_default();
            self.expander.spend(name.len() + value.len(), element)?;
            is_plain &= name != "xmlns" && !name.contains(':');
            let attribute = Attribute::new(name, Value::Verbatim(value), NamespaceId::NONE);
            attributes.push(Attribute { is_default: true, ..attribute });
        }
        Ok(is_plain)
    }

    /// Takes the tag's namespace declarations into scope, and returns the namespace of `element`.
    fn resolve_prefixes(&mut self, element: &'t str) -> Result<NamespaceId, Fault> {
        let place = |it: &Attribute<'t>| if it.is_default { element } else { it.name };
        for attribute in self.tag.attributes.iter_mut().filter(|it| it.name.starts_with("xmlns")) {
            let prefix = match split_prefix(attribute.name) {
                Some(("xmlns", prefix)) => prefix,
                None if attribute.name == "xmlns" => "",
                _ => continue,
            };
            let uri = attribute.value.text(&self.tag.cooked);
            if let Some(refusal) = refuse_binding(prefix, uri) {
                return Err(Fault::new(place(attribute), refusal));
            }
            let number = match attribute.value {
                Value::Verbatim(uri) => self.uris.number((uri, NamespaceId::NONE)),
                Value::Cooked(..) => self.pass.uris.number((uri, NamespaceId::NONE)),
            };
            self.scope.declare(prefix, NamespaceId(number));
            attribute.declares_namespace = true;
        }
        let resolve = |name: &str, place: &str| {
            let Some((prefix, _)) = split_prefix(name) else { return Ok(None) };
            self.scope.find(prefix).map(Some).ok_or_else(|| {
                Fault::new(
                    place,
                    format_args!("the namespace prefix {} is not declared", shown(prefix)),
                )
            })
        };
        let namespace = resolve(element, element)?.unwrap_or(self.scope.default);
        let mut prefixed = 0;
        for attribute in self.tag.attributes.iter_mut().filter(|it| !it.declares_namespace) {
            if let Some(namespace) = resolve(attribute.name, place(attribute))? {
                attribute.namespace = namespace;
                prefixed += 1;
            }
        }
        let expanded = |it: &Attribute<'t>| match split_prefix(it.name) {
            Some((_, local)) if !it.declares_namespace => (it.namespace, local),
            _ => (NamespaceId::NONE, it.name),
        };
        match (prefixed > 1).then(|| first_repeat(&self.tag.attributes, expanded)).flatten() {
            None => Ok(namespace),
            Some(twice) => Err(Fault::new(
                place(twice),
                format_args!(
                    "the attribute {} appears twice, with two prefixes",
                    shown(twice.name)
                ),
            )),
        }
    }
}

fn refuse_binding(prefix: &str, uri: &str) -> Option<&'static str> {
    if prefix == "xmlns" || uri == XMLNS_NAMESPACE {
        Some("the prefix `xmlns` and its namespace cannot be declared")
    } else if (prefix == "xml") != (uri == XML_NAMESPACE) {
        Some("the prefix `xml` and its namespace cannot be bound to anything else")
    } else {
        (uri.is_empty() && !prefix.is_empty())
            .then_some("a prefix cannot be bound to an empty name")
    }
}

/// The first item that has the key of an earlier one.
#[inline(always)]
fn first_repeat<T, K: Ord>(items: &[T], key: impl Fn(&T) -> K) -> Option<&T> {
    if items.len() < 2 { None } else { first_repeat_of_several(items, key) }
}

fn first_repeat_of_several<T, K: Ord>(items: &[T], key: impl Fn(&T) -> K) -> Option<&T> {
    if items.len() <= FEW {
        let repeats =
            |&at: &usize| items[..at].iter().any(|earlier| key(earlier) == key(&items[at]));
        return (1..items.len()).find(repeats).map(|at| &items[at]);
    }
    let mut sorted: Vec<_> = items.iter().map(key).zip(0_usize..).collect();
    sorted.sort_unstable();
    let repeats = sorted.windows(2).filter(|pair| pair[0].0 == pair[1].0);
    repeats.map(|pair| pair[1].1).min().map(|at| &items[at])
}
