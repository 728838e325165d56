//! Numbers for names, which all threads share.

use std::sync::Mutex;

use foldhash::HashMap;

use crate::workers::lock;

/// The number of a namespace's URI.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct NamespaceId(pub u32);

impl NamespaceId {
    pub const NONE: Self = Self(0);
    pub const XML: Self = Self(1);
}

pub(crate) const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";

/// A name as it is written, and its namespace. A URI is kept as a name in no namespace.
pub(crate) type Name<'t> = (&'t str, NamespaceId);

/// Gives each name the next number when it is first seen.
pub(crate) struct Numbering(Mutex<HashMap<(Box<str>, NamespaceId), u32>>);

impl Numbering {
    /// The first numbers go to `known`, which are in no namespace.
    pub fn new(known: &[&str]) -> Self {
        let numbered = known.iter().zip(0..).map(|(&it, id)| ((it.into(), NamespaceId::NONE), id));
        Self(Mutex::new(numbered.collect()))
    }

    #[inline(never)]
    pub fn number(&self, (text, namespace): Name) -> u32 {
        let mut numbers = lock(&self.0);
        let next = numbers.len() as u32;
        *numbers.entry((text.into(), namespace)).or_insert(next)
    }

    /// The names in the order of their numbers.
    pub fn into_list(self) -> Vec<(Box<str>, NamespaceId)> {
        let mut numbered: Vec<_> = lock(&self.0).drain().collect();
        numbered.sort_unstable_by_key(|&(_, number)| number);
        numbered.into_iter().map(|(name, _)| name).collect()
    }
}

/// The numbers that one thread has seen, which it finds again without the lock.
pub(crate) struct NumberCache<'t> {
    shared: &'t Numbering,
    seen: HashMap<Name<'t>, u32>,
}

impl<'t> NumberCache<'t> {
    pub fn new(shared: &'t Numbering) -> Self {
        Self { shared, seen: HashMap::default() }
    }

    #[inline]
    pub fn number(&mut self, name: Name<'t>) -> u32 {
        *self.seen.entry(name).or_insert_with(|| self.shared.number(name))
    }
}
