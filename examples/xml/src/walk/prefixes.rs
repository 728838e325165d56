//! Takes a tag's namespace declarations into scope, and resolves its prefixes.

use super::Sink;
use super::content::Walker;
use super::tags::{Attribute, Value, repeats};
use crate::fault::{Fault, shown};
use crate::lexical::split_prefix;
use crate::names::{NamespaceId, XML_NAMESPACE};

const XMLNS_NAMESPACE: &str = "http://www.w3.org/2000/xmlns/";

impl<'t, S: Sink<'t>> Walker<'t, '_, S> {
    /// Returns the namespace of `element`.
    pub(super) fn resolve_prefixes(&mut self, element: &'t str) -> Result<NamespaceId, Fault> {
        let place = |it: &Attribute<'t>| if it.is_default { element } else { it.name };
        for index in 0..self.tag.attributes.len() {
            self.declare(index, place(&self.tag.attributes[index]))?;
        }
        let namespace = self.resolve(element, element)?.unwrap_or(self.scope.default);
        let mut prefixed = 0;
        for index in 0..self.tag.attributes.len() {
            let attribute = self.tag.attributes[index];
            if !attribute.declares_namespace
                && let Some(namespace) = self.resolve(attribute.name, place(&attribute))?
            {
                self.tag.attributes[index].namespace = namespace;
                prefixed += 1;
            }
        }
        let expanded = |it: &Attribute<'t>| match split_prefix(it.name) {
            Some((_, local)) if it.namespace != NamespaceId::NONE => (it.namespace, local),
            _ => (NamespaceId::NONE, it.name),
        };
        for index in if prefixed > 1 { repeats(&self.tag.attributes, expanded) } else { Vec::new() }
        {
            let twice = self.tag.attributes[index];
            let message =
                format!("the attribute {} appears twice, with two prefixes", shown(twice.name));
            self.tolerate(Fault::new(place(&twice), message))?;
        }
        Ok(namespace)
    }

    fn declare(&mut self, index: usize, place: &str) -> Result<(), Fault> {
        let Attribute { name, value, .. } = self.tag.attributes[index];
        let prefix = match name.starts_with("xmlns").then(|| split_prefix(name)) {
            Some(Some(("xmlns", prefix))) => prefix,
            Some(None) if name == "xmlns" => "",
            _ => return Ok(()),
        };
        self.tag.attributes[index].declares_namespace = true;
        let uri = value.text(&self.tag.cooked);
        if let Some(refusal) = refuse_binding(prefix, uri) {
            self.pass.assume_declared(&mut self.scope, prefix);
            return self.tolerate(Fault::new(place, refusal));
        }
        let number = match value {
            Value::Verbatim(uri) => self.uris.number((uri, NamespaceId::NONE)),
            Value::Cooked(..) => self.pass.uris.number((uri, NamespaceId::NONE)),
        };
        self.scope.declare(prefix, NamespaceId(number));
        Ok(())
    }

    /// The namespace of `name`, if it has a prefix.
    fn resolve(&mut self, name: &str, place: &str) -> Result<Option<NamespaceId>, Fault> {
        let Some((prefix, _)) = split_prefix(name) else { return Ok(None) };
        let namespace = self.scope.find(prefix);
        if namespace.is_none() {
            let message = format!("the namespace prefix {} is not declared", shown(prefix));
            self.tolerate(Fault::new(place, message).with_cause_elsewhere())?;
        }
        Ok(namespace)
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
