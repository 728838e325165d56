//! A set of ids, one bit each.

use std::marker::PhantomData;

use crate::ids::Id;

/// A set of ids. Equal sets compare and hash alike, since the last word is never zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct IdSet<I> {
    words: Vec<u64>,
    id: PhantomData<I>,
}

impl<I: Id> IdSet<I> {
    /// Adds `id`, and says whether it is new.
    pub fn insert(&mut self, id: I) -> bool {
        let (word, bit) = (id.index() / 64, 1 << (id.index() % 64));
        if word >= self.words.len() {
            self.words.resize(word + 1, 0);
        }
        let word = &mut self.words.as_mut_slice()[word];
        let is_new = *word & bit == 0;
        *word |= bit;
        is_new
    }

    /// Whether `id` is in the set.
    #[inline]
    pub fn contains(&self, id: I) -> bool {
        let (words, index) = (self.words.as_slice(), id.index());
        index / 64 < words.len() && words[index / 64] >> (index % 64) & 1 != 0
    }

    /// Adds all of `other`, and says whether any was new.
    pub fn union_with(&mut self, other: &Self) -> bool {
        if other.words.len() > self.words.len() {
            self.words.resize(other.words.len(), 0);
        }
        let (words, added) = (self.words.as_mut_slice(), other.words.as_slice());
        // The macro runs unoptimised, where iterator adapters cost several times this loop.
        let (mut index, mut has_grown) = (0, false);
        while index < added.len() {
            has_grown |= added[index] & !words[index] != 0;
            words[index] |= added[index];
            index += 1;
        }
        has_grown
    }

    /// Whether the set has no id.
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// The ids, ascending.
    pub fn iter(&self) -> impl Iterator<Item = I> + '_ {
        let words = self.words.as_slice();
        let (mut next_word, mut bits) = (0, 0_u64);
        std::iter::from_fn(move || {
            while bits == 0 {
                bits = *words.get(next_word)?;
                next_word += 1;
            }
            let bit = bits.trailing_zeros() as usize;
            bits &= bits - 1;
            Some(I::new((next_word - 1) * 64 + bit))
        })
    }
}

impl<I> Default for IdSet<I> {
    fn default() -> Self {
        Self { words: Vec::new(), id: PhantomData }
    }
}

impl<I: Id> FromIterator<I> for IdSet<I> {
    fn from_iter<Ids: IntoIterator<Item = I>>(ids: Ids) -> Self {
        let mut set = Self::default();
        for id in ids {
            set.insert(id);
        }
        set
    }
}

/// Grows each set until it includes every set that flows into it. `flows[from]` lists the indices
/// of the sets that must include `sets[from]`.
pub(crate) fn propagate<I: Id>(sets: &mut [IdSet<I>], flows: &[Vec<usize>]) {
    let mut queue: std::collections::VecDeque<usize> = sources_first(flows).into();
    let mut is_queued = vec![true; sets.len()];
    while let Some(from) = queue.pop_front() {
        is_queued[from] = false;
        let source = sets[from].clone();
        for &to in &flows[from] {
            if sets[to].union_with(&source) && !std::mem::replace(&mut is_queued[to], true) {
                queue.push_back(to);
            }
        }
    }
}

/// The indices in reverse postorder, in which one pass settles all that is not in a cycle.
fn sources_first(flows: &[Vec<usize>]) -> Vec<usize> {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; flows.len()]);
    let mut pending: Vec<_> = (0..flows.len()).map(|index| (index, false)).collect();
    while let Some((index, is_done)) = pending.pop() {
        if is_done {
            order.push(index);
        } else if !std::mem::replace(&mut is_seen[index], true) {
            pending.push((index, true));
            pending.extend(flows[index].iter().map(|&to| (to, false)));
        }
    }
    order.reverse();
    order
}
