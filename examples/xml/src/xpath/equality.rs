//! Finds the contexts at which a branch reaches a given value, or two branches reach the same one.
//!
//! A branch's values are laid in a row so that each context has two ranges of it, and any two ranges
//! are nested or apart. Whether a range holds a value is then one search.

use std::cmp::Reverse;
use std::ops::Range;

use super::Evaluator;
use super::reach::Branch;
use crate::table::NodeId;

/// Equal values have equal keys.
pub(super) type Key = u64;

pub(super) struct Row {
    keys: Vec<Key>,
    /// Each key with its place, sorted.
    places: Vec<(Key, usize)>,
    /// For each context, the range that it shares with those around it, and its origin's own.
    ranges: Vec<[Range<usize>; 2]>,
}

/// Two ranges, one of each row, and whether they have a key in common.
#[derive(Clone, Default)]
struct Answer([Range<usize>; 2], bool);

/// Where the `items`, which are sorted, have a number in `numbers`.
fn stretch(items: &[(u32, Key)], numbers: Range<u32>) -> Range<usize> {
    let place = |number| items.partition_point(|&(own, _)| own < number);
    place(numbers.start)..place(numbers.end)
}

/// Each key with the number of its source, sorted.
fn by_source(sources: Vec<Option<u32>>, keys: Vec<Option<Key>>) -> Vec<(u32, Key)> {
    let mut items: Vec<_> = sources.into_iter().zip(keys).filter_map(|(a, b)| a.zip(b)).collect();
    items.sort_unstable();
    items.dedup();
    items
}

fn is_within(inner: &Range<usize>, outer: &Range<usize>) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

impl Evaluator<'_> {
    /// A node without a key equals nothing.
    pub fn row(
        self,
        branch: &Branch,
        contexts: usize,
        key: impl FnMut(&NodeId) -> Option<Key>,
    ) -> Row {
        let (keys, length) = (branch.ends().iter().map(key).collect(), branch.hops.len());
        // Down to the first deep hop, each node comes from one start.
        let fork = branch.hops.iter().position(|hop| hop.is_deep).unwrap_or(length);
        let (starts, tops) = (self.sources(branch, 0, fork), branch.level(fork));
        let mut widest = vec![0..0; branch.level(0).len()];
        let (mut shared, mut own) = (Vec::new(), Vec::new());
        if fork == length {
            own = by_source(starts, keys);
        } else {
            // What a node reaches by a deep hop, the nodes around it reach too.
            shared = by_source(self.sources(branch, fork, length), keys);
            for (index, start) in starts.iter().enumerate() {
                let Some(start) = *start else { continue };
                let end = tops.partition_point(|&it| it < self.table.end(tops[index]));
                let mut range = stretch(&shared, index as u32..end as u32);
                // All but a start's widest range are copied, so few copies are made of any key.
                if range.len() > widest[start as usize].len() {
                    std::mem::swap(&mut range, &mut widest[start as usize]);
                }
                own.extend(shared[range].iter().map(|&(_, key)| (start, key)));
            }
            own.sort_unstable();
        }
        let ranges = |start: usize| {
            let own = stretch(&own, start as u32..start as u32 + 1);
            [widest[start].clone(), shared.len() + own.start..shared.len() + own.end]
        };
        let ranges = (0..contexts).map(|it| branch.start_of(it).map(ranges).unwrap_or_default());
        let keys: Vec<_> = shared.iter().chain(&own).map(|&(_, key)| key).collect();
        let mut places: Vec<_> = keys.iter().copied().zip(0..).collect();
        places.sort_unstable();
        Row { keys, places, ranges: ranges.collect() }
    }
}

impl Row {
    pub fn reaches(&self, context: usize, key: Key) -> bool {
        self.ranges[context].iter().any(|range| self.holds(range, key))
    }

    fn holds(&self, range: &Range<usize>, key: Key) -> bool {
        let first = || self.places.partition_point(|&it| it < (key, range.start));
        !range.is_empty() && self.places.get(first()).is_some_and(|&it| it < (key, range.end))
    }

    /// Sets `found` for each context at which both rows have some key.
    pub fn meet(&self, other: &Self, found: &mut [bool]) {
        for (own, theirs) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let pair = |at: usize| [self.ranges[at][own].clone(), other.ranges[at][theirs].clone()];
            let is_open = |&at: &usize| !found[at] && pair(at).iter().all(|it| !it.is_empty());
            let mut contexts: Vec<_> = (0..found.len()).filter(is_open).collect();
            // Inner ranges come first, so that an outer one can build on the largest answer in it.
            contexts.sort_by_key(|&at| {
                let [left, right] = pair(at);
                (left.end, Reverse(left.start), right.len(), right.start)
            });
            let size = |answer: &Answer| answer.0[0].len().min(answer.0[1].len());
            let mut done: Vec<Answer> = Vec::new();
            for at in contexts {
                let (ranges, mut inner) = (pair(at), Answer::default());
                while let Some(answer) = done.pop_if(|it| is_within(&it.0[0], &ranges[0])) {
                    inner = std::cmp::max_by_key(inner, answer, size);
                }
                found[at] = have_common_key([self, other], &ranges, &inner);
                done.push(std::cmp::max_by_key(inner, Answer(ranges, found[at]), size));
            }
        }
    }
}

/// Looks up the keys of the shorter range, or those that `known` leaves out if they are fewer.
fn have_common_key(rows: [&Row; 2], ranges: &[Range<usize>; 2], known: &Answer) -> bool {
    let any = |side: usize, part: Range<usize>| {
        rows[side].keys[part].iter().any(|&key| rows[1 - side].holds(&ranges[1 - side], key))
    };
    let (shorter, Answer(inner, has_common)) =
        (usize::from(ranges[1].len() < ranges[0].len()), known);
    let left_out = |side: usize| ranges[side].len() - inner[side].len();
    if (0..2).all(|side| is_within(&inner[side], &ranges[side]))
        && (*has_common || left_out(0) + left_out(1) < ranges[shorter].len())
    {
        return *has_common
            || (0..2).any(|side| {
                any(side, ranges[side].start..inner[side].start)
                    || any(side, inner[side].end..ranges[side].end)
            });
    }
    any(shorter, ranges[shorter].clone())
}
