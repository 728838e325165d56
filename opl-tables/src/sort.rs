//! A stable sort that is compiled once.
//!
//! The standard sorts are compiled again for each type and closure, at some 2,000 instructions
//! each, and every user's build pays for those of the analysis and the runtime.

use alloc::vec::Vec;
use core::cmp::Ordering;

/// As [`slice::sort`].
pub fn sort<T: Ord>(items: &mut [T]) {
    let swaps = swaps(items.len(), &|a, b| items[a].cmp(&items[b]));
    apply(&swaps, items);
}

/// As [`slice::sort_by_key`].
pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    let swaps = swaps(items.len(), &|a, b| key(&items[a]).cmp(&key(&items[b])));
    apply(&swaps, items);
}

/// Sorts `items` and drops the repeats.
pub fn sort_and_dedup<T: Ord>(items: &mut Vec<T>) {
    sort(items);
    items.dedup();
}

fn apply<T>(swaps: &[(usize, usize)], items: &mut [T]) {
    for &(a, b) in swaps {
        items.swap(a, b);
    }
}

/// The swaps that sort `len` items, which `compare` knows by their indices.
fn swaps(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    let mut swaps = Vec::new();
    if (1..len).all(|index| compare(index - 1, index).is_le()) {
        return swaps;
    }
    let mut sources: Vec<_> = (0..len).collect();
    sources.sort_by(|&a, &b| compare(a, b));
    for start in 0..len {
        // Goes round the cycle of `start`, and marks each place on it as its own source.
        let mut place = start;
        while sources[place] != start {
            let source = core::mem::replace(&mut sources[place], place);
            swaps.push((place, source));
            place = source;
        }
        sources[place] = place;
    }
    swaps
}

#[test]
fn sorts_as_the_standard_library_does() {
    for len in 0..=6 {
        for code in 0..4_usize.pow(len) {
            let mut ours: Vec<_> = (0..len).map(|index| (code >> (2 * index) & 3, index)).collect();
            let mut theirs = ours.clone();
            sort_by_key(&mut ours, |item| item.0);
            theirs.sort_by_key(|item| item.0);
            assert_eq!(ours, theirs);
        }
    }
}
