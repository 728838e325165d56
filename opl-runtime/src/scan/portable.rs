//! Scans eight bytes at a time in an ordinary register.

use super::ByteSet;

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
pub(super) fn scan_short(text: &[u8], mut at: usize, set: ByteSet) -> Option<usize> {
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
    scan_short(text, at, set).unwrap_or(text.len())
}
