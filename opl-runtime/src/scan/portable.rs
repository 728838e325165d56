//! Scans eight bytes at a time in an ordinary register.

use super::{ByteSet, HotLoop, Scans};
use crate::parse::Machine;

const ONES: u64 = u64::MAX / 0xFF;
const HIGH_BITS: u64 = ONES << 7;

/// Sets the high bit of each byte of `word` that is at least `bound`.
#[inline(always)]
fn at_least(word: u64, bound: u8) -> u64 {
    // With each high bit set first, no byte borrows from its neighbour.
    let low_bits_reach = (word | HIGH_BITS) - ONES * u64::from(bound & 0x7F);
    if bound < 0x80 { low_bits_reach | word } else { low_bits_reach & word }
}

#[inline(always)]
fn scan_words(text: &[u8], mut at: usize, set: ByteSet) -> Option<usize> {
    while let Some(&bytes) = text.get(at..).and_then(<[u8]>::first_chunk) {
        let word = u64::from_le_bytes(bytes);
        let mut inside = 0;
        for &(low, high) in set.ranges {
            inside |=
                at_least(word, low) & !high.checked_add(1).map_or(0, |bound| at_least(word, bound));
        }
        let stops = if set.is_complement { inside } else { !inside } & HIGH_BITS;
        if stops != 0 {
            return Some(at + stops.trailing_zeros() as usize / 8);
        }
        at += 8;
    }
    while set.contains(*text.get(at)?) {
        at += 1;
    }
    Some(at)
}

#[inline(never)]
pub(super) fn scan_long(text: &[u8], at: usize, set: ByteSet) -> usize {
    scan_words(text, at, set).unwrap_or(text.len())
}

#[derive(Clone, Copy)]
pub(super) struct Baseline;

impl Scans for Baseline {
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scan(
        self,
        text: &[u8],
        at: usize,
        ranges: &[(u8, u8)],
        is_complement: bool,
    ) -> Option<(usize, u8)> {
        let end = scan_words(text, at, ByteSet { ranges, is_complement })?;
        Some((end, text[end]))
    }
}

pub(super) fn run_hot_loop<H: HotLoop>(machine: &mut Machine, text: &[u8]) {
    H::run(Baseline, machine, text);
}
