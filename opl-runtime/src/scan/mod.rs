//! Finds the end of a run of bytes from one set, many bytes at a time.

#[cfg_attr(target_arch = "x86_64", allow(dead_code, reason = "only tested on this target"))]
mod portable;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[expect(unsafe_code, reason = "vector loads, and instructions detected at run time")]
mod x86;

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
use portable as native;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use x86 as native;

use crate::parse::Machine;

/// The most ranges that a set may have.
pub(crate) const MAX_RANGES: usize = 8;

/// A set of bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ByteSet<'a> {
    /// At most [`MAX_RANGES`] inclusive ranges.
    pub ranges: &'a [(u8, u8)],
    /// Whether the set is all that lies outside the ranges.
    pub is_complement: bool,
}

impl ByteSet<'_> {
    #[inline(always)]
    fn contains(self, byte: u8) -> bool {
        let mut is_in_range = false;
        for &(low, high) in self.ranges {
            is_in_range |= low <= byte && byte <= high;
        }
        is_in_range != self.is_complement
    }
}

/// One way to scan. Holding a value shows that the processor can do it.
pub trait Scans: Copy {
    /// The first byte from `at` that is not in the set, with its offset. The set is `ranges` or,
    /// with `is_complement`, all other bytes. Both should be constants.
    fn scan(
        self,
        text: &[u8],
        at: usize,
        ranges: &[(u8, u8)],
        is_complement: bool,
    ) -> Option<(usize, u8)>;
}

/// A grammar's generated hot loop, which is compiled once for each way to scan.
pub trait HotLoop {
    /// Lexes and parses `text` from where `machine` is.
    fn run(scans: impl Scans, machine: &mut Machine, text: &[u8]);
}

/// Runs a hot loop with the widest vectors that the processor has.
pub fn run_hot_loop<H: HotLoop>(machine: &mut Machine, text: &[u8]) {
    native::run_hot_loop::<H>(machine, text);
}

/// As [`Scans::scan`], for a set that is known only at run time. A run may end where `text` does.
pub(crate) fn scan_long(text: &[u8], at: usize, set: ByteSet) -> usize {
    native::scan_long(text, at, set)
}

#[cfg(test)]
mod tests;
