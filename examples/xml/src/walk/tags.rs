//! Checks a start tag, and finds its element's name and attributes.

use opl::List;

use super::content::Walker;
use super::{Remark, Sink};
use crate::dtd::{AttributeList, Values};
use crate::fault::{Fault, shown};
use crate::lexical::{check_chars, checked_name, collapse, inner, is_blank};
use crate::names::NamespaceId;
use crate::syntax::xml::{self, AttributeKind, TagNameKind};

/// Up to this many names are compared in pairs; more are sorted.
pub(super) const FEW: usize = 12;

/// The tag that is being read. Its buffers serve every tag in turn.
#[derive(Default)]
pub(super) struct Tag<'t> {
    pub attributes: Vec<Attribute<'t>>,
    /// In a plain tag: the start, `=` and closing quote of each, and whether it has the prefix `xml`.
    pub plain: Vec<([usize; 3], bool)>,
    /// The values that differ from their text.
    pub cooked: String,
    /// For each declared attribute, the number of the last tag that had it.
    last_seen: Vec<u64>,
    number: u64,
    remarks: Vec<Remark>,
}

#[derive(Clone, Copy)]
pub(super) struct Attribute<'t> {
    pub name: &'t str,
    pub value: Value<'t>,
    pub namespace: NamespaceId,
    pub declares_namespace: bool,
    pub is_default: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Value<'t> {
    Verbatim(&'t str),
    Cooked(usize, usize),
}

impl<'t> Value<'t> {
    #[inline]
    pub fn text(self, cooked: &'t str) -> &'t str {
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
    #[inline(never)]
    pub(super) fn start_tag(
        &mut self,
        tag_name: xml::TagName<'t>,
        attributes: List<'t, xml::Attribute<'t>>,
    ) -> Result<&'t str, Fault> {
        // In a recovered tree, a token that was made up is empty.
        let name = tag_name.text().get(1..).unwrap_or_default();
        let mut is_plain = matches!(tag_name.kind(), TagNameKind::PlainName(_));
        if !is_plain && !name.is_empty() {
            checked_name(name).map(drop).or_else(|fault| self.tolerate(fault))?;
        }
        self.tag.attributes.clear();
        self.tag.cooked.clear();
        for attribute in attributes {
            let text = attribute.text();
            if text.is_empty() {
                continue;
            }
            if let AttributeKind::PlainAttribute(_) = attribute.kind() {
                let equals = text.bytes().position(|byte| byte == b'=').unwrap_or(0);
                let (name, value) = (&text[1..equals], &text[equals + 2..text.len() - 1]);
                let is_xml = name.starts_with("xml:") && self.pass.route.has_namespaces;
                let namespace = if is_xml { NamespaceId::XML } else { NamespaceId::NONE };
                is_plain &= name != "xmlns";
                self.tag.attributes.push(Attribute::new(name, Value::Verbatim(value), namespace));
            } else {
                is_plain = false;
                self.other_attribute(text)?;
            }
        }
        for index in repeats(&self.tag.attributes, |it| it.name) {
            let twice = self.tag.attributes[index];
            let message = format!("the attribute {} appears twice", shown(twice.name));
            self.tolerate(Fault::new(twice.name, message))?;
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
        while let Some(remark) = self.tag.remarks.pop() {
            self.sink.remark(remark);
        }
        for it in &self.tag.attributes {
            let value = it.value.text(&self.tag.cooked);
            self.sink.attribute((it.name, it.namespace), value, it.declares_namespace);
        }
        Ok(name)
    }

    fn other_attribute(&mut self, text: &'t str) -> Result<(), Fault> {
        let (name, quoted) = text.split_at(text.bytes().position(|byte| byte == b'=').unwrap_or(0));
        let name = name.trim_ascii();
        checked_name(name).map(drop).or_else(|fault| self.tolerate(fault))?;
        let raw = inner(quoted[1..].trim_start_matches(is_blank));
        let mut value = Value::Verbatim(raw);
        if raw.bytes().fold(false, |found, it| found | (it == b'&') | (it < b' ') | (it == 0xEF)) {
            check_chars(raw).or_else(|fault| self.tolerate(fault))?;
            let (dtd, is_in_file) = (self.pass.route.dtd, self.reference.is_none());
            let (start, mut rest) = (self.tag.cooked.len(), raw);
            while let Err(fault) =
                self.expander.attribute_value(dtd, rest, is_in_file, &mut self.tag.cooked)
            {
                rest = fault.rest_of(rest);
                self.tolerate(fault)?;
                // The value must not seem to be empty, or to equal another.
                self.tag.cooked.push_str(name);
            }
            value = Value::Cooked(start, self.tag.cooked.len());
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
        let Tag { attributes, cooked, last_seen, number, remarks, .. } = &mut self.tag;
        *number += 1;
        last_seen.resize(last_seen.len().max(declared.all.len()), 0);
        for attribute in attributes.iter_mut() {
            let Some(&index) = declared.by_name.get(attribute.name) else { continue };
            last_seen[index] = *number;
            let value = attribute.value.text(cooked);
            if declared.all[index].values != Values::Text && value.contains(' ') {
                let (start, trimmed) = (cooked.len(), collapse(value, |it| it == ' '));
                if declared.all[index].is_barred && trimmed != value {
                    remarks.push(Remark::Trimmed(attribute.name.into()));
                }
                cooked.push_str(&trimmed);
                attribute.value = Value::Cooked(start, cooked.len());
            }
        }
        let mut is_plain = true;
        for &index in declared.with_default.iter().filter(|&&index| last_seen[index] != *number) {
            let name = &declared.all[index].name;
            let value = declared.all[index].default.as_deref().unwrap_or_default();
            self.expander.spend(name.len() + value.len(), element)?;
            remarks
                .extend(declared.all[index].is_barred.then(|| Remark::Defaulted(name[..].into())));
            is_plain &= name != "xmlns" && !name.contains(':');
            let attribute = Attribute::new(name, Value::Verbatim(value), NamespaceId::NONE);
            attributes.push(Attribute { is_default: true, ..attribute });
        }
        Ok(is_plain)
    }
}

/// The indices of the items that have the key of an earlier one, in order.
pub(super) fn repeats<T, K: Ord>(items: &[T], key: impl Fn(&T) -> K) -> Vec<usize> {
    if items.len() <= FEW {
        let repeats = |&at: &usize| items[..at].iter().any(|it| key(it) == key(&items[at]));
        return (1..items.len()).filter(repeats).collect();
    }
    let mut sorted: Vec<_> = items.iter().map(key).zip(0_usize..).collect();
    sorted.sort_unstable();
    let pairs = sorted.windows(2).filter(|pair| pair[0].0 == pair[1].0);
    let mut repeats: Vec<_> = pairs.map(|pair| pair[1].1).collect();
    repeats.sort_unstable();
    repeats
}
