//! A map from four small numbers.
//!
//! Each type of `BTreeMap` adds tens of kilobytes of code to a user's build, so these share one.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

pub(crate) type Key = [u32; 4];

pub(crate) struct Memo<V> {
    indices: BTreeMap<Key, usize>,
    values: Vec<V>,
}

impl<V> Default for Memo<V> {
    fn default() -> Self {
        Self { indices: BTreeMap::new(), values: Vec::new() }
    }
}

impl<V> Memo<V> {
    pub fn len(&self) -> usize {
        self.indices.len()
    }

    pub fn get(&self, key: Key) -> Option<&V> {
        self.indices.get(&key).map(|&index| &self.values[index])
    }

    pub fn get_or_insert_with(&mut self, key: Key, make: impl FnOnce() -> V) -> &mut V {
        let index = *self.indices.entry(key).or_insert(self.values.len());
        if index == self.values.len() {
            self.values.push(make());
        }
        &mut self.values[index]
    }

    /// Adds `value` unless `key` has one, and says whether it did.
    pub fn insert(&mut self, key: Key, value: V) -> bool {
        let len = self.len();
        self.get_or_insert_with(key, || value);
        self.len() > len
    }

    pub fn last_key(&self) -> Option<Key> {
        self.indices.last_key_value().map(|(&key, _)| key)
    }
}
