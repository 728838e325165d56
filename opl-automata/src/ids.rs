//! Typed indices, and the table that numbers values as they are met.

use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::ops::Index;

use indexmap::IndexSet;
pub(crate) use opl_grammar::ids::{Id, IdVec};
use rustc_hash::FxBuildHasher;

/// Declares index types.
macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(u32);

        impl $crate::ids::Id for $name {
            fn new(index: usize) -> Self {
                Self(index as u32)
            }

            fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}
pub(crate) use ids;

ids! {
    /// A letter of a matrix, or `#`.
    Letter,
    /// A state of an automaton.
    StateId,
}

impl Letter {
    /// `#`, which stands before and after each word.
    pub const END: Self = Self(0);
}

/// Gives each distinct value an id, in the order in which they are met.
#[derive(Clone, Debug)]
pub(crate) struct Numbering<I, T>(IndexSet<T, FxBuildHasher>, PhantomData<I>);

impl<I: Id, T: Eq + Hash> Numbering<I, T> {
    /// The id of `value`, which is the next one if it is new.
    pub fn number(&mut self, value: T) -> I {
        I::new(self.0.insert_full(value).0)
    }

    /// The id of `value`, if it has been met.
    pub fn find<Key: Hash + indexmap::Equivalent<T> + ?Sized>(&self, value: &Key) -> Option<I> {
        self.0.get_index_of(value).map(I::new)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Every value with its id, ascending.
    pub fn entries(&self) -> impl Iterator<Item = (I, &T)> + Clone {
        self.0.iter().enumerate().map(|(index, value)| (I::new(index), value))
    }
}

impl<I, T> Default for Numbering<I, T> {
    fn default() -> Self {
        Self(IndexSet::default(), PhantomData)
    }
}

/// Two numberings are equal if they give each id to the same value.
impl<I, T: PartialEq> PartialEq for Numbering<I, T> {
    fn eq(&self, other: &Self) -> bool {
        self.0.as_slice() == other.0.as_slice()
    }
}

impl<I, T: Eq> Eq for Numbering<I, T> {}

impl<I, T: Hash> Hash for Numbering<I, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.as_slice().hash(state);
    }
}

impl<I: Id, T> Index<I> for Numbering<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        &self.0[id.index()]
    }
}

/// The distinct items, ascending.
pub(crate) fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<_> = items.into_iter().collect();
    items.sort_unstable();
    items.dedup();
    items
}

/// The values that go with `key` in an ascending list of pairs.
pub(crate) fn values_of<K: Ord + Copy, V: Copy>(
    pairs: &[(K, V)],
    key: K,
) -> impl Iterator<Item = V> + Clone + use<'_, K, V> {
    let first = pairs.partition_point(|pair| pair.0 < key);
    pairs[first..].iter().take_while(move |pair| pair.0 == key).map(|pair| pair.1)
}
