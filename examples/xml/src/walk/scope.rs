//! The namespace prefixes that are in scope.

use std::sync::Arc;

use foldhash::HashMap;

use crate::names::NamespaceId;

/// A lookup takes constant time at any depth, and so does a copy until either side declares a prefix.
pub(super) struct Scope {
    pub default: NamespaceId,
    prefixes: Arc<HashMap<Arc<str>, NamespaceId>>,
    /// Each declaration in scope, with what it hides. The default namespace has the prefix "".
    hidden: Vec<(Arc<str>, NamespaceId)>,
}

impl Scope {
    pub fn new() -> Self {
        Self { default: NamespaceId::NONE, prefixes: Arc::default(), hidden: Vec::new() }
    }

    /// The same bindings, for a walk that never leaves the present element.
    pub fn fork(&self) -> Self {
        Self { default: self.default, prefixes: Arc::clone(&self.prefixes), hidden: Vec::new() }
    }

    /// How many prefixes a fork may come to copy.
    pub fn size(&self) -> usize {
        self.prefixes.len()
    }

    pub fn find(&self, prefix: &str) -> Option<NamespaceId> {
        if prefix == "xml" { Some(NamespaceId::XML) } else { self.prefixes.get(prefix).copied() }
    }

    pub fn declare(&mut self, prefix: &str, namespace: NamespaceId) {
        let prefix = Arc::from(prefix);
        let hidden = self.set(&prefix, namespace);
        self.hidden.push((prefix, hidden));
    }

    #[inline]
    pub fn mark(&self) -> usize {
        self.hidden.len()
    }

    /// Takes back what was declared since `mark`.
    #[inline]
    pub fn restore(&mut self, mark: usize) {
        while self.hidden.len() > mark
            && let Some((prefix, namespace)) = self.hidden.pop()
        {
            self.set(&prefix, namespace);
        }
    }

    fn set(&mut self, prefix: &Arc<str>, namespace: NamespaceId) -> NamespaceId {
        if prefix.is_empty() {
            return std::mem::replace(&mut self.default, namespace);
        }
        let prefixes = Arc::make_mut(&mut self.prefixes);
        let hidden = match namespace {
            NamespaceId::NONE => prefixes.remove(prefix),
            _ => prefixes.insert(Arc::clone(prefix), namespace),
        };
        hidden.unwrap_or(NamespaceId::NONE)
    }
}
